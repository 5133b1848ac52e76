import { describe, expect, test } from "vitest";
import { check } from "../../../src/index.js";
import { CASHFLOWS, MANAGED, managed, PLAN } from "../../support/managed-fund.js";
import { ECONOMY, expectMean, FIRM, mean, simulate } from "../../support/simulate.js";
import { plainLoop, type Rules } from "./plain-loop.js";

const { scheme } = MANAGED.layers;
const TWINS = {
  twin: { ...scheme, discount: "gilts" },
  booked: { ...scheme, discount: PLAN.bases.accounts.discount },
};

const STAGES: Rules["stages"] = [
  { year: 0, shares: { uk: 0.6, gilts: 0.4, rates: 0.6, inflation: 0.3 } },
  {
    level: 0.95,
    over: 2.5,
    shares: { uk: 0.4, matching: 0.3, corporate_aa_10y: 0.5, cash: -0.2, rates: 0.6, inflation: 0.3 },
  },
  {
    level: 1.05,
    basis: "accounts",
    year: 7,
    over: 2,
    shares: { uk: 0.4, matching: 0.3, corporate_aa_10y: 0.5, cash: -0.2, rates: 0.9, inflation: 0.3 },
  },
  { year: 9, shares: { uk: 0.25, cash: 0.75, rates: 0.9, inflation: 0.3 } },
];

/** A level layer and an indexed one for each flow alone, whose values are the zeros that a hedge is made of. */
function oneByOne(indexation: unknown) {
  const layers = Object.keys(CASHFLOWS).flatMap((time) => [
    [`zero${time}`, { type: "liabilities", cashflows: { [time]: 1 } }],
    [`flow${time}`, { type: "liabilities", cashflows: { [time]: CASHFLOWS[time] }, indexation }],
  ]);
  return Object.fromEntries(layers);
}

/** Each flow's value, grown as a level gilt of its date. */
const projectedIn = (columns: Record<string, Float64Array>) => (at: number) =>
  Object.keys(CASHFLOWS).reduce((sum, time) => {
    const index = columns[`zero${time}_index`];
    return sum + (columns[`flow${time}_value`][at] * index[at + 1]) / index[at];
  }, 0);

describe.each([1, 12])("at %s steps a year", (stepsPerYear) => {
  test("a plain loop over each scenario gives the fund's columns", async () => {
    const set = await simulate({ ...managed({}, { ...TWINS, ...oneByOne("prices") }), stepsPerYear, scenarios: 120 });
    const { columns } = set;
    const expected = plainLoop(set, stepsPerYear, {
      ...{ assets: 800, gilts: "twin", stages: STAGES, contributions: PLAN.contributions, recovery: PLAN.recovery },
      bases: {
        funding: { layer: "scheme", loading: 0 },
        buyout: { layer: "twin", loading: 0.08 },
        accounts: { layer: "booked", loading: 0 },
      },
      ...{ expenses: { assets: 0.003, amount: 1.5 }, release: { above: 1.12, basis: "accounts" }, buyout: "buyout" },
      projected: projectedIn(columns),
      fails: (at) => columns.plan_failed[at] === 1,
    });
    expect(
      Object.keys(expected)
        .map((name) => `plan_${name}`)
        .sort(),
    ).toEqual(
      Object.keys(columns)
        .filter((name) => name.startsWith("plan_"))
        .sort(),
    );
    for (const [name, values] of Object.entries(expected)) {
      const gaps = values.map(
        (value, at) => Math.abs(columns[`plan_${name}`][at] - value) / Math.max(1, Math.abs(value)),
      );
      expect(Math.max(...gaps), name).toBeLessThan(1e-9);
    }
    // Every rule has come into play.
    expect(new Set(expected.stage)).toEqual(new Set([0, 1, 2, 3]));
    expect([
      Math.max(...expected.failed),
      Math.max(...expected.bought_out),
      Math.max(...expected.contributed) >= 25 / stepsPerYear,
    ]).toEqual([1, 1, true]);
    expect(expected.released.some((amount, at) => amount > 0 && expected.assets[at] > 0)).toBe(true);
  });

  const INDEXATIONS = ["none", "prices", { floor: "0%", cap: "2.5%" }];
  const cashflows = { 0.3: 20, 2: 50, 4.6: 40, 4.7: 5, 4.8: 5, 4.9: 5, 7: 60 };

  test.each(INDEXATIONS)("a fund in cash and fully hedged stays at 100%% with indexation %j", async (indexation) => {
    const hedged = { type: "fund", liabilities: "scheme", allocation: { cash: 1 }, hedge: { rates: 1, inflation: 1 } };
    // A stage that never comes makes the two legs be worked out apart.
    const split = { ...hedged, stages: [{ from: { fundingLevel: 2 }, hedge: { rates: 0.5 } }] };
    const layers = { scheme: { type: "liabilities", cashflows, indexation }, hedged, split };
    const { columns } = await simulate({ ...ECONOMY, years: 9, stepsPerYear, scenarios: 40, layers });
    expect(new Set([...columns.hedged_funding_level, ...columns.split_funding_level])).toEqual(new Set([1]));
  });

  test("the rates leg on capped benefits earns what level gilts of their values would", async () => {
    const indexation = INDEXATIONS[2];
    const fund = { type: "fund", liabilities: "capped", allocation: { cash: 1 }, hedge: { rates: 1 } };
    const layers = { capped: { type: "liabilities", cashflows: CASHFLOWS, indexation }, fund, ...oneByOne(indexation) };
    const { columns, rows } = await simulate({ ...ECONOMY, years: 3, stepsPerYear, scenarios: 8, layers });
    const { fund_assets: assets, cash_index: cash, capped_value: value, capped_paid: paid } = columns;
    for (let at = 0; at < assets.length - 1; at++) {
      if ((at + 1) % rows === 0) continue;
      const expected = ((assets[at] - value[at]) * cash[at + 1]) / cash[at] + projectedIn(columns)(at) - paid[at + 1];
      // Each layer has a grid of its own, so they agree only as well as the method does.
      expect(Math.abs(assets[at + 1] - expected) / value[at]).toBeLessThan(1e-4);
    }
  });

  test("sponsors fail at their rate, and more often when equities fall", async () => {
    const plan = {
      type: "fund",
      liabilities: "scheme",
      allocation: { cash: 1 },
      sponsor: { defaultRate: "3%", firm: FIRM },
    };
    const config = {
      ...ECONOMY,
      years: 3,
      stepsPerYear,
      scenarios: 30_000,
      layers: { scheme: { type: "liabilities", cashflows: { 9: 1 } }, plan },
    };
    const output = { every: stepsPerYear, columns: ["uk_index", "plan_failed"] };
    const { at } = await simulate({ ...config, output });
    for (const year of [1, 3]) expectMean(at("plan_failed", year), 1 - 0.97 ** year, `failures by year ${year}`);
    const [failed, equity] = [at("plan_failed", 1), at("uk_index", 1)];
    const [inFalls, inRises] = [
      failed.filter((_, each) => equity[each] < 0.9),
      failed.filter((_, each) => equity[each] > 1.1),
    ];
    expect(mean(inFalls)).toBeGreaterThan(3 * mean(inRises));
    const priced = await simulate({ ...config, output, scenarios: 10_000, measure: "risk-neutral" });
    expect(mean(priced.at("plan_failed", 3))).toBeGreaterThan(1.2 * (1 - 0.97 ** 3));
  });
});

