import { jumpOutcomes } from "../../credit/merton/jump-mixture.js";
import { simulateCrashes } from "../../economy/crashes.js";
import { crashesFelt, type EconomyModel, type Equity } from "../../economy/model.js";
import type { RandomStream } from "../../numerics/random.js";
import { sum } from "../../numerics/sums.js";
import { createWorkspace } from "../../numerics/workspace.js";

/** One history's shocks, by month. The first sector shock places the cycle at the start. */
export interface Shocks {
  readonly market: Float64Array;
  readonly sector: Float64Array;
  readonly crashes: Float64Array;
}

/** The equity's own history, over the months of the spreads'. */
export interface EquityHistory {
  /** The months in each period. */
  readonly step: number;
  /** The month that ends each period, and its log return less the median period's. */
  readonly periods: readonly { readonly end: number; readonly surprise: number }[];
}

export interface ShocksRequest {
  readonly paths: number;
  readonly months: number;
  readonly seed: string;
  /** If given, the equity has these returns on every path. */
  readonly history?: EquityHistory;
}

export const DT = 1 / 12;

export function drawShocks(model: EconomyModel, equity: Equity, request: ShocksRequest): Shocks[] {
  const { paths, months, seed, history } = request;
  const workspace = createWorkspace({ lanes: paths, seed, antithetic: false });
  const [market, sector] = [workspace.stream("market"), workspace.stream("sector")];
  const crashes = simulateCrashes(model.crashes["real-world"], workspace, workspace.stream("crashes"));
  const series = (): Float64Array => new Float64Array(months);
  const shocks = Array.from({ length: paths }, () => ({ market: series(), sector: series(), crashes: series() }));
  crashes.reset();
  for (let month = 0; month < months; month++) {
    crashes.advanceTo(month * DT);
    for (let lane = 0; lane < paths; lane++) {
      shocks[lane].market[month] = market.normal(lane) * Math.sqrt(DT);
      shocks[lane].sector[month] = sector.normal(lane) * Math.sqrt(DT);
      shocks[lane].crashes[month] = crashes.shock[lane];
    }
  }
  if (history) followEquity(shocks, model, equity, history, workspace.stream("split"));
  return shocks;
}

/** Splits each of the equity's returns between crashes and its Brownian shock, drawing the split by Bayes's rule. */
function followEquity(
  shocks: readonly Shocks[],
  model: EconomyModel,
  { volatility, crashExposure }: Equity,
  { step, periods }: EquityHistory,
  stream: RandomStream,
): void {
  const jumps = model.crashes["real-world"];
  const felt = crashesFelt(jumps, crashExposure);
  const calm = volatility ** 2 * step * DT;
  const outcomes = jumpOutcomes(felt, step * DT, 1e-12);
  const added = shocks.map(() => 0);
  for (const { end, surprise } of periods) {
    // P(n crashes | r) ∝ P(n)·φ((r − n·m)/d)/d, with d² = σ²·Δ + n·s²
    const weights = outcomes.map(({ probability, variance }, count) => {
      const total = calm + variance;
      return (probability * Math.exp(-((surprise - count * felt.mean) ** 2) / (2 * total))) / Math.sqrt(total);
    });
    const whole = sum(weights);
    for (const [lane, { market, crashes }] of shocks.entries()) {
      let count = 0;
      for (let left = stream.uniform(lane) * whole; count < weights.length - 1 && left > weights[count]; count++)
        left -= weights[count];
      // Given n, the crashes' part of r is normal, and takes the share n·s²/d² of what their mean leaves.
      const share = outcomes[count].variance / (calm + outcomes[count].variance);
      const crashed =
        count * felt.mean + share * (surprise - count * felt.mean) + Math.sqrt(share * calm) * stream.normal(lane);
      const first = end - step + 1;
      if (felt.intensity > 0) {
        const month = first + Math.floor(stream.uniform(lane) * step);
        crashes.fill(0, first, end + 1)[month] = crashed / crashExposure;
      }
      let gap = (surprise - crashed) / volatility;
      for (let month = first; month <= end; month++) gap -= market[month];
      for (let month = first; month <= end; month++) market[month] += gap / step;
      added[lane] += gap;
    }
  }
  // The equity's true drift is not known, so each path keeps the mean shock that it drew.
  for (const [lane, { market }] of shocks.entries()) {
    for (const { end } of periods)
      for (let month = end - step + 1; month <= end; month++) market[month] -= added[lane] / (step * periods.length);
  }
}
