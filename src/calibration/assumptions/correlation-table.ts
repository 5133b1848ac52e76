import { InputError } from "../../base/errors.js";
import type { DecimalMark } from "../../base/notation.js";
import { isNumber, notationOf, readFigure, toDecimal } from "../../inputs/cells/numbers.js";
import { type Cell, cellAt, type Grid, type Row, widthOf } from "../../inputs/files/grid.js";
import { NoTable } from "../../inputs/tables/select.js";
import { labelKey, suggestLabel } from "./labels.js";

export interface CorrelationTable {
  /** By the classes' places in the table of returns. Undefined where the file has none that can be used. */
  readonly matrix: readonly (readonly (number | undefined)[])[];
  readonly understood: string;
}

/** Where each class has its row and its column. A triangle with no diagonal lacks one of each. */
interface Sides {
  readonly rows: readonly (Row | undefined)[];
  readonly columns: readonly (number | undefined)[];
  /** The text that may have been meant for a label. */
  readonly written: readonly string[];
  readonly headed: boolean;
}

/** Two entries for a pair that differ by no more than this differ by rounding. */
const ROUNDING = 0.0011;
const MOST_NAMED = 8;

/**
 * A matrix, whole or either triangle, whose rows and columns are found by their labels.
 * @param needed the labels of the classes to be fitted. The others' entries may be missing or wrong.
 */
export function readCorrelationTable(
  grid: Grid,
  labels: readonly string[],
  needed: ReadonlySet<string>,
  mark?: DecimalMark,
): CorrelationTable {
  const { place } = grid;
  const { rows, columns, written, headed } = findSides(grid, labels);
  const absent = labels.filter((label, at) => needed.has(label) && !rows[at] && columns[at] === undefined);
  const strangers = written.filter((text) => !labels.some((label) => labelKey(label) === labelKey(text)));
  const advice = (label: string): string =>
    strangers.length > 0 ? suggestLabel(label, strangers) : "Add it, or leave it out of --assets";
  refuseAny(absent.map((label) => `${place} has no row or column "${label}". ${advice(label)}`));

  const notation = notationOf(grid, mark);
  const isNeeded = (i: number, j: number): boolean => needed.has(labels[i]) && needed.has(labels[j]);
  const where = (i: number, j: number): string => `${place}, row ${rows[i]?.line}, "${labels[i]}" with "${labels[j]}"`;
  const figures = rows.map((row, i) =>
    columns.map((column, j) => {
      const cell = row && column !== undefined ? cellAt(row, column) : "";
      return isNeeded(i, j) || isNumber(cell) ? readFigure(cell, notation, "small", () => where(i, j)) : undefined;
    }),
  );
  const bare = figures.flat().flatMap((figure) => (figure && !figure.unit && figure.value !== 0 ? figure.value : []));
  const inPercent = bare.filter((value) => Math.abs(value) > 1).length > bare.length / 2;
  const given = figures.map((row) =>
    row.map((figure) => figure && toDecimal(figure.value, figure.unit ?? (inPercent ? "percent" : "decimal"))),
  );
  // A spreadsheet may fill the empty triangle with zeros.
  const isBlank = (above: boolean): boolean =>
    given.every((row, i) =>
      row.every((value, j) => i === j || !value || (rows[i]?.line ?? 0) < (rows[j]?.line ?? 0) !== above),
    );
  const isTriangle = isBlank(true) || isBlank(false);

  const problems: string[] = [];
  const entry = (i: number, j: number): number | undefined => {
    const [one, other] = [given[i][j], given[j][i]];
    const value = one === undefined || (isTriangle && one === 0) ? (other ?? one) : one;
    const fail = (problem: string): undefined => void (isNeeded(i, j) && i >= j && problems.push(problem));
    const at = value === one ? where(i, j) : where(j, i);
    if (i === j) {
      if (value === undefined || Math.abs(value - 1) <= ROUNDING) return 1;
      return fail(`${at} is ${value}, and must be 1. Give correlations, not covariances, each under its own label`);
    }
    if (value === undefined) return fail(`${place} has no correlation of "${labels[i]}" with "${labels[j]}". Give one`);
    if (Math.abs(value) > 1) return fail(`${at} is ${value}, and must be from -1 to 1. Mend it`);
    if (isTriangle || one === undefined || other === undefined) return value;
    if (Math.abs(one - other) <= ROUNDING) return (one + other) / 2;
    return fail(`${at} is ${one}, but row ${rows[j]?.line} has ${other} for the same pair. Make them agree`);
  };
  const matrix = labels.map((_, i) => labels.map((_, j) => entry(i, j)));
  refuseAny(problems);
  const percent = inPercent || figures.flat().some((figure) => figure?.unit);
  const understood =
    `${place}: ${isTriangle ? "a triangle" : "a matrix"} of correlations in ${percent ? "percent" : "decimals"}` +
    (headed ? "" : ", with its columns in the order of its rows");
  return { matrix, understood };
}

