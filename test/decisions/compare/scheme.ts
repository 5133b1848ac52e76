import { join } from "node:path";
import { root } from "../../support/files.js";

const cashflows = Object.fromEntries(Array.from({ length: 20 }, (_, year) => [year + 0.5, 100 - 4 * year]));

/** A plain fund, and a managed one that often ends within a year, in either way. */
export const config = {
  extends: join(root, "scenarios/uk-2025.yaml"),
  seed: "compare",
  scenarios: 400,
  years: 6,
  accept: { "over-hedged": "Its later stage holds gilts on top of its swap" },
  layers: {
    gilts: { type: "gilt", term: 10 },
    old: { type: "liabilities", cashflows, indexation: "prices", discount: { margin: "0.5%" } },
    young: { type: "liabilities", cashflows: { 10: 200, 20: 200 } },
    plain: {
      type: "fund",
      liabilities: "old",
      fundingLevel: "85%",
      allocation: { uk: "50%", gilts: "50%" },
      contributions: { 1: 20, 2.25: 20, 5: 30 },
    },
    managed: {
      type: "fund",
      liabilities: ["old", "young"],
      fundingLevel: "97%",
      bases: { buyout: { loading: "4%" } },
      allocation: { uk: "50%", cash: "rest" },
      hedge: { rates: "60%", inflation: "40%" },
      stages: [{ from: { fundingLevel: "102%" }, over: 2, allocation: { uk: "20%", gilts: "rest" } }],
      recovery: { every: 1, years: 5 },
      buyout: {},
      sponsor: { defaultRate: "4%", firm: { volatility: "25%", equityBeta: 0.7 } },
    },
  },
};
