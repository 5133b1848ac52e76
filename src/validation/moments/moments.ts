import type { Vector } from "../../numerics/workspace.js";
import type { Block } from "../../sets/block.js";
import { CASH, SMALLEST } from "../assets.js";
import { addMeans, type Examiner } from "../examiner.js";
import { columnsOf, type ExpectedSet } from "../expected-set.js";
import { changeLaws } from "./changes.js";
import { correlation, drift, volatility, type Watched } from "./moment-trials.js";

/** Each of this many leading series is correlated with every other. Later equities are, with these and their neighbours. */
const LEADING = 12;

/** The drift and volatility of each of the economy's columns, and the correlations of the main ones. */
export function examineMoments(subject: ExpectedSet): Examiner {
  const { batches, times, panel } = subject;
  const laws = changeLaws(subject);
  // A foreign index follows from the exchange rate and its local one.
  const atHome = [CASH, ...subject.model.equities.map(({ name }) => `${name}_index`)];
  const all = columnsOf(subject, "deflator", "index", "spot", "real-spot", "price-level", "level", "foreign-spot")
    .filter(({ name, kind, layer }) => layer === undefined && (kind !== "index" || atHome.includes(name)))
    .map((column): Watched => {
      const change = laws.of(column);
      const rows = Math.max(1, change.equity?.multiplier.rows ?? times.length - 1);
      const means = Float64Array.from({ length: rows }, (_, row) => laws.mean(change, row));
      return { column, change, rows, means, surprises: panel.vector(), underflows: false };
    });
  const products = new Map<string, { one: Watched; other?: Watched; rows: number; sums: Float64Array }>();
  /** The mean over rows of one's surprise, or of its product with another's, summed in each batch. */
  function sumsOf(rows: number, one: Watched, other?: Watched): Float64Array {
    const key = `${rows} ${one.column.name} ${other?.column.name}`;
    const product = products.get(key) ?? { one, other, rows, sums: batches.sums() };
    products.set(key, product);
    return product.sums;
  }
  const tools = { subject, laws, sumsOf };
  const moving = all.filter(
    (each) => laws.covariance(each.change, each.change, each.rows) > (1e3 * subject.rounding) ** 2,
  );
  const trials = [
    ...all.filter(({ change }) => !change.equity).map((each) => drift(tools, each)),
    ...all.map((each) => volatility(tools, each)),
    ...pairsOf(moving).map(([one, other]) => correlation(tools, one, other)),
  ];
  const logs = panel.vector();
  const readers = all.map((each) => surpriseReader(subject, each, logs));
  return {
    add(block): void {
      for (const read of readers) read(block);
      for (const { one, other, rows, sums } of products.values())
        addMeans(subject, block, sums, [one.surprises, other?.surprises], rows);
    },
    findings: () => trials.map((trial) => trial()),
  };
}

/** The shortest and longest of each curve's yields stand for the rest, which the curve's shape ties to them. */
function pairsOf(moving: readonly Watched[]): [Watched, Watched][] {
  const main = moving.filter(({ column: { kind, term } }) => {
    const terms = moving.flatMap(({ column }) => (column.kind === kind ? (column.term ?? []) : []));
    return term === undefined || term === Math.min(...terms) || term === Math.max(...terms);
  });
  return main.flatMap((one, at) =>
    main.slice(at + 1, at < LEADING ? undefined : at + 2).map((other): [Watched, Watched] => [one, other]),
  );
}

/** @param logs a vector that it may overwrite. */
function surpriseReader({ panel, vectors }: ExpectedSet, watched: Watched, logs: Vector): (block: Block) => void {
  const { column, means, surprises } = watched;
  const [values, before] = [vectors[column.name], panel.lagged(vectors[column.name])];
  const inLogs = column.term === undefined;
  // surprise = the change in a yield, or in the log of anything else, less its mean
  const lessMeans = panel.combination(
    inLogs
      ? [[1, logs]]
      : [
          [1, values],
          [-1, before],
        ],
    [0, ...means.map((mean) => -mean)],
  );
  return ({ scenarios, rowsPerScenario }) => {
    if (inLogs) {
      panel.divide(logs, values, before);
      panel.log(logs, logs);
    }
    lessMeans(surprises);
    if (!inLogs || panel.isBetween(values, SMALLEST, Infinity)) return;
    for (let at = 0; at < scenarios * rowsPerScenario; at++) {
      const row = at % rowsPerScenario;
      if (row > 0 && row <= means.length && values[at] >= 0 && values[at] < SMALLEST) watched.underflows = true;
    }
  };
}
