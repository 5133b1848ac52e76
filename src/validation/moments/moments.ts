import type { Block } from "../../sets/block.js";
import { CASH, SMALLEST } from "../assets.js";
import { columnsOf, type Examiner, type ExpectedSet } from "../expected-set.js";
import { changeLaws } from "./changes.js";
import { correlation, drift, volatility, type Watched } from "./moment-trials.js";

/** Each of this many leading series is correlated with every other. Later equities are, with these and their neighbours. */
const LEADING = 12;

/** The drift and volatility of each of the economy's columns, and the correlations of the main ones. */
export function examineMoments(subject: ExpectedSet): Examiner {
  const { batches, times } = subject;
  const laws = changeLaws(subject);
  // A foreign index follows from the exchange rate and its local one.
  const atHome = [CASH, ...subject.model.equities.map(({ name }) => `${name}_index`)];
  const all = columnsOf(subject, "deflator", "index", "spot", "real-spot", "price-level", "level", "foreign-spot")
    .filter(({ name, kind, layer }) => layer === undefined && (kind !== "index" || atHome.includes(name)))
    .map((column): Watched => {
      const change = laws.of(column);
      const rows = Math.max(1, change.equity?.multiplier.rows ?? times.length - 1);
      const means = Float64Array.from({ length: rows }, (_, row) => laws.mean(change, row));
      return { column, change, rows, means, surprises: new Float64Array(0), underflows: false };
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
  return {
    add(block): void {
      for (const each of all) readSurprises(each, block);
      for (const { one, other, rows, sums } of products.values()) {
        for (let scenario = 0; scenario < block.scenarios; scenario++) {
          const start = scenario * times.length + 1;
          sums[batches.of(block.firstScenario + scenario)] +=
            sumProduct(one.surprises, other?.surprises, start, rows) / rows;
        }
      }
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

function readSurprises(watched: Watched, { columns, rowsPerScenario }: Block): void {
  const { column, means } = watched;
  const values = columns[column.name];
  if (watched.surprises.length !== values.length) watched.surprises = new Float64Array(values.length);
  const { surprises } = watched;
  const inLogs = column.term === undefined;
  for (let start = 0; start < values.length; start += rowsPerScenario) {
    for (let row = 0, at = start + 1; row < means.length; row++, at++) {
      if (inLogs && values[at] >= 0 && values[at] < SMALLEST) watched.underflows = true;
      surprises[at] = (inLogs ? Math.log(values[at] / values[at - 1]) : values[at] - values[at - 1]) - means[row];
    }
  }
}

function sumProduct(one: Float64Array, other: Float64Array | undefined, start: number, rows: number): number {
  let sum = 0;
  if (other) for (let at = start; at < start + rows; at++) sum += one[at] * other[at];
  else for (let at = start; at < start + rows; at++) sum += one[at];
  return sum;
}
