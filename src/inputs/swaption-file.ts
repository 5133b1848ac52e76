import { InputError } from "../base/errors.js";
import { listed } from "../base/format.js";
import type { DecimalMark, Unit } from "../base/notation.js";
import { percent } from "../base/quantities.js";
import { isRemark, isSummary } from "./cells/headings.js";
import { type Figure, isNumber, notationOf, readFigure } from "./cells/numbers.js";
import { parseTenor, perYearOf, termAxis } from "./cells/tenors.js";
import { inDecimals, type Sizes, statedUnit } from "./cells/units.js";
import { chooseBook, readFromSheet } from "./choose.js";
import type { TableRequest } from "./file-schemas.js";
import { type Book, type Cell, cellAt, filledCells, type Grid, quoted, type Row } from "./files/grid.js";
import { pivoted } from "./tables/pivot.js";
import { withoutMarks } from "./tables/sections.js";
import { NoTable } from "./tables/select.js";
import { keeping, unusedText } from "./tables/unused.js";

export interface SwaptionRequest extends TableRequest {
  readonly unit?: Unit;
  /** What the rows of the matrix are. */
  readonly rows?: "expiries" | "tenors";
}

/** An at-the-money swaption's normal volatility, a year. Its expiry, and the tenor of its swap, are in years. */
export interface SwaptionQuote {
  readonly expiry: number;
  readonly tenor: number;
  readonly volatility: number;
}

export interface SwaptionMatrix {
  readonly quotes: readonly SwaptionQuote[];
  readonly understood: string;
  readonly warnings: readonly string[];
}

const SIZES: Sizes = { decimal: [0, 0.05], percent: [0.2, 3], bp: [15, 500] };
/** No market has had a normal volatility this high, and few a lognormal one this low. */
const MAX_NORMAL = 0.05;
const MAX_TERM = 100;

/** A matrix of swaption volatilities, by expiry and tenor, lying either way. */
export function readSwaptions(books: readonly Book[], request: SwaptionRequest): Promise<SwaptionMatrix> {
  const read = (grid: Grid): SwaptionMatrix => matrixOf(grid, request);
  return readFromSheet(chooseBook(books, request.member), request, read, ({ quotes }) => quotes);
}

function matrixOf(given: Grid, request: SwaptionRequest): SwaptionMatrix {
  const { grid, others, long } = pivoted(
    given,
    /^(option|expir)[^\\/]*$/i,
    /^(tenor|swap(?!tion)|underlying)[^\\/]*$/i,
  );
  const { place } = grid;
  const { cells, gaps, corner, titles, unused } = cellsOf(grid, request.decimalMark);
  const figures = cells.map(({ figure }) => figure);
  const { values, unit } = inDecimals(figures, {
    place,
    given: request.unit,
    stated: statedUnit(titles),
    sizes: SIZES,
  });
  const seen = new Set<string>();
  for (const [at, { line, down, across }] of cells.entries()) {
    if (values[at] > MAX_NORMAL || /black|log-?normal/i.test(titles)) {
      const problem = `seems to hold lognormal (Black) volatilities, such as ${percent(values[at])}`;
      throw new InputError(`${place} ${problem}. Give normal ones, or set unit`, ["unit"]);
    }
    const refuse = (problem: string): InputError => new InputError(`${place}, row ${line}: ${problem}`, ["file"]);
    if (values[at] <= 0) throw refuse("a volatility must be above 0. Leave it blank");
    if (seen.has(`${down} ${across}`)) throw refuse("a swaption is given twice. Keep one");
    seen.add(`${down} ${across}`);
  }

  // Options expire within the year, but swaps do not end within it.
  const short = [cells.some(({ down }) => down < 1), cells.some(({ across }) => across < 1)];
  const shown = long ? "expiries" : short[0] !== short[1] ? (short[0] ? "expiries" : "tenors") : cornerSays(corner);
  const rows = (long ? shown : request.rows) ?? shown ?? "expiries";
  const quotes = cells.map(({ down, across }, at) => {
    const [expiry, tenor] = rows === "expiries" ? [down, across] : [across, down];
    return { expiry, tenor, volatility: values[at] };
  });
  const assumed = `${place} was taken to have expiries down the side. Give --rows to confirm or change that.`;
  const black = `${place} was taken to hold normal volatilities in basis points. If they are Black's, in percent, the fit is wrong.`;
  const couldBeBlack =
    !request.unit && !statedUnit(titles) && figures.every(({ value, unit }) => !unit && value > 3 && value < 50);
  return {
    quotes: quotes.sort((one, other) => one.expiry - other.expiry || one.tenor - other.tenor),
    understood: `${place}: ${cells.length} normal volatilities ${unit}, ${long ? "one to a row" : `with ${rows} down the side`}${unusedText(unused, others)}`,
    warnings: [
      ...(gaps.length > 0 ? [`${place}: these cells have no value, and were left out: ${listed(gaps)}.`] : []),
      ...((request.rows ?? shown) ? [] : [assumed]),
      ...(couldBeBlack ? [black] : []),
    ],
  };
}

