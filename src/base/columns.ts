/** What a column measures. */
export type ColumnKind =
  | "scenario"
  | "step"
  | "time"
  | "deflator"
  /** A nominal total return, from 1: an asset. */
  | "index"
  | "spot"
  | "real-spot"
  /** A zero yield in another currency. */
  | "foreign-spot"
  | "price-level"
  /** An exchange rate, or a total return in another currency, from 1. It is no asset. */
  | "level"
  | "spread"
  /** A sum over the steps since the row before; 0 at time 0. */
  | "flow"
  /** A weight, a share of a pool, a funding level, or a fund's state. */
  | "ratio"
  /** An amount of money at the row's time. */
  | "value";

/** The kinds that are a yield or a spread. */
export const RATES: readonly ColumnKind[] = ["spot", "real-spot", "foreign-spot", "spread"];

/** A column of a scenario set. */
export interface Column {
  readonly name: string;
  readonly kind: ColumnKind;
  readonly unit: string;
  readonly description: string;
  /** What scenarios.arrow says in its place, where that has been corrected: a config keeps the bytes of its file. */
  readonly storedDescription?: string;
  /** The layer that added it. */
  readonly layer?: string;
  /** The term of its bond or yield, in years. */
  readonly term?: number;
  /** Its credit grade, as the config spells it. */
  readonly grade?: string;
}
