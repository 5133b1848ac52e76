import { InputError } from "../base/errors.js";
import { someOf } from "../base/format.js";
import type { DateOrder } from "../base/notation.js";
import { isoDate } from "./cells/dates.js";
import { wordsOf } from "./cells/headings.js";
import { type Figure, isMissingCode, parseFigure, readFigure } from "./cells/numbers.js";
import { DISCOUNT_BASIS, saysYield } from "./cells/quotes.js";
import { parseTenor } from "./cells/tenors.js";
import { chooseBook, chooseColumn, numberColumns, readFromSheet } from "./choose.js";
import type { TableRequest } from "./file-schemas.js";
import { type Book, type Cell, type Grid, plainName, type Row } from "./files/grid.js";
import { codedIn } from "./publishers/codes.js";
import { findTable, type KeyedTable, labelsOf, type TableColumn } from "./tables/keyed-table.js";
import { mixedSeries, narrow, severalSeries } from "./tables/long.js";
import { dateAxis, endsLive, periodsOf, withDates } from "./tables/periods.js";
import { notUsed } from "./tables/unused.js";

export interface HistoryRequest extends TableRequest {
  readonly column?: string;
  readonly dateOrder?: DateOrder;
}

/** One series by date, oldest first, without the dates that have no value. */
export interface History {
  /** The file and the series, as messages name them. */
  readonly place: string;
  readonly heading: string;
  readonly titles: string;
  readonly publisher?: "FRED" | "Yahoo";
  readonly dates: readonly string[];
  readonly figures: readonly Figure[];
  readonly warnings: readonly string[];
  /** What else the file holds, to end a description with. */
  readonly unused?: string;
  /** What its headings say that it is: without income; over cash; a yield; a discount on a bill of so many days. */
  readonly priceOnly?: boolean;
  readonly excess?: boolean;
  readonly isYield?: boolean;
  readonly billDays?: number;
  /** Returns in the same unit, which show it better than its own small figures do. */
  readonly sizedBy?: readonly Figure[];
}

const EXCESS =
  /(?<![a-z])(excess|xs|xret)(?![a-z])|\w ?- ?rf(ree)?$|mkt[_ .]?rf|\w ?- ?(cash|(t[-.]?)?bills?)$|(less|minus|over) (cash|bills|t-bills|rf|(the )?risk[ -]free)|^(smb|hml|rmw|cma|umd|wml)$/i;
const INCOME =
  /(?<![a-z])(adj|total|tri?|gross|net|accum\w*|reinvest\w*)(?![a-z])|adj(usted|close)|(with|incl\w*\.?) div/i;
const NO_INCOME =
  /(?<![a-z])(close|closing|price|last|px|nav|capital (only|index|return))(?![a-z])|(ex|excl\w*\.?|without)[ -]div|^(p|retx|open|high|low)$/i;
/** FRED's and the Federal Reserve's codes for Treasury bills in the secondary market. */
const BILL = /^(?:[DW]?TB(\d+)(MS?|WK|YR)?|RIFSGFS([MWY])(\d\d)_N\.\w+)$/i;

/** A history from FRED, Yahoo Finance, Goyal and Welch's workbook, or any table that goes by date. */
export function readHistory(books: readonly Book[], request: HistoryRequest): Promise<History> {
  const read = (grid: Grid): History => historyOf(grid, request);
  const sheets = { ...request, usual: /^monthly$/i };
  return readFromSheet(chooseBook(books, request.member), sheets, read, ({ dates, figures }) => [dates, figures]);
}

function historyOf(grid: Grid, request: HistoryRequest): History {
  // yfinance repeats the ticker under every heading.
  const rows = grid.rows.filter(
    (row, at) =>
      !(
        at === 1 &&
        plainName(row.cells[0]) === "ticker" &&
        plainName(grid.rows[0].cells[0]) === "price" &&
        new Set(row.cells).size <= 2
      ),
  );
  const dated = withDates({ ...grid, rows: datedScenario(rows, grid.place) ?? rows });
  const preferences = [/return/i, /month/i, /value[ -]weight/i].map((words) => (text: string) => words.test(text));
  const { table, column: wanted } = narrow(
    findTable(dated, dateAxis, request.decimalMark, preferences),
    request.column,
  );
  const named = (...names: string[]): TableColumn | undefined =>
    names.map((each) => table.columns.find(({ name }) => plainName(name) === each)).find(Boolean);
  const adjusted = named("adjclose", "adjustedclose");
  const close = named("open") && named("close", "close/last", "price", "last", "closeprice");
  const column = chooseColumn(table, numberColumns(table, dateAxis), wanted ?? (adjusted ?? close)?.position);
  const place = column.name ? `${grid.place}, "${column.name}"` : grid.place;
  const labels = labelsOf(table, column);
  const periods = periodsOf(table, request.dateOrder);
  const warnings = [
    ...table.warnings,
    ...periods.warnings,
    ...mixedSeries(
      table,
      table.keys.map((_, row) => row),
    ),
  ];
  const ordered = seriesOf(table, column, periods.dates, warnings);
  if (ordered.length < 2) throw new InputError(`${place} has values for fewer than two dates`, ["file"]);

  // Goyal and Welch give the S&P 500 with its dividends as CRSP_SPvw.
  const nearest = labels.map(wordsOf).find((label) => INCOME.test(label) || NO_INCOME.test(label));
  const priceOnly =
    (nearest !== undefined &&
      !INCOME.test(nearest) &&
      (nearest === wordsOf(column.name) || /price (index|return|only)|^(price|close)$|div/i.test(nearest))) ||
    (column === adjusted && close?.cells.every((cell, row) => cell === column.cells[row])) ||
    (named("crspspvw") && /^index$|vwx$/i.test(column.name));
  const isFred =
    /^(observation_date|date)$/i.test(table.keyName) &&
    /^(BAML[A-Z\d]+|(DGS|[DW]?TB)\d+(M[OS]?|WK|YR)?|(BAA|AAA)10YM?)$/i.test(column.name);
  const isCash = /^(r_?f(ree)?|cash|(t-?)?bills?)$/i.test(column.name);
  const market = isCash ? named("mktrf") : undefined;
  const said = labels.find((label) => EXCESS.test(label) || /total/i.test(label));
  return {
    place,
    heading: column.name,
    titles: [...labels.slice(1), table.titles].join(" "),
    publisher: isFred ? "FRED" : adjusted && close ? "Yahoo" : undefined,
    dates: ordered.map(([date]) => date),
    figures: ordered.map(([, figure]) => figure),
    warnings,
    unused: notUsed({ ...table, others: [...table.others, ...periods.others] }, [column]),
    priceOnly: Boolean(priceOnly),
    excess: !isCash && said !== undefined && EXCESS.test(said),
    isYield: saysYield(labels) || (table.keyName === "observation_date" && /^[DW]?(AAA|BAA)$/.test(column.name)),
    billDays: billDaysOf(labels),
    sizedBy: market?.cells.flatMap((cell) => parseFigure(cell, table.notation, "small") ?? []),
  };
}

