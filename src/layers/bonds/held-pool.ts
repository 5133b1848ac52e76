import { InputError } from "../../base/errors.js";
import { count } from "../../base/format.js";
import { termLabel } from "../../base/terms.js";
import { exponential } from "../../economy/columns.js";
import type { Economy, Reader } from "../../economy/economy.js";
import { zeroExcessReturn } from "../../economy/gaussian/zeros.js";
import type { EconomyModel } from "../../economy/model.js";
import { lifeInSteps } from "../settings.js";
import { ageingTerm } from "./against-gilt.js";

/** Twenty years of daily steps. A pool keeps prices for each step of its life: up to 16 kB a step, in each thread. */
const MAX_LIFE = 7_300;

/** A pool of bonds that is held to maturity, when all that it pays goes into a new one. */
export interface HeldPool {
  readonly index: Reader;
  reset(): void;
  /** Call it once the pool has taken the step. True if it has matured, and is to be replaced. */
  advance(): boolean;
}

/**
 * @param cost a new pool's price over the gilt's.
 * @param value the same for the pool now held, which is its payoff at maturity. It is never asked of a new pool.
 */
export function holdPool(economy: Economy, life: number, cost: number, value: Reader): HeldPool {
  const { workspace } = economy;
  const [giltReturn, logGilt, units, price] = Array.from({ length: 4 }, () => workspace.vector());
  const readGilt = zeroExcessReturn(economy, ageingTerm(economy, life));
  // ln(gilt / cash) = Σ ln(gilt's return / cash's)
  const hold = workspace.combination([
    [1, logGilt],
    [1, giltReturn],
  ]);
  // index = gilt · Π(payoff / cost) of the pools that have matured · price / cost of the pool now held
  const gilt = exponential(economy, economy.logCash, logGilt);
  const revalue = (holding: Float64Array): void => {
    value(price);
    for (let lane = 0; lane < price.length; lane++) holding[lane] *= price[lane] / cost;
  };
  return {
    index(out): void {
      gilt(out);
      for (let lane = 0; lane < out.length; lane++) out[lane] *= units[lane];
      if (economy.step % life !== 0) revalue(out);
    },
    reset(): void {
      logGilt.fill(0);
      units.fill(1);
    },
    advance(): boolean {
      readGilt(giltReturn);
      hold(logGilt);
      if (economy.step % life !== 0) return false;
      revalue(units);
      return true;
    },
  };
}

/** The steps for which a pool of this term is held. */
export function poolLife(model: EconomyModel, term: number): number {
  const life = lifeInSteps(model, term);
  if (life <= MAX_LIFE) return life;
  throw new InputError(
    `a pool held for ${termLabel(term)} lives for ${count(life)} steps, and the limit is ${count(MAX_LIFE)}. ` +
      "Shorten the term, or lower stepsPerYear",
    ["term"],
  );
}

/** The age in steps of the pool that was held during the last step: from 1 to its life. */
export function ageAfterStep({ step }: Economy, life: number): number {
  return ((step - 1) % life) + 1;
}
