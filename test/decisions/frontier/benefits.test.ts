import { join } from "node:path";
import { expect, test } from "vitest";
import { findFrontier } from "../../../src/decisions/frontier/frontier.js";
import { findTranches, streamSurplus } from "../../../src/decisions/frontier/surplus.js";
import { run } from "../../../src/engine/run.js";
import { dot } from "../../../src/numerics/sums.js";
import { chooseAssets } from "../../../src/sets/choose-columns.js";
import { openSet } from "../../../src/sets/read.js";
import { almgen } from "../../support/cli.js";
import { root, scratch } from "../../support/files.js";

const ASSETS = ["cash", "uk", "gilts", "old"];
const SCHEMES = { single: ["old"], margin: ["young"], both: ["old", "young"] };
const funds = Object.entries(SCHEMES).flatMap(([scheme, liabilities]) =>
  ASSETS.map((asset) => [
    `${scheme}_in_${asset}`,
    { type: "fund", liabilities, fundingLevel: 0.9, allocation: { [asset]: 1 } },
  ]),
);
const config = {
  extends: join(root, "scenarios/uk-2025.yaml"),
  seed: "benefits",
  scenarios: 200,
  years: 6,
  stepsPerYear: 2,
  layers: {
    gilts: { type: "gilt", term: 10 },
    old: { type: "liabilities", cashflows: { 0.5: 30, 2: 50, 3.25: 80, 9: 40 }, indexation: "prices" },
    young: { type: "liabilities", cashflows: { 1.2: 10, 4: 20, 15: 90 }, discount: { margin: "1%" } },
    ...Object.fromEntries(funds),
  },
};
const write = async (output: object) =>
  (await run({ ...config, output }, { out: join(scratch(), "set"), threads: 1 })).folder;
const [stepwise, yearly] = [await write({}), await write({ every: 2 })];

/** The largest gap from the fund's surplus, in the scenarios where its assets last, and how many those are. */
async function gapFromFund(folder: string, scheme: keyof typeof SCHEMES, asset: string, row: number) {
  const set = await openSet(folder);
  const asked = { tranches: findTranches(set, SCHEMES[scheme]), fundingLevel: 0.9, row };
  const found: number[] = [];
  for await (const [some] of streamSurplus(set, { ...asked, assets: chooseAssets(set, [asset]) })) found.push(...some);
  const gaps: number[] = [];
  for await (const { columns, rowsPerScenario } of set.blocks()) {
    const owed = (at: number) => SCHEMES[scheme].reduce((total, layer) => total + columns[`${layer}_value`][at], 0);
    const assets = columns[`${scheme}_in_${asset}_assets`];
    for (const [scenario, surplus] of found.entries()) {
      const start = scenario * rowsPerScenario;
      if (assets.subarray(start, start + row).some((value) => value <= 0)) continue;
      gaps.push(Math.abs(surplus - (assets[start + row] - owed(start + row)) / owed(start)));
    }
  }
  return { gap: Math.max(...gaps), scenarios: gaps.length };
}

test.each(["single", "margin", "both"] as const)(
  "one asset has a fund's surplus in each scenario: %s",
  async (scheme) => {
    for (const asset of ASSETS) {
      for (const row of [1, 7, 12]) {
        const { gap, scenarios } = await gapFromFund(stepwise, scheme, asset, row);
        expect(scenarios).toBeGreaterThan(100);
        expect(gap).toBeLessThan(1e-12);
      }
    }
  },
);

test("on rows of several steps cash and the matching portfolio are exact, and the rest is warned of", async () => {
  for (const asset of ["cash", "old"]) expect((await gapFromFund(yearly, "single", asset, 5)).gap).toBeLessThan(1e-12);
  const { warnings } = await findFrontier(yearly, { horizon: 1, liabilities: "old" });
  expect(warnings).toEqual([expect.stringContaining("output.every: 1")]);
});

test("a set without the payments gives them from the index, or names what it lacks", async () => {
  const bare = await write({ columns: ["*_index", "*_value"] });
  const surplus = async (folder: string) =>
    (await findFrontier(folder, { horizon: 4, liabilities: "old", columns: ["uk"] })).portfolios[0].expectedReturn;
  expect(await surplus(bare)).toBeCloseTo(await surplus(stepwise), 12);
  await expect(findFrontier(bare, { horizon: 1, liabilities: "young" })).rejects.toThrow(
    /lacks young_paid.*output.columns/,
  );
  await expect(
    findFrontier(await write({ columns: ["uk_index"] }), { horizon: 1, liabilities: "old" }),
  ).rejects.toThrow(/lacks old_value and old_paid.*output.columns/);
});

