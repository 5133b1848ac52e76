import { InputError } from "../../base/errors.js";
import { someOf } from "../../base/format.js";
import { percent } from "../../base/quantities.js";
import { inOrder } from "../../base/tables.js";
import { labelRows, type TransitionTable, transitionMatrix } from "../../credit/ratings/transition-matrix.js";
import { sum } from "../../numerics/sums.js";
import { gradeIn, rankOf } from "../cells/grades.js";
import { type Notation, notationOf, readFigure, toDecimal } from "../cells/numbers.js";
import { chooseBook, readFromSheet } from "../choose.js";
import type { FileTable, MatrixRequest } from "../file-schemas.js";
import { type Book, type Cell, filledCells, type Grid, quoted } from "../files/grid.js";
import { pivoted } from "../tables/pivot.js";
import { NoTable } from "../tables/select.js";
import { keeping, unusedText } from "../tables/unused.js";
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

function matrixOf(given: Grid, request: MatrixRequest): FileTable {
  const { grid, others } = pivoted(
    given,
    /^(from|initial|start)([ _]?(rating|grade|state))?$|^rating[ _]from$/i,
    /^(to|final|end)([ _]?(rating|grade|state))?$|^rating[ _]to$/i,
  );
  const { place } = grid;
  const notation = notationOf(grid, request.decimalMark);
  const found = numberBlocks(grid)
    .filter(isMatrix)
    .map((block) => ({ block, ...inFractions(block, grid, notation) }));
  const likely =
    found.length > 1 ? found.filter(({ matrix }) => matrix.rows[0][0] > 0.2 || misfit(matrix) < 0.005) : found;
  if (likely.length === 0) {
    throw new NoTable(
      `${place} has no transition matrix. It needs a row for each grade, with a column for each and then default`,
      ["file"],
    );
  }
  const yearly = likely.length > 1 ? likely.filter(({ block }) => horizonOf(block)?.years === 1) : likely;
  if (yearly.length !== 1) {
    const ranges = someOf(
      likely.map(
        ({ block }) => `${Math.max(1, block.rows[0].line - (block.headings ? 1 : 0))}:${block.rows.at(-1)?.line}`,
      ),
    );
    throw new InputError(
      `${place} has ${likely.length} matrices. Set range to the rows of the one for a year: ${ranges}`,
      ["range"],
    );
  }
  const [{ block, matrix, unit }] = yearly;
  const horizon = horizonOf(block) ?? horizonIn(place);
  if (horizon && horizon.years !== 1 && !request.horizon) {
    const fix = "Give the one-year matrix, or set horizon to 1 if this is it";
    throw new InputError(`${place} seems to hold ${horizon.words} transitions. ${fix}`, ["horizon"]);
  }
  const turned = turn(matrix);
  const byColumns = misfit(turned) < 0.005 && misfit(turned) < misfit(matrix) / 2;
  const inline = tableOf(withRemainder(byColumns ? turned : matrix, request, place), request, place);
  const heading =
    block.headings && grid.rows.findLast((row) => row.line < block.rows[0].line && filledCells(row).length > 1);
  const unused = unusedText(keeping(grid, [...block.rows, ...(heading ? [heading] : [])]).unused, [
    ...block.totals,
    ...others,
  ]);
  const grades = checkedGrades(inline, place).join(", ");
  const remainder = request.remainder ? `, what each row lacks taken as ${request.remainder}` : "";
  return {
    inline,
    understood: `${place}: transitions from ${grades}, ${unit}, a ${byColumns ? "column" : "row"} for each${remainder}${unused}`,
    warnings: [],
  };
}

const COUNTS = "one two three four five six seven eight nine ten".split(" ");

/** The horizon that the nearest title to name one names. */
function horizonOf({ titles }: NumberBlock): Horizon | undefined {
  return titles.map(horizonIn).findLast(Boolean);
}

interface Horizon {
  readonly years: number;
  readonly words: string;
}

/** `Ten-year average of one-year rates` is for one year. */
function horizonIn(title: string): Horizon | undefined {
  const spans = new RegExp(
    `(?<![a-z\\d.])(\\d\\d?|${COUNTS.join("|")}|fifteen|twenty)[ _-]?(years?|yrs?|y|months?)(?![a-z])|annual|yearly|quarterly|monthly|multi-?year`,
    "gi",
  );
  const named = [
    ...title
      .replace(/semi-?annual|half-?yearly/gi, "6-month")
      .replace(/horizon\D{0,12}(\d\d?)$/i, "$1-year")
      .matchAll(spans),
  ].map(([words, count, unit]) => {
    if (count === undefined) return { words, years: /^(annual|yearly)/i.test(words) ? 1 : Number.NaN };
    return { words, years: (Number(count) || COUNTS.indexOf(count.toLowerCase()) + 1) / (/^m/i.test(unit) ? 12 : 1) };
  });
  const counted = named.filter(({ words }) => !/ly$|annual/i.test(words));
  return counted.find(({ years }) => years === 1) ?? counted[0] ?? named[0];
}

/** Square, but for default and not rated. */
function isMatrix({ rows }: NumberBlock): boolean {
  return rows[0].cells.length >= 2 && Math.abs(rows.length - rows[0].cells.length) <= 2;
}

function inFractions(block: NumberBlock, grid: Grid, notation: Notation): { matrix: Labelled; unit: string } {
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
  return { matrix: { from: block.labels?.map(stateIn), to: block.headings?.map(stateIn), rows }, unit };
}

/** Each agency has its own words for withdrawn ratings and for default. */
function stateIn(label: Cell): string {
  const name = gradeIn(label).replace(/^CCC to C$/i, "CCC/C");
  return /^(wd|withdrawals?|unrated)$/i.test(name) ? "NR" : /^(defaults|sd\/d|d\/sd|rd\/d)$/i.test(name) ? "D" : name;
}

function turn({ from, to, rows }: Labelled): Labelled {
  return { from: to, to: from, rows: rows[0].map((_, column) => rows.map((row) => row[column])) };
}

function misfit({ rows }: Labelled): number {
  return Math.max(...rows.map((row) => Math.abs(sum(row) - 1)));
}

/** Agencies' tables lose both their last columns, and no sum can tell defaults from withdrawn ratings. */
function withRemainder(matrix: Labelled, { remainder, grades }: MatrixRequest, place: string): Labelled {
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
  const own =
    (from?.every((name) => /^\d+$/.test(name)) === false ? from : grades) ??
    from ??
    rows.map((_, at) => String(at + 1));
  // With no headings, a column more than the rows have names for is default.
  const unnamed = noDefault ? own : [...own.slice(0, rows[0].length - 1), "D"];
  const names = to ?? unnamed;
  const added = remainder === "default" ? ["D"] : noDefault ? ["D", "NR"] : ["NR"];
  return {
    from: to ? from : names.slice(0, rows.length),
    to: [...names, ...added],
    rows: rows.map((row, at) => [...row, ...added.slice(1).map(() => 0), lacking[at]]),
  };
}

function tableOf({ from, to, rows }: Labelled, { grades }: MatrixRequest, place: string): TransitionTable {
  const numbered = (to ?? from)?.every((name) => /^\d+$/.test(name)) ?? true;
  if (grades && !numbered && grades.some((name, at) => name !== (from ?? to)?.[at])) {
    throw new InputError(`${place} names its own grades. Remove grades`, ["grades"]);
  }
  if (numbered || !to) return inFile(place, () => labelRows(rows, grades ?? from ?? to));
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
  return inOrder(ranked ? entries.sort(([one], [other]) => (rankOf(one) ?? 0) - (rankOf(other) ?? 0)) : entries);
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
