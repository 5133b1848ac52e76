import { InputError } from "../../base/errors.js";
import type { DateOrder, Unit } from "../../base/notation.js";
import type { Compounding } from "../../curves/schema.js";
import { isDate, isoDate } from "../cells/dates.js";
import { isNumber } from "../cells/numbers.js";
import { parseTenor } from "../cells/tenors.js";
import { type Book, cellAt, filledCells, type Grid, indentOf, plainName, type Row } from "../files/grid.js";

export type Basis = "nominal" | "real" | "inflation";

/** What a publisher's own layout tells of its curves. */
export interface Publication {
  readonly name: string;
  readonly basis?: Basis;
  readonly quote: "spot" | "par";
  readonly unit: Unit;
  /** No one else lays a sheet out like this, so the unit holds however small the rates are. */
  readonly unmistakable?: boolean;
  readonly compounding?: Compounding;
  readonly frequency?: 2;
  readonly dateOrder?: DateOrder;
  /** The one date of all its curves. */
  readonly date?: string;
  /** The sheet, less the rows that are neither headings nor rates. */
  readonly grid: Grid;
}

/** The sheets that the Bank of England and EIOPA keep their spot curves on, wherever those lie in the workbook. */
export const CURVE_SHEET = /^\d\. +((nominal|real|inflation|inf|ois) +)?spot curve *$|^RFR_spot_no_VA$/i;

export function recognise(grid: Grid): Publication | undefined {
  return bankOfEngland(grid) ?? eiopa(grid) ?? usTreasury(grid) ?? fred(grid);
}

/** Picks the gilt workbook from one of the Bank's zips. Its archives split the years over several: `2016 to 2024`. */
export function bankWorkbook(books: readonly Book[], basis: Basis, date?: string): (book: Book) => boolean {
  const gilts = books.filter(({ name }) => new RegExp(`GLC[ _]${basis}`, "i").test(name));
  const firstYear = ({ name }: Book): number => Number(/(\d{4})[ _]to[ _]/i.exec(name)?.[1] ?? 0);
  const years = (gilts.length > 0 ? gilts : books).map(firstYear);
  const begun = years.filter((year) => date === undefined || year <= Number(date.slice(0, 4)));
  const year = begun.length > 0 ? Math.max(...begun) : Math.min(...years);
  return (book) => (gilts.length > 0 ? gilts.includes(book) : year > 0) && firstYear(book) === year;
}

function bankOfEngland(grid: Grid): Publication | undefined {
  const label = (row: Row): string => String(filledCells(row)[0]);
  const terms = grid.rows.slice(0, 20).findIndex((row) => /^years ?:$/i.test(label(row)));
  const above = grid.rows.slice(0, Math.max(0, terms)).flatMap(filledCells).map(String);
  const title = above.find((text) => /^UK .*\b(spot|forward)\b/i.test(text));
  if (title === undefined) return undefined;
  if (/forward/i.test(title)) {
    throw new InputError(`${grid.place} holds forward rates. Use the sheet of the spot curve`, ["sheet"]);
  }
  // The row under the terms has no date, and sometimes has stale numbers.
  const dateColumn = indentOf(grid.rows[terms]);
  const below = grid.rows.slice(terms + 1);
  const dated = below.slice(
    Math.max(
      0,
      below.findIndex((row) => isDate(cellAt(row, dateColumn))),
    ),
  );
  return {
    name: `the Bank of England's ${title}`,
    basis: /inflation/i.test(title) ? "inflation" : /real/i.test(title) ? "real" : "nominal",
    quote: "spot",
    unit: "percent",
    unmistakable: true,
    compounding: "continuous",
    dateOrder: "day-first",
    grid: { ...grid, rows: [grid.rows[terms], ...dated] },
  };
}

const EIOPA_PARAMETERS = /^(coupon_?freq|llp|convergence|ufr|alpha|cra|va)$/i;
/** As in EUR_30_06_2026_SWP_LLP_20_EXT_40_UFR_3.30. */
const EIOPA_CODE = /^[a-z]+_(\d\d?)_(\d\d?)_(\d{4})_.*LLP/i;

