import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse, stringify } from "yaml";
import {
  evenlyRepaired,
  leastEigenvalue,
  nearestCorrelation,
} from "../../src/calibration/assumptions/nearest-correlation.js";
import { type AssumptionsCalibration, calibrateAssumptions, check, run, validate } from "../../src/index.js";
import { describeShared, root, scratch, shared } from "../support/files.js";
import { expectMean, mean, simulate } from "../support/simulate.js";

const UK = join(root, "scenarios/uk-2025.yaml");
const LABELS = ["Shares", "Ventures", "Property", "Gilts"];
const MEANS = [0.08, 0.11, 0.065, 0.05];
const VOLATILITIES = [0.17, 0.26, 0.11, 0.045];
const MATRIX = [
  [1, 0.75, 0.4, -0.15],
  [0.75, 1, 0.3, -0.2],
  [0.4, 0.3, 1, 0.1],
  [-0.15, -0.2, 0.1, 1],
];

async function fit(
  base: object,
  {
    kind = "Arithmetic",
    volatilities = VOLATILITIES,
    matrix = MATRIX,
    ...options
  }: Record<string, unknown> & { volatilities?: number[]; matrix?: number[][] } = {},
) {
  const folder = scratch({
    "base.yaml": stringify({ extends: UK, ...base }),
    "r.csv": [
      `Class,${kind} return,Volatility`,
      ...LABELS.map((label, at) => [label, MEANS[at], volatilities[at]]),
    ].join("\n"),
    "c.csv": [["", ...LABELS], ...LABELS.map((label, at) => [label, ...matrix[at]])].join("\n"),
  });
  const [config, returns, correlations] = ["base.yaml", "r.csv", "c.csv"].map((name) => join(folder, name));
  const result = await calibrateAssumptions({ config, returns, correlations, ...options });
  return { ...result, config: laidOver(config, result) };
}

function laidOver(base: string, { yaml }: AssumptionsCalibration) {
  const house = join(scratch(), "house.yaml");
  writeFileSync(house, yaml);
  return { extends: [base, house], seed: "assumptions" };
}

/** Holds simulated yearly returns to the figures that the fit claims, each within its sampling error. */
async function expectAsFitted({ assets, fitted, years }: AssumptionsCalibration, config: object, scenarios = 12_000) {
  const output = { columns: assets.map(({ name }) => `${name}_index`) };
  const set = await simulate({ ...config, scenarios, years, output });
  const steps = (set.rows - 1) / years;
  const returns = output.columns.map((column) => (scenario: number, year: number) => {
    const at = scenario * set.rows + year * steps;
    return set.columns[column][at + steps] / set.columns[column][at] - 1;
  });
  // A scenario's years share its cash, so each scenario is one draw.
  const draws = (figure: (scenario: number, year: number) => number) =>
    Array.from({ length: scenarios }, (_, scenario) => {
      let sum = 0;
      for (let year = 0; year < years; year++) sum += figure(scenario, year);
      return sum / years;
    });
  for (const [i, one] of fitted.entries()) {
    const { name } = assets[i];
    expectMean(draws(returns[i]), one.arithmeticReturn, `${name}'s mean`);
    expectMean(
      draws((...at) => Math.log1p(returns[i](...at))),
      Math.log1p(one.compoundReturn),
      `${name}'s log`,
    );
    for (const [j, other] of fitted.slice(0, i + 1).entries()) {
      const products = draws(
        (...at) => (returns[i](...at) - one.arithmeticReturn) * (returns[j](...at) - other.arithmeticReturn),
      );
      expectMean(products, one.correlations[j] * one.volatility * other.volatility, `${name} with ${assets[j].name}`);
    }
  }
}

function expectTable({ fitted, returnType }: AssumptionsCalibration, matrix = MATRIX) {
  for (const [i, each] of fitted.entries()) {
    expect(returnType === "compound" ? each.compoundReturn : each.arithmeticReturn).toBeCloseTo(MEANS[i], 5);
    expect(each.volatility / VOLATILITIES[i]).toBeCloseTo(1, 2);
    for (const [j, value] of each.correlations.entries()) expect(Math.abs(value - matrix[i][j])).toBeLessThan(0.02);
  }
}

