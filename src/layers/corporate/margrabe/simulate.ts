import { exponential } from "../../../economy/columns.js";
import type { Economy, Reader } from "../../../economy/economy.js";
import type { Vector } from "../../../numerics/workspace.js";
import { ageingTerm, simulateAgainstGilt } from "../../bonds/against-gilt.js";
import { type Bond, logCost, startAt } from "./bond.js";
import { optionOf } from "./options.js";

export interface BondPaths {
  readonly states: Vector;
  /** The last step's log return of equity over the gilt. */
  readonly logReturn: Vector;
  /** The index, but for the price of the bond now held. */
  readonly holding: Reader;
  readonly index: Reader;
  readonly spread: Reader;
  reset(): void;
  /** Takes in the economy's step. */
  observe(): void;
  /** Moves the bond by that step, and replaces it at maturity. */
  settle(): void;
}

export function simulateBond(economy: Economy, bond: Bond): BondPaths {
  const { workspace } = economy;
  const option = optionOf(bond, workspace);
  const termLeft = ageingTerm(economy, bond.life);
  const against = simulateAgainstGilt(economy, bond.equity, termLeft);
  const { logReturn } = against;
  const [states, logHolding, logPrice] = [workspace.vector(), workspace.vector(), workspace.vector()];
  // ln holding = Σ ln(gilt's return / cash's) + Σ ln(payoff / cost) of the bonds that have matured − ln cost
  const hold = workspace.combination([
    [1, logHolding],
    [1, against.giltReturn],
  ]);
  let pricedAt = -1;
  const price = (): Vector => {
    const { step } = economy;
    if (step % bond.life === 0) return logPrice.fill(logCost(bond));
    if (pricedAt !== step) option(states, step).logPrices(logPrice);
    pricedAt = step;
    return logPrice;
  };
  return {
    states,
    logReturn,
    holding: exponential(economy, economy.logCash, logHolding),
    // index = cash · holding · price over the gilt's
    index: exponential(economy, economy.logCash, logHolding, (out) => out.set(price())),
    spread(out): void {
      const [logs, left] = [price(), termLeft(economy.step)];
      // spread = −ln(price over the gilt's) / τ
      for (let lane = 0; lane < out.length; lane++) out[lane] = 0 - logs[lane] / left;
    },
    reset(): void {
      pricedAt = -1;
      states.fill(startAt(bond, 0));
      logHolding.fill(-logCost(bond));
    },
    observe(): void {
      against.advance();
      hold(logHolding);
    },
    settle(): void {
      const { step } = economy;
      option(states, step - 1).move(states, logReturn);
      if (step % bond.life !== 0) return;
      option(states, step).logPrices(logPrice);
      const cost = logCost(bond);
      for (let lane = 0; lane < states.length; lane++) logHolding[lane] += logPrice[lane] - cost;
      states.fill(startAt(bond, step));
    },
  };
}
