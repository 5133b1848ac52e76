import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { STARTER } from "../../src/config/starter.js";
import { check } from "../../src/engine/check.js";
import { EXAMPLES } from "../layers/examples.js";
import { root, scratch } from "../support/files.js";
import { ECONOMY, simulate } from "../support/simulate.js";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 150);
const SEED = Number(process.env.PROPERTY_SEED ?? 2002);

/** A rate in a range of percentages, often at its very edge. */
const percent = (low: number, high: number) =>
  fc
    .oneof(
      { arbitrary: fc.integer({ min: 0, max: 1000 }).map((n) => low + ((high - low) * n) / 1000), weight: 4 },
      fc.constantFrom(low, high),
    )
    .map((value) => `${value}%`);
const maybe = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined, freq: 3 });
const speed = fc.constantFrom(0, 1e-8, 0.05, 0.6, 5, 1000);
const term = fc.constantFrom(1, 2, 5, 10, 40);
const spread = fc.oneof(percent(0.001, 3), percent(3, 30));
const correlation = percent(-100, 100);
const firm = fc.record({
  volatility: percent(20, 90),
  equityBeta: fc.constantFrom(0, 0.5, -0.3, 1),
  sectorVolatility: percent(0, 15),
});
const byTerm = fc.dictionary(term.map(String), spread, { minKeys: 1, maxKeys: 2 });
const noise = maybe(percent(0, 30));
const cashflows = fc.dictionary(fc.constantFrom("0.1", "1", "2.5", "7", "60"), fc.constantFrom(0, 1, 1e9), {
  minKeys: 1,
});

/** Keys at the edges of their ranges. A type that is not here is still tried, on variations of its example. */
const KEYS: Record<string, fc.Arbitrary<object>> = {
  gilt: fc.record({ term }),
  "index-linked-gilt": fc.record({ term }),
  "fixed-spread": fc.record({ term, spread }),
  "equity-gilt-mix": fc.oneof(
    fc.record({ term, noise, equityWeight: percent(0, 100) }),
    fc.record({ term, noise, riskPremium: percent(0, 2) }),
    fc.record({ term, noise, volatility: percent(5, 25) }),
    fc.record({ term, noise, dynamic: fc.record({ spread }) }),
  ),
  "constant-spread": fc.record({ term, spread, firm }),
  margrabe: fc.oneof(
    fc.record({ spreads: byTerm, calibrateOn: maybe(fc.constant("this-set")) }),
    fc.record({
      spreads: byTerm,
      option: fc.constant("each-step"),
      equityWeight: percent(0.1, 100),
      minimumSpread: percent(0.0001, 0.2),
    }),
  ),
  "shadow-merton": fc.record({
    firm,
    regearing: speed,
    spreads: fc.record({ A: byTerm, B: byTerm }),
    recovery: maybe(percent(0, 60)),
  }),
  "bond-portfolio": fc.record({ term, spread, firm, issuers: fc.constantFrom(1, 3, 40) }),
  "rating-migration": fc.record({
    matrix: fc.constant({ A: { A: 0.9, B: 0.1, D: 0 }, B: { A: 0.05, B: 0.8, D: 0.15 } }),
    ...{ grade: fc.constantFrom("A", "B"), term, correlation, recovery: percent(0, 100) },
  }),
  "spread-process": fc.record({
    process: fc.constantFrom("random-walk", "mean-reverting", "square-root", "lognormal"),
    ...{ correlation, terms: fc.tuple(term) },
    grades: fc.record({
      A: fc.record({ spread, longRun: maybe(spread), meanReversion: maybe(speed), volatility: percent(0, 50) }),
    }),
  }),
  liabilities: fc.record({
    cashflows,
    indexation: maybe(
      fc.oneof(fc.constant("prices"), fc.record({ floor: percent(-2, 2), cap: percent(2, 6), margin: percent(-1, 1) })),
    ),
    discount: maybe(fc.oneof(fc.record({ margin: percent(-1, 3) }), fc.record({ rate: percent(-1, 10) }))),
  }),
  fund: fc.record({
    ...{ liabilities: fc.constant("owed"), fundingLevel: percent(1, 200), contributions: maybe(cashflows) },
    allocation: fc.constantFrom({ uk: 1 }, { uk: 3, cash: -2 }, { cash: 0.5, owed: 0.5 }),
  }),
};

/** The same keys, with each number kept, or multiplied by up to 4, or made 0. */
function varied(given: unknown): fc.Arbitrary<unknown> {
  if (Array.isArray(given)) return fc.tuple(...given.map(varied));
  if (typeof given === "object" && given) {
    return fc.record(Object.fromEntries(Object.entries(given).map(([key, value]) => [key, varied(value)])));
  }
  const [, digits, unit] = /^(-?[\d.]+)(%|bp)?$/.exec(String(given)) ?? [];
  if (digits === undefined) return fc.constant(given);
  return fc
    .oneof({ arbitrary: fc.constant(1), weight: 12 }, fc.constantFrom(0, 0.25, 0.5, 2, 4))
    .map((multiple) => (unit ? `${multiple * Number(digits)}${unit}` : multiple * Number(digits)));
}