test("a sponsor takes the credit cycle's firm, and keeps its rate in a crisis", async () => {
  const creditCycle = { firm: { ...FIRM, crashExposure: 2 }, regearing: 0.3, rebound: "60%", position: 3 };
  const plan = { type: "fund", liabilities: "scheme", allocation: { cash: 1 }, sponsor: { defaultRate: "5%" } };
  const layers = { scheme: { type: "liabilities", cashflows: { 9: 1 } }, plan };
  const { at } = await simulate({
    ...ECONOMY,
    creditCycle,
    years: 2,
    scenarios: 30_000,
    layers,
    output: { columns: ["plan_failed"] },
  });
  expectMean(at("plan_failed", 2), 1 - 0.95 ** 2);
});

test("flows over several steps are rolled to the row at cash", async () => {
  const config = { ...MANAGED, stepsPerYear: 4, scenarios: 30 };
  const [fine, coarse] = [await simulate(config), await simulate({ ...config, output: { every: 20 } })];
  for (const name of ["plan_contributed", "plan_spent", "plan_released"]) {
    const steps = Array.from({ length: 20 }, (_, step) => [fine.at(name, 21 + step), fine.at("cash_index", 21 + step)]);
    for (const [each, cash] of fine.at("cash_index", 40).entries()) {
      const rolled = steps.reduce((sum, [flows, then]) => sum + (flows[each] * cash) / then[each], 0);
      expect(coarse.at(name, 2)[each], name).toBeCloseTo(rolled, 9);
    }
  }
});

test("matching, and a level on each basis, work whatever the liabilities' own basis", async () => {
  const plan = { type: "fund", liabilities: "scheme", allocation: { matching: 1 }, bases: { on_gilts: {} } };
  const { twin } = (await check({ ...MANAGED, layers: { twin: TWINS.twin } })).calibration;
  const { columns } = await simulate({
    ...MANAGED,
    scenarios: 20,
    layers: { scheme, plan: { ...plan, assets: twin.value } },
  });
  for (const level of columns.plan_on_gilts_level) expect(level).toBeCloseTo(1, 10);
  expect(columns.plan_funding_level[0]).toBeGreaterThan(1.05);
});

test("a scheme that is paid off is bought out for nothing, and its assets are released", async () => {
  const plan = {
    type: "fund",
    liabilities: "scheme",
    assets: 100,
    allocation: { cash: 1 },
    bases: { buyout: { loading: 1 } },
    buyout: {},
  };
  const layers = { scheme: { type: "liabilities", cashflows: { 2: 80 } }, plan };
  const rates = { curve: 0, factors: [{ meanReversion: 0, volatility: 0 }] };
  const { columns } = await simulate({ seed: 1, rates, years: 3, scenarios: 1, layers });
  expect([...columns.plan_released]).toEqual([0, 0, expect.closeTo(20, 10), 0]);
  expect([...columns.plan_buyout_level]).toEqual([0.625, 0.625, 1.25, 1.25].map((level) => expect.closeTo(level, 12)));
});

