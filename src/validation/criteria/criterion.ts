/** What a criterion asks of a set. */
export interface Criterion {
  /** The name of its file, without the folder, and its line there. */
  readonly file: string;
  readonly line: number;
  /** Whose criterion it is, in the words of its file. */
  readonly source?: string;
  readonly column: string;
  /** A second column, whose level, change or growth is taken from the first's. */
  readonly less?: string;
  readonly years: number;
  readonly of: "level" | "change" | "growth";
  readonly statistic: "mean" | "median" | "deviation" | "quantile" | "share";
  /** The share of scenarios that lie below a `quantile`. */
  readonly quantile?: number;
  /** The level that a `share` of scenarios lie below. */
  readonly below?: number;
  readonly min?: number;
  readonly max?: number;
  /** `fraction` is best read in per cent. */
  readonly unit: "fraction" | "number";
  /** Why this set may not be the kind that it was meant for. */
  readonly caution?: string;
}

export function sourceInWords({ source, file }: Criterion): string {
  return source ? `${source} (${file})` : file;
}

/** `2.5% quantile of uk_index`, `deviation of the year's change in spot_20y less real_spot_20y`. */
export function figureInWords({ column, less, of, statistic, quantile = 0, below }: Criterion): string {
  const value = `${of === "level" ? "" : `the year's ${of} in `}${column}${less ? ` less ${less}` : ""}`;
  if (statistic === "share") return `share with ${value} below ${below}`;
  return `${statistic === "quantile" ? `${inUnit(quantile, "fraction", 10)} ` : ""}${statistic} of ${value}`;
}

/** `at most 0.72`, `0.5% to 0.9%`. */
export function limitsInWords({ min, max, unit }: Criterion): string {
  const [least, most] = [min, max].map((limit) => limit !== undefined && inUnit(limit, unit, 10));
  if (least && most) return `${least} to ${most}`;
  return least ? `at least ${least}` : `at most ${most}`;
}

export function inUnit(value: number | null | undefined, unit: Criterion["unit"], figures = 4): string {
  if (value === null || value === undefined) return "-";
  const [factor, suffix] = unit === "fraction" ? [100, "%"] : [1, ""];
  // What is left of a difference of equal numbers is rounding.
  return `${Number(Number((factor * value).toFixed(12)).toPrecision(figures))}${suffix}`;
}
