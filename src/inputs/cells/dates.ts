import { InputError } from "../../base/errors.js";
import { DATE_ORDERS, type DateOrder } from "../../base/notation.js";
import { type Cell, quoted } from "../files/grid.js";

export interface DateHints {
  readonly place: string;
  /** The order that the user gives. */
  readonly order?: DateOrder;
  /** For a publisher's daily file whose dates do not show their order: the one that it is published in. */
  readonly usualOrder?: DateOrder;
  /** Whether a two-digit year lies ahead, as a cash flow's does. */
  readonly future?: boolean;
  /** Whether a day's number counts from 1904. */
  readonly date1904?: boolean;
}

const MONTHS = "january february march april may june july august september october november december".split(" ");
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const TIME = /(?:T|,? )\d\d?:\d\d(:\d\d(\.\d+)?)? ?([ap]m)? ?(Z|UTC|GMT|[+-]\d\d(:?\d\d)?)?$/i;
const DAY = 86_400_000;
/** Excel's day number for 1 January 1970. */
const EXCEL_EPOCH = 25_569;
const EXCEL_EPOCH_1904 = 24_107;

/** Whether a cell is a date, in either order of day and month. */
export function isDate(cell: Cell): boolean {
  if (cell === "" || (typeof cell === "number" && cell < 20_000)) return false;
  return (parseDate(cell, "day-first") ?? parseDate(cell, "month-first")) !== undefined;
}

/** Cells as YYYY-MM-DD, or undefined where they are not dates. All are read in one order, which some must show. */
export function readDates(cells: readonly Cell[], hints: DateHints): (string | undefined)[] {
  const read = (order: DateOrder): (string | undefined)[] => cells.map((cell) => parseDate(cell, order, hints));
  const both = { "day-first": read("day-first"), "month-first": read("month-first") };
  const differing = cells.findIndex((_, at) => both["day-first"][at] !== both["month-first"][at]);
  if (differing < 0) return both["day-first"];
  const failure = (order: DateOrder): Cell | undefined => cells.find((cell, at) => !both[order][at] && isDate(cell));
  const orders: readonly DateOrder[] = hints.order ? [hints.order] : DATE_ORDERS;
  const possible = orders.filter((order) => failure(order) === undefined);
  if (possible.length === 0) {
    const faults = orders.map((order) => `${quoted(failure(order) ?? "")} is not ${order}`).join(", and ");
    throw new InputError(`${hints.place}: ${faults}. Write every date one way, best as YYYY-MM-DD`, ["dateOrder"]);
  }
  // A spreadsheet may have turned a publisher's dates round, but they are still days apart, and not months.
  const span = (order: DateOrder): number => {
    const dates = both[order].filter((date) => date !== undefined).sort();
    return daysBetween(dates[0], dates[dates.length - 1]);
  };
  const usual = hints.usualOrder;
  const order =
    possible.length === 1 ? possible[0] : usual && (possible.find((each) => span(each) < span(usual)) ?? usual);
  if (order) return both[order];
  const readings = `${both["day-first"][differing]} or ${both["month-first"][differing]}`;
  throw new InputError(
    `${hints.place}: ${quoted(cells[differing])} could be ${readings}. Set dateOrder to day-first or month-first`,
    ["dateOrder"],
  );
}

/** A month's number, from its name or the first three letters or more of it. */
export function monthNamed(cell: Cell): number | undefined {
  const start = String(cell).toLowerCase().replace(/\.$/, "");
  return (start.length >= 3 && MONTHS.findIndex((name) => name.startsWith(start)) + 1) || undefined;
}

export function daysBetween(from: string, to: string): number {
  return (Date.parse(to) - Date.parse(from)) / DAY;
}

/** A date as YYYY-MM-DD, if there is such a day. With no day, it is the month's last. */
export function isoDate(year: number, month: number, day?: number): string | undefined {
  if (!(year >= 1600 && year < 2400 && month >= 1 && month <= 12)) return undefined;
  const last = new Date(Date.UTC(year, month, 0)).getUTCDate();
  if (day !== undefined && !(day >= 1 && day <= last)) return undefined;
  return `${year}-${String(month).padStart(2, "0")}-${String(day ?? last).padStart(2, "0")}`;
}

function parseDate(cell: Cell, order: DateOrder, { future, date1904 }: Partial<DateHints> = {}): string | undefined {
  const text = String(cell).replace(TIME, "").replace(WEEKDAY, "");
  if (text.length > 40) return undefined;
  if (/^\d+([.,]0+)?$/.test(text)) return fromNumber(Number.parseInt(text, 10), date1904);
  const quarter = /^(\d{4})[ :-]?Q([1-4])$/i.exec(text.replace(/^(Q\d)[ /-]?(\d{4})$/i, "$2$1"));
  if (quarter) return isoDate(Number(quarter[1]), 3 * Number(quarter[2]));
  const month = /^(\d{4})(?:[-/](?=\d\d)|[ -]?M)(\d\d?)$/i.exec(text.replace(/^(\d\d?)[-/](\d{4})$/, "$2M$1"));
  if (month) return isoDate(Number(month[1]), Number(month[2]));

  const fullYear = (digits: string): number =>
    Number(digits) + (digits.length !== 2 ? 0 : future || Number(digits) < 50 ? 2000 : 1900);
  const numeric = /^(\d{1,4})([-/.]) ?(\d\d?)\2 ?(\d{1,4})\.?$/.exec(text);
  if (numeric) {
    const [first, , second, third] = numeric.slice(1).map(Number);
    if (numeric[1].length === 4) return isoDate(first, second, third);
    const year = fullYear(numeric[4]);
    return order === "day-first" ? isoDate(year, second, first) : isoDate(year, first, second);
  }
  const words = text.replace(/(?<=\d)(st|nd|rd|th)\b/i, "").match(/[a-z]+|\d+/gi) ?? [];
  const [names, numbers] = [/^[a-z]/i, /^\d/].map((kind) => words.filter((word) => kind.test(word)));
  if (names.length !== 1 || names[0].length < 3 || numbers.length === 0 || numbers.length > 2) return undefined;
  const [year, day] = numbers[0].length === 4 ? numbers : numbers.toReversed();
  return isoDate(fullYear(year), monthNamed(names[0]) ?? 0, day === undefined ? undefined : Number(day));
}

/** 20251009, 202510, or the day number that Excel shows for a date that has lost its format. */
function fromNumber(value: number, date1904 = false): string | undefined {
  if (value >= 1e7) return isoDate(Math.floor(value / 1e4), Math.floor(value / 100) % 100, value % 100);
  if (value >= 1e5) return isoDate(Math.floor(value / 100), value % 100);
  const epoch = date1904 ? EXCEL_EPOCH_1904 : EXCEL_EPOCH;
  return value >= 20_000 ? new Date((value - epoch) * DAY).toISOString().slice(0, 10) : undefined;
}
