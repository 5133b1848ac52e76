import fc from "fast-check";
import { expect, test } from "vitest";
import { ECONOMY, FIRM, simulate } from "../support/simulate.js";
import {
  cashflows,
  correlation,
  doneOrRefused,
  expectFiniteOrRefused,
  maybe,
  percent,
  RUNS,
  SEED,
  speed,
  spread,
  term,
} from "./random-configs.js";

const { constant, constantFrom: oneOf, oneof: either } = fc;

/** A mapping of these keys, of which any that is not arbitrary is always the same. */
const keys = (given: Record<string, unknown>): fc.Arbitrary<Record<string, unknown>> =>
  fc.record(
    Object.fromEntries(
      Object.entries(given).map(([key, value]) => [key, value instanceof fc.Arbitrary ? value : constant(value)]),
    ),
  );
const some = (names: string[], value: fc.Arbitrary<unknown>) =>
  fc.dictionary(oneOf(...names), value, { minKeys: 1, maxKeys: 3 });
const byTerm = (value: fc.Arbitrary<unknown>) => some(["0.25", "1", "2.5", "10", "60"], value);
const byTime = (value: fc.Arbitrary<unknown>) =>
  fc.tuple(value, some(["0.3", "2", "2027", "2028-02-29", "80"], value)).map(([now, later]) => ({ 0: now, ...later }));

const curve = either(
  percent(-2, 12),
  keys({ spot: byTerm(percent(-2, 9)) }),
  keys({ forward: byTerm(percent(-2, 9)), compounding: oneOf("continuous", "annual") }),
  keys({ discount: keys({ 1: oneOf(0.9, 1, 1.01), 30: oneOf(0.05, 0.5, 1.2) }) }),
);
const factors = fc.array(keys({ meanReversion: speed, volatility: percent(0, 3) }), { minLength: 1, maxLength: 2 });
const firm = keys({
  volatility: percent(20, 60),
  equityBeta: oneOf(0, 0.5, 1),
  sectorVolatility: percent(0, 12),
  crashExposure: maybe(oneOf(0, 1, 3, -1)),
  bankruptcyCost: maybe(percent(0, 90)),
});
const tradingCost = maybe(percent(0, 0.3));
const quoted = percent(0.35, 8);
const cycle = keys({
  equity: "uk",
  ...{
    firm,
    tradingCost,
    regearing: oneOf(0.05, 0.3, 5),
    rebound: maybe(percent(0, 100)),
    position: maybe(oneOf(0.5, 1, 3)),
  },
});
const CREDIT = { type: "shadow-merton", firm: FIRM, regearing: 0.6, spreads: { AA: { 10: "90bp" } } };
const OWED = { type: "liabilities", cashflows: { 0.5: 20, 2: 100, 15: 50 }, indexation: "prices" };

const currency = keys({
  ...{ curve, factors, tenors: fc.tuple(term), volatility: percent(0, 30), crashExposure: maybe(oneOf(0, -1, 2)) },
  ...{ riskPremium: maybe(percent(-3, 3)), termPremium: maybe(percent(-1, 2)) },
});
const discount = either(
  constant("gilts"),
  keys({ margin: either(percent(-1, 3), byTime(percent(-1, 3))) }),
  keys({ rate: percent(-1, 10) }),
  keys({ curve }),
  constant({ credit: "credit", grade: "AA" }),
);
const holding = keys({
  name: maybe(constant("a bond")),
  maturity: oneOf(0.01, 1, 2.3, 30, "2026-01-01", "2032-02-29"),
  ...{ coupon: percent(0, 15), nominal: oneOf(0, 1, 1e9), frequency: maybe(oneOf(1, 2, 4, 12)) },
  ...{ linked: maybe(fc.boolean()), spread: maybe(either(constant(0), quoted)), grade: maybe(constant("AA")) },
});