test("a fund that runs out of assets is named", async () => {
  const options = { horizon: 6, liabilities: "old", columns: ["uk"], points: 1, fundingLevel: "50%" };
  expect((await findFrontier(stepwise, options)).warnings).toEqual([expect.stringContaining("run out of assets")]);
});

test("the command borrows to match a deficit, and says what it shows", async () => {
  const flags = ["--horizon", "0.5", "--liabilities", "old", "--funding-level", "80%", "--columns", "cash,old"];
  const { stdout } = almgen(["frontier", stepwise, ...flags, "--bounds", "cash=-50%:", "--points", "1"]);
  expect(stdout).toMatch(/starts 80% funded[\s\S]*expected surplus +-20\.\d+%/);
  // surplus = 0.8·(cash + weight·excess) − matching, so the least variance is a regression on the excess return.
  const { value: block } = await (await openSet(stepwise)).blocks()[Symbol.asyncIterator]().next();
  const [cash, matching] = ["cash_index", "old_index"].map((name): number[] => {
    const values: number[] = [...block.columns[name]].filter((_, at) => at % block.rowsPerScenario === 1);
    return values.map((value) => value - values.reduce((sum, each) => sum + each) / values.length);
  });
  const excess = matching.map((value, at) => value - cash[at]);
  const weight = (dot(excess, matching) / 0.8 - dot(excess, cash)) / dot(excess, excess);
  const [loan, held] = [weight - 1, weight].map((share) => (100 * share).toFixed(1));
  expect(stdout.replace(/ +/g, " ")).toContain(`cash -${loan}%\nmatching portfolio (old) ${held}%`);
});

test.each(["variance", "cvar"] as const)(
  "no allocation on a grid beats a frontier with groups and a loan: %s",
  async (risk) => {
    const options = { horizon: 2, liabilities: "old", risk, columns: ["cash", "uk", "gilts"], points: 4 };
    const { portfolios } = await findFrontier(stepwise, {
      ...options,
      bounds: { cash: { min: "-40%" } },
      groups: [
        { assets: ["uk", "gil*"], min: "60%", max: "130%" },
        { assets: ["uk"], max: "70%" },
      ],
    });
    const set = await openSet(stepwise);
    const scheme = { tranches: findTranches(set, ["old"]), fundingLevel: 1, row: 4 };
    const grid: { mean: number; risk: number }[] = [];
    for await (const [cash, uk, gilts] of streamSurplus(set, {
      ...scheme,
      assets: chooseAssets(set, options.columns),
    })) {
      for (let total = 60; total <= 130; total += 2) {
        for (let equity = 0; equity <= Math.min(70, total); equity += 2) {
          const all = cash.map(
            (_, at) => ((100 - total) * cash[at] + equity * uk[at] + (total - equity) * gilts[at]) / 100,
          );
          const mean = all.reduce((sum, each) => sum + each) / 200;
          const variance = all.reduce((sum, each) => sum + (each - mean) ** 2, 0) / 199;
          const cvar =
            -all
              .sort()
              .subarray(0, 10)
              .reduce((sum, each) => sum + each) / 10;
          grid.push({ mean, risk: { variance, cvar }[risk] });
        }
      }
    }
    for (const { weights, expectedReturn, risk } of portfolios) {
      expect(Math.abs(weights.uk + weights.gilts - 0.95)).toBeLessThan(0.35 + 1e-9);
      expect(weights.uk).toBeLessThan(0.7 + 1e-9);
      const rivals = grid.filter(({ mean }) => mean >= expectedReturn - 1e-9);
      expect(risk).toBeLessThan(Math.min(...rivals.map((each) => each.risk)) + 1e-8);
    }
    expect(portfolios[3].expectedReturn).toBeCloseTo(Math.max(...grid.map(({ mean }) => mean)), 9);
  },
);

test.each([
  [{ fundingLevel: "90%" }, "--liabilities"],
  [{ liabilities: "old", fundingLevel: 90 }, "Did you mean 90%?"],
  [{ liabilities: ["old", "old"] }, "twice"],
  [{ bounds: { uk: { min: "-10%" } } }, "only cash may be negative"],
  [{ bounds: { uk: { max: "150%" } } }, "To borrow"],
  [{ groups: [{ assets: ["uk", "gilt"], max: "40%" }] }, "Did you mean gilts?"],
  [{ groups: [{ assets: ["uk"], min: "50%", max: "40%" }] }, "above the maximum"],
  [{ groups: [{ assets: ["*"], max: "90%" }] }, "No allocation meets"],
  [{ groups: [{ assets: ["uk", "gilts"], max: "40%" }], bounds: { uk: { min: "50%" } } }, "No allocation meets"],
])("%j is refused", async (options, message) => {
  await expect(findFrontier(stepwise, { horizon: 1, ...options })).rejects.toThrow(message);
});
