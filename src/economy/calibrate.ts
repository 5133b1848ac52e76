import { InputError, under } from "../base/errors.js";
import { buildCurve, buildRealCurve } from "../curves/build.js";
import type { Curve } from "../curves/curve.js";
import { cholesky, solveWithRoot } from "../numerics/cholesky.js";
import { correlationMatrix, listDrivers } from "./correlations.js";
import { calibrateCycle } from "./credit-cycle.js";
import type { EconomyModel, Equity, Factor, GaussianModel, Grid, Measure } from "./model.js";
import { premiumDrifts, priceCrashes } from "./premiums.js";
import type { EconomySettings } from "./schema.js";
import { shockCovariance } from "./step-law.js";
import { checkStressedEquities, moved } from "./stress.js";

/** Fits the economy to today's curves, and finds the prices of risk that give the stated premiums. */
export function calibrateEconomy(settings: EconomySettings, grid: Grid, measure: Measure): EconomyModel {
  const gaussian = gaussianModel(settings);
  const equities = Object.entries(settings.equities ?? {}).map(
    ([name, equity]): Equity => ({
      ...equity,
      name,
      driver: gaussian.drivers.indexOf(name),
      riskPremium: equity.riskPremium ?? 0,
    }),
  );
  checkStressedEquities(settings.stress ?? {}, Object.keys(settings.equities ?? {}));
  const crashes = priceCrashes(settings.crashes);
  const drifts = premiumDrifts(gaussian, settings, equities, crashes);

  const root = cholesky(gaussian.correlation);
  const shockRoot = root && cholesky(shockCovariance(gaussian, grid.dt));
  if (!root || !shockRoot) {
    throw new InputError(
      "these cannot all hold at once: the matrix is not positive semi-definite. Move the largest towards 0, " +
        "or give the pairs that were left at 0",
      ["correlations"],
    );
  }
  const riskPrices = solveWithRoot(root, drifts);
  if (!riskPrices) {
    throw new InputError(
      "things that move exactly together must earn the same premium for their risk, or there is an arbitrage. " +
        "Move the correlations away from 1 and -1, or change the premiums",
      ["correlations"],
    );
  }
  const tenors = { tenors: settings.rates.tenors, realTenors: settings.inflation?.tenors ?? [] };
  const model: EconomyModel = {
    ...gaussian,
    ...curves(settings),
    ...tenors,
    grid,
    measure,
    equities,
    crashes,
    drifts,
    riskPrices,
    shockRoot,
  };
  const { creditCycle, stress } = settings;
  if (!creditCycle) return model;
  return { ...model, cycle: under(["creditCycle"], () => calibrateCycle(model, creditCycle, stress?.spreads)) };
}

/** Assumptions that are allowed, but that a user may not have meant. */
export function economyWarnings(settings: EconomySettings, { measure, crashes }: EconomyModel): string[] {
  const unrewarded = Object.entries(settings.equities ?? {})
    .filter(
      ([, { riskPremium, volatility }]) => measure === "real-world" && volatility > 0 && riskPremium === undefined,
    )
    .map(([name]) => `equities.${name} has no riskPremium, so it earns no more than cash. Write 0 if that is meant.`);
  const rises = crashes["real-world"].intensity > 0 && crashes["real-world"].mean > 0;
  return [...unrewarded, ...(rises ? ["crashes.mean is above 0, so a crash raises prices. A fall is negative."] : [])];
}

function gaussianModel({ rates, inflation, equities = {}, correlations = {} }: EconomySettings): GaussianModel {
  const drivers = listDrivers(rates.factors.length, inflation !== undefined, Object.keys(equities));
  const factors: Factor[] = rates.factors.map((factor) => ({ ...factor, drives: "rates" }));
  if (inflation) {
    factors.push({ meanReversion: inflation.meanReversion, volatility: inflation.volatility, drives: "inflation" });
  }
  const priceVolatility = inflation?.priceVolatility ?? 0;
  return { drivers, factors, priceVolatility, correlation: correlationMatrix(drivers, correlations) };
}

function curves({ rates, inflation, stress = {} }: EconomySettings): { curve: Curve; realCurve?: Curve } {
  const shifted = under(["rates", "curve"], () => buildCurve(rates.curve, rates.shift));
  const curve = moved(shifted, stress.rates);
  if (!inflation) return { curve };
  const realCurve = under(["inflation", "realCurve"], () =>
    buildRealCurve(inflation.realCurve, { ...shifted, shift: 0 }, inflation.realShift),
  );
  return { curve, realCurve: moved(moved(realCurve, stress.rates), stress.inflation, -1) };
}
