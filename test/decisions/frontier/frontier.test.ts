import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { findFrontier } from "../../../src/decisions/frontier/frontier.js";
import { almgen } from "../../support/cli.js";
import { scratch } from "../../support/files.js";
import { type GivenSet, writeSet } from "../../support/write-set.js";

const newSet = (given: GivenSet) => writeSet(join(scratch(), "set"), given);
const near = (value: number) => expect.closeTo(value, 8);

// In eight scenarios these three signs have mean 0 and no correlation at all.
const sign = (scenario: number, bit: number) => (((scenario - 1) >> bit) & 1 ? 1 : -1);
const asset = (mean: number, deviation: number, bit: number) => (scenario: number, row: number) =>
  (1 + mean + deviation * sign(scenario, bit)) ** row;
const [MEANS, DEVIATIONS] = [
  [0.02, 0.05, 0.08],
  [0.05, 0.1, 0.2],
];
const [a_index, b_index, c_index] = [0, 1, 2].map((at) => asset(MEANS[at], DEVIATIONS[at], at));
const folder = await newSet({ scenarios: 8, years: 2, columns: { a_index, b_index, c_index } });

test("variance follows Merton's (1972) closed form wherever that is long-only", async () => {
  const precisions = DEVIATIONS.map((deviation) => 7 / 8 / deviation ** 2);
  const [c, a, b] = [0, 1, 2].map((power) => precisions.reduce((sum, each, at) => sum + each * MEANS[at] ** power, 0));
  const { portfolios } = await findFrontier(folder, { horizon: 1 });
  expect(portfolios).toHaveLength(10);
  for (const [point, portfolio] of portfolios.slice(0, 6).entries()) {
    const mean = a / c + ((0.08 - a / c) * point) / 9;
    const weight = (at: number) =>
      near((precisions[at] * ((c * mean - a) * MEANS[at] + b - a * mean)) / (b * c - a * a));
    expect(portfolio).toMatchObject({
      weights: { a: weight(0), b: weight(1), c: weight(2) },
      expectedReturn: near(mean),
      risk: near((c * mean ** 2 - 2 * a * mean + b) / (b * c - a * a)),
    });
  }
  expect(portfolios[9].weights).toEqual({ a: 0, b: 0, c: 1 });
});

test.each(["variance", "cvar"] as const)("returns too large for the solver are refused: %s", async (risk) => {
  const set = await newSet({ scenarios: 8, years: 1, columns: { a_index, b_index, vast_index: asset(2e16, 1e16, 2) } });
  await expect(findFrontier(set, { horizon: 1, risk })).rejects.toThrow(/horizon vast can grow .* shorter --horizon/);
  const { portfolios } = await findFrontier(set, { horizon: 1, risk, columns: ["a", "b"] });
  expect(portfolios[9].weights).toEqual({ a: 0, b: 1 });
});

test("the command keeps bounds, and a CVaR's last scenario counts in part", () => {
  const flags = [
    "--risk",
    "cvar",
    "--confidence",
    "68.75%",
    "--points",
    "3",
    "--bounds",
    "c=0:40%,a=10%:",
    "--bounds",
    "*=:50%",
  ];
  const { status, stdout, stderr } = almgen(["frontier", folder, "--horizon", "1", ...flags, "--json"]);
  expect([status, stderr]).toEqual([0, expect.stringContaining("the worst 3 of 8 scenarios")]);
  // The worst returns are 5.9% less 13.5%, 12.5% and 3.5%, and the tail holds two and a half of them.
  const risk = (0.135 + 0.125 + 0.035 / 2) / 2.5 - 0.059;
  expect(JSON.parse(stdout).portfolios[2]).toMatchObject({ weights: { a: 0.1, b: 0.5, c: 0.4 }, risk: near(risk) });
  expect(almgen(["frontier", folder, "--horizon", "1", ...flags]).stdout).toMatch(/CVaR at 68.75% .* 5.20%\n/);
});

