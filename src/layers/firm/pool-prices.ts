import { type JumpOutcome, jumpOutcomes, logJumpDebtRatio } from "../../credit/merton/jump-mixture.js";
import type { Firm } from "../../economy/firm.js";
import { type Table, tabulate } from "../../numerics/look-up-table.js";

/** Cubics this close are good to about 1e-8 of price, far inside 0.01 bp of spread. */
const CELLS_PER_DEVIATION = 32;
const MAX_CELLS = 8192;

/** What fixes a large pool's log price over the gilt's, as a function of its cover. */
export interface PoolPrice {
  readonly variance: number;
  readonly outcomes: readonly JumpOutcome[];
  readonly recovery?: number;
  readonly bankruptcyCost?: number;
}

export interface TabulatedPrice extends PoolPrice {
  readonly table: Table;
}

/** For bonds bought at this term, `held` years on: the common shock has come, but the firms' own is averaged over. */
export function poolPrice(firm: Firm, term: number, held: number, recovery?: number): PoolPrice {
  return {
    variance: Math.max(0, firm.volatility ** 2 * term - firm.commonVariance * held),
    outcomes: jumpOutcomes(firm.crashes["risk-neutral"], Math.max(0, term - held)),
    recovery,
    bankruptcyCost: firm.bankruptcyCost,
  };
}

export function logPriceOf({ variance, outcomes, recovery, bankruptcyCost }: PoolPrice): (cover: number) => number {
  return (cover) => logJumpDebtRatio(cover, variance, outcomes, recovery, bankruptcyCost);
}

/** Tabulates around these covers (Exley & Smith 2002, 5.28). Beyond the table, prices are worked out in full. */
export function tabulatePrice(price: PoolPrice, covers: readonly number[]): TabulatedPrice {
  const deviation = Math.sqrt(price.variance);
  const spacing = deviation / CELLS_PER_DEVIATION;
  const [least, most] = [Math.min(...covers), Math.max(...covers)];
  const width = most - least + 2 * Math.min(4, 20 * deviation);
  const cells = deviation < 1e-6 ? 0 : Math.min(MAX_CELLS, Math.ceil(width / spacing));
  return { ...price, table: tabulate(logPriceOf(price), (least + most - cells * spacing) / 2, spacing, cells) };
}