function eiopa(grid: Grid): Publication | undefined {
  const top = grid.rows.slice(0, 20);
  const parameters = top.filter((row) => EIOPA_PARAMETERS.test(String(filledCells(row)[0])));
  if (parameters.length >= 4 && top.some((row) => row.cells.some((cell) => /_Maturities$/i.test(String(cell))))) {
    const fix = "Use EIOPA's term structures, which hold the rates";
    throw new InputError(`${grid.place} holds EIOPA's Smith-Wilson parameters. ${fix}`, ["file"]);
  }
  const has = (row: Row, name: string): boolean => row.cells.some((cell) => plainName(cell) === name);
  const codes = top.find((row) => row.cells.some((cell) => EIOPA_CODE.test(String(cell))));
  const countries =
    top.find(
      (row) => has(row, "euro") && (parameters.length >= 4 || (has(row, "austria") && has(row, "liechtenstein"))),
    ) ??
    (codes && top[top.indexOf(codes) - 1]);
  if (!countries) return undefined;
  const [, day, month, year] = codes?.cells.map((cell) => EIOPA_CODE.exec(String(cell))).find(Boolean) ?? [];
  const rates = grid.rows.filter((row) => row.line > countries.line && row !== codes && !parameters.includes(row));
  return {
    name: "EIOPA's risk-free curve",
    basis: "nominal",
    quote: "spot",
    unit: "decimal",
    compounding: "annual",
    date: isoDate(Number(year), Number(month), Number(day)),
    grid: { ...grid, rows: [countries, ...rates] },
  };
}

function usTreasury(grid: Grid): Publication | undefined {
  const isTenor = (cell: string): boolean => /^[\d.,]+[ _](mo|month|yr)$/i.test(cell);
  const headings = [...grid.rows.slice(0, 20).map(filledCells), grid.rows.map((row) => cellAt(row, 0))]
    .map((cells) => cells.map(String))
    .find(
      (cells) =>
        cells.some((cell) => /^date$/i.test(cell)) && cells.filter(isTenor).length >= 3 && !cells.some(isNumber),
    );
  const tenors = headings?.filter(isTenor) ?? [];
  const terms = tenors.map((tenor) => parseTenor(tenor) ?? 0);
  const has = (wanted: readonly number[]): boolean => wanted.every((term) => terms.includes(term));
  // Yields on inflation-protected bonds start at five years.
  const real = has([5, 7, 10]) && terms.every((term) => [5, 7, 10, 20, 30].includes(term));
  if (!real && !has([0.25, 0.5, 1, 2, 3, 5, 7, 10])) return undefined;
  // Only the capitals of "5 YR" tell the real yields from nominal ones that have lost their short end.
  const basis = !real ? "nominal" : tenors.every((tenor) => tenor.endsWith("YR")) ? "real" : undefined;
  return {
    name: `the US Treasury's ${basis === "real" ? "real " : ""}par curve`,
    basis,
    quote: "par",
    unit: "percent",
    frequency: 2,
    dateOrder: "month-first",
    grid,
  };
}

/** The Treasury's yields again, as FRED's series DGS3MO and DGS10, or DFII10 for real ones. */
function fred(grid: Grid): Publication | undefined {
  const code = /^(DGS|DFII)(\d+)(MO)?$/i;
  const header = grid.rows.slice(0, 20).find((row) => row.cells.some((cell) => code.test(String(cell))));
  if (!header) return undefined;
  const series = header.cells.map((cell) => code.exec(String(cell)));
  const kinds = new Set(series.flatMap((each) => each?.[1].toUpperCase() ?? []));
  if (kinds.size > 1)
    throw new InputError(`${grid.place} mixes nominal and real yields. Download each on its own`, ["file"]);
  const tenors = series.map((each, at) => (each ? `${each[2]}${each[3] ? "M" : "Y"}` : header.cells[at]));
  return {
    name: `FRED's ${kinds.has("DFII") ? "real " : ""}Treasury yields`,
    basis: kinds.has("DFII") ? "real" : "nominal",
    quote: "par",
    unit: "percent",
    unmistakable: true,
    frequency: 2,
    grid: { ...grid, rows: grid.rows.map((row) => (row === header ? { ...row, cells: tenors } : row)) },
  };
}
