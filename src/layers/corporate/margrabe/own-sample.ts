import { InputError } from "../../../base/errors.js";
import { count } from "../../../base/format.js";
import { jumpOutcomes, jumpVariance, logJumpDebtRatio } from "../../../credit/merton/jump-mixture.js";
import { hasVaryingVolatility, pricedCrashes, varianceToMaturity } from "../../../economy/equity-against-gilt.js";
import type { EconomyModel } from "../../../economy/model.js";
import { coverFor } from "../../bonds/cover.js";
import type { CalibrationContext } from "../../layer.js";
import { type Bond, logCost } from "./bond.js";
import { type Fit, impliedVariance, noVolatilityFits } from "./fit.js";
import { fitEachStep, fitToMaturity } from "./fit-on-sample.js";
import { drawSample, pricedLaw } from "./sample.js";

/** Half of the 1 bp a year that is promised. */
const TARGET_ERROR = 5e-5;
const FIRST_PATHS = 512;
const MAX_PATHS = 65_536;
const MAX_STEPS = 20_000;
/** Option prices in one pass over a sample. It bounds the time and the memory that a bond's calibration takes. */
const BUDGET = 2 ** 25;

/**
 * Calibrates a bond apart from the set (Exley & Smith 2002, 5.37). The sample grows until the error is small. With
 * constant volatility every generation is alike, so only the first is calibrated.
 */
export function fitOnOwnSample(bond: Bond, context: CalibrationContext): Fit {
  const { model } = context;
  const varying = hasVaryingVolatility(bond.equity);
  const { cap } = bond;
  const first = cap ? bond : fitExactly(bond, model);
  if (!cap && !varying) return { bond: first, errors: first.variances.map(() => 0), pricingError: 0 };
  const { life } = bond;
  const steps = varying ? Math.ceil(model.grid.steps / life) * life : life;
  if (steps > MAX_STEPS) {
    throw new InputError(
      `calibrating this bond takes ${count(steps)} steps, and the limit is ${count(MAX_STEPS)}. ` +
        "Lower stepsPerYear",
    );
  }
  const most = Math.min(
    MAX_PATHS,
    2 ** Math.floor(Math.log2(BUDGET / steps / (pricedLaw(bond, model).outcomes.length + 4))),
  );
  for (let paths = FIRST_PATHS; ; ) {
    const sample = drawSample(bond, context, "forward", paths);
    const fit = cap ? fitEachStep(bond, cap, model, sample, steps) : fitToMaturity(first, model, sample, steps);
    if (fit.pricingError <= TARGET_ERROR || paths >= most) return fit;
    paths = Math.min(most, paths * 2 ** Math.ceil(2 * Math.log2(fit.pricingError / TARGET_ERROR)));
  }
}

/**
 * With constant volatility, the mean of a `to-maturity` bond's price at any date is a Poisson mixture of Margrabe's
 * formulas. That is the limit of an endless sample, so none is drawn.
 */
function fitExactly(bond: Bond, model: EconomyModel): Bond {
  const { life, term, spread, equity } = bond;
  const { dt } = model.grid;
  const crashes = pricedCrashes(model, equity);
  const left = varianceToMaturity(model, equity, life);
  const toMaturity = jumpOutcomes(crashes, term);
  const start = coverFor((cover) => logJumpDebtRatio(cover, left[0], toMaturity), spread, term, []);
  const variances = Array.from({ length: life }, (_, age) => {
    const soFar = jumpOutcomes(crashes, age * dt);
    const mispricing = (variance: number): number =>
      logJumpDebtRatio(start, left[0] - left[age] + variance, soFar) - logCost(bond);
    const guess = left[age] + jumpVariance(crashes) * (life - age) * dt;
    return impliedVariance(mispricing, guess) ?? noVolatilityFits(bond, age);
  });
  return { ...bond, starts: [start], variances };
}
