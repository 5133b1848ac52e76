import { InputError } from "../../base/errors.js";
import { someOf } from "../../base/format.js";
import type { DateOrder } from "../../base/notation.js";
import { daysBetween, isDate, isoDate, monthNamed, readDates } from "../cells/dates.js";
import { isNumber } from "../cells/numbers.js";
import { type Cell, cellAt, columnMatching, filledCells, type Grid, quoted } from "../files/grid.js";
import type { KeyedTable } from "./keyed-table.js";
import type { Axis } from "./layout.js";

const isYear = (cell: Cell): boolean => /^(1[6-9]|2[0-3])\d\d$/.test(String(cell));
/** A year and a quarter as Goyal and Welch write them, 19871; or a year and a month as Shiller does, 1987.01. */
const isPeriod = (cell: Cell): boolean => /^(1[6-9]|2[0-3])\d\d([1-4]|[.,](0[1-9]|1[0-2]?|[2-4]))?$/.test(String(cell));
const isTime = (cell: Cell): boolean => isPeriod(cell) || isDate(cell);

export const dateAxis: Axis = {
  noun: "date",
  example: "2025-10-09",
  name: /^((observation|trade|effective|price|as[ _]?of)[ _]?)?(date|datum|datetime|time|timestamp|month|year|(time[ _])?period|yyyy(mm|q)?)$/i,
  accepts: isTime,
  isPlain: (cell) => !isNumber(cell),
  isLikely: isTime,
  isAside: (label) =>
    /^\d{4} ?(-|–|to) ?\d{4}$|ytd|to date|so far|latest|current|live|^last \d|^\d+[ -]?y/i.test(String(label)),
};

/** A grid with whole dates, where it has a Year beside a Month or a Quarter, or a row for each year and a column for each month. */
export function withDates(grid: Grid): Grid {
  const top = grid.keyColumn === undefined ? grid.rows.slice(0, 50) : [];
  const stamps = top.findIndex((row) => columnMatching(row, /^(date|time|timestamp)$/i) >= 0);
  const stamp = stamps < 0 ? -1 : columnMatching(top[stamps], /^(date|time|timestamp)$/i);
  if (/^\d{9,10}$/.test(String(grid.rows[stamps + 1]?.cells[stamp]))) {
    // Seconds since 1970, as brokers' feeds give them.
    const day = (cell: Cell): Cell =>
      /^\d{9,10}$/.test(String(cell)) ? new Date(1000 * Number(cell)).toISOString().slice(0, 10) : cell;
    return {
      ...grid,
      rows: grid.rows.map(({ line, cells }) => ({
        line,
        cells: cells.map((cell, at) => (at === stamp ? day(cell) : cell)),
      })),
    };
  }
  const monthly = top.find((row) => new Set(row.cells.map(monthNamed).filter(Boolean)).size === 12);
  const years = grid.rows.filter((row) => monthly && row.line > monthly.line && isYear(filledCells(row)[0]));
  if (monthly && years.length > 0) {
    const values = years.flatMap((row) =>
      monthly.cells.flatMap((cell, at) =>
        monthNamed(cell) ? { line: row.line, cells: [`${cell} ${filledCells(row)[0]}`, cellAt(row, at)] } : [],
      ),
    );
    const read = new Set(years);
    const titles = grid.rows
      .filter(({ line }) => line < monthly.line)
      .map((row) => ({ line: row.line, cells: [filledCells(row).join(" ")] }));
    const others = grid.rows.filter((row) => row.line > monthly.line && !read.has(row) && row.cells.some(isNumber));
    const unused = [...(grid.unused ?? []), ...others.map(({ line }) => line)];
    return { ...grid, unused, rows: [...titles, { line: monthly.line, cells: ["Date", "by month"] }, ...values] };
  }
  const [YEAR, PART] = [/^(year|yr|yyyy)$/i, /^(month|mm|mon|quarter|qtr|period)$/i];
  const header = top.find(
    (row) => columnMatching(row, YEAR) >= 0 && columnMatching(row, PART) >= 0 && columnMatching(row, /^date$/i) < 0,
  );
  if (!header) return grid;
  const [year, part, day] = [YEAR, PART, /^(day|dd)$/i].map((name) => columnMatching(header, name));
  let current: Cell = "";
  const rows = grid.rows.map((row) => {
    const written = cellAt(row, part);
    const [, letter, digits] = /^([MQ]?)(\d\d?)$/i.exec(String(written)) ?? [];
    const month = monthNamed(written) ?? Number(digits) * (/^q/i.test(letter || String(header.cells[part])) ? 3 : 1);
    // A year may be written once, beside its first month.
    if (row.line > header.line && cellAt(row, year) !== "") current = cellAt(row, year);
    const date =
      row === header ? "Date" : isoDate(Number(current), month, day < 0 ? undefined : Number(cellAt(row, day)));
    if (date === undefined) return row;
    return {
      line: row.line,
      cells: row.cells.map((cell, at) => (at === year ? date : at === part || at === day ? "" : cell)),
    };
  });
  const isBare = /^period$/i.test(String(header.cells[part])) && grid.rows.some((row) => isNumber(cellAt(row, part)));
  return isBare || rows.every((row, at) => row === grid.rows[at] || row.line === header.line)
    ? grid
    : { ...grid, rows };
}

