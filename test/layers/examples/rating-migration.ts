import { labelRows } from "../../../src/credit/ratings/transition-matrix.js";
import { GRADES, TRANSITIONS } from "../../credit/exley-smith-tables.js";

export default {
  rated: { matrix: labelRows(TRANSITIONS, GRADES), grade: "BBB", term: 10, correlation: 0.5, recovery: "40%" },
};
