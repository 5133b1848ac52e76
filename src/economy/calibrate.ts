import type { Correction } from "../base/corrections.js";
import { InputError, under } from "../base/errors.js";
import type { Notice } from "../base/notices.js";
import { buildCurve, buildRealCurve } from "../curves/build.js";
import type { Curve } from "../curves/curve.js";
import { cholesky } from "../numerics/cholesky.js";
import { correlationMatrix, listDrivers } from "./correlations.js";
import { calibrateCycle } from "./credit-cycle.js";
import { calibrateCurrencies, currencyDrivers } from "./currencies/calibrate.js";
import { equitiesIn } from "./equities.js";
import { shockCovariance } from "./gaussian/step-law.js";
import { calibratePriceIndices } from "./inflation/price-indices.js";
import { calibrateLongevity } from "./longevity/cohorts.js";
import type { EconomyModel, Factor, GaussianModel, Grid, Measure } from "./model.js";
import { equityPremium, premiumDrifts, priceCrashes, priceRisks } from "./premiums.js";
import type { EconomySettings } from "./schema.js";
import { checkStressedNames, moved } from "./stress.js";
import { viewWarnings } from "./views/implied.js";
import { meetViews, type Views } from "./views/views.js";
import { levelWarnings } from "./warnings/levels.js";
import { uncorrelatedWarnings } from "./warnings/uncorrelated.js";

/**
 * Fits the economy to today's curves, and finds the prices of risk that give the stated premiums and views.
 * @param uncorrected the corrections to leave out, for a set that an earlier release made.
 */
export function calibrateEconomy(
  settings: EconomySettings & { readonly valuationDate?: string },
  grid: Grid,
  measure: Measure,
  uncorrected: readonly Correction[] = [],
): EconomyModel {
  checkStressedNames(settings);
  const gaussian = gaussianModel(settings);
  const parts = {
    ...gaussian,
    equities: equitiesIn(settings, gaussian.drivers, undefined),
    currencies: calibrateCurrencies(settings, gaussian, grid),
    crashes: priceCrashes(settings.crashes),
  };
  const wanted = premiumDrifts(parts, settings);
  const root = cholesky(gaussian.correlation);
  const shockRoot = root && cholesky(shockCovariance(gaussian, grid.dt));
  if (!root || !shockRoot) {
    throw new InputError(
      "these cannot all hold at once: the matrix is not positive semi-definite. Move the largest towards 0, " +
        "or give the pairs that were left at 0",
      ["correlations"],
    );
  }
  const { rates, inflation, longevity, views, creditCycle, stress, valuationDate } = settings;
  let model: EconomyModel = {
    ...parts,
    ...priceRisks(root, wanted),
    ...curves(settings),
    ...{ grid, measure, uncorrected, shockRoot, tenors: rates.tenors, realTenors: inflation?.tenors ?? [] },
    priceIndices: under(["inflation", "indices"], () => calibratePriceIndices(inflation?.indices ?? {}, valuationDate)),
    longevity: longevity && under(["longevity"], () => calibrateLongevity(longevity, stress?.mortality)),
  };
  // A stress changes prices and not premiums, so views are met on the curves as they were before it.
  const moves = stressMovesViews(settings) && !uncorrected.includes("stressed-views");
  const viewed = moves ? { ...model, ...curves({ ...settings, stress: undefined }) } : model;
  const met = views && meetViews(viewed, views, { root, wanted });
  // A risk-neutral set draws with no premiums, but sponsors, spreads and ratings are still fitted to the real world.
  if (met && (measure === "real-world" || !uncorrected.includes("risk-neutral-views"))) model = withViews(model, met);
  if (!creditCycle) return model;
  return { ...model, cycle: under(["creditCycle"], () => calibrateCycle(model, creditCycle, stress?.spreads)) };
}

/** Yields and equities follow the nominal curve, and inflation follows its gap over the real curve. */
function stressMovesViews({ views = {}, stress = {} }: EconomySettings): boolean {
  return Object.keys(views).some((name) => (name === "inflation" ? stress.inflation : stress.rates));
}

function withViews(model: EconomyModel, views: Views): EconomyModel {
  const [first] = views.steps;
  const equities = model.equities.map((equity) =>
    views.targets.some(({ name }) => name === equity.name)
      ? { ...equity, riskPremium: equityPremium(model, equity, first.drifts[equity.driver]) }
      : equity,
  );
  return { ...model, ...first, equities, views };
}

const RISING_CRASH: Notice = {
  code: "crash-rises",
  key: ["crashes", "mean"],
  message: "crashes.mean is above 0, so a crash raises prices",
  remedy: "A fall is negative",
};

/** Assumptions that are allowed, but that a user may not have meant. */
export function economyWarnings(settings: EconomySettings, model: EconomyModel): Notice[] {
  const { measure, crashes } = model;
  const unrewarded = Object.entries(settings.equities ?? {})
    .filter(
      ([name, { riskPremium, volatility }]) =>
        measure === "real-world" &&
        volatility > 0 &&
        riskPremium === undefined &&
        !Object.hasOwn(settings.views ?? {}, name),
    )
    .map(
      ([name]): Notice => ({
        code: "no-premium",
        key: ["equities", name, "riskPremium"],
        message: `equities.${name} has no riskPremium, so it earns no more than cash`,
        remedy: "Write 0 if that is meant",
      }),
    );
  const rises = crashes["real-world"].intensity > 0 && crashes["real-world"].mean > 0;
  return [
    ...unrewarded,
    ...uncorrelatedWarnings(settings),
    ...levelWarnings(model),
    ...viewWarnings(model),
    ...(rises ? [RISING_CRASH] : []),
  ];
}

function gaussianModel(settings: EconomySettings): GaussianModel {
  const { rates, inflation, equities = {}, currencies = {}, correlations = {} } = settings;
  const drivers = listDrivers(
    rates.factors.length,
    inflation !== undefined,
    Object.keys(equities),
    currencyDrivers(settings),
  );
  const foreignFactors = Object.entries(currencies).flatMap(([name, { factors }]) =>
    factors.map(({ meanReversion }, at) => [drivers.indexOf(`${name}_rates${at + 1}`), meanReversion]),
  );
  const factors: Factor[] = rates.factors.map((factor) => ({ ...factor, drives: "rates" }));
  if (inflation) {
    factors.push({ meanReversion: inflation.meanReversion, volatility: inflation.volatility, drives: "inflation" });
  }
  const priceVolatility = inflation?.priceVolatility ?? 0;
  const correlation = correlationMatrix(drivers, correlations);
  return { drivers, factors, priceVolatility, correlation, foreignFactors: Object.fromEntries(foreignFactors) };
}

/** Today's curves, after any shift and stress. */
export function curves({ rates, inflation, stress = {} }: EconomySettings): { curve: Curve; realCurve?: Curve } {
  const shifted = under(["rates", "curve"], () => buildCurve(rates.curve, rates.shift));
  const curve = moved(shifted, stress.rates);
  if (!inflation) return { curve };
  const realCurve = under(["inflation", "realCurve"], () =>
    buildRealCurve(inflation.realCurve, { ...shifted, shift: 0 }, inflation.realShift),
  );
  return { curve, realCurve: moved(moved(realCurve, stress.rates), stress.inflation, -1) };
}
