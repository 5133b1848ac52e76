import { InputError } from "../../base/errors.js";
import { count, listed, several } from "../../base/format.js";
import { basisPoints, percent } from "../../base/quantities.js";
import { MAX_HOLDINGS } from "../../base/tables.js";
import { sum } from "../../numerics/sums.js";
import { inFigures, scaleWarnings } from "../cells/amounts.js";
import { isDate } from "../cells/dates.js";
import { isFootnote } from "../cells/headings.js";
import { isMissing, isNumber, notationOf, parseFigure } from "../cells/numbers.js";
import { parseTenor } from "../cells/tenors.js";
import { chooseBook, readFromSheet } from "../choose.js";
import { type FileTable, HOLDING_FIELDS, type HoldingsRequest } from "../file-schemas.js";
import { type Book, type Cell, cellAt, filledCells, type Grid, quoted, type Row } from "../files/grid.js";
import { NoTable } from "../tables/select.js";
import { rowsNamed } from "../tables/unused.js";
import { amounts, type Cells, flags, frequencies, grades, maturities, rates, refuse } from "./cells.js";
import { type Field, findColumns, type HoldingsTable } from "./columns.js";

const GILT_NAME = /^(UKTI?|(UK|United Kingdom) (treasury|gov\w*)|(treasury|tsy) (stock|\d+))\b|\bgilts?\b/i;
const GILT_RATING = /^(uk )?(gilts?|govt?|government|sovereign)$/i;
/** A gilt may be shown this far off its own curve. With more, it is only named like one. */
const GILT_SPREAD = 0.002;
const LINKER_NAME = /\b(UKTI|I\/L|IL|index[ -]linked|inflation[ -]linked|linker)\b/i;
const TOTAL = /^(grand |sub-? ?|portfolio |fund )?totals?\b|\btotal:?$|^sum$/i;

/** A list of holdings, from a table with a row for each bond. */
export function readHoldings(books: readonly Book[], request: HoldingsRequest): Promise<FileTable> {
  const read = (grid: Grid): FileTable => holdingsOf(grid, request);
  return readFromSheet(chooseBook(books, request.member), request, read, ({ inline }) => inline);
}

function holdingsOf(grid: Grid, request: HoldingsRequest): FileTable {
  const { place } = grid;
  const table = findColumns(grid, request.columns);
  const { headings, columns } = table;
  const { bonds, totals, notes } = sortRows(table, place);
  const notation = notationOf(grid, request.decimalMark);
  const column = (field: Field): Cells => {
    const at = columns[field] ?? -1;
    const cells = bonds.map((row) => cellAt(row, at));
    const where = (row: number): string => `${place}, row ${bonds[row].line}, "${headings[at]}"`;
    return { heading: headings[at] ?? "", cells, notation, place, where };
  };
  checkCurrencies(column("currency"));
  const [nominal, coupon, spread, name, isin, rating, ratio] = (
    ["nominal", "coupon", "spread", "name", "isin", "grade", "indexRatio"] as const
  ).map(column);
  const spreads = rates(spread, "spread", request.units?.spread);
  const gilts = spreads.map(
    (points = 0, row) =>
      points <= GILT_SPREAD && (GILT_NAME.test(`${name.cells[row]}`) || GILT_RATING.test(`${rating.cells[row]}`)),
  );
  const read = {
    maturity: maturities(column("maturity"), request),
    coupon: rates(coupon, "coupon", request.units?.coupon),
    nominal: amounts(nominal, "any"),
    frequency: frequencies(column("frequency")),
    linked: flags(column("linked")),
    ratio: amounts(ratio, "small"),
    grade: grades({ ...rating, cells: rating.cells.map((cell, row) => (gilts[row] ? "" : cell)) }),
  };
  const inline = bonds.map(({ line }, row) => {
    const points = gilts[row] ? undefined : spreads[row];
    if (points !== undefined && points < 0) refuse(spread, row, "is below 0. Give 0 to price the bond as a gilt");
    if (read.linked[row] && read.ratio[row] === 0) refuse(ratio, row, "is no index ratio. Give one such as 1.25");
    const face = read.nominal[row] ?? refuse(nominal, row, "is no nominal. Give the amount, or 0");
    return {
      name:
        `${isin.cells[row]} ${name.cells[row]}`
          .replace(/\p{Cc}/gu, "")
          .trim()
          .slice(0, 60) || `row ${line}`,
      maturity: read.maturity[row],
      coupon: percent(read.coupon[row] ?? refuse(coupon, row, "is no coupon. Give the rate, or 0"), 15),
      nominal: face * (read.linked[row] ? (read.ratio[row] ?? 1) : 1),
      frequency: read.frequency[row],
      linked: read.linked[row] || undefined,
      spread: points === undefined ? undefined : basisPoints(points, 15),
      grade: read.grade[row],
    };
  });

  const warnings: string[] = [];
  const warnOf = (what: string, test: (row: number) => unknown): void => {
    const lines = bonds.filter((_, row) => test(row));
    if (lines.length > 0) warnings.push(`${place}: ${what}: ${rowsIn(lines)}.`);
  };
  const unpriced = (row: number): boolean => !gilts[row] && spreads[row] === undefined && !read.grade[row];
  warnOf("these have no spread or rating, so they are taken for gilts", unpriced);
  warnOf("these are gilts by name, so their spreads are not used", (row) => gilts[row] && spreads[row]);
  warnOf(
    "these are named as linkers, but no Index-linked column says that they are, so they are taken as level",
    (row) => !read.linked[row] && LINKER_NAME.test(`${name.cells[row]}`),
  );
  warnOf(
    "these have an index ratio, but no Index-linked column says that they are linkers, so they are taken as level",
    (row) => !read.linked[row] && ![undefined, 0, 1].includes(read.ratio[row]),
  );
  warnOf(
    "these linkers have no index ratio, so their nominals are taken to have all inflation to date in them",
    (row) => read.linked[row] && read.ratio[row] === undefined,
  );
  warnings.push(...scaleWarnings(place, `${nominal.heading} ${table.above.flatMap(filledCells).join(" ")}`));
  const total = sum(read.nominal.map((face) => face ?? 0));
  const stated = totals.flatMap((row) => parseFigure(cellAt(row, columns.nominal ?? -1), notation, "any")?.value ?? []);
  if (stated.length > 0 && ![sum(stated), ...stated].some((each) => Math.abs(each - total) <= 1e-3 * total)) {
    warnings.push(
      `${place}: the nominals add up to ${inFigures(total)}, but its total is ${inFigures(stated[stated.length - 1])}.`,
    );
  }

  const used = HOLDING_FIELDS.flatMap((field) =>
    columns[field] === undefined ? [] : `${field} "${column(field).heading}"`,
  );
  const unused = headings.flatMap((heading, at) =>
    Object.values(columns).includes(at) || bonds.every((row) => cellAt(row, at) === "")
      ? []
      : heading || `column ${at + 1}`,
  );
  const named = bonds.filter((_, row) => gilts[row]);
  const understood = [
    `${place}: ${several(bonds.length, "holding")}, with nominals of ${inFigures(total)} in all, from ${used.join(", ")}`,
    named.length > 0 && `gilts by name: ${rowsIn(named)}`,
    unused.length > 0 && `columns not used: ${listed(unused)}`,
    (grid.unused?.length ?? 0) > 0 && `left out: ${rowsNamed(grid.unused ?? [])}`,
    totals.length > 0 && `totals: ${rowsIn(totals)}`,
    table.above.length + notes.length > 0 && `titles and notes: ${rowsIn([...table.above, ...notes])}`,
  ];
  return { inline, understood: understood.filter(Boolean).join("; "), warnings };
}

