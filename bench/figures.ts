import { alternate, type Bench, type CommandLine } from "./processes.js";

/** A line of a measure's table: what, the figure, and a remark. */
export type Row = readonly [string, string, string];

export type Target = { readonly atLeast: number } | { readonly atMost: number };

/** Times named commands in alternation, and gives each one's median and best in seconds, with its row. */
export async function time(
  bench: Bench,
  commands: Readonly<Record<string, CommandLine>>,
): Promise<{ medians: number[]; bests: number[]; rows: Row[] }> {
  const outcomes = await alternate(bench, Object.values(commands));
  const seconds = outcomes.map((runs) => runs.map((run) => run.seconds));
  return {
    medians: seconds.map(median),
    bests: seconds.map((each) => Math.min(...each)),
    rows: Object.keys(commands).map((name, at) => spread(name, seconds[at], "s")),
  };
}

/** Times two commands, and holds the first's median over the second's to a target. */
export async function compare(
  bench: Bench,
  pair: Readonly<Record<string, CommandLine>>,
  target?: Target,
): Promise<Row[]> {
  const { medians, rows } = await time(bench, pair);
  return [...rows, judged("ratio", medians[0] / medians[1], target)];
}

export function judged(name: string, value: number, target?: Target, unit = ""): Row {
  const figure = `${rounded(value)} ${unit}`;
  if (!target) return [name, figure, ""];
  const [bound, met] =
    "atLeast" in target
      ? [`at least ${target.atLeast}`, value >= target.atLeast]
      : [`at most ${target.atMost}`, value <= target.atMost];
  return [name, figure, `${bound}: ${met ? "met" : "MISSED"}`];
}

export function spread(name: string, values: readonly number[], unit: string): Row {
  const range = `${rounded(Math.min(...values))} to ${rounded(Math.max(...values))}`;
  return [name, `${rounded(median(values))} ${unit}`, range];
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((one, other) => one - other);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function rounded(value: number): string {
  return value < 100 ? value.toPrecision(3) : value.toFixed(0);
}
