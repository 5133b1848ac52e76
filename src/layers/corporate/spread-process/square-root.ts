import { duration } from "../../../economy/gaussian/decay.js";
import type { EconomyModel } from "../../../economy/model.js";
import type { Vector } from "../../../numerics/workspace.js";
import { type Affine, affinePrices } from "./affine.js";
import { type Gap, marketMean, type Process, termLeft } from "./process.js";
import { type SquareRootPaths, type StepLaw, simulateSquareRoot } from "./square-root-step.js";

/** The log of the mean of one gap's part of a step's return, at zero correlation, by the gap at the step's start. */
interface StepMean extends Affine {
  /** The return is proportional to exp(-weight·y′), once the noise in the integral is averaged away. */
  readonly weight: number;
}

/** dy = meanReversion·(level - y) dt + volatility·√y dW (Cox, Ingersoll & Ross 1985). */
export const squareRoot: Process<undefined> = {
  bound: "at least 0",
  affine: true,
  calibrate: (_, { gaps, terms }) => ({
    prices: undefined,
    quotes: gaps.map((gap) =>
      terms.map((term) => {
        const { constant, slope } = logPriceOf(gap, term);
        return { logPrice: constant + slope * gap.start, exposure: slope * gap.volatility * Math.sqrt(gap.start) };
      }),
    ),
  }),
  simulate(_, stack, context) {
    const { model } = context.economy;
    const paths = stack.gaps.map((gap) => simulateSquareRoot(gap, stack.correlation, context));
    const means = stack.terms.map((term) => stack.gaps.map((gap, at) => stepMean(model, gap, paths[at].law, term)));
    const marketMeans = stack.terms.map((term) => marketMean(model, stack, term));
    return {
      gaps: stack.gaps.map((gap, at) => ({
        integral: paths[at].integral,
        ...affinePrices(model, stack, paths[at].state, (term) => logPriceOf(gap, term)),
        reset: () => void paths[at].state.fill(gap.start),
        advance: paths[at].advance,
      })),
      excess: (term, byGrade) => writeExcess(paths, means[term], marketMeans[term], byGrade),
    };
  },
};

/** Their equation 23, rearranged: as printed it raises a number near 1 to the power 1/volatility². */
function logPriceOf({ level, meanReversion, volatility }: Gap, term: number): Affine {
  const speed = Math.hypot(meanReversion, Math.SQRT2 * volatility);
  if (speed === 0) return { constant: 0, slope: -term };
  const loading = duration(speed, term);
  const bend = (volatility ** 2 * loading) / (speed + meanReversion);
  const longYield = (2 * meanReversion * level) / (speed + meanReversion);
  return { constant: -longYield * Math.max(0, term - loading * logRatio(-bend)), slope: -loading / (1 - bend) };
}

/** From the Laplace transforms of the gamma and the non-central chi-square. */
function stepMean(model: EconomyModel, gap: Gap, law: StepLaw, term: number): StepMean {
  const [bought, sold] = [logPriceOf(gap, term), logPriceOf(gap, termLeft(model, term))];
  const discount = logRatio(law.integralScale);
  const weight = discount * law.endWeight - sold.slope;
  const spent = 2 * weight * law.scale;
  return {
    weight,
    constant: sold.constant - bought.constant - discount * law.fromLevel - weight * law.inflow * logRatio(spent),
    slope: -bought.slope - discount * law.endWeight - (weight * law.retained) / (1 + spent),
  };
}

/**
 * The mean at zero correlation, and what correlation multiplies it by. Given the market's shock w the gaps are
 * independent, and the mean of their squared parts is exp(-a·w² - 2b·w - c), whose own mean has a closed form.
 */
function writeExcess(
  paths: readonly SquareRootPaths[],
  means: readonly StepMean[],
  marketMean: number,
  byGrade: readonly Vector[],
): void {
  for (let lane = 0; lane < byGrade[0].length; lane++) {
    let excess = 0;
    let a = 0;
    let b = 0;
    let ratio = 1;
    for (let grade = 0; grade < paths.length; grade++) {
      const { before, centre, width, link } = paths[grade];
      const { constant, slope, weight } = means[grade];
      const shared = width[lane] * link[lane];
      const whole = 1 + 2 * weight * width[lane] ** 2;
      const own = whole - 2 * weight * shared ** 2;
      // Measured from the market's mean, which leaves w a standard normal.
      const moved = centre[lane] + shared * marketMean;
      a += (weight * shared ** 2) / own;
      b += (weight * shared * moved) / own;
      ratio *= whole / own;
      excess += constant + slope * before[lane] + weight * (centre[lane] ** 2 / whole - moved ** 2 / own);
      byGrade[grade][lane] = excess + (2 * b * b) / (1 + 2 * a) + Math.log(ratio / (1 + 2 * a)) / 2;
    }
  }
}

/** ln(1 + x) / x, which is 1 at 0. */
function logRatio(x: number): number {
  return x === 0 ? 1 : Math.log1p(x) / x;
}