/** A row that has an amount is a bond or a total. Anything else that has one, such as cash, is refused as a bond. */
function sortRows(
  { rows, columns, headings }: HoldingsTable,
  place: string,
): Record<"bonds" | "totals" | "notes", Row[]> {
  const sorted = { bonds: [] as Row[], totals: [] as Row[], notes: [] as Row[] };
  for (const row of rows) {
    const [maturity, coupon, nominal] = [columns.maturity, columns.coupon, columns.nominal].map((at = -1) =>
      cellAt(row, at),
    );
    // An oil company's bond may begin with Total, and a total may have a mean term.
    const isTotal =
      row.cells.some((cell) => TOTAL.test(`${cell}`)) &&
      !isDate(maturity) &&
      !(isTerm(maturity) && isNumber(coupon) && !row.cells.some(isBareTotal));
    const unlabelled =
      row === rows.at(-1) && filledCells(row).every(isNumber) && isMissing(maturity) && isMissing(coupon);
    const repeatsHeadings = nominal !== "" && headings[columns.nominal ?? -1].startsWith(`${nominal}`);
    const isProse = isFootnote(row) || filledCells(row).length === 1 || ![maturity, coupon, nominal].some(isTerm);
    if (isTotal || unlabelled) sorted.totals.push(row);
    else if (repeatsHeadings || (isProse && !isNumber(nominal) && !isDate(maturity))) sorted.notes.push(row);
    else sorted.bonds.push(row);
    if (sorted.bonds.length > MAX_HOLDINGS) {
      const limit = `more than the limit of ${count(MAX_HOLDINGS)} holdings`;
      throw new InputError(`${place} has ${limit}. Add like bonds together, or use two ladders`, ["file"]);
    }
  }
  if (sorted.bonds.length === 0) throw new NoTable(`${place} has headings, but no holdings under them`, ["file"]);
  const spilt = sorted.bonds.find((row) => row.cells.slice(headings.length).some((cell) => cell !== ""));
  if (!spilt) return sorted;
  const fix = "Give it a heading, or put cells that hold commas in quotes";
  const cell = quoted(filledCells(spilt).at(-1) ?? "");
  throw new InputError(`${place}, row ${spilt.line}: ${cell} lies past the last heading. ${fix}`, ["file"]);
}

function isTerm(cell: Cell): boolean {
  return parseTenor(cell) !== undefined;
}

function isBareTotal(cell: Cell): boolean {
  return /^(grand |sub-? ?|portfolio |fund )?totals?( ?(\/|and|&) ?(weighted )?average| portfolio)?:?$/i.test(
    `${cell}`,
  );
}

function checkCurrencies({ cells, place }: Cells): void {
  const found = [...new Set(cells.filter((cell) => !isMissing(cell)).map((cell) => String(cell).toUpperCase()))];
  if (found.length <= 1) return;
  const fix = "If the nominals are all in home money, and hedged, set columns: { currency: false }";
  throw new InputError(`${place} has bonds in ${listed(found)}, but a ladder has one currency. ${fix}`, ["file"]);
}

function rowsIn(rows: readonly Row[]): string {
  return `${rows.length > 1 ? "rows" : "row"} ${listed(rows.map(({ line }) => String(line)))}`;
}
