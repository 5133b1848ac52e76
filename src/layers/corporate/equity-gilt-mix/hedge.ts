import { debtRatio, debtSlope } from "../../../credit/merton/debt-ratio.js";
import { jumpVariance } from "../../../credit/merton/jump-mixture.js";
import type { Economy } from "../../../economy/economy.js";
import { pricedCrashes, varianceToMaturity } from "../../../economy/equity-against-gilt.js";
import type { Equity } from "../../../economy/model.js";
import type { Vector } from "../../../numerics/workspace.js";
import { ageingTerm, simulateAgainstGilt } from "../../bonds/against-gilt.js";
import { coverFor, logDebtRatio } from "../../bonds/cover.js";
import { lifeInSteps } from "../../settings.js";
import type { Mix } from "./weight.js";

/** A Merton bond on the equity index, whose hedge the mix holds (Exley & Smith 2002, 5.8). */
export interface Hedge {
  /** The log of the index's forward value over the debt, when the bond is bought. */
  readonly startCover: number;
  readonly startWeight: number;
  /** Of equity against the gilt until maturity, priced crashes included, by the bond's age in steps. */
  readonly variances: readonly number[];
}

export function calibrateHedge({ model, equity, term }: Mix, spread: number): Hedge {
  const life = lifeInSteps(model, term);
  const ofCrashes = jumpVariance(pricedCrashes(model, equity)) * model.grid.dt;
  const variances = varianceToMaturity(model, equity, life)
    .slice(0, life)
    .map((variance, age) => variance + ofCrashes * (life - age));
  const startCover = coverFor((cover) => logDebtRatio(cover, variances[0]), spread, term, ["dynamic", "spread"]);
  return { startCover, startWeight: hedgeRatio(startCover, variances[0]), variances };
}

/** Keeps `weights` at the hedge ratio for the coming step. */
export function simulateHedge(
  economy: Economy,
  equity: Equity,
  { startCover, variances }: Hedge,
  weights: Vector,
): { reset(): void; advance(): void } {
  const cover = economy.workspace.vector();
  const step = simulateAgainstGilt(economy, equity, ageingTerm(economy, variances.length));
  return {
    reset: () => void cover.fill(startCover),
    advance(): void {
      step.advance();
      const age = economy.step % variances.length;
      // x′ = x + ln(equity's return / gilt's), and w = ∂ ln f(x, τ) / ∂x
      for (let lane = 0; lane < cover.length; lane++) {
        cover[lane] = age === 0 ? startCover : cover[lane] + step.logReturn[lane];
        weights[lane] = hedgeRatio(cover[lane], variances[age]);
      }
    },
  };
}

function hedgeRatio(cover: number, variance: number): number {
  const price = debtRatio(cover, variance);
  // A bond whose price underflows is all equity.
  return price === 0 ? 1 : debtSlope(cover, variance) / price;
}
