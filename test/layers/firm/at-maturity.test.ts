import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { loadConfig } from "../../../src/config/load.js";
import { makePlan } from "../../../src/engine/plan.js";
import { outcomeAtMaturity } from "../../../src/layers/firm/at-maturity.js";
import { calibrateFirm } from "../../../src/layers/firm/firm.js";
import { CYCLE, CYCLE_FIRM, PRICED, withCycle } from "../../support/cycle.js";
import { expectMean, simulate } from "../../support/simulate.js";

const OWN = { volatility: 0.4, equityBeta: 0.5, sectorVolatility: 0.3, crashExposure: 1.5, bankruptcyCost: 0.3 };
const TWO = {
  equities: { ...CYCLE.equities, us: { volatility: 0.2, riskPremium: 0.05 } },
  correlations: { uk: { us: 0.4 } },
};

const growth = ({ intensity, mean }, exposure: number) =>
  intensity * Math.expm1(exposure * mean + (exposure * 0.15) ** 2 / 2);

/** Covers at maturity in the real world, step by step from the manual's equations, for a firm on the equity `us`. */
function bruteForce(term: number, dt: number, rebound: number, start: number) {
  const uniform = seedrandom("brute force");
  const normal = () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
  const marketPrice = (0.05 - growth(CYCLE.crashes, 1) + growth(PRICED, 1)) / 0.2;
  const retained = Math.exp(-0.26 * dt);
  return Array.from({ length: 60_000 }, () => {
    let [cover, cycle] = [1, start];
    for (let time = 0; time < term - 1e-9; time += dt) {
      const years = Math.min(dt, term - time);
      const [uk, apart, sector, own] = [0, 1, 2, 3].map(() => normal() * Math.sqrt(years));
      let crashes = 0;
      for (let left = uniform(); left > Math.exp(-0.085 * years); left *= uniform()) crashes += -0.22 + 0.15 * normal();
      const sectorPrice = (-rebound * (1 - retained) * cycle) / dt / 0.23;
      cover += 0.1 * (0.4 * uk + Math.sqrt(0.84) * apart + marketPrice * years) + 0.3 * (sector + sectorPrice * years);
      cover += Math.sqrt(0.06) * own + 1.5 * crashes - (0.08 + growth(PRICED, 1.5)) * years;
      const surprise = 0.8 * 0.14 * uk + 0.23 * sector + 2.9 * (crashes + 0.085 * 0.22 * years);
      cycle = retained * cycle + Math.sqrt((1 - retained ** 2) / (2 * 0.26 * dt)) * surprise;
    }
    return cover;
  });
}

test.each([
  { term: 5.4, stepsPerYear: 1, rebound: 0.6, position: 2 },
  { term: 2.6, stepsPerYear: 2, rebound: 1, position: 0.7 },
  { term: 0.4, stepsPerYear: 1, rebound: 0.6, position: 3 },
  { term: 3.3, stepsPerYear: 1, rebound: 0, position: 1 },
])("a firm unlike the cycle's ends as a brute force does: %j", async ({ term, stepsPerYear, ...keys }) => {
  const { model } = makePlan(await loadConfig({ ...withCycle({ ...keys, equity: "uk" }), ...TWO, stepsPerYear }));
  const bond = { firm: calibrateFirm(model, { equity: "us", firm: OWN }), term, cover: 1 };
  const covers = bruteForce(term, 1 / stepsPerYear, keys.rebound, Number(model.cycle?.start));
  const paid = (onDefault: (cover: number) => number) => covers.map((cover) => (cover < 0 ? onDefault(cover) : 1));
  const [left, fixed] = [undefined, 0.4].map((recovery) =>
    outcomeAtMaturity(model, { ...bond, recovery }, "real-world"),
  );
  expectMean(
    paid(() => 0),
    1 - left.defaultProbability,
    "survival",
  );
  expectMean(
    paid((cover) => 0.7 * Math.exp(cover)),
    Math.exp(left.logMeanPayoff),
    "the payoff",
  );
  expectMean(
    paid(() => 0.4),
    Math.exp(fixed.logMeanPayoff),
    "the payoff with a fixed recovery",
  );
});

test("a rebound too small to matter gives the Poisson mixture's figures", async () => {
  const [inverted, mixed] = await Promise.all(
    [1e-12, 0].map(async (rebound) => {
      const { model } = makePlan(await loadConfig({ ...withCycle({ rebound }), stepsPerYear: 12 }));
      return outcomeAtMaturity(
        model,
        { firm: calibrateFirm(model, { firm: CYCLE_FIRM }), term: 8.53, cover: 3 },
        "real-world",
      );
    }),
  );
  expect(inverted.defaultProbability).toBeCloseTo(mixed.defaultProbability, 10);
  expect(inverted.logMeanPayoff).toBeCloseTo(mixed.logMeanPayoff, 10);
});

test.each(["real-world", "risk-neutral"])(
  "a %s portfolio's issuers default as often, with rates that move",
  async (measure) => {
    const config = {
      ...withCycle({ position: 2 }),
      ...{ measure, scenarios: 20_000, years: 6, correlations: { rates1: { uk: -0.8 } } },
      rates: { curve: 0.03, factors: [{ meanReversion: 0.1, volatility: 0.02 }] },
      layers: { held: { type: "bond-portfolio", firm: OWN, term: 6, spread: 0.03, issuers: 10 } },
    };
    const { model, layers } = makePlan(await loadConfig(config));
    const { defaultProbability } = outcomeAtMaturity(model, layers[0].plan, model.measure);
    expectMean((await simulate(config)).at("held_defaults", -1), 10 * defaultProbability);
  },
);
