import { join } from "node:path";
import { expect, test } from "vitest";
import { findFrontier } from "../../../src/decisions/frontier/frontier.js";
import { run } from "../../../src/engine/run.js";
import { root, scratch } from "../../support/files.js";

const scheme = { type: "liabilities", cashflows: { 0.5: 30, 2: 50, 3.25: 80 }, indexation: "prices" };
const { folder } = await run(
  {
    extends: join(root, "scenarios/uk-2025.yaml"),
    seed: "surplus",
    scenarios: 500,
    years: 6,
    layers: { matched: scheme, chained: scheme },
    output: { columns: ["cash_index", "uk_index", "matched_*", "chained_value", "chained_paid"] },
  },
  { out: join(scratch(), "set"), threads: 1 },
);

test.each([1, 3, 6])("values and payments give the matching portfolio's own return to year %i", async (horizon) => {
  for (const liabilities of ["matched", "chained"]) {
    const [safest] = (await findFrontier(folder, { horizon, liabilities, points: 1 })).portfolios;
    expect(safest.weights.matched).toBeCloseTo(1, 8);
    expect(safest.expectedReturn).toBeCloseTo(0, 9);
    expect(safest.standardDeviation).toBeCloseTo(0, 9);
  }
});