const basis = maybe(constant("buyout"));
const level = percent(1, 200);
const hedge = keys({ rates: maybe(percent(0, 150)), inflation: maybe(percent(0, 150)) });
const allocation = oneOf(
  { uk: "rest" },
  { uk: "200%", cash: "rest" },
  { uk: "20%", matching: "rest" },
  { credit_aa_10y: "50%", cash: "rest" },
);
const stage = keys({
  from: either(keys({ fundingLevel: level, basis }), keys({ year: oneOf(0, 0.4, 2, 200), fundingLevel: maybe(level) })),
  ...{ over: maybe(oneOf(0, 0.1, 2, 50)), allocation, hedge: maybe(hedge) },
});
const fund = keys({
  ...{ type: "fund", liabilities: "owed", allocation, assets: maybe(oneOf(0, 1, 150, 1e9)), hedge: maybe(hedge) },
  bases: keys({ buyout: keys({ discount, loading: maybe(percent(-50, 100)) }) }),
  stages: maybe(fc.array(stage, { minLength: 1, maxLength: 3 })),
  recovery: maybe(keys({ every: maybe(oneOf(1, 2, 200)), years: oneOf(0.5, 1, 10), cap: maybe(oneOf(0, 5)) })),
  expenses: maybe(keys({ assets: maybe(percent(0, 10)), amount: maybe(oneOf(0, 1, 1000)) })),
  release: maybe(keys({ above: percent(100, 200), basis })),
  target: maybe(keys({ level, basis })),
  buyout: maybe(keys({ basis })),
  sponsor: maybe(keys({ defaultRate: percent(0, 60), equity: maybe(constant("uk")), firm })),
  contributions: maybe(cashflows),
});

/** For each feature, its keys at the edges of their ranges, to be laid over a plain economy. */
const FEATURES: Record<string, Record<string, unknown>> = {
  currencies: {
    currencies: some(["usd", "eur"], currency).chain((given) => keys({ ...given, usd: currency })),
    equities: keys({
      ...ECONOMY.equities,
      us: keys({ currency: "usd", volatility: percent(1, 50), riskPremium: percent(-2, 8) }),
    }),
    correlations: keys({ usd: keys({ us: percent(-70, 70) }), usd_rates1: keys({ rates1: correlation }) }),
    layers: keys({ treasuries: keys({ type: "gilt", term, currency: "usd" }) }),
  },
  views: {
    rates: keys({ ...ECONOMY.rates, curve }),
    views: keys({
      ...{ spot_1y: maybe(byTerm(percent(-1, 6))), spot_10y: maybe(byTerm(percent(0, 6))) },
      ...{ inflation: maybe(some(["1", "2", "10", "60"], percent(-1, 6))), uk: maybe(byTerm(percent(-10, 15))) },
    }),
  },
  "a credit cycle": {
    creditCycle: cycle,
    layers: keys({
      pools: keys({ type: "shadow-merton", spreads: keys({ A: keys({ 5: quoted }) }), tradingCost }),
      one: maybe(keys({ type: "constant-spread", term: oneOf(5, 10), spread: quoted, tradingCost })),
      few: maybe(keys({ type: "bond-portfolio", term: 2, spread: quoted, issuers: 3, firm: maybe(firm), tradingCost })),
    }),
  },
  "Margrabe's mixture": {
    layers: keys({
      held: either(
        keys({ type: "margrabe", formula: "mixture", spreads: some(["1", "5"], spread) }),
        keys({
          ...{ type: "margrabe", formula: "mixture", spreads: keys({ 5: quoted }), option: "each-step" },
          ...{ equityWeight: percent(5, 100), minimumSpread: percent(0.0001, 0.2) },
        }),
      ),
    }),
  },
  "a ladder": {
    layers: keys({
      credit: CREDIT,
      ladder: keys({
        ...{ type: "bond-ladder", credit: "credit", firm: maybe(firm), tradingCost, frequency: maybe(oneOf(1, 12)) },
        holdings: fc.array(holding, { minLength: 1, maxLength: 4 }),
      }),
    }),
  },
  "price indices, longevity and a basis": {
    inflation: keys({
      ...ECONOMY.inflation,
      indices: keys({
        cpi: keys({ margin: either(percent(-5, 5), byTime(percent(-5, 5))), volatility: maybe(percent(0, 3)) }),
      }),
    }),
    longevity: keys({
      volatility: percent(0, 10),
      trendVolatility: maybe(percent(0, 2)),
      lifeExpectancy: maybe(oneOf(5, 22, 45)),
    }),
    layers: keys({
      credit: CREDIT,
      owed: keys({
        ...{ ...OWED, discount },
        indexation: keys({
          index: "cpi",
          floor: maybe(percent(-2, 2)),
          cap: maybe(percent(2, 6)),
          assumed: maybe(percent(-1, 6)),
        }),
        longevity: keys({ age: oneOf(0, 45, 72, 100), ageSpread: maybe(oneOf(0, 8, 30)) }),
      }),
    }),
  },
  "a managed fund": { layers: keys({ credit: CREDIT, owed: OWED, plan: fund }) },
  "a stress": {
    currencies: keys({ usd: currency }),
    longevity: { volatility: "2%" },
    stress: keys({
      rates: maybe(either(percent(-5, 5), byTerm(percent(-3, 3)))),
      inflation: maybe(either(percent(-5, 5), byTerm(percent(-3, 3)))),
      spreads: maybe(oneOf(0.1, 1, 5)),
      equities: maybe(either(percent(-99, 100), keys({ uk: percent(-99, 100) }))),
      currencies: maybe(either(percent(-99, 100), keys({ usd: percent(-99, 100) }))),
      mortality: maybe(percent(-90, 100)),
    }),
    layers: keys({
      credit: CREDIT,
      owed: { ...OWED, longevity: { age: 70 } },
      plan: keys({
        ...{ type: "fund", liabilities: "owed", hedge: maybe(hedge) },
        allocation: either(allocation, constant({ usd_cash: "rest" })),
      }),
    }),
  },
};

