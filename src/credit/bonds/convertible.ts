import { InputError, under } from "../../base/errors.js";
import { finite, requireFinite, requirePositive, requireWithin } from "../checks.js";
import { type Contract, type Dated, priceOnGrid } from "./convertible-grid.js";
import { type BondTerms, paymentSchedule, SAME_DATE } from "./payments.js";

export interface ConvertibleInputs extends BondTerms {
  readonly sharePrice: number;
  /** At today's price. It goes as one over the root of the price. */
  readonly volatility: number;
  readonly rate: number;
  /** The dividend yield. 0 by default. */
  readonly payout?: number;
  /** Shares for one bond, at any time. 0 makes it a straight bond. */
  readonly conversionRatio: number;
  /** The share of `face` paid when the share price reaches 0. 0 by default. */
  readonly recovery?: number;
  /** `{year: price}`: from each year until the next, the issuer may redeem at this price plus accrued interest. */
  readonly calls?: Readonly<Record<number, number>>;
  /** `{year: price}`: on each date, the holder may redeem at this price plus accrued interest. */
  readonly puts?: Readonly<Record<number, number>>;
}

export interface ConvertibleResult {
  /** With accrued interest. */
  readonly price: number;
  /** The shares that hedge one bond. */
  readonly delta: number;
  readonly conversionValue: number;
  /** The price on each grid, coarsest first. Each halves the steps of the last, in time and in price. */
  readonly convergence: readonly number[];
  /** The last change in that list: a cautious measure of the error. */
  readonly gridError: number;
}

const REFINEMENTS = [1, 2, 4, 8, 16];
/** As shares of the price: the change at which refining stops, and the most that is given as an answer. */
const [SETTLED, TOLERATED] = [2e-5, 1e-3];

/** A convertible, callable and puttable bond on the share of `cev`, by finite differences (lecture, III, equation 4). */
export function convertible(inputs: ConvertibleInputs): ConvertibleResult {
  const contract = contractOf(inputs);
  const convergence: number[] = [];
  let [price, delta, gridError] = [0, 0, Infinity];
  for (const refinement of REFINEMENTS) {
    ({ price, delta } = finite(priceOnGrid(contract, refinement)));
    gridError = Math.abs(price - (convergence.at(-1) ?? Infinity));
    convergence.push(price);
    if (convergence.length > 2 && gridError <= SETTLED * price) break;
  }
  if (!(gridError <= TOLERATED * price)) {
    throw new InputError(`the grid did not settle: its prices were ${convergence.join(", ")}. Check the inputs' units`);
  }
  return { price, delta, conversionValue: inputs.conversionRatio * inputs.sharePrice, convergence, gridError };
}

function contractOf(inputs: ConvertibleInputs): Contract {
  const { sharePrice, volatility, term, rate, payout = 0, conversionRatio, recovery = 0 } = inputs;
  const schedule = paymentSchedule(inputs);
  requirePositive({ sharePrice, volatility });
  requireFinite({ rate });
  requireWithin({ payout, conversionRatio }, 0);
  requireWithin({ recovery }, 0, 1);
  const calls = under(["calls"], () => dated(inputs.calls, term));
  const puts = under(["puts"], () => dated(inputs.puts, term));
  for (const put of puts) {
    const call = calls.findLast(({ time }) => time <= put.time);
    if (call && call.price < put.price) {
      throw new InputError(`the put at year ${put.time} is above the call price then, ${call.price}. Mend one`, [
        "puts",
      ]);
    }
  }
  return { sharePrice, volatility, term, rate, payout, conversionRatio, recovery, schedule, calls, puts };
}

function dated(prices: Readonly<Record<number, number>> | undefined, term: number): Dated[] {
  const entries = Object.entries(prices ?? {}).map(([year, price]) => ({ time: Number(year), price }));
  for (const { time, price } of entries) {
    requirePositive({ price });
    if (!(time >= 0 && time < term - SAME_DATE)) {
      throw new InputError(`a date must be from 0 to before the term of ${term} years, not ${time}`);
    }
  }
  return entries.sort((one, other) => one.time - other.time);
}
