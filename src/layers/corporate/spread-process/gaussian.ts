import { duration, durationIntegral, durationProductIntegral } from "../../../economy/gaussian/decay.js";
import type { EconomyModel } from "../../../economy/model.js";
import { type Affine, affinePrices } from "./affine.js";
import {
  type Gap,
  type GapPaths,
  marketMean,
  type Process,
  type Stack,
  type StackContext,
  termLeft,
} from "./process.js";

/** dy = meanReversion·(level - y) dt + volatility dW (Vasicek 1977), which with no mean reversion is a random walk. */
export const gaussian: Process<undefined> = {
  affine: true,
  calibrate: (model, stack) => ({
    prices: undefined,
    quotes: stack.gaps.map((gap) =>
      stack.terms.map((term) => {
        const { constant, slope } = logPriceOf(model, stack, gap, term);
        return { logPrice: constant + slope * gap.start, exposure: slope * gap.volatility };
      }),
    ),
  }),
  simulate(_, stack, context) {
    const excesses = stack.terms.map((term) => stepExcesses(context.economy.model, stack, term));
    return {
      gaps: stack.gaps.map((gap) => simulateGap(stack, gap, context)),
      excess(term, byGrade): void {
        for (let grade = 0; grade < byGrade.length; grade++) byGrade[grade].fill(excesses[term][grade]);
      },
    };
  },
};

function logPriceOf(model: EconomyModel, stack: Stack, gap: Gap, term: number): Affine {
  const { meanReversion, level, volatility } = gap;
  const loading = duration(meanReversion, term);
  const variance = volatility ** 2 * durationProductIntegral(meanReversion, meanReversion, term);
  return { constant: variance / 2 + withOthers(model, stack, gap, term) - level * (term - loading), slope: -loading };
}

/** The covariance of a gap's integral over this term with the short rate's, and with those of the gaps above it. */
function withOthers(model: EconomyModel, { gaps, equity, correlation }: Stack, gap: Gap, term: number): number {
  if (!equity) return 0;
  const overlap = ({ meanReversion, volatility }: Pick<Gap, "meanReversion" | "volatility">): number =>
    gap.volatility * volatility * durationProductIntegral(gap.meanReversion, meanReversion, term);
  const withRates = model.factors.reduce(
    (sum, factor, i) => sum + (factor.drives === "rates" ? model.correlation[i][equity.driver] * overlap(factor) : 0),
    0,
  );
  const withGaps = gaps.slice(0, gaps.indexOf(gap)).reduce((sum, above) => sum + overlap(above), 0);
  return correlation * withRates + correlation ** 2 * withGaps;
}

/**
 * A gap sees the equity's shock over a whole step, and not its path within it. So a step's covariances differ a little
 * from those in the prices, by these amounts for each grade.
 */
function stepExcesses(model: EconomyModel, stack: Stack, term: number): number[] {
  const { dt } = model.grid;
  const left = termLeft(model, term);
  let [excess, mean] = [0, marketMean(model, stack, term)];
  return stack.gaps.map((gap) => {
    const { meanReversion, volatility } = gap;
    const held = duration(meanReversion, left) * duration(meanReversion, dt) + durationIntegral(meanReversion, dt);
    const load = (-stack.correlation * volatility * held) / Math.sqrt(dt);
    excess += load * mean + withOthers(model, stack, gap, left) - withOthers(model, stack, gap, term);
    mean += load;
    return excess;
  });
}

/** The gap and its integral are drawn from their exact joint law. */
function simulateGap(stack: Stack, gap: Gap, { economy, market, streamOf }: StackContext): GapPaths {
  const { workspace, model } = economy;
  const { dt } = model.grid;
  const { start, level, meanReversion, volatility } = gap;
  const stream = workspace.stream(streamOf(gap));
  const [state, integral, shock, within] = Array.from({ length: 4 }, () => workspace.vector());
  const [loading, area] = [duration(meanReversion, dt), durationIntegral(meanReversion, dt)];
  // What the Brownian motion's increment leaves unexplained in the integral.
  const rest = Math.sqrt(Math.max(0, durationProductIntegral(meanReversion, meanReversion, dt) - area ** 2 / dt));
  // Z = ρ·the equity's shock + √(1 − ρ²)·its own
  const correlate = workspace.combination([
    [stack.correlation, market],
    [Math.sqrt(1 - stack.correlation ** 2), shock],
  ]);
  // ∫y = B(Δ)·y + level·(Δ − B(Δ)) + σ·A, where A = area·Z/√Δ + rest·Z′
  const integrate = workspace.combination([
    [loading, state],
    [(volatility * area) / Math.sqrt(dt), shock],
    [volatility * rest, within],
  ]);
  // y′ = exp(−aΔ)·y + level·a·B(Δ) + σ·(√Δ·Z − a·A)
  const move = workspace.combination([
    [Math.exp(-meanReversion * dt), state],
    [(volatility * loading) / Math.sqrt(dt), shock],
    [-volatility * meanReversion * rest, within],
  ]);
  return {
    integral,
    ...affinePrices(model, stack, state, (term) => logPriceOf(model, stack, gap, term)),
    reset: () => void state.fill(start),
    advance(): void {
      stream.normals(shock);
      stream.normals(within);
      correlate(shock);
      integrate(integral, level * (dt - loading));
      move(state, level * meanReversion * loading);
    },
  };
}