test("of two riskless assets the least risk goes to the better, and a free lunch is named", async () => {
  const set = await newSet({
    scenarios: 8,
    years: 1,
    measure: "risk-neutral",
    calibration: { lunch: { freeLunch: 0.0005 } },
    columns: { gilt_index: asset(0.03, 0, 0), lunch_index: { layer: "lunch", values: asset(0.0305, 0, 0) }, c_index },
  });
  for (const columns of [
    ["gilt", "lunch", "c"],
    ["c", "lunch", "gilt"],
  ]) {
    const { portfolios, warnings } = await findFrontier(set, { horizon: 1, columns });
    expect(portfolios[0]).toMatchObject({ weights: { gilt: 0, lunch: 1, c: 0 }, risk: 0 });
    expect(warnings).toEqual([
      expect.stringContaining("lunch is a known free lunch: it earns 5bp"),
      expect.stringContaining("risk-neutral"),
    ]);
  }
  const { warnings } = await findFrontier(set, { horizon: 1, columns: ["gilt"] });
  expect(warnings).toEqual([
    expect.stringContaining("risk-neutral"),
    expect.stringContaining("every point is the same"),
  ]);
});

describe("on the surplus", async () => {
  // The liabilities grow as b does. They pay half of themselves in year 1 and the rest in year 2, and then earn cash.
  const cash_index = (_: number, row: number) => 1.01 ** row;
  const match_index = (scenario: number, row: number) =>
    b_index(scenario, Math.min(row, 2)) * 1.01 ** Math.max(0, row - 2);
  const owed = (amounts: number[]) => ({
    layer: "scheme",
    values: (s: number, row: number) => amounts[row] * b_index(s, row),
  });
  const columns = {
    cash_index,
    match_index,
    c_index,
    scheme_value: owed([100, 50, 0, 0]),
    scheme_paid: owed([0, 50, 50, 0]),
  };
  const set = await newSet({ scenarios: 8, years: 3, columns });

  test.each([1, 2, 3])("the matching asset has no risk and no gain over %i years of payments", async (horizon) => {
    const { portfolios } = await findFrontier(set, { horizon, liabilities: "scheme" });
    expect(portfolios[0]).toMatchObject({ weights: { match: near(1) }, expectedReturn: near(0), risk: near(0) });
  });

  test("after a year the surplus is the return less the liabilities' own", async () => {
    const { portfolios } = await findFrontier(set, { horizon: 1, liabilities: "scheme", columns: ["c"] });
    expect(portfolios[0]).toMatchObject({ expectedReturn: near(0.03), risk: near(((0.2 ** 2 + 0.1 ** 2) * 8) / 7) });
  });

  test("another layer is refused", async () => {
    await expect(findFrontier(set, { horizon: 1, liabilities: "schema" })).rejects.toThrow("Did you mean scheme?");
  });
});

test.each([
  [["--bounds", "a=0:40"], "Did you mean 40%?"],
  [["--bounds", "a=40%"], "asset=min:max"],
  [["--bounds", "a=-10%:40%"], "at least 0%"],
  [["--bounds", "a=50%:40%"], "is above the maximum"],
  [["--bounds", "a=60%:,b=60%:"], "minimums add up to 120%"],
  [["--bounds", "*=0:30%"], "maximums add up to 90%"],
  [["--bounds", "a=0:1,a=0:1"], "names a twice"],
  [["--bounds", "c=0:1", "--columns", "a,b"], "no such asset is on offer"],
  [["--confidence", "95"], "Did you mean 95%?"],
  [["--confidence", "5%"], "give 95%"],
  [["--confidence", "100%"], "below 100%"],
  [["--points", "2.5"], "a whole number"],
])("%j is bad usage", (flags, message) => {
  const { status, stderr } = almgen(["frontier", folder, "--horizon", "1", ...flags]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
