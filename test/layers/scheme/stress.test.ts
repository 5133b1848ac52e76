import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { check, report, run, verify } from "../../../src/index.js";
import { almgen } from "../../support/cli.js";
import { root, scratch } from "../../support/files.js";
import { ECONOMY, simulate } from "../../support/simulate.js";

const FLAT = {
  ...ECONOMY,
  ...{ scenarios: 4, years: 2 },
  rates: { ...ECONOMY.rates, curve: 0.04 },
  inflation: { ...ECONOMY.inflation, realCurve: 0.01 },
  equities: { ...ECONOMY.equities, us: { volatility: "15%", riskPremium: "4%" } },
  correlations: { ...ECONOMY.correlations, uk: { us: 0 } },
};
const FIRM = { volatility: "31%", equityBeta: 0.8, sectorVolatility: "23%", crashExposure: 2.2, bankruptcyCost: "55%" };
const LAYERS = {
  gilts: { type: "gilt", term: 15 },
  linkers: { type: "index-linked-gilt", term: 20 },
  corporate: { type: "shadow-merton", equity: "uk", firm: FIRM, regearing: 0.6, spreads: { AA: { 10: "90bp" } } },
  level: { type: "liabilities", cashflows: { 10: 600 } },
  linked: { type: "liabilities", cashflows: { 25: 400 }, indexation: "prices" },
};
const allocation = { uk: 0.3, us: 0.1, gilts: 0.2, linkers: 0.15, corporate_aa_10y: 0.25, matching: 0.2, cash: -0.2 };
const FUND = { type: "fund", liabilities: ["level", "linked"], fundingLevel: 0.9, allocation };

const STRESSES = [
  { rates: -0.01 },
  { inflation: 0.015 },
  { spreads: 3 },
  { equities: { uk: -0.3 } },
  { rates: 0.02, inflation: -0.01, spreads: 2, equities: { uk: -0.3 } },
];

/** The liabilities' value, and the return on the allocation, from the definitions. */
function closedForm({ rates = 0, inflation = 0, spreads = 1, equities = { uk: 0 } }) {
  const owed = (move: number, rise: number) =>
    600 * Math.exp(-10 * (0.04 + move)) + 400 * Math.exp(-25 * (0.01 + move - rise));
  const [before, after] = [owed(0, 0), owed(rates, inflation)];
  const growth =
    0.3 * (1 + equities.uk) +
    0.1 +
    0.2 * Math.exp(-15 * rates) +
    0.15 * Math.exp(-20 * (rates - inflation)) +
    0.25 * Math.exp(-10 * (rates + 0.009 * (spreads - 1))) +
    0.2 * (after / before) -
    0.2;
  return { before, after, growth, withInflationFixed: owed(rates, 0) };
}

describe.each(STRESSES)("a stress of %j", (stress) => {
  const { before, after, growth, withInflationFixed } = closedForm(stress);

  test("revalues what the fund held in the market as it was", async () => {
    const config = { ...FLAT, stress, layers: { ...LAYERS, fund: FUND } };
    const [{ calibration, warnings }, { columns }] = [await check(config), await simulate(config)];
    expect(calibration.fund.unstressedValue).toBeCloseTo(0.9 * before, 9);
    expect(calibration.fund.value).toBeCloseTo(0.9 * before * growth, 9);
    expect(Number(calibration.level.unstressedValue) + Number(calibration.linked.unstressedValue)).toBeCloseTo(
      before,
      9,
    );
    expect(columns.fund_assets[0]).toBeCloseTo(0.9 * before * growth, 9);
    expect(columns.fund_funding_level[0]).toBeCloseTo((0.9 * before * growth) / after, 12);
    expect([columns.uk_index[0], columns.gilts_index[0], columns.corporate_aa_10y_index[0]]).toEqual([1, 1, 1]);
    expect(warnings).toEqual([]);
  });

  test("revalues its hedge, on gilts whatever its own basis", async () => {
    const discount = { margin: "1%" };
    const layers = { ...LAYERS, level: { ...LAYERS.level, discount }, linked: { ...LAYERS.linked, discount } };
    const fund = { ...FUND, fundingLevel: undefined, assets: 500, hedge: { rates: 0.6, inflation: 0.3 } };
    const { columns } = await simulate({ ...FLAT, stress, layers: { ...layers, fund } });
    const profit = 0.6 * (withInflationFixed - before) + 0.3 * (after - withInflationFixed);
    expect(columns.fund_assets[0]).toBeCloseTo(500 * growth + profit, 9);
  });

  test("leaves a fund in cash and fully hedged at 100%", async () => {
    const fund = { ...FUND, fundingLevel: 1, allocation: { cash: 1 }, hedge: { rates: 1, inflation: 1 } };
    const { columns } = await simulate({ ...FLAT, stress, layers: { ...LAYERS, fund } });
    expect(new Set(columns.fund_funding_level)).toEqual(new Set([1]));
  });

  test("leaves a matched fund at 100%", async () => {
    const fund = { ...FUND, fundingLevel: 1, allocation: { matching: 1 } };
    const { columns } = await simulate({ ...FLAT, stress, layers: { ...LAYERS, fund } });
    for (const level of columns.fund_funding_level) expect(level).toBeCloseTo(1, 12);
  });
});

