import type { Economy, Reader } from "../../../../economy/economy.js";
import type { Vector } from "../../../../numerics/workspace.js";
import { increaseGiven, increaseOver, type Lpi } from "./increase.js";

/** The increases that each scenario has seen so far. */
export interface Granted {
  /** Those up to the last anniversary, compounded. */
  readonly past: Vector;
  /** The log growth of prices since that anniversary. */
  readonly accrued: Vector;
  /** `past`, with the increase for the part of a year since. */
  readonly uplift: Reader;
  reset(): void;
  advance(): void;
}

export function simulateGranted(economy: Economy, lpi: Lpi): Granted {
  const { workspace, model } = economy;
  const { stepsPerYear } = model.grid;
  const readLogLevel = lpi.index ? economy.logLevel(lpi.index) : economy.logPriceLevel;
  const [past, accrued, logPrices, atAnniversary, growth] = Array.from({ length: 5 }, () => workspace.vector());
  // accrued = ln(price level / that at the last anniversary)
  const sinceAnniversary = workspace.combination([
    [1, logPrices],
    [-1, atAnniversary],
  ]);

  function compound(out: Vector, years: number): void {
    const increase = increaseOver(lpi, years);
    // past·min(1 + cap, max(1 + floor, exp(accrued) + margin)), each for the part of a year
    workspace.exp(growth, accrued);
    for (let lane = 0; lane < out.length; lane++) out[lane] = past[lane] * increaseGiven(increase, growth[lane]);
  }

  return {
    past,
    accrued,
    uplift: (out) => compound(out, (economy.step % stepsPerYear) / stepsPerYear),
    reset(): void {
      past.fill(1);
      accrued.fill(0);
      atAnniversary.fill(0);
    },
    advance(): void {
      readLogLevel(logPrices);
      sinceAnniversary(accrued);
      if (economy.step % stepsPerYear !== 0) return;
      compound(past, 1);
      atAnniversary.set(logPrices);
      accrued.fill(0);
    },
  };
}