const configsWith = (feature: Record<string, unknown>) =>
  keys({
    ...{ ...ECONOMY, seed: fc.nat(), scenarios: 4, valuationDate: "2025-12-31", antithetic: fc.boolean() },
    ...{ years: oneOf(1, 3), stepsPerYear: oneOf(1, 2, 4), measure: oneOf("real-world", "risk-neutral") },
    crashes: maybe(constant(ECONOMY.crashes)),
    ...feature,
  });

test.each(Object.entries(FEATURES))(
  "random configs with %s give finite numbers, or a clear refusal",
  async (_, feature) => {
    const done = await expectFiniteOrRefused(configsWith(feature), RUNS / 10);
    expect(done, "configs that were not refused").toBeGreaterThan(RUNS / 50);
  },
);

test.each(Object.entries(FEATURES))(
  "with %s, a picked scenario has the numbers that it has in the whole set",
  async (_, feature) => {
    let compared = 0;
    const property = fc.asyncProperty(
      configsWith(feature),
      fc.shuffledSubarray([1, 2, 3, 4], { minLength: 1 }),
      async (config, pick) => {
        let whole: Awaited<ReturnType<typeof simulate>>;
        if (!(await doneOrRefused(async () => (whole = await simulate(config))))) return;
        const picked = await simulate({ ...config, pick });
        for (const name of Object.keys(whole.columns).filter((each) => each !== "scenario"))
          expect(picked.at(name, -1), name).toEqual(pick.map((number) => whole.at(name, -1)[number - 1]));
        compared++;
      },
    );
    await fc.assert(property, { seed: SEED + 1, numRuns: RUNS / 30, endOnFailure: true });
    expect(compared, "configs that were not refused").toBeGreaterThan(0);
  },
);
