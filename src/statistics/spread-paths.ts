import type { Column } from "../base/columns.js";
import type { Config } from "../config/load.js";
import { blocksOf } from "../engine/stream.js";
import { SPREAD_HISTORY, type SpreadFigures, type SpreadHistory } from "../layers/bonds/market-history.js";
import { createDistribution, type Figures, FOR_TABLES } from "./distribution.js";

/** Paths like history's own. This many give its rank to a point or so near the ends. */
export const LIKE_HISTORY = { scenarios: 1000, years: 30, stepsPerYear: 12 } as const;

/** A spread, and the index that it is most like. */
export interface Pairing {
  readonly column: Column;
  readonly history: SpreadHistory;
}

export interface AmongPaths extends Pairing {
  /** Each figure across the paths, less history's. So `shareNegative` is the share of paths below history. */
  readonly gaps: Readonly<Record<keyof SpreadFigures, Figures>>;
}

/**
 * Where history falls among a model's paths. A worst spread depends on how long and how often one looks, so the paths
 * are simulated afresh, in the real world and with no stress, whatever the config's own shape.
 */
export async function historyAmongPaths(
  config: Config,
  pairings: readonly Pairing[],
  signal?: AbortSignal,
): Promise<AmongPaths[]> {
  if (pairings.length === 0) return [];
  const tallies = pairings.map((pairing) => {
    const [worst, deviation, correlation] = [0, 1, 2].map(() => createDistribution(FOR_TABLES, 0));
    return { ...pairing, equity: equityOf(config, pairing.column), gaps: { worst, deviation, correlation } };
  });
  const wanted = tallies.flatMap(({ column, equity }) => [column.name, equity]);
  for await (const block of blocksOf(likeHistory(config, wanted), { threads: 1, signal })) {
    const rows = block.rowsPerScenario;
    const path = (name: string, at: number): Float64Array => block.columns[name].subarray(at * rows, (at + 1) * rows);
    for (const { column, history, equity, gaps } of tallies) {
      const found = Array.from({ length: block.scenarios }, (_, at) =>
        pathFigures(path(column.name, at), equity === undefined ? undefined : path(equity, at)),
      );
      for (const key of ["worst", "deviation", "correlation"] as const) {
        gaps[key].add(Float64Array.from(found, (figures) => figures[key] - history[key]));
      }
    }
  }
  return tallies.map(({ column, history, gaps: { worst, deviation, correlation } }) => ({
    column,
    history,
    gaps: { worst: worst.figures(), deviation: deviation.figures(), correlation: correlation.figures() },
  }));
}

/** For each layer and each index, the spread of that grade whose term is nearest. */
export function pairWithHistory(columns: readonly Column[]): Pairing[] {
  const spreads = columns.filter(({ kind }) => kind === "spread");
  return [...new Set(spreads.map(({ layer }) => layer))].flatMap((layer) =>
    SPREAD_HISTORY.flatMap((history) => {
      const place = ({ grade = "" }: Column): number => history.grades.indexOf(grade.toUpperCase());
      const distance = ({ term = 0 }: Column): number => Math.abs(term - history.term);
      return spreads
        .filter((column) => column.layer === layer && place(column) >= 0)
        .sort((one, other) => place(one) - place(other) || distance(one) - distance(other))
        .slice(0, 1)
        .map((column) => ({ column, history }));
    }),
  );
}

function likeHistory(config: Config, wanted: readonly (string | undefined)[]): Config {
  const written = config.columns.all.filter(({ name }) => ["scenario", "step", "time", ...wanted].includes(name));
  const output = { every: 1, precision: "float64" } as const;
  const plain = { measure: "real-world", antithetic: false, stress: undefined, spreadMultiple: 1, output } as const;
  return {
    ...config,
    settings: { ...config.settings, ...LIKE_HISTORY, ...plain, pick: undefined },
    layers: new Map([...config.layers].filter(([name]) => written.some(({ layer }) => layer === name))),
    columns: { ...config.columns, written },
  };
}

/** The index of the equity that drives a column's layer. */
function equityOf({ layers, settings }: Config, { layer = "" }: Column): string | undefined {
  const own = new Map(Object.entries(layers.get(layer)?.settings ?? {})).get("equity");
  const name =
    own ??
    settings.creditCycle?.equity ??
    Object.entries(settings.equities ?? {}).find(([, { currency }]) => !currency)?.[0];
  return name === undefined ? undefined : `${name}_index`;
}

function pathFigures(spread: Float64Array, equity?: Float64Array): SpreadFigures {
  const [yearly, monthly] = [changes(spread, 12), changes(spread, 1)];
  const returns = new Float64Array(monthly.length).fill(Number.NaN);
  for (let at = 0; equity && at < returns.length; at++) returns[at] = Math.log(equity[at + 1] / equity[at]);
  let worst = spread[0];
  for (let at = 1; at < spread.length; at++) worst = Math.max(worst, spread[at]);
  return {
    worst,
    deviation: Math.sqrt(covariance(yearly, yearly)),
    correlation: covariance(monthly, returns) / Math.sqrt(covariance(monthly, monthly) * covariance(returns, returns)),
  };
}

function changes(values: Float64Array, months: number): Float64Array {
  const found = values.slice(months);
  for (let at = 0; at < found.length; at++) found[at] -= values[at];
  return found;
}

function covariance(one: Float64Array, other: Float64Array): number {
  let [ones, others, products] = [0, 0, 0];
  for (let at = 0; at < one.length; at++) {
    // From the first values, so that what never moves gives 0 exactly.
    const x = one[at] - one[0];
    const y = other[at] - other[0];
    ones += x;
    others += y;
    products += x * y;
  }
  return (products - (ones * others) / one.length) / (one.length - 1);
}
