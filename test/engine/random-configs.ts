import fc from "fast-check";
import { expect } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { check } from "../../src/engine/check.js";
import { simulate } from "../support/simulate.js";

export const RUNS = Number(process.env.PROPERTY_RUNS ?? 150);
export const SEED = Number(process.env.PROPERTY_SEED ?? 2002);

/** A rate in a range of percentages, often at its very edge. */
export const percent = (low: number, high: number) =>
  fc
    .oneof(
      { arbitrary: fc.integer({ min: 0, max: 1000 }).map((n) => low + ((high - low) * n) / 1000), weight: 4 },
      fc.constantFrom(low, high),
    )
    .map((value) => `${value}%`);
export const maybe = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined, freq: 3 });
export const speed = fc.constantFrom(0, 1e-8, 0.05, 0.6, 5, 1000);
export const term = fc.constantFrom(1, 2, 5, 10, 40);
export const spread = fc.oneof(percent(0.001, 3), percent(3, 30));
export const correlation = percent(-100, 100);
export const firm = fc.record({
  volatility: percent(20, 90),
  equityBeta: fc.constantFrom(0, 0.5, -0.3, 1),
  sectorVolatility: percent(0, 15),
});
export const byTerm = fc.dictionary(term.map(String), spread, { minKeys: 1, maxKeys: 2 });
export const noise = maybe(percent(0, 30));
export const cashflows = fc.dictionary(fc.constantFrom("0.1", "1", "2.5", "7", "60"), fc.constantFrom(0, 1, 1e9), {
  minKeys: 1,
});

export const configs = (layers: fc.Arbitrary<unknown>) =>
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
export async function doneOrRefused(work: () => Promise<unknown>) {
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
export async function expectFiniteOrRefused(arbitrary: fc.Arbitrary<Record<string, unknown>>, numRuns: number) {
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
