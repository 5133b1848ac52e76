import type { BalanceSheet } from "../engine/today/holdings.js";
import { sum } from "../numerics/sums.js";
import type { Manifest } from "../sets/manifest.js";

export type { BalanceSheet };

/** A fund today. */
export interface Standing {
  readonly fund: string;
  readonly now: BalanceSheet;
  /** Where the config has a stress. */
  readonly before?: BalanceSheet;
}

/** Each fund's assets and liabilities today, as a manifest records them. */
export function standings(calibration: Manifest["calibration"]): Standing[] {
  return Object.entries(calibration).flatMap(([fund, entry]) => {
    const { liabilities } = entry;
    if (!liabilities) return [];
    const sheet = (key: "value" | "unstressedValue"): BalanceSheet => ({
      assets: entry[key] ?? Number.NaN,
      liabilities: sum(liabilities.map((layer) => calibration[layer]?.[key] ?? Number.NaN)),
    });
    return [
      { fund, now: sheet("value"), before: entry.unstressedValue === undefined ? undefined : sheet("unstressedValue") },
    ];
  });
}
