import { InputError } from "../base/errors.js";
import { percent } from "../base/quantities.js";
import { labelRows, type TransitionTable, transitionMatrix } from "../credit/ratings/transition-matrix.js";
import { sum } from "../numerics/sums.js";
import { gradeIn, rankOf } from "./cells/grades.js";
import { notationOf, readFigure, toDecimal } from "./cells/numbers.js";
import { chooseBook, readFromSheet } from "./choose.js";
import type { FileTable, MatrixRequest } from "./file-schemas.js";
import { type Book, type Grid, quoted } from "./files/grid.js";
import { NoTable } from "./keyed-table.js";
import { type NumberBlock, numberBlocks } from "./number-blocks.js";

interface Labelled {
  readonly from?: readonly string[];
  readonly to?: readonly string[];
  readonly rows: readonly (readonly number[])[];
}

/** `{from: {to: probability}}` in decimals, from a matrix with or without labels, lying either way. */
export function readMatrix(books: readonly Book[], request: MatrixRequest): Promise<FileTable> {
  const read = (grid: Grid): FileTable => matrixOf(grid, request);
  return readFromSheet(chooseBook(books, request.member), request, read, ({ inline }) => inline);
}

function matrixOf(grid: Grid, request: MatrixRequest): FileTable {
  const { place } = grid;
  const blocks = numberBlocks(grid);
  const found = blocks.filter(isMatrix).map((block) => ({ block, ...inFractions(block, grid, request) }));
  const likely = found.length > 1 ? found.filter(({ matrix }) => matrix.rows[0][0] > 0.2) : found;
  if (likely.length === 0) {
    throw new NoTable(
      `${place} has no transition matrix. It needs a row for each grade, with a column for each and then default`,
      ["file"],
    );
  }
  if (likely.length > 1) {
    const lines = likely.map(({ block }) => block.rows[0].line).join(" and ");
    throw new InputError(`${place} has matrices at rows ${lines}. Save the one-year matrix on its own`, ["file"]);
  }
  const [{ matrix, unit }] = likely;
  const turned = turn(matrix);
  const byColumns = misfit(turned) < 0.005 && misfit(turned) < misfit(matrix) / 2;
  const inline = tableOf(withRemainder(byColumns ? turned : matrix, request, place), request, place);
  const grades = checkedGrades(inline, place).join(", ");
  const remainder = request.remainder ? `, what each row lacks taken as ${request.remainder}` : "";
  return {
    inline,
    understood: `${place}: transitions from ${grades}, ${unit}, a ${byColumns ? "column" : "row"} for each${remainder}`,
    warnings: [],
  };
}

/** Square, but for default and not rated. */
function isMatrix({ rows }: NumberBlock): boolean {
  return rows[0].cells.length >= 2 && Math.abs(rows.length - rows[0].cells.length) <= 2;
}

function inFractions(block: NumberBlock, grid: Grid, request: MatrixRequest): { matrix: Labelled; unit: string } {
  const notation = notationOf(grid, request.decimalMark);
  for (const { line, cells } of block.rows) {
    const failed = cells.find((cell) => String(cell).startsWith("#"));
    if (failed)
      throw new InputError(`${grid.place}, row ${line}: ${quoted(failed)} is not a number. Mend it`, ["file"]);
  }
  // Agencies print no transitions as a blank or a dash. The row's sum shows whether that is what was meant.
  const figures = block.rows.map(({ line, cells }) =>
    cells.map((cell) => readFigure(cell, notation, "small", () => `${grid.place}, row ${line}`) ?? { value: 0 }),
  );
  const bare = figures.flat().some(({ value, unit }) => !unit && value > 1.5) ? "percent" : "decimal";
  const rows = figures.map((row) => row.map(({ value, unit }) => toDecimal(value, unit ?? bare)));
  const unit = bare === "percent" || figures[0][0].unit ? "in percent" : "in decimals";
  return { matrix: { from: block.labels?.map(gradeIn), to: block.headings?.map(gradeIn), rows }, unit };
}

function turn({ from, to, rows }: Labelled): Labelled {
  return { from: to, to: from, rows: rows[0].map((_, column) => rows.map((row) => row[column])) };
}

function misfit({ rows }: Labelled): number {
  return Math.max(...rows.map((row) => Math.abs(sum(row) - 1)));
}

/** Agencies' tables lose both their last columns, and no sum can tell defaults from withdrawn ratings. */
function withRemainder(matrix: Labelled, { remainder }: MatrixRequest, place: string): Labelled {
  const { from, to, rows } = matrix;
  const lacking = rows.map((row) => Math.max(0, Number((1 - sum(row)).toFixed(12))));
  const noDefault = rows.length === rows[0].length && rows[rows.length - 1][rows.length - 1] < 1;
  if (!remainder) {
    if (!noDefault || Math.max(...lacking) === 0) return matrix;
    throw new InputError(
      `${place} has no column for default, and its rows lack up to ${percent(Math.max(...lacking), 4)} of 100%. Add the ` +
        "columns D and NR from its source. Or set remainder to default, which overstates defaults if ratings were " +
        "also withdrawn, or to not-rated, which leaves no defaults",
      ["remainder"],
    );
  }
  const names = to ?? from ?? rows[0].map((_, at) => String(at + 1));
  const added = remainder === "default" ? ["D"] : noDefault ? ["D", "NR"] : ["NR"];
  return {
    from,
    to: [...names, ...added],
    rows: rows.map((row, at) => [...row, ...added.slice(1).map(() => 0), lacking[at]]),
  };
}

function tableOf({ from, to, rows }: Labelled, { grades }: MatrixRequest, place: string): TransitionTable {
  const numbered = (to ?? from)?.every((name) => /^\d+$/.test(name)) ?? true;
  if (grades || numbered || !to) {
    if (grades && !numbered && grades.some((name, at) => name !== (from ?? to)?.[at])) {
      throw new InputError(`${place} names its own grades. Remove grades`, ["grades"]);
    }
    if (numbered || !to) return inFile(place, () => labelRows(rows, grades ?? from ?? to));
  }
  const plain = (name: string): string => to.find((each) => each.toLowerCase() === name.toLowerCase()) ?? name;
  const names = from?.map(plain) ?? to.slice(0, rows.length);
  const twice = [names, to].flatMap((list) => list.filter((name, at) => name === "" || list.indexOf(name) < at));
  if (twice.length > 0 || names.length < rows.length) {
    throw new InputError(
      `${place}: each row and each column needs a grade of its own${twice[0] ? `, but ${twice[0]} comes twice` : ""}`,
      ["file"],
    );
  }
  const labelled = (row: readonly number[]): Record<string, number> =>
    Object.fromEntries(row.map((cell, at) => [to[at], cell]));
  const entries = rows.map((row, at) => [names[at], labelled(row)] as const);
  // A matrix's rows run from best to worst, which a sort by name has undone.
  const ranked = names.every((name) => rankOf(name) !== undefined);
  return Object.fromEntries(
    ranked ? entries.sort(([one], [other]) => (rankOf(one) ?? 0) - (rankOf(other) ?? 0)) : entries,
  );
}

function checkedGrades(table: TransitionTable, place: string): readonly string[] {
  return inFile(place, () => transitionMatrix(table).grades);
}

/** Places a fault of the matrix in its file, as the config has no key for it. */
function inFile<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      `${place}${error.key.length > 0 ? `, from ${error.key.join(" to ")}` : ""}: ${error.message}`,
      ["file"],
    );
  }
}
