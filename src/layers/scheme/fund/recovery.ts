import { InputError } from "../../../base/errors.js";
import { several } from "../../../base/format.js";
import type { Economy } from "../../../economy/economy.js";
import type { EconomyModel } from "../../../economy/model.js";
import type { Vector } from "../../../numerics/workspace.js";
import { type Ledger, roundedTo } from "./ledger.js";
import type { FundSettings } from "./schema.js";

export interface Recovery {
  /** Steps between valuations. */
  readonly every: number;
  readonly years: number;
  readonly cap: number;
}

export function calibrateRecovery({ grid }: EconomyModel, settings: NonNullable<FundSettings["recovery"]>): Recovery {
  const { every, years, cap = Infinity } = settings;
  const steps = Math.round(every * grid.stepsPerYear);
  if (steps > 0 && Math.abs(every * grid.stepsPerYear - steps) <= 5e-3) return { every: steps, years, cap };
  throw new InputError(
    `${several(every, "year")} is not a whole number of steps at ${grid.stepsPerYear} a year. Change it, or stepsPerYear`,
    ["recovery", "every"],
  );
}

/** The payment a year that a valuation sets. */
export function recoveryPayment({ years, cap }: Recovery, deficit: number): number {
  return Math.min(cap, Math.max(0, deficit) / years);
}

/** Gives a function that sets `payment` if a valuation falls on this step. */
export function simulateRecovery(
  recovery: Recovery,
  economy: Economy,
  { assets, open, owed }: Ledger,
  payment: Vector,
): () => void {
  return () => {
    if (economy.step % recovery.every !== 0) return;
    const value = owed(0);
    for (const lane of open()) {
      payment[lane] = recoveryPayment(recovery, value[lane] - roundedTo(assets[lane], value[lane]));
    }
  };
}