/** A column's figures by date, oldest first, less codes for a missing value and a last period that has not ended. */
function seriesOf(
  table: KeyedTable,
  column: TableColumn,
  dates: readonly (string | undefined)[],
  warnings: string[],
): [string, Figure][] {
  const byDate = new Map<string, { figure: Figure; row: number }>();
  const coded: { date: string; value: number }[] = [];
  const size = /price|close|index|level/i.test(column.name) || column.cells.some(isLarge) ? "any" : "small";
  for (const [row, date] of dates.entries()) {
    const figure = date && readFigure(column.cells[row], table.notation, size, () => table.where(row, column));
    if (!date || !figure) continue;
    const earlier = byDate.get(date);
    if (isMissingCode(figure)) coded.push({ date, value: figure.value });
    else if (!earlier || earlier.figure.value === figure.value) byDate.set(date, { figure, row });
    else {
      const twice = new InputError(`${table.where(row)}: ${date} comes twice, with different values. Keep one`, [
        "file",
      ]);
      throw severalSeries(table, earlier.row, row) ?? twice;
    }
  }
  if (coded.length > 0) {
    const dated = someOf(coded.map(({ date }) => date));
    warnings.push(`${table.place}: ${coded[0].value} is a code for a missing value, so these were left out: ${dated}.`);
  }
  const ordered = [...byDate].sort(([one], [other]) => (one < other ? -1 : 1));
  if (endsLive(ordered.map(([date]) => date))) {
    warnings.push(`${table.place}: ${ordered.pop()?.[0]} comes part-way through a period, and was left out.`);
  }
  return ordered.map(([date, { figure }]) => [date, figure]);
}

/** The days to run of a bill that is quoted on a discount basis, if this is one. Three months, unless its name says. */
function billDaysOf(labels: readonly string[]): number | undefined {
  const [, count, unit = "M", letter, digits] = labels.map((label) => BILL.exec(label)).find(Boolean) ?? [];
  const worded = labels.find((label) => DISCOUNT_BASIS.test(label));
  if (!count && !digits && worded === undefined) return undefined;
  const term = count ? count + unit[0] : digits ? digits + letter : codedIn(worded ?? "")?.term;
  const years = parseTenor(term ?? "");
  return years !== undefined && years <= 1 ? 7 * Math.round(52 * years) : 91;
}

/** An exported scenario goes by years from now. Its month ends are dated from the end of 2000. */
function datedScenario([header, ...body]: readonly Row[], place: string): Row[] | undefined {
  const [scenario, time] = ["scenario", "time"].map((name) => header?.cells.indexOf(name) ?? -1);
  if (scenario < 0 || time < 0) return undefined;
  if (body.some(({ cells }) => cells[scenario] !== body[0].cells[scenario])) {
    throw new InputError(`${place} holds several scenarios, and a history is one. Run with --scenarios 1`, ["file"]);
  }
  const kept = (cells: readonly Cell[]): Cell[] =>
    cells.filter((_, at) => !/^(scenario|step|time)$/.test(String(header.cells[at])));
  const dated = body.flatMap(({ line, cells }) => {
    const months = (parseTenor(cells[time] ?? "") ?? Number.NaN) * 12;
    const [whole, exact] = [Math.round(months), Math.abs(months - Math.round(months)) < 1e-3];
    const date = isoDate(2000 + Math.floor((whole + 11) / 12), ((whole + 11) % 12) + 1);
    return exact && date ? { line, cells: [date, ...kept(cells)] } : [];
  });
  return [{ line: header.line, cells: ["date", ...kept(header.cells)] }, ...dated];
}

/** Among numbers in the hundreds, 1,234 is likely to be in the thousands. */
function isLarge(cell: Cell): boolean {
  return /^[^\d-]*\d{3}|\d[.,]\d{3}[.,]/.test(String(cell));
}
