import { join } from "node:path";
import { expect, test } from "vitest";
import { findFrontier } from "../../../src/decisions/frontier/frontier.js";
import { run } from "../../../src/engine/run.js";
import { root, scratch } from "../../support/files.js";

const { folder } = await run(
  {
    extends: join(root, "scenarios/uk-2025.yaml"),
    seed: "frontier",
    scenarios: 5000,
    years: 1,
    layers: {
      gilt: { type: "gilt", term: 10 },
      mix: { type: "equity-gilt-mix", term: 10, equityWeight: "20%" },
      lunch: { type: "fixed-spread", term: 10, spread: "90bp" },
    },
  },
  { out: join(scratch(), "set"), threads: 1 },
);
const BASICS = ["cash", "gilt", "uk"];

test.each(["variance", "cvar"] as const)(
  "a noiseless static mix adds nothing to a one-step %s frontier (5.17)",
  async (risk) => {
    const without = await findFrontier(folder, { horizon: 1, risk, columns: BASICS });
    const offered = await findFrontier(folder, { horizon: 1, risk, columns: [...BASICS, "mix"] });
    expect(offered.warnings).toEqual([]);
    for (const [point, { weights, expectedReturn, risk }] of offered.portfolios.entries()) {
      const same = without.portfolios[point];
      expect(expectedReturn).toBeCloseTo(same.expectedReturn, 8);
      expect(risk).toBeCloseTo(same.risk, 8);
      expect(weights.uk + 0.2 * weights.mix).toBeCloseTo(same.weights.uk, 6);
    }
  },
);

test("a fixed-spread bond drives the gilt of its term off the CVaR frontier (5.4)", async () => {
  const without = await findFrontier(folder, { horizon: 1, risk: "cvar", columns: BASICS });
  const offered = await findFrontier(folder, { horizon: 1, risk: "cvar", columns: [...BASICS, "lunch"] });
  const most = ({ portfolios }: typeof without, asset: string) =>
    Math.max(...portfolios.map(({ weights }) => weights[asset]));
  expect(most(without, "gilt")).toBeGreaterThan(0.1);
  expect(most(offered, "gilt")).toBe(0);
  expect(most(offered, "lunch")).toBeGreaterThan(most(without, "gilt"));
  expect(offered.warnings).toEqual([expect.stringContaining("lunch is a known free lunch: it earns 90bp")]);
});
