import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { assetOf } from "../../../src/base/names.js";
import { loadConfig } from "../../../src/config/load.js";
import { compare } from "../../../src/decisions/compare/compare.js";
import { check } from "../../../src/engine/check.js";
import { makePlan } from "../../../src/engine/plan.js";
import { hedgesIn } from "../../../src/engine/today/hedge-ratios.js";
import { sensitivitiesOf } from "../../../src/engine/today/sensitivities.js";
import { openSet } from "../../../src/sets/read.js";
import { cashflows, WORLD } from "../../decisions/risk/support.js";
import { EXAMPLES } from "../../layers/examples.js";
import { setOf } from "../../report/pages.js";
import { root } from "../../support/files.js";
import { FIRM } from "../../support/simulate.js";

const SMALL = { ...WORLD, scenarios: 20, years: 1 };

async function planOf(layers: object, keys: object = {}) {
  const config = await loadConfig({ ...SMALL, layers, ...keys });
  const plan = makePlan(config);
  return { plan, sensitivities: (fund = "fund") => sensitivitiesOf(config, plan, [fund])[0] };
}

/** Both ratios, to so many places. */
const near = ({ rates, inflation }: { rates: number | null; inflation: number | null }, places = 7) => ({
  rates: rates === null ? null : expect.closeTo(rates, places),
  inflation: inflation === null ? null : expect.closeTo(inflation, places),
});

describe("the ratios from what a fund holds are those of a full revaluation", () => {
  const fund = { type: "fund", liabilities: "owed", fundingLevel: "90%", hedge: { rates: 0.3, inflation: 0.5 } };

  test.each(EXAMPLES.filter(({ type }) => type !== "fund"))("for each index of $type", async ({ layers }) => {
    const { columns } = await loadConfig({ ...SMALL, layers });
    const assets = columns.all.flatMap(({ name, kind }) => (kind === "index" ? assetOf(name) : []));
    const funds = Object.fromEntries(assets.map((asset) => [`in_${asset}`, { ...fund, allocation: { [asset]: 1 } }]));
    const owed = { type: "liabilities", cashflows, indexation: "prices" };
    const { plan, sensitivities } = await planOf({ ...layers, owed, ...funds });
    for (const name of Object.keys(funds)) {
      expect(hedgesIn(plan)(name).firstStep.ratio, name).toEqual(near(sensitivities(name).hedgeRatio));
    }
  });

  const indexations = ["none", "prices", { index: "cpi" }, { floor: 0, cap: "3%", assumed: "market" }];
  const discounts = ["gilts", { margin: "1.5%" }, { credit: "aa", grade: "AA" }, { rate: "4%", compounding: "annual" }];
  test.each(indexations.flatMap((indexation) => discounts.map((discount) => [indexation, discount])))(
    "for benefits indexed by %j and discounted on %j",
    async (indexation, discount) => {
      const { plan, sensitivities } = await planOf({
        aa: { type: "shadow-merton", firm: FIRM, regearing: 0.6, spreads: { AA: { 5: "70bp", 15: "100bp" } } },
        owed: { type: "liabilities", cashflows, indexation, discount },
        level: { type: "liabilities", cashflows: { 3: 50 }, discount },
        fund: { ...fund, liabilities: ["owed", "level"], allocation: { matching: 0.4, uk: 0.6 } },
      });
      const { hedgeRatio, rebalancedHedgeRatio } = sensitivities();
      expect(hedgesIn(plan)("fund").firstStep.ratio).toEqual(near(hedgeRatio));
      expect(rebalancedHedgeRatio).toBeNull();
    },
  );
});

const market = {
  gilts: { type: "gilt", term: 10 },
  mix: { type: "equity-gilt-mix", term: 15, equityWeight: "40%" },
  owed: { type: "liabilities", cashflows: { 20: 100 }, indexation: "prices", discount: { margin: "1%" } },
};
const fund = { type: "fund", liabilities: "owed", fundingLevel: "90%", allocation: { cash: 1 } };
/** The benefits on gilts, over their own value. */
const ON_GILTS = Math.exp(0.2);
/** A 10-year gilt's gain from 1bp, over the benefits'. */
const OF_GILT = Math.expm1(10e-4) / Math.expm1(20e-4);

test("a later stage's ratios are at its trigger, or at today's level", async () => {
  const stages = [
    { from: { fundingLevel: "80%" }, over: 2, allocation: { gilts: 1 } },
    { from: { year: 1 }, hedge: { rates: 0.2, inflation: 0.4 } },
    { from: { fundingLevel: "100%", basis: "buyout" } },
  ];
  const bases = { buyout: { discount: "gilts", loading: "5%" } };
  const found = (await planOf({ ...market, fund: { ...fund, bases, stages } })).sensitivities();
  const stage = (level: number, rates: number, inflation: number) => ({
    fundingLevel: expect.closeTo(level, 9),
    ...near({ rates: level * OF_GILT + rates * ON_GILTS, inflation: inflation * ON_GILTS }),
  });
  expect(found.hedgeRatio).toEqual({ rates: 0, inflation: 0 });
  expect(found.stages).toEqual([stage(0.9, 0, 0), stage(0.9, 0.2, 0.4), stage(1.05 * ON_GILTS, 0.2, 0.4)]);
});

