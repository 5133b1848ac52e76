import { mean } from "../../numerics/sums.js";
import type { Sampler } from "./sample.js";
import { type Figures, figuresOf, type Series, valuesAt } from "./series.js";

export interface Matched {
  readonly column: string;
  readonly horizon: number;
  readonly whole: Figures;
  readonly subset: Figures;
}

/** The subset's errors, and those that a random subset of its size has. */
export type RemainingErrors = Readonly<Record<"selected" | "random", Figures>>;

const RANDOM_SUBSETS = 20;

export function measureErrors(
  series: readonly Series[],
  kept: Int32Array,
  sample: Sampler,
): { errors: RemainingErrors; matched: Matched[] } {
  const match = (places: Int32Array): Matched[] =>
    series.map(({ column, horizon, whole, values }) => {
      return { column, horizon, whole, subset: figuresOf(valuesAt(values, places).sort()) };
    });
  const matched = match(kept);
  const random = Array.from({ length: RANDOM_SUBSETS }, () => match(sample(kept.length, series[0].values.length)));
  return { errors: { selected: typicalErrors(matched), random: typicalErrors(random.flat()) }, matched };
}

function typicalErrors(matched: readonly Matched[]): Figures {
  const of = (figure: keyof Figures): number => {
    const squares = matched.map(({ whole, subset }) => ((subset[figure] - whole[figure]) / whole.deviation) ** 2);
    return Math.sqrt(mean(squares));
  };
  return { mean: of("mean"), deviation: of("deviation"), p5: of("p5"), p95: of("p95") };
}