const atTheEdges = (type: string) =>
  fc.record({
    owed: fc.constant(type === "fund" ? { type: "liabilities", cashflows: { 2: 100, 5: 50 } } : undefined),
    x: KEYS[type].map((keys) => ({ type, ...keys })),
  });

const configs = (layers: fc.Arbitrary<unknown>) =>
  fc.record({
    seed: fc.nat(),
    scenarios: fc.constantFrom(2, 10),
    years: fc.constantFrom(1, 3, 11),
    stepsPerYear: fc.constantFrom(1, 2, 5),
    measure: fc.constantFrom("real-world", "risk-neutral"),
    antithetic: fc.boolean(),
    rates: fc.record({
      curve: fc.oneof(percent(-3, 20), fc.record({ spot: fc.record({ 1: percent(-2, 9), 20: percent(-2, 9) }) })),
      factors: fc.array(fc.record({ meanReversion: speed, volatility: percent(0, 3) }), { minLength: 1, maxLength: 2 }),
      termPremium: maybe(percent(-1, 2)),
    }),
    inflation: fc.record({
      realCurve: percent(-4, 5),
      meanReversion: speed,
      volatility: percent(0, 3),
      priceVolatility: percent(0, 3),
    }),
    equities: fc.record({
      uk: fc.record({
        ...{
          volatility: percent(0, 50),
          riskPremium: maybe(percent(-2, 8)),
          crashExposure: fc.constantFrom(1, 0, -1, 2),
        },
        stochasticVolatility: fc.option(fc.record({ meanReversion: speed, volatility: percent(0, 100), correlation }), {
          nil: undefined,
          freq: 2,
        }),
      }),
    }),
    crashes: maybe(
      fc.record({
        intensity: fc.constantFrom(0, 0.1, 2),
        mean: percent(-60, 0),
        volatility: percent(0, 30),
        riskAversion: fc.constantFrom(0, 2.5),
      }),
    ),
    correlations: fc.record({ rates1: fc.record({ uk: percent(-99, 99) }) }),
    layers,
  });

/** Says whether the work was done. Any failure must be a refusal in plain words. */
async function doneOrRefused(work: () => Promise<unknown>) {
  try {
    await work();
    return true;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).not.toMatch(/NaN|undefined|\[object/);
    return false;
  }
}

/** Gives how many of the configs were not refused. */
async function expectFiniteOrRefused(arbitrary: fc.Arbitrary<Record<string, unknown>>, numRuns: number) {
  let done = 0;
  const property = fc.asyncProperty(arbitrary, async (config) => {
    const ran = await doneOrRefused(async () => {
      const { columns } = await simulate(config);
      for (const [name, values] of Object.entries(columns)) expect(values.every(Number.isFinite), name).toBe(true);
      expect(
        JSON.stringify((await check(config)).calibration),
        "a figure of the calibration is not finite",
      ).not.toContain("null");
    });
    done += Number(ran);
  });
  await fc.assert(property, { seed: SEED, numRuns, endOnFailure: true });
  return done;
}

for (const type of Object.keys(KEYS)) {
  const tags = type === "margrabe" ? ["slow"] : [];
  test(`random configs with ${type} give finite numbers, or a clear refusal`, { tags }, async () => {
    const done = await expectFiniteOrRefused(configs(atTheEdges(type)), RUNS / 5);
    expect(done, "configs that were not refused").toBeGreaterThan(RUNS / 50);
  });
}

test.each(EXAMPLES)(
  "variations on the example of $type give finite numbers, or a clear refusal",
  { tags: ["slow"] },
  async (example) => {
    const variations = varied(example.layers).map((layers) => ({ ...ECONOMY, scenarios: 2, years: 3, layers }));
    expect(await expectFiniteOrRefused(variations, RUNS / 15), "configs that were not refused").toBeGreaterThan(0);
  },
);

test("a damaged config is read, or refused in plain words", { tags: ["slow"] }, async () => {
  const path = join(scratch(), "damaged.yaml");
  const texts = [STARTER, `seed: 1\n${readFileSync(join(root, "scenarios/uk-2025.yaml"), "utf8")}`];
  const junk = fc.oneof(
    fc.string({ unit: "binary", maxLength: 3 }),
    fc.constantFrom(
      "\n",
      ": ",
      "- ",
      "{",
      "]",
      "&a ",
      "*a",
      "null",
      "~",
      "!!set ",
      "? ",
      "1e999",
      ".nan",
      "-",
      "|",
      '"',
      "<<: ",
    ),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(30), junk), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(fc.constantFrom(...texts), edits, async (text, changes) => {
    writeFileSync(
      path,
      changes.reduce(
        (sofar, [at, cut, added]) => sofar.slice(0, at % sofar.length) + added + sofar.slice((at % sofar.length) + cut),
        text,
      ),
    );
    await doneOrRefused(() => check(path));
  });
  await fc.assert(property, { seed: SEED, numRuns: 4 * RUNS, endOnFailure: true });
});
