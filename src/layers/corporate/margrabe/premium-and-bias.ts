import { jumpOutcomes } from "../../../credit/merton/jump-mixture.js";
import { stepVariance, varianceToMaturity } from "../../../economy/equity-against-gilt.js";
import { crashesFelt, type EconomyModel, type Measure } from "../../../economy/model.js";
import { zeroPremium } from "../../../economy/step-law.js";
import { assetName, bondName } from "../../bonds/columns.js";
import type { CalibrationContext } from "../../layer.js";
import type { BondFindings, ImpliedVolatility } from "../../manifest-entry.js";
import { type Bond, logCost, type StepLaw, startAt } from "./bond.js";
import { type Fit, pairedMean } from "./fit.js";
import { optionOf } from "./options.js";
import { drawSample, hasVaryingVolatility, NEGLIGIBLE, pricedLaw } from "./sample.js";

const SURVEY_PATHS = 1024;

/** A bond's volatilities, and what they leave: one volatility a date cannot be right in every state. */
export function bondFindings(fit: Fit, context: CalibrationContext): BondFindings & { allowance: number } {
  const { bond, pricingError } = fit;
  const { model, name } = context;
  const priced = pricedLaw(bond, model);
  const bias = meanReturn(bond, context, model.measure, model.grid.steps, () => priced);
  const outcomes = jumpOutcomes(
    crashesFelt(model.crashes["real-world"], bond.equity.crashExposure),
    model.grid.dt,
    NEGLIGIBLE,
  );
  const riskPremium = meanReturn(bond, context, "real-world", bond.life, (termLeft) => ({
    outcomes,
    growth: (bond.equity.riskPremium - zeroPremium(model, termLeft)) * model.grid.dt,
  })).mean;
  return {
    asset: assetName(name, bondName(bond.term)),
    term: bond.term,
    spread: bond.spread,
    expectedLoss: bond.spread - riskPremium,
    riskPremium,
    equityWeight: bond.cap?.equityWeight,
    impliedVolatilities: volatilities(fit, model),
    pricingError,
    oneStepBias: bias.mean,
    allowance: Math.abs(bias.mean) + 3 * bias.error,
  };
}

/** The expected one-step return over the gilt, a year, averaged over the first `steps` and over the states of a measure. */
function meanReturn(
  bond: Bond,
  context: CalibrationContext,
  measure: Measure,
  steps: number,
  lawAt: (termLeft: number) => StepLaw,
): { mean: number; error: number } {
  const { dt } = context.model.grid;
  const { life } = bond;
  const alike = !hasVaryingVolatility(bond) && bond.variances.length <= life;
  const option = optionOf(bond);
  const sample = drawSample(bond, context, measure, SURVEY_PATHS);
  const [states, totals] = [new Float64Array(SURVEY_PATHS), new Float64Array(SURVEY_PATHS)];
  for (let step = 0; step < (alike ? Math.min(life, steps) : steps); step++) {
    const age = step % life;
    if (age === 0) states.fill(startAt(bond, step));
    const { logReturn, variance } = sample.next();
    const law = lawAt((life - age) * dt);
    const weight = (alike ? Math.ceil((steps - age) / life) : 1) / (steps * dt);
    for (let lane = 0; lane < SURVEY_PATHS; lane++) {
      const price = Math.exp(age === 0 ? logCost(bond) : option.logPrice(states[lane], step));
      totals[lane] += (weight * option.gain(states[lane], step, law, variance[lane])) / price;
      states[lane] = option.move(states[lane], step, logReturn[lane]);
    }
  }
  return pairedMean(totals);
}

function volatilities({ bond, errors }: Fit, model: EconomyModel): ImpliedVolatility[] {
  const { life, equity, cap } = bond;
  const { dt, steps, stepsPerYear } = model.grid;
  const toMaturity = cap ? [] : varianceToMaturity(model, equity, life);
  return bond.variances.slice(0, cap ? steps : steps + 1).map((variance, step) => {
    const age = step % life;
    const years = cap ? dt : (life - age) * dt;
    const volatility = Math.sqrt(variance / years);
    return {
      time: step / stepsPerYear,
      volatility,
      standardError: volatility === 0 ? 0 : errors[step] / (2 * volatility * years),
      analytic: Math.sqrt((cap ? stepVariance(model, equity, (life - age) * dt) : toMaturity[age]) / years),
    };
  });
}
