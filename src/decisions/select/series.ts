import { InputError } from "../../base/errors.js";
import { count } from "../../base/format.js";
import type { ScenarioSet } from "../../sets/read.js";
import { percentile } from "../estimates.js";
import type { Targets } from "./targets.js";

export interface Figures {
  readonly mean: number;
  readonly deviation: number;
  readonly p5: number;
  readonly p95: number;
}

/** The scenarios that lie below a percentile, or above one that is over the median. */
export interface Tail {
  readonly level: number;
  /** How much it counts in the matching. */
  readonly weight: number;
  readonly edge: number;
  /** Of the whole set. Where values tie, it is less than the level says. */
  readonly share: number;
}

/** One column at one horizon. */
export interface Series {
  readonly column: string;
  readonly horizon: number;
  readonly whole: Figures;
  /** The mean fourth power of its standardised values. */
  readonly kurtosis: number;
  readonly tails: readonly Tail[];
  /** The candidates' own. */
  readonly values: Float64Array;
}

/** Each tail's level and weight. Two that flank the 5th percentile hold it between them, which one at it would not. */
const TAILS = [
  { level: 0.01, weight: 0.4 },
  { level: 0.047, weight: 1 },
  { level: 0.053, weight: 1 },
  { level: 0.25, weight: 0.4 },
].flatMap((tail) => [tail, { ...tail, level: 1 - tail.level }]);
/** A deviation that is this small beside the mean is rounding. */
const ROUNDING = { float64: 1e-11, float32: 2e-7 };

/** Those of the targets that vary. A column is read at a time, and only the candidates' values are kept. */
export async function readSeries(
  set: ScenarioSet,
  { columns, rows }: Targets,
  candidates: Int32Array,
  signal?: AbortSignal,
): Promise<Series[]> {
  const { scenarios, precision } = set.manifest.shape;
  const all = rows.map(() => new Float64Array(scenarios));
  const series: Series[] = [];
  for (const column of columns) {
    await readRows(set, column, rows, all, signal);
    for (const [at, sorted] of all.entries()) {
      const values = valuesAt(sorted, candidates);
      const whole = figuresOf(sorted.sort());
      if (whole.deviation <= ROUNDING[precision] * Math.max(Math.abs(whole.mean), 1e-3)) continue;
      const kurtosis = meanOf(sorted, (value) => (((value - whole.mean) / whole.deviation) ** 2) ** 2);
      const tails = TAILS.map((tail) => ({ ...tail, ...tailOf(sorted, tail.level) })).filter(({ share }) => share > 0);
      series.push({ column, horizon: set.times[rows[at]], whole, kurtosis, tails, values });
    }
  }
  if (series.length > 0) return series;
  throw new InputError(
    "The columns to match are the same in every scenario at those horizons. Give other --columns or --horizons.",
  );
}

export function figuresOf(sorted: Float64Array): Figures {
  const mean = meanOf(sorted, (value) => value);
  // Scaled, since the square of a far deflator or index may be out of range.
  const scale = Math.max(mean - sorted[0], sorted[sorted.length - 1] - mean) || 1;
  const deviation = scale * Math.sqrt(meanOf(sorted, (value) => ((value - mean) / scale) ** 2));
  return { mean, deviation, p5: percentile(sorted, 0.05), p95: percentile(sorted, 0.95) };
}

export function valuesAt(values: Float64Array, places: Int32Array): Float64Array {
  const found = new Float64Array(places.length);
  for (let at = 0; at < places.length; at++) found[at] = values[places[at]];
  return found;
}

async function readRows(
  set: ScenarioSet,
  column: string,
  rows: readonly number[],
  into: readonly Float64Array[],
  signal?: AbortSignal,
): Promise<void> {
  let done = 0;
  for await (const { columns, firstScenario, scenarios, rowsPerScenario } of set.blocks({ columns: [column] })) {
    signal?.throwIfAborted();
    const values = columns[column];
    for (const [at, row] of rows.entries()) {
      for (let scenario = 0; scenario < scenarios; scenario++) {
        const value = values[scenario * rowsPerScenario + row];
        into[at][done + scenario] = value;
        if (Number.isFinite(value)) continue;
        throw new InputError(
          `${column} is ${value} in scenario ${count(firstScenario + scenario)}. Leave it out with --columns.`,
        );
      }
    }
    done += scenarios;
  }
}

function tailOf(sorted: Float64Array, level: number): Pick<Tail, "edge" | "share"> {
  const edge = percentile(sorted, level);
  let beyond = 0;
  if (level < 0.5) while (sorted[beyond] < edge) beyond++;
  else while (sorted[sorted.length - 1 - beyond] > edge) beyond++;
  return { edge, share: beyond / sorted.length };
}

function meanOf(values: Float64Array, term: (value: number) => number): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += term(values[at]);
  return sum / values.length;
}
