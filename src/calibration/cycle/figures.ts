/** The months of a grade's history, counted from the first month of any grade's. */
export interface Calendar {
  /** The months from one spread to the next. */
  readonly step: number;
  /** Those that end with a spread. */
  readonly months: Int32Array;
  /** Of those, the ones that also have a spread a period before, and a year before. */
  readonly periods: Int32Array;
  readonly years: Int32Array;
  /** Of the periods, those for which the equity's return is known. */
  readonly withEquity: Int32Array;
}

export interface Figure {
  readonly name: string;
  readonly unit: "spread" | "share" | "number";
  /** Whether it is compared in logs, so that a miss is a proportion. */
  readonly inLogs: boolean;
  /** How far a model this simple may be expected to miss it, however long the history. */
  readonly allowance: number;
}

/** What a grade's history is summed up by, in the order of `figuresOf`. */
export const FIGURES: readonly Figure[] = [
  { name: "typical spread", unit: "spread", inLogs: true, allowance: 0.02 },
  { name: "worst spread", unit: "spread", inLogs: true, allowance: 0.1 },
  { name: "deviation of log spread", unit: "share", inLogs: true, allowance: 0.1 },
  { name: "deviation of 12-month changes", unit: "spread", inLogs: true, allowance: 0.1 },
  { name: "mean move in a period", unit: "share", inLogs: true, allowance: 0.1 },
  { name: "correlation with equities", unit: "number", inLogs: false, allowance: 0.05 },
  { name: "correlation in usual times", unit: "number", inLogs: false, allowance: 0.05 },
  { name: "widening per fall in a crash", unit: "number", inLogs: false, allowance: 0.2 },
];

/**
 * The figures of one history, observed or simulated, each in logs if it is compared so.
 *
 * @param spreads by month.
 * @param returns the equity's log return in each of the calendar's periods `withEquity`, less their mean.
 */
export function figuresOf(calendar: Calendar, spreads: Float64Array, returns: Float64Array): number[] {
  const { step, months, periods, years, withEquity } = calendar;
  const logs = new Float64Array(spreads.length);
  let [worst, levels, levelSquares] = [0, 0, 0];
  for (let at = 0; at < months.length; at++) {
    const log = Math.log(spreads[months[at]]);
    logs[months[at]] = log;
    worst = Math.max(worst, spreads[months[at]]);
    levels += log;
    levelSquares += log * log;
  }
  let [yearly, yearlySquares, moves] = [0, 0, 0];
  for (let at = 0; at < years.length; at++) {
    const change = spreads[years[at]] - spreads[years[at] - 12];
    yearly += change;
    yearlySquares += change * change;
  }
  for (let at = 0; at < periods.length; at++) moves += Math.abs(logs[periods[at]] - logs[periods[at] - step]);

  let [changes, changeSquares, products, returnSquares] = [0, 0, 0, 0];
  let [signed, sizes, widenings, falls] = [0, 0, 0, 0];
  for (let at = 0; at < withEquity.length; at++) {
    const month = withEquity[at];
    const change = spreads[month] - spreads[month - step];
    const move = logs[month] - logs[month - step];
    const equity = returns[at];
    changes += change;
    changeSquares += change * change;
    products += change * equity;
    returnSquares += equity * equity;
    // Σ sign(r)·move / Σ |move| is the correlation of normal variables, and a crash barely moves it.
    signed += Math.sign(equity) * move;
    sizes += Math.abs(move);
    // Σ w·move / Σ w·fall, with w = fall³, is ruled by the few largest falls.
    const fall = (Math.abs(equity) - equity) / 2;
    widenings += fall * fall * fall * move;
    falls += fall * fall * fall * fall;
  }
  const logDeviation = (sum: number, squares: number, count: number): number =>
    Math.log(squares / count - (sum / count) ** 2) / 2;
  return [
    levels / months.length,
    Math.log(worst),
    logDeviation(levels, levelSquares, months.length),
    logDeviation(yearly, yearlySquares, years.length),
    Math.log(moves / periods.length),
    products / Math.sqrt((changeSquares - changes ** 2 / withEquity.length) * returnSquares),
    signed / sizes,
    widenings / falls,
  ];
}

export function lessMean(values: Float64Array): Float64Array {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  return values.map((value) => value - mean);
}
