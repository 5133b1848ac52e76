import { InputError, under } from "../../base/errors.js";
import { percent } from "../../base/quantities.js";
import { inOrder } from "../../base/tables.js";
import type { Matrix } from "../../numerics/cholesky.js";
import { normalised, sum } from "../../numerics/sums.js";

/** `{from: {to: probability}}`, in decimals or in percent. A cell left out is 0. */
export type TransitionTable = Readonly<Record<string, Readonly<Record<string, number>>>>;

/** A year's rating transitions, checked. */
export interface TransitionMatrix {
  /** The grades in the order of the rows, without default. */
  readonly grades: readonly string[];
  /** A row and a column for each grade, and then for default. Every row sums to 1. */
  readonly oneYear: Matrix;
  /** What was changed on the way, for the user to see. */
  readonly notes: readonly string[];
}

const DEFAULT = /^(d|def|default|defaulted)$/i;
const NOT_RATED = /^(nr|n\.r\.|wr|not[ _-]?rated|withdrawn)$/i;
/** As much as a row of ten figures can be off when each is printed to 0.1%. */
const ROUNDING = 0.005;
const MAX_GRADES = 50;

/**
 * Checks a table of transitions. Default is the column `D`, and its row may be left out. A column `NR` is shared out
 * over the rest of its row in proportion, and rows that are off by rounding are rescaled.
 */
export function transitionMatrix(table: TransitionTable): TransitionMatrix {
  const grades = Object.keys(table).filter((name) => !DEFAULT.test(name) && !NOT_RATED.test(name));
  if (grades.length === 0 || grades.length > MAX_GRADES) {
    throw new InputError(`give rows for 1 to ${MAX_GRADES} grades, not ${grades.length}`);
  }
  const columns = [...new Set(Object.values(table).flatMap(Object.keys))];
  const states = [...grades, defaultColumn(columns, table)];
  const notRated = columns.filter((name) => NOT_RATED.test(name));
  const whole = sum(Object.values(table[grades[0]])) > 10 ? 100 : 1;
  const notes = notRated.map((name) => `The column ${name} was shared out over the rest of each row, in proportion.`);
  const rescaled: string[] = [];

  const rows = grades.map((grade) =>
    under([grade], () => {
      const total = checkedSum(table[grade], [...states, ...notRated], whole);
      if (Math.abs(total - 1) > 1e-9) rescaled.push(`${grade} (${percent(total, 10)})`);
      const cells = states.map((state) => table[grade][state] ?? 0);
      if (sum(cells) === 0) throw new InputError("the whole of this row is not rated. Give its transitions");
      return normalised(cells);
    }),
  );
  if (rescaled.length > 0) notes.push(`Rows off by rounding were rescaled to 100%: ${rescaled.join(", ")}.`);
  return { grades, oneYear: [...rows, states.map((_, j) => (j === grades.length ? 1 : 0))], notes };
}

/** Labels bare rows, whose last column is default. `grades` may name default last; without it they are 1, 2, 3... */
export function labelRows(rows: Matrix, grades?: readonly string[]): TransitionTable {
  const width = rows[0]?.length ?? 0;
  const ragged = rows.findIndex((row) => row.length !== width);
  if (ragged >= 0) throw new InputError(`has ${rows[ragged].length} figures, but the first row has ${width}`, [ragged]);
  if (width < 2 || (rows.length !== width && rows.length !== width - 1)) {
    throw new InputError(
      `has ${rows.length} rows of ${width} figures. Give a row for each grade, with a column for each and then default`,
    );
  }
  if (grades && grades.length !== width && grades.length !== width - 1) {
    throw new InputError(`has columns for ${width - 1} grades and default, but grades has ${grades.length} names`);
  }
  const states = [...rows[0].slice(1).map((_, index) => grades?.[index] ?? String(index + 1)), "D"];
  if (new Set(states).size < width) throw new InputError("grades must name each grade once, and default last");
  const labelled = (row: readonly number[]): Record<string, number> =>
    Object.fromEntries(row.map((cell, j) => [states[j], cell]));
  return inOrder(rows.map((row, i) => [states[i], labelled(row)]));
}

function defaultColumn(columns: readonly string[], table: TransitionTable): string {
  const named = columns.filter((name) => DEFAULT.test(name));
  if (named.length !== 1) throw new InputError(`has ${named.length || "no"} columns for default. Give one, named D`);
  for (const [from, row] of Object.entries(table).filter(([name]) => DEFAULT.test(name))) {
    const cured = Object.keys(row).find((to) => to !== named[0] && row[to] !== 0);
    if (cured !== undefined) throw new InputError("must be 0: default is for good", [from, cured]);
  }
  return named[0];
}

/** A row's sum, as a fraction of `whole`. */
function checkedSum(row: Readonly<Record<string, number>>, known: readonly string[], whole: number): number {
  for (const [to, cell] of Object.entries(row)) {
    if (!known.includes(to)) throw new InputError(`there is no row for ${to}. Add one, or mend the name`, [to]);
    if (!(cell >= 0)) throw new InputError(`a probability must be 0 or more, not ${cell}`, [to]);
  }
  const total = sum(Object.values(row)) / whole;
  if (Math.abs(total - 1) <= ROUNDING) return total;
  throw new InputError(
    `the row sums to ${percent(total, 10)}, too far from 100% to be rounding. Mend it, or put what is missing under NR`,
  );
}
