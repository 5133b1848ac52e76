import { CHECKS } from "../../src/validation/checks.js";
import { code, plain, table } from "../markdown.js";

/** Each kind of check, in the words of `validate` and the report. */
export function checksReference(): string {
  const rows = Object.entries(CHECKS).map(([name, { title, explanation }]) => [code(name), title, plain(explanation)]);
  return table(["name", "title", "what should hold"], rows);
}
