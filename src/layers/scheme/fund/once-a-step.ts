import type { Economy } from "../../../economy/economy.js";
import type { Vector } from "../../../numerics/workspace.js";
import { cashGrowth } from "../liabilities/payments.js";

interface Entry {
  readonly find: () => Vector;
  step?: number;
  found?: Vector;
}

const entries = new WeakMap<Economy, Map<string, Entry>>();

/**
 * A vector that is the same for every fund that asks under this key, such as a return or a value of the liabilities. It
 * is worked out once a step, however many funds are compared, and must not be changed.
 */
export function shared(economy: Economy, key: unknown, create: () => () => Vector): () => Vector {
  const known = entries.get(economy) ?? new Map<string, Entry>();
  entries.set(economy, known);
  const name = JSON.stringify(key);
  const entry = known.get(name) ?? { find: create(), step: undefined, found: undefined };
  known.set(name, entry);
  return () => {
    if (entry.found && entry.step === economy.step) return entry.found;
    entry.found = entry.find();
    entry.step = economy.step;
    return entry.found;
  };
}

/** The economy has gone back to today, in other scenarios. */
export function forgetShared(economy: Economy): void {
  for (const entry of entries.get(economy)?.values() ?? []) entry.found = undefined;
}

/** The last step's return on cash, as a multiple. */
export function sharedCash(economy: Economy): () => Vector {
  return shared(economy, "cash's return", () => cashGrowth(economy));
}

/** A shared vector that compares a price with that of the step before. It must be asked for today and at every step. */
export function sharedChange(
  economy: Economy,
  key: unknown,
  readPrice: () => Vector,
  compare: (out: Vector, now: Vector, before: Vector) => void,
): () => Vector {
  return shared(economy, key, () => {
    const [out, before] = [economy.workspace.vector(), economy.workspace.vector()];
    return () => {
      const now = readPrice();
      if (economy.step > 0) compare(out, now, before);
      before.set(now);
      return out;
    };
  });
}