test("after a stress, the rebalanced ratios are those of a fund that starts afresh in that market", async () => {
  const held = { allocation: { mix: 0.5, gilts: 0.2, uk: 0.3 }, hedge: { rates: 0.4, inflation: 0.7 } };
  const stress = { rates: "1%", equities: "-40%" };
  const found = (await planOf({ ...market, fund: { ...fund, ...held } }, { stress })).sensitivities();
  const afresh = await planOf(
    { ...market, fund: { ...fund, ...held, fundingLevel: found.today.assets / found.today.liabilities } },
    { rates: { ...WORLD.rates, shift: "1%" }, inflation: { ...WORLD.inflation, realShift: "1%" } },
  );
  expect(found.rebalancedHedgeRatio).toEqual(near(afresh.sensitivities().hedgeRatio));
  expect(found.hedgeRatio.rates - found.rebalancedHedgeRatio.rates).toBeGreaterThan(0.05);
});

test("the example's safer fund has the hedge ratio that the manual gives", async () => {
  const config = await loadConfig(join(root, "configs/uk-pension.yaml"));
  expect(sensitivitiesOf(config, makePlan(config, ["hedged"]), ["hedged"])[0].hedgeRatio.rates).toBeCloseTo(0.964, 3);
});

test("a full swap on the example's benefits is a ratio of 143.5% on gilts plus 1.5%", async () => {
  const { warnings, calibration } = await check(withMargin({}));
  const { calibration: after } = await check(withMargin({ stress: { rates: "-0.01%" } }));
  const gain = (layer: string) => after[layer].value - calibration[layer].value;
  expect(gain("fund") / gain("owed")).toBeCloseTo(1.435, 3);
  expect(warnings).toContainEqual(expect.stringContaining("its hedge ratio is 143.5% for interest rates"));
});

function withMargin(keys: object) {
  const owed = {
    ...{ type: "liabilities", offset: -0.5, indexation: { floor: 0, cap: "5%" }, discount: { margin: "1.5%" } },
    cashflows: { file: join(root, "configs/uk-pension-cashflows.csv"), column: "benefits" },
  };
  const layers = { owed, fund: { ...fund, hedge: { rates: 1, inflation: 1 } } };
  return { extends: "almgen:uk-2025-fitted", seed: "margin", years: 1, layers, ...keys };
}