describe("simulated yearly returns have the table's figures", () => {
  test.each([
    ["the shipped base", {}, {}],
    ["compound returns, in quarters", { stepsPerYear: 4, years: 3 }, { kind: "Compound" }],
    ["no crashes or inflation", { crashes: null, inflation: null, equities: null, correlations: null }, {}],
    [
      "large crashes",
      { crashes: { intensity: 0.5, mean: "-40%", volatility: "25%", riskAversion: 1 } },
      { kind: "Compound" },
    ],
    ["many small rises", { crashes: { intensity: 12, mean: "5%", volatility: "3%" } }, { years: 2 }],
    [
      "an equity replaced, which has a view, a varying volatility and a strong tie to rates",
      {
        equities: { uk: { stochasticVolatility: { meanReversion: 1, volatility: "60%" } } },
        correlations: { rates1: { uk: -0.6 }, rates2: { uk: 0.1 } },
        views: { uk: { 5: "3%" }, spot_1y: { 5: "2%" } },
      },
      { assets: "uk=Shares,Ventures,Property,Gilts" },
    ],
  ])("%s", async (_, base, options) => {
    const result = await fit(base, options);
    expectTable(result);
    await expectAsFitted(result, result.config);
  });

  test("an arithmetic mean holds in a late year, when cash is far more variable", async () => {
    const rates = { factors: [{ meanReversion: 0, volatility: "2%" }] };
    const { config } = await fit({ rates, correlations: null }, { assets: ["Property"] });
    const output = { columns: ["property_index"] };
    const set = await simulate({ ...config, scenarios: 20_000, antithetic: true, years: 30, output });
    const [before, after] = [29, 30].map((year) => set.at("property_index", year));
    const returns = after.map((value, at) => value / before[at] - 1);
    const pairs = Array.from({ length: 10_000 }, (_, at) => mean(returns.slice(2 * at, 2 * at + 2)));
    expectMean(pairs, MEANS[2], "year 30", 2e-4);
  });

  test("a class that is quieter than cash has the volatility of which the user is warned", async () => {
    const result = await fit({}, { volatilities: [0.17, 0.26, 0.11, 0.006] });
    expect(result.warnings.join("\n")).toMatch(/gilts is too quiet to fit.* volatility of 1\.8\d?%, not 0\.6%/);
    expect(result.fitted[0].correlations[1]).toBeCloseTo(0.75, 3);
    await expectAsFitted(result, result.config, 4000);
  });
});

describe("the base", () => {
  test("its crashes stay, and a quiet class takes little of them", async () => {
    const { equities, crashes } = parse((await fit({})).yaml);
    expect(crashes).toBeUndefined();
    expect(equities.shares.crashExposure).toBe(1);
    expect(equities.ventures.crashExposure).toBeCloseTo((0.75 * 26) / 17, 2);
    expect(Math.abs(equities.gilts.crashExposure)).toBeLessThan(0.1);
  });

  test("a class in the place of its equity takes the crashes as that did", async () => {
    const { yaml } = await fit({ equities: { uk: { crashExposure: 0.8 } } }, { assets: "Shares,uk=Ventures" });
    expect(parse(yaml).equities.uk.crashExposure).toBe(0.8);
  });

  test("the set passes validate", async () => {
    const out = join(scratch(), "set");
    await run({ ...(await fit({})).config, scenarios: 1000, years: 10 }, { out, threads: 1 });
    expect((await validate(out)).verdict).toBe("passed");
  });

  const firm = { volatility: "30%", equityBeta: 0.7, sectorVolatility: "14%" };
  const credit = { type: "shadow-merton", spreads: { A: { 8: "130bp" } } };
  test.each([
    [
      "layers",
      { layers: { credit: { ...credit, firm, regearing: 0.3 }, gilts: { type: "gilt", term: 10 } } },
      "gilts_2",
    ],
    ["credit cycle", { creditCycle: { firm, regearing: 0.3 }, layers: { credit } }, "gilts"],
  ])("its %s can still find the equity", async (_, base, name) => {
    const { config, assets, warnings } = await fit({ years: 2, ...base });
    expect((await check(config)).config).toContain("equity: uk");
    expect(assets[3]).toEqual({ name, label: "Gilts" });
    expect(warnings.join("\n")).toMatch(/has uk, and the table does not say/);
  });

  test("its correlations give way, with a warning, where they cannot hold beside the table's", async () => {
    const base = {
      equities: { shares: { volatility: "15%" }, ventures: { volatility: "20%" } },
      correlations: { prices: { shares: 0.6, ventures: -0.6 }, ventures: { shares: -0.3 } },
    };
    const result = await fit(base);
    expectTable(result);
    expect(result.warnings.join("\n")).toMatch(/cuts the latter to 40%/);
    await check(result.config);
  });

  test("a risk-neutral one is warned of, and so is one that will not run", async () => {
    expect((await fit({ measure: "risk-neutral" })).warnings.join("\n")).toMatch(
      /is risk-neutral, and so meets no view/,
    );
    const creditCycle = { firm: { ...firm, volatility: "22%", equityBeta: 1 }, regearing: 0.3 };
    const { warnings } = await fit({ creditCycle }, { assets: "uk=Ventures" });
    expect(warnings.join("\n")).toMatch(/needs a change before it runs/);
  });
});