test("a fund with none of the rules has its two columns, and rest alone makes it a managed one", async () => {
  const own = async (allocation: object) => {
    const { columns } = await check({
      ...MANAGED,
      layers: { scheme, plan: { type: "fund", liabilities: "scheme", allocation } },
    });
    return columns.filter(({ layer }) => layer === "plan").length;
  };
  expect([await own({ uk: 0.5, cash: 0.5 }), await own({ uk: 0.5, cash: "rest" })]).toEqual([2, 8]);
});

const stage = (from: object) => ({ from, hedge: { rates: 1 } });

test.each([
  [{ fundingLevel: "90%" }, /plan.assets: this and fundingLevel each set today's assets. Keep one/],
  [{ allocation: { uk: "rest", gilts: "rest" } }, /allocation.gilts: uk takes the rest already/],
  [
    { allocation: { uk: "120%", gilts: "rest" } },
    /allocation.gilts: the others leave a rest of -20%.*give cash the rest/,
  ],
  [{ allocation: { uk: "remainder" } }, /allocation.uk: expected a weight such as 40%, or rest/],
  [{ buyout: { basis: "buy_out" } }, /plan.buyout.basis: the fund has no basis buy_out. Did you mean buyout/],
  [{ target: { basis: "x" } }, /plan.target.basis: the fund has no basis x/],
  [{ release: { above: 1.2, basis: "x" } }, /plan.release.basis: the fund has no basis x/],
  [{ stages: [stage({ fundingLevel: 1, basis: "x" })] }, /stages.0.from.basis: the fund has no basis x/],
  [{ stages: [stage({})] }, /stages.0.from: a stage needs a condition/],
  [{ stages: [{ hedge: { rates: 1 } }] }, /stages.0.from: is missing. Add it: a condition/],
  [{ stages: [stage({ year: 1, basis: "buyout" })] }, /from.basis: a basis is that of a fundingLevel/],
  [{ stages: [{ from: { year: 1 }, allocation: { us: 1 } }] }, /stages.0.allocation.us: there is no asset us/],
  [{ stages: Array(21).fill(stage({ year: 1 })) }, /stages: the limit is 20 stages/],
  [{ bases: { funding: {} } }, /funding_level is the fund's own column/],
  [
    { bases: { buyout: { discount: { credit: "corporate", grade: "B" } } } },
    /bases.buyout.discount.grade: corporate has no grade B/,
  ],
  [
    { bases: { buyout: { discount: { margin: { soon: "1%" } } } } },
    /bases.buyout.discount.margin.soon: expected years from now/,
  ],
  [{ recovery: { every: 1.5, years: 6 } }, /recovery.every: 1.5 years is not a whole number of steps/],
  [{ hedge: { rates: 60 } }, /hedge.rates: 60 would mean 6000%/],
  [{ sponsor: { defaultRate: "1%" } }, /sponsor.firm: is missing.*creditCycle/],
  [
    { sponsor: { defaultRate: "1%", firm: { volatility: 0, equityBeta: 0 } } },
    /sponsor.firm.volatility: a sponsor with no/,
  ],
])("%j is refused", (keys, message) => expect(check(managed(keys))).rejects.toThrow(message));

test.each([
  [{}, undefined],
  [{ stages: [stage({ year: 11 })] }, /stages.0 .* never be reached: its year is beyond the set's last/],
  [{ stages: [stage({ year: 5 }), stage({ year: 4 })] }, /stages.0 .* a later stage's year/],
  [{ stages: [stage({ fundingLevel: 1.1 }), stage({ fundingLevel: 1 })] }, /stages.0 .* a later stage's level/],
  [{ stages: [stage({ fundingLevel: 1.1, year: 3 }), stage({ fundingLevel: 1 })] }, undefined],
  [{ stages: [stage({ fundingLevel: 1.1 }), stage({ fundingLevel: 0.5 })] }, /stages.0 .* starts in stage 2/],
  [{ stages: [stage({ fundingLevel: 1.01, basis: "buyout" })] }, /bought out before it has that level/],
  [{ stages: [stage({ fundingLevel: 1.2, basis: "accounts" })] }, /release keeps the fund below/],
  [{ assets: 2000, stages: [] }, /starts at [\d.]+% of its buy-out price/],
  [{ release: { above: 1.1, basis: "buyout" } }, /release never happens/],
  [
    { bases: { accounts: PLAN.bases.accounts }, buyout: {} },
    /the buy-out price is taken as the liabilities' own value/,
  ],
  [{ recovery: { every: 3, years: 2 } }, /goes on paying until the next valuation/],
])("%j warns of %s", async (keys, warning) => {
  // This fund holds bonds on top of its swap, whatever its rules.
  const notices = (await check(managed(keys))).notices.filter(({ code }) => code !== "over-hedged");
  expect(notices.map(({ text }) => text)).toEqual(warning ? [expect.stringMatching(warning)] : []);
});