describe("warnings", () => {
  const sourceOf = (keys: object, top: object = {}) => ({
    ...{ ...SMALL, years: 2, layers: { ...market, fund: { ...fund, ...keys } } },
    ...top,
  });
  const noticesOf = async (keys: object, top: object = {}) =>
    (await check(sourceOf(keys, top))).notices.filter(({ code }) => ["over-hedged", "no-collateral"].includes(code));
  const full = { hedge: { rates: 1, inflation: 1 } };

  test("a ratio above 105% is stated, with the hedge that makes it 100%", async () => {
    // The benefits on gilts are e^0.2 = 122.1% of their own value, and 1 / 122.1% = 81.9%.
    const [notice, ...others] = await noticesOf(full);
    expect([notice.code, notice.key, others]).toEqual(["over-hedged", "layers.fund.hedge", []]);
    expect(notice.text).toContain("today, its hedge ratio is 122.1% for interest rates and 122.1% for inflation");
    expect(notice.text).toContain("give hedge: { rates: 81.9%, inflation: 81.9% }.");
    expect(await noticesOf({ hedge: { rates: 1.05 / ON_GILTS } })).toEqual([]);
    expect((await noticesOf({ hedge: { inflation: 1.051 / ON_GILTS } }))[0].text).toContain("is 105.1% for inflation,");
  });

  test("where the bonds alone hedge too much, no swap mends it", async () => {
    const [{ text }] = await noticesOf({ fundingLevel: "120%", allocation: { matching: 1 }, hedge: { rates: 0.1 } });
    expect(text).toContain("For 100%, give hedge: { rates: 0% }, and hold fewer or shorter bonds.");
  });

  test("a later stage is warned of, and an allocation that is never held is not", async () => {
    const later = await noticesOf({ stages: [{ from: { fundingLevel: "110%" }, allocation: { matching: 1 } }] });
    expect(later.map(({ key }) => key)).toEqual(["layers.fund.stages.0"]);
    expect(later[0].text).toContain("at a funding level of 110% in today's market, its hedge ratio would be 110% for");
    const left = { from: { fundingLevel: "80%" }, hedge: { rates: 0.5, inflation: 0.5 } };
    expect(await noticesOf({ ...full, stages: [left] })).toEqual([]);
    expect(await noticesOf({ ...full, stages: [{ ...left, over: 2 }] })).toHaveLength(1);
  });

  test("collateral that a stress has used up is stated", async () => {
    const thin = { fundingLevel: undefined, assets: 100, allocation: { uk: 0.9, cash: 0.1 }, hedge: { rates: 0.5 } };
    expect(await noticesOf(thin)).toEqual([]);
    const { calibration } = await check(sourceOf(thin));
    const left = 10 + 0.5 * ON_GILTS * calibration.owed.value * Math.expm1(-0.02 * 20);
    const [{ code, text }] = await noticesOf(thin, { stress: { rates: "2%" } });
    expect([code, left < 0]).toEqual(["no-collateral", true]);
    expect(text).toContain("after the stress it has no collateral");
    expect(Number(/come to (\S+)\. /.exec(text)[1])).toBeCloseTo(left, 3);
  });

  test.each([
    [{ allocation: { uk: 1 }, hedge: { rates: 0.5 } }, 1],
    [{ allocation: { uk: 1.2, gilts: 0.1, cash: -0.3 } }, 1],
    [{ allocation: { uk: 1.2, cash: -0.2 } }, 0],
    [{ allocation: { cash: 1 }, hedge: { rates: 0.5 }, stages: [{ from: { year: 1 }, allocation: { uk: 1 } }] }, 1],
    [{ allocation: { cash: 1 }, stages: [{ from: { year: 1 }, allocation: { uk: 1 } }] }, 0],
  ])("%j has %i warning of its collateral", async (keys, count) => {
    expect((await noticesOf(keys)).map(({ code }) => code)).toEqual(Array(count).fill("no-collateral"));
  });

  test("a stage that a stress could not revalue is still measured", async () => {
    const [[, pool]] = Object.entries(EXAMPLES.find(({ type }) => type === "rating-migration").layers);
    const stages = [{ from: { year: 1 }, allocation: { pool: 1 }, ...full }];
    const { notices } = await check({
      ...sourceOf({}, { stress: { spreads: 2 } }),
      layers: { ...market, pool, fund: { ...fund, stages } },
    });
    expect(notices.map(({ code }) => code)).toContain("over-hedged");
  });

  test("they reach the manifest, and can be accepted", async () => {
    const { manifest } = await openSet(await setOf(sourceOf(full)));
    expect(manifest.warnings).toContainEqual(expect.stringContaining("its hedge ratio is 122.1%"));
    const { warnings } = await check(sourceOf(full, { accept: { "over-hedged": { "layers.fund": "On purpose" } } }));
    expect(warnings.join()).not.toMatch(/hedge ratio|accept/);
  });

  test("each of compare's markets has the ratio that check gives it", async () => {
    const owed = { ...market.owed, indexation: { floor: 0, cap: "3%" } };
    const layers = { ...market, owed, real: { type: "index-linked-gilt", term: 20 } };
    const source = { ...SMALL, layers: { ...layers, fund: { ...fund, allocation: { real: 1 } } } };
    const volatilities = ["0.8%", "1.6%"];
    const vary = [`inflation.volatility=${volatilities}`, "equities.uk.riskPremium=2%,4%"];
    const { warnings } = await compare(source, { horizon: 1, threads: 1, vary });
    for (const [at, volatility] of volatilities.entries()) {
      const { notices } = await check({ ...source, inflation: { ...WORLD.inflation, volatility } });
      const [{ text }] = notices.filter(({ code }) => code === "over-hedged");
      expect(warnings).toContain(`Variants ${2 * at + 1}, ${2 * at + 2}: ${text}`);
    }
  });

  test("compare names the variants, and does not repeat itself for many", async () => {
    const warningsFor = async (shares: string) => {
      const options = { horizon: 1, threads: 1, vary: [`layers.fund.hedge.rates=${shares}`] };
      return (await compare(sourceOf({}), options)).warnings.filter((text) => text.includes("hedge"));
    };
    expect(await warningsFor("50%,100%")).toEqual([
      expect.stringMatching(/^Variant 2: layers.fund \(fund\): today, its hedge ratio is 122.1%/),
    ]);
    expect(await warningsFor("50%,100%,110%,120%,130%,140%")).toEqual([
      expect.stringMatching(/^Variant 2: /),
      expect.stringMatching(/^Variants 3, 4, 5, 6: That warning \(over-hedged at layers.fund.hedge\)/),
    ]);
  });
});