describe("the nearest correlation matrix", () => {
  test("is that of Higham's (2002) example", () => {
    const first = nearestCorrelation([
      [1, 1, 0],
      [1, 1, 1],
      [0, 1, 1],
    ]);
    expect([first[0][1], first[0][2], first[1][2]].map((value) => value.toFixed(4))).toEqual([
      "0.7607",
      "0.1573",
      "0.7607",
    ]);
    expect(leastEigenvalue(first)).toBeCloseTo(0, 10);
  });

  test("can have its change spread, to keep the largest small", () => {
    // By symmetry the least largest change d solves 2·(0.9 − d)² = 1 + (0.5 + d), so it is 0.0264.
    const matrix = [
      [1, 0.9, 0.9],
      [0.9, 1, 0.5],
      [0.9, 0.5, 1],
    ];
    const largest = (repaired: readonly (readonly number[])[]) =>
      Math.max(...repaired.flatMap((row, i) => row.map((value, j) => Math.abs(value - matrix[i][j]))));
    const even = evenlyRepaired(matrix, 0, 0.027);
    expect(largest(nearestCorrelation(matrix))).toBeGreaterThan(0.029);
    expect(largest(even)).toBeLessThan(0.028);
    expect(leastEigenvalue(even)).toBeGreaterThan(-1e-12);
  });

  test("is fitted to, with the largest change shown", async () => {
    const matrix = [
      [1, 0.9, 0.9, 0],
      [0.9, 1, 0.2, 0],
      [0.9, 0.2, 1, 0],
      [0, 0, 0, 1],
    ];
    const result = await fit({}, { matrix });
    expect(result.repair?.from).toBe(0.9);
    expect(result.yaml).toMatch(/not positive semi-definite.*largest change is 0\.\d+: shares with/);
    expect(result.warnings.join("\n")).toMatch(/correlations will miss the table's by more than 0\.02/);
    await expectAsFitted(result, result.config, 4000);
  });

  test("classes that move as one still run, with a warning of the arbitrage that they nearly are", async () => {
    const matrix = [
      [1, 1, 0, 0],
      [1, 1, 0, 0],
      [0, 0, 1, 0],
      [0, 0, 0, 1],
    ];
    const result = await fit({}, { matrix, volatilities: [0.17, 0.17, 0.11, 0.045] });
    expect(result.fitted[0].correlations[1]).toBeGreaterThan(0.99);
    expect(result.warnings.join("\n")).toMatch(/best long and short mix.*deflator is too noisy/);
    await check(result.config);
  });
});

describeShared("a published table of 59 classes", () => {
  const files = {
    returns: shared("data/assumptions/jpm-2024-risk-return.csv"),
    correlations: shared("data/assumptions/jpm-2024-correlation.csv"),
    config: UK,
  };

  test("a chosen few have its figures, and its other column of returns too", async () => {
    const assets = "U.S. Large Cap, uk=UK Large Cap, us_aggregate_bonds, gold, private equity";
    const result = await calibrateAssumptions({ ...files, assets, returnType: "compound" });
    expect(result.understood[0]).toContain('"Compund Return 2024"');
    for (const [at, [compound, arithmetic, volatility]] of [
      [7, 8.19, 16.19],
      [8.6, 10.01, 17.76],
      [5.1, 5.19, 4.28],
    ].entries()) {
      expect(100 * result.fitted[at].compoundReturn).toBeCloseTo(compound, 2);
      expect(100 * result.fitted[at].volatility).toBeCloseTo(volatility, 1);
      expect(Math.abs(100 * result.fitted[at].arithmeticReturn - arithmetic)).toBeLessThan(0.1);
    }
    expect(result.fitted[0].correlations[2]).toBeCloseTo(0.21, 3);
    await expectAsFitted(result, laidOver(UK, result));
  });

  test("all of them run, and have the figures that are reported", { tags: ["slow"] }, async () => {
    const result = await calibrateAssumptions(files);
    expect(result.assets).toHaveLength(59);
    expect(result.warnings[0]).toContain("least eigenvalue is -0.017");
    expect(result.warnings.filter((text) => text.includes("too quiet"))).toHaveLength(3);
    const some = <T>(all: readonly T[]) => all.filter((_, at) => at % 6 === 1);
    const fitted = some(result.fitted).map((each) => ({ ...each, correlations: some(each.correlations) }));
    await expectAsFitted({ ...result, assets: some(result.assets), fitted }, laidOver(UK, result));
  });
});
