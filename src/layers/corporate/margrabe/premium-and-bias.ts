import { jumpOutcomes } from "../../../credit/merton/jump-mixture.js";
import { annualisedDefault } from "../../../credit/ratings/transition-steps.js";
import { stepVariance, varianceToMaturity } from "../../../economy/equity-against-gilt.js";
import { crashesFelt, type EconomyModel, type Measure } from "../../../economy/model.js";
import { zeroPremium } from "../../../economy/step-law.js";
import { assetName, bondName } from "../../bonds/columns.js";
import type { CalibrationContext } from "../../layer.js";
import type { BondFindings, ImpliedVolatility } from "../../manifest-entry.js";
import { type Bond, logCost, type StepLaw, startAt } from "./bond.js";
import { defaultProbability } from "./defaults.js";
import { type Fit, pairedMean } from "./fit.js";
import { optionOf } from "./options.js";
import { drawSample, hasVaryingVolatility, NEGLIGIBLE, pricedLaw } from "./sample.js";
import { type StateSurvey, surveyStates } from "./state-bias.js";

const SURVEY_PATHS = 1024;

/** What a bond is expected to earn and to lose, in the real world. */
export function bondFindings(bond: Bond, context: CalibrationContext): BondFindings {
  const { model, name } = context;
  const outcomes = jumpOutcomes(
    crashesFelt(model.crashes["real-world"], bond.equity.crashExposure),
    model.grid.dt,
    NEGLIGIBLE,
  );
  const riskPremium = meanReturn(bond, context, "real-world", bond.life, (termLeft) => ({
    outcomes,
    growth: (bond.equity.riskPremium - zeroPremium(model, termLeft)) * model.grid.dt,
  })).mean;
  const chance = bond.cap ? undefined : defaultProbability(bond, context);
  return {
    asset: assetName(name, bondName(bond.term)),
    term: bond.term,
    spread: bond.spread,
    expectedLoss: bond.spread - riskPremium,
    riskPremium,
    equityWeight: bond.cap?.equityWeight,
    defaultProbability: chance,
    annualisedDefault: chance !== undefined && chance < 1 ? annualisedDefault(chance, bond.term) : undefined,
  };
}

/** A bond's volatilities, and what they leave: one volatility a date cannot be right in every state. */
export function fitFindings(
  fit: Fit,
  context: CalibrationContext,
): { findings: Partial<BondFindings>; byState: ReturnType<StateSurvey["bias"]> } {
  const { bond, pricingError } = fit;
  const { model } = context;
  const priced = pricedLaw(bond, model);
  const survey = surveyStates(SURVEY_PATHS);
  const bias = meanReturn(bond, context, model.measure, model.grid.steps, () => priced, survey);
  const findings = {
    impliedVolatilities: volatilities(fit, model),
    pricingError,
    oneStepBias: bias.mean,
    allowance: Math.abs(bias.mean) + 3 * bias.error,
  };
  return { findings, byState: survey.bias() };
}

/** The expected one-step return over the gilt, a year, averaged over the first `steps` and over the states of a measure. */
function meanReturn(
  bond: Bond,
  context: CalibrationContext,
  measure: Measure,
  steps: number,
  lawAt: (termLeft: number) => StepLaw,
  survey?: StateSurvey,
): { mean: number; error: number } {
  const { dt } = context.model.grid;
  const { life } = bond;
  const alike = !hasVaryingVolatility(bond) && bond.variances.length <= life;
  const option = optionOf(bond);
  const sample = drawSample(bond, context, measure, SURVEY_PATHS);
  const [states, totals] = [new Float64Array(SURVEY_PATHS), new Float64Array(SURVEY_PATHS)];
  const taken = alike ? Math.min(life, steps) : steps;
  for (let step = 0; step < taken; step++) {
    const age = step % life;
    if (age === 0) states.fill(startAt(bond, step));
    const { logReturn, variance } = sample.next();
    const law = lawAt((life - age) * dt);
    const weight = (alike ? Math.ceil((steps - age) / life) : 1) / (steps * dt);
    for (let lane = 0; lane < SURVEY_PATHS; lane++) {
      const logPrice = age === 0 ? logCost(bond) : option.logPrice(states[lane], step);
      const [price, gain] = [Math.exp(logPrice), option.gain(states[lane], step, law, variance[lane])];
      totals[lane] += (weight * gain) / price;
      survey?.add({ lane, weight, spread: -logPrice / ((life - age) * dt), bias: gain / price / dt }, step, taken);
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