export interface Periods {
  /** Undefined for a year or a quarter among shorter periods. */
  readonly dates: readonly (string | undefined)[];
  readonly others: readonly string[];
  readonly warnings: readonly string[];
}

/** Each row's date. Where years, quarters and months share a column, only the shortest are kept. */
export function periodsOf(table: KeyedTable, order?: DateOrder): Periods {
  const { keys, place } = table;
  const texts = keys.map(String);
  const dotted = texts.flatMap((text) => /^\d{4}[.,](\d\d?)$/.exec(text)?.[1] ?? []);
  const dottedQuarters = dotted.every((part) => part.length === 1);
  const joinedQuarters = keys.every((key, row) => isPeriod(key) && /^\d{5}$/.test(texts[row]));
  const read = readDates(keys, { place, order, date1904: table.notation.date1904 });
  const dates = texts.map((text, row) => {
    const [year, part] = [Number(text.slice(0, 4)), /^\d{4}[.,](\d\d?)$/.exec(text)?.[1]];
    // As a number, October's 2015.10 has lost its last digit.
    const month = part === undefined ? undefined : dottedQuarters ? 3 * Number(part) : Number(part.padEnd(2, "0"));
    const date = isYear(text)
      ? isoDate(year, 12)
      : joinedQuarters
        ? isoDate(year, 3 * Number(text[4]))
        : month
          ? isoDate(year, month)
          : read[row];
    if (date) return date;
    throw new InputError(`${table.where(row)}: ${quoted(text)} is not a date, such as 2025-10-09`, ["file"]);
  });
  const spans = texts.map((text) => (isYear(text) ? 12 : /Q\d/i.test(text) ? 3 : 1));
  const shortest = spans.reduce<number>((least, span) => Math.min(least, span), 12);
  const longer = texts.flatMap((_, row) => (spans[row] > shortest ? row : []));
  const known = new Set(dates.flatMap((date, row) => (spans[row] === shortest ? date.slice(0, 4) : [])));
  const alone = longer.filter((row) => !known.has(dates[row].slice(0, 4))).map((row) => texts[row]);
  return {
    dates: dates.map((date, row) => (spans[row] === shortest ? date : undefined)),
    others: longer.length > 0 ? [`the ${longer.length} rows of longer periods, from ${texts[longer[0]]}`] : [],
    warnings:
      alone.length > 0
        ? [`${place}: these are longer periods than the rest, and were left out: ${someOf(alone)}.`]
        : [],
  };
}

/** Whether the last of a monthly or slower history's dates comes early, as the price on the day of a download does. */
export function endsLive(dates: readonly string[]): boolean {
  const gaps = dates.slice(1).map((date, at) => daysBetween(dates[at], date));
  const [last, before] = [gaps.at(-1) ?? 0, gaps.slice(0, -1)];
  const least = before.reduce((shortest, gap) => Math.min(shortest, gap), Infinity);
  if (before.length <= 2 || least <= 24) return false;
  const isEarly = (date: string): boolean =>
    daysBetween(date, isoDate(Number(date.slice(0, 4)), Number(date.slice(5, 7))) ?? date) > 4;
  return last < 0.8 * least + 2 || dates.findIndex(isEarly) === dates.length - 1;
}