/** A number of the matrix, with the years that its row and its column stand for. */
interface MatrixCell {
  readonly figure: Figure;
  readonly line: number;
  readonly down: number;
  readonly across: number;
}

function cellsOf(
  marked: Grid,
  mark?: DecimalMark,
): { cells: MatrixCell[]; gaps: string[]; corner: string; titles: string; unused?: readonly number[] } {
  const grid = { ...marked, rows: marked.rows.map((row) => withoutMarks(row, termAxis)) };
  const { place } = grid;
  const isHeader = (row: Row): boolean => {
    const tenors = row.cells.filter(termAxis.isLikely);
    return tenors.length >= filledCells(row).length - 2 && (tenors.length > 1 || tenors.some(termAxis.isPlain));
  };
  const header = grid.rows.find(isHeader);
  const isAside = (row: Row): boolean =>
    isSummary(filledCells(row)[0]) || (isRemark(row) && !termAxis.accepts(filledCells(row)[0]));
  const body = grid.rows.filter((row) => header && row.line > header.line && row.cells.some(isNumber) && !isAside(row));
  const isTenor = (at: number): boolean => header !== undefined && termAxis.accepts(cellAt(header, at));
  const labels = body[0]?.cells.findIndex((cell, at) => termAxis.accepts(cell) && !isTenor(at)) ?? -1;
  if (!header || labels < 0) {
    const wanted = "It needs a row of tenors, such as 1Y and 10Y, and under it a row for each expiry";
    throw new NoTable(`${place} has no matrix. ${wanted}`, ["file"]);
  }
  const corner = String(cellAt(header, labels));
  // In `Expiry (months) \ Tenor (years)`, each side has a unit of its own.
  const units = corner.split(/[\\/]/).map(perYearOf);
  const [side, top] = [units[0] ?? units.at(-1), units.at(-1)];
  const years = (cell: Cell, line: number, perYear?: number): number => {
    const time = parseTenor(cell, perYear) ?? 0;
    if (time > 0 && time <= MAX_TERM) return time;
    const wanted = `up to ${MAX_TERM} years, such as 6M or 10Y`;
    throw new InputError(`${place}, row ${line}: ${quoted(cell)} is no expiry or tenor of ${wanted}`, ["file"]);
  };
  const notation = notationOf(grid, mark);
  const gaps: string[] = [];
  const cells = body.flatMap(({ line, cells }) =>
    cells.flatMap((cell, at) => {
      if (at === labels || (!isTenor(at) && !isNumber(cell))) return [];
      const figure = readFigure(cell, notation, "small", () => `${place}, row ${line}, column ${at + 1}`);
      const [down, across] = [cells[labels] ?? "", cellAt(header, at)];
      if (figure) return { figure, line, down: years(down, line, side), across: years(across, header.line, top) };
      gaps.push(`${down} by ${across}`);
      return [];
    }),
  );
  const above = grid.rows.filter(({ line }) => line < header.line).flatMap(filledCells);
  return { cells, gaps, corner, titles: [corner, ...above].join(" "), unused: keeping(grid, [header, ...body]).unused };
}

/** `Expiry \ Tenor` names the rows and then the columns. A lone `Tenor` is used for either. */
function cornerSays(corner: string): SwaptionRequest["rows"] {
  if (/^(expir|option)/i.test(corner)) return "expiries";
  return /^(tenor|swap).*(expir|option)/i.test(corner) ? "tenors" : undefined;
}
