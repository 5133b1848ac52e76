import { jumpOutcomes } from "../../../credit/merton/jump-mixture.js";
import { hasVaryingVolatility, stepVariance, varianceToMaturity } from "../../../economy/equity-against-gilt.js";
import { zeroPremium } from "../../../economy/gaussian/step-law.js";
import { crashesFelt, type EconomyModel, type Measure } from "../../../economy/model.js";
import { premiumAt } from "../../../economy/premiums.js";
import type { Vector } from "../../../numerics/workspace.js";
import { assetName, bondName } from "../../bonds/columns.js";
import { defaultFindings } from "../../bonds/findings.js";
import type { CalibrationContext } from "../../layer.js";
import type { BondFindings, ImpliedVolatility } from "../../manifest-entry.js";
import { type Bond, logCost, type StepLaw, startAt } from "./bond.js";
import { defaultProbability } from "./defaults.js";
import { type Fit, pairedMean } from "./fit.js";
import { optionOf } from "./options.js";
import { drawSample, NEGLIGIBLE, pricedLaw } from "./sample.js";
import { type StateSurvey, surveyStates } from "./state-bias.js";

const SURVEY_PATHS = 1024;

/** The expected one-step return over the gilt, a year, averaged over the first `steps` and over the states of a measure. */
interface Question {
  readonly measure: Measure;
  readonly steps: number;
  lawAt(termLeft: number): StepLaw;
  readonly survey?: StateSurvey;
}

/** What a bond is expected to earn and to lose, in the real world. */
export function bondFindings(bond: Bond, context: CalibrationContext): BondFindings {
  const [premium] = meanReturns(bond, context, [premiumQuestion(bond, context.model)]);
  return findingsAt(bond, context, premium.mean);
}

/** The same, with a bond's volatilities and what they leave: one volatility a date cannot be right in every state. */
export function fitFindings(
  fit: Fit,
  context: CalibrationContext,
): { findings: BondFindings; byState: ReturnType<StateSurvey["bias"]> } {
  const { bond, pricingError } = fit;
  const { model } = context;
  const { steps } = model.grid;
  const priced = pricedLaw(bond, model);
  const survey = surveyStates(SURVEY_PATHS, stepsSurveyed(bond, steps));
  const questions = [premiumQuestion(bond, model), { measure: model.measure, steps, lawAt: () => priced, survey }];
  const [premium, bias] =
    model.measure === "real-world"
      ? meanReturns(bond, context, questions)
      : questions.flatMap((question) => meanReturns(bond, context, [question]));
  const findings = {
    ...findingsAt(bond, context, premium.mean),
    impliedVolatilities: volatilities(fit, model),
    pricingError,
    oneStepBias: bias.mean,
    allowance: Math.abs(bias.mean) + 3 * bias.error,
  };
  return { findings, byState: survey.bias() };
}

function premiumQuestion(bond: Bond, model: EconomyModel): Question {
  const { dt } = model.grid;
  const outcomes = jumpOutcomes(crashesFelt(model.crashes["real-world"], bond.equity.crashExposure), dt, NEGLIGIBLE);
  return {
    measure: "real-world",
    steps: bond.life,
    lawAt: (termLeft) => ({ outcomes, growth: premiumOverGilt(bond, model, termLeft) * dt }),
  };
}

function findingsAt(bond: Bond, context: CalibrationContext, riskPremium: number): BondFindings {
  return {
    asset: assetName(context.name, bondName(bond.term)),
    term: bond.term,
    spread: bond.spread,
    expectedLoss: bond.spread - riskPremium,
    riskPremium,
    equityWeight: bond.cap?.equityWeight,
    ...(!bond.cap && defaultFindings(defaultProbability(bond, context), bond.term)),
  };
}

/** Answers questions of one measure from the same paths. */
function meanReturns(
  bond: Bond,
  context: CalibrationContext,
  questions: readonly Question[],
): { mean: number; error: number }[] {
  const { dt } = context.model.grid;
  const { life } = bond;
  const alike = generationsAlike(bond);
  const { workspace, next } = drawSample(bond, context, questions[0].measure, SURVEY_PATHS);
  const option = optionOf(bond, workspace);
  const [states, logPrices, prices, gains] = Array.from({ length: 4 }, () => workspace.vector());
  const totals = questions.map(() => workspace.vector());
  const ends = questions.map(({ steps }) => stepsSurveyed(bond, steps));
  for (let step = 0; step < Math.max(...ends); step++) {
    const age = step % life;
    if (age === 0) states.fill(startAt(bond, step));
    const { logReturn, variance } = next();
    const held = option(states, step);
    if (age === 0) logPrices.fill(logCost(bond));
    else held.logPrices(logPrices);
    workspace.puts().exp(prices, logPrices);
    for (const [at, { steps, lawAt, survey }] of questions.entries()) {
      if (step >= ends[at]) continue;
      held.gains(gains, lawAt((life - age) * dt), variance);
      const weight = (alike ? Math.ceil((steps - age) / life) : 1) / (steps * dt);
      addReturns(totals[at], weight, gains, prices);
      survey?.add(step, weight, {
        spread: (lane) => -logPrices[lane] / ((life - age) * dt),
        bias: (lane) => gains[lane] / prices[lane] / dt,
      });
    }
    held.move(states, logReturn);
  }
  return totals.map(pairedMean);
}

function addReturns(totals: Vector, weight: number, gains: Vector, prices: Vector): void {
  for (let lane = 0; lane < totals.length; lane++) totals[lane] += (weight * gains[lane]) / prices[lane];
}

function generationsAlike(bond: Bond): boolean {
  return !hasVaryingVolatility(bond.equity) && bond.variances.length <= bond.life;
}

/** Where generations are alike, the first stands for all. */
function stepsSurveyed(bond: Bond, steps: number): number {
  return generationsAlike(bond) ? Math.min(bond.life, steps) : steps;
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

/** The equity's premium less the gilt's, when the first bond has this term left. */
function premiumOverGilt({ equity, life }: Bond, model: EconomyModel, termLeft: number): number {
  const step = life - Math.round(termLeft * model.grid.stepsPerYear);
  return premiumAt(model, equity, step) - zeroPremium(model, termLeft, "nominal", step);
}