test.each([
  ["rates-down", 1013.8, 805.0],
  ["credit-crisis", 927.4, 762.5],
])("%s hurts a fund that pays the example's benefits", async (stress, liabilities, assets) => {
  const cashflows = { file: join(root, "configs/uk-pension-cashflows.csv"), column: "benefits" };
  const layers = {
    gilts: { type: "gilt", term: 15 },
    corporate: { type: "constant-spread", term: 8.5, spread: "90bp", firm: { volatility: "25%", equityBeta: 0.7 } },
    scheme: { type: "liabilities", cashflows, offset: -0.5, indexation: { floor: "0%", cap: "5%" } },
    growth: {
      type: "fund",
      liabilities: "scheme",
      fundingLevel: "90%",
      allocation: { uk: "60%", corporate: "20%", gilts: "20%" },
    },
  };
  const { scheme, growth } = (
    await check({ extends: ["almgen:uk-2025", `almgen:${stress}`], seed: 1, years: 1, layers })
  ).calibration;
  const found = [scheme.unstressedValue, growth.unstressedValue, scheme.value, growth.value];
  expect(found.map((value) => Number((Number(value) / 1e6).toFixed(1)))).toEqual([851.7, 766.5, liabilities, assets]);
});

test.each([
  [{ rates: { ...FLAT.rates, shift: -0.01 } }, /^rates.shift gives another market.*use stress.rates\.$/],
  [{ inflation: { ...FLAT.inflation, realShift: -0.01 } }, /^inflation.realShift .* stress.inflation/],
  [{ spreadMultiple: 2 }, /^spreadMultiple .* stress.spreads/],
])("beside a fund, %j warns, and keeps its numbers", async (keys, warning) => {
  const config = { ...FLAT, ...keys, layers: { ...LAYERS, fund: FUND } };
  expect((await check(config)).warnings).toEqual([expect.stringMatching(warning)]);
  expect((await simulate(config)).columns.fund_funding_level[0]).toBe(0.9);
  expect((await check({ ...config, layers: LAYERS })).warnings).toEqual([]);
});

test("a stage that held before a stress is kept, and the recovery plan is for the deficit after it", async () => {
  const stages = [{ from: { fundingLevel: 0.85 }, allocation: { uk: 0.5, cash: 0.5 } }];
  const fund = { ...FUND, allocation: { uk: 1 }, stages, recovery: { years: 5 } };
  const { columns } = await simulate({ ...FLAT, stress: { equities: -0.4 }, layers: { ...LAYERS, fund } });
  expect([columns.fund_stage[0], columns.fund_funding_level[0]]).toEqual([1, expect.closeTo(0.72, 12)]);
  expect(columns.fund_contributed[1]).toBeCloseTo((0.28 * closedForm({}).before) / 5, 10);
});

test("a stress that passes a holding by, or moves nothing, says so", async () => {
  const mix = { type: "equity-gilt-mix", equity: "uk", term: 10, equityWeight: 0.2 };
  const layers = { ...LAYERS, mix, fund: { ...FUND, allocation: { mix: 1 } } };
  expect((await check({ ...FLAT, layers, stress: { spreads: 3 } })).warnings).toEqual([
    expect.stringContaining("mix is equity and gilts, with no spread"),
  ]);
  expect((await check({ ...FLAT, stress: { equities: -0.3 } })).warnings).toEqual([
    expect.stringContaining("stress.equities changes no number"),
  ]);
});

test.each([
  [{ equities: { uq: -0.3 } }, /stress.equities.uq: there is no equity uq/],
  [{ equities: "-100%" }, /stress.equities: must be above -100%/],
  [{ equities: -30 }, /Did you mean -30%/],
  [{ rates: -1 }, /stress.rates: -1 would mean -100%/],
  [{ spreads: 0 }, /stress.spreads: must be above 0/],
  [{ rate: 0.01 }, /Did you mean rates/],
])("%j is refused", (stress, message) => expect(check({ ...FLAT, stress })).rejects.toThrow(message));

test("check, run and the report lead with both sides of it, and the set replays", async () => {
  const config = { ...FLAT, layers: { ...LAYERS, fund: FUND } };
  const folder = scratch({ "stressed.yaml": JSON.stringify({ ...config, stress: STRESSES[0] }) });
  const { before, after, growth } = closedForm(STRESSES[0]);
  const level = `${((90 * before * growth) / after).toFixed(1)}%`;
  const lead = new RegExp(`funding level\\n *fund +before .* 90.0%\\n +after .* ${level}\\n`);
  for (const command of ["check", "run"]) {
    expect(almgen([command, "stressed.yaml"], { cwd: folder }).stdout.split("\n").slice(0, 9).join("\n")).toMatch(lead);
  }
  const [stressed, base] = [
    join(folder, "outputs/stressed"),
    (await run(config, { out: join(folder, "base") })).folder,
  ];
  const page = readFileSync((await report(stressed, { against: base })).file, "utf8");
  const today = /<section id="today">.*?<\/section>/s.exec(page)?.[0].replace(/<[^>]+>/g, " ");
  expect(today).toMatch(
    new RegExp(`level\\s+Fund: before the stress[^%]+90.0%\\s+Fund: after the stress[^%]+${level}\\s+Liabilities are`),
  );
  expect(page.indexOf('id="today"')).toBeLessThan(page.indexOf('id="headlines"'));
  expect((await verify(stressed, { replay: true })).verdict).toBe("passed");
});