function findSides({ place, rows }: Grid, labels: readonly string[]): Sides {
  const keys = labels.map(labelKey);
  const known = new Set(keys);
  const matches = (cells: readonly Cell[]): number => cells.filter((cell) => known.has(labelKey(cell))).length;
  const most = <T>(all: readonly T[], score: (each: T) => number): T =>
    all.reduce((best, each) => (score(each) > score(best) ? each : best));
  const withFigures = rows.filter((row) => row.cells.some(isNumber));
  const sides = Array.from({ length: widthOf(rows) }, (_, at) => withFigures.map((row) => cellAt(row, at)));
  if (!sides.some((side) => matches(side) > 0)) {
    const fix = `Label its rows and columns as the returns are, such as "${labels[0]}"`;
    throw new NoTable(`${place} has no row of correlations for any of the classes. ${fix}`, ["correlations"]);
  }
  const labelAt = sides.indexOf(most(sides, matches));
  const across = (row: Row): Cell[] => row.cells.map((cell, at) => (at === labelAt ? "" : cell));
  const header = most(rows, (row) => (across(row).some(isNumber) ? 0 : matches(across(row))));
  const headed = matches(across(header)) > 0;
  // A sheet may have the table of returns above the matrix.
  const below = headed ? rows.filter(({ line }) => line > header.line) : [];
  const body = (below.some((row) => withFigures.includes(row)) ? below : withFigures).filter(
    (row) => cellAt(row, labelAt) !== "" && (headed || !isCount(row.cells.slice(labelAt + 1))),
  );
  const down = body.map((row) => cellAt(row, labelAt));
  const placeOf = (cells: readonly Cell[], at: number, what: string): number | undefined => {
    const found = cells.flatMap((cell, index) => (labelKey(cell) === keys[at] ? index : []));
    refuseAny(found.length > 1 ? [`${place} has ${found.length} ${what} for "${labels[at]}". Keep one`] : []);
    return found[0];
  };
  const places = labels.map((_, at) => placeOf(down, at, "rows"));
  const first = headed ? 0 : firstColumn(body, labelAt, place);
  return {
    rows: places.map((at) => (at === undefined ? undefined : body[at])),
    columns: places.map((row, at) => {
      if (headed) return placeOf(across(header), at, "columns");
      return row === undefined ? undefined : first + row;
    }),
    written: [...new Set([...down, ...(headed ? across(header) : [])].map(String))].filter((text) => text !== ""),
    headed,
  };
}

/** Columns with no labels are in the order of the rows, if a diagonal of ones bears that out. */
function firstColumn(rows: readonly Row[], labelAt: number, place: string): number {
  const isOne = (cell: Cell): boolean => /^1(00)?([.,]0*)?(e0)? ?%?$/.test(String(cell));
  const first = rows[0].cells.findIndex(
    (_, at) => at > labelAt && rows.every((row, down) => isOne(cellAt(row, at + down))),
  );
  if (first >= 0) return first;
  const fix = "Head each column of correlations with its class's label";
  throw new NoTable(`${place} has neither the classes as headings, nor a diagonal of ones. ${fix}`, ["correlations"]);
}

/** Headings that number the columns. */
function isCount(cells: readonly Cell[]): boolean {
  const numbers = cells.filter(isNumber);
  return numbers.length > 1 && numbers.every((cell, at) => Number(cell) === at + 1);
}

function refuseAny(problems: readonly string[]): void {
  if (problems.length === 0) return;
  const more = problems.length > MOST_NAMED ? [`and ${problems.length - MOST_NAMED} more`] : [];
  throw new InputError([...problems.slice(0, MOST_NAMED), ...more].join("\n"), ["correlations"]);
}
