import { cellAt, filledCells, type Row, widthOf } from "../files/grid.js";
import type { Layout } from "../layout.js";
import { isDate } from "./dates.js";
import { isMissing, isNumber } from "./numbers.js";

/** A table's headings, and the first and last of the lines that hold them. */
export interface Header {
  readonly names: readonly string[];
  readonly start: number;
  readonly end: number;
}

const REMARK =
  /^((grand )?total|sum|n?pv|present value|source|notes?|copyright|generated|exported|page)\b|^[*#©†](?!n\/a|\w+[/!?])/i;
const UNIT = /^[([]?(in )?(%|bps?|percent|decimals?|years?|months?|[£$€].{0,5}|GBP|EUR|USD|-)( p\.?a\.?)?[)\]]?$/i;

/** The last line before the keys that has no numbers but dates, with the one before it if it is all units. */
export function headerOf({ lines, key, first, across }: Layout): Header | undefined {
  const isHeadings = (line: Row): boolean =>
    line.cells.every((cell) => !isNumber(cell) || isDate(cell)) &&
    line.cells.some((cell, at) => (at === key ? first === 1 : !isMissing(cell)));
  const before = lines.slice(0, first).findLastIndex(isHeadings);
  // The labels of rows may also stand to the right of their numbers.
  const end = before < 0 && across ? lines.findIndex((line) => isHeadings(line) && line.cells.some(isDate)) : before;
  if (end < 0) return undefined;
  const start = end > 0 && isUnits(lines[end]) ? end - 1 : end;
  const held = lines.slice(start, end + 1);
  const nameAt = (at: number): string => held.map((line) => cellAt(line, at)).join(" ");
  return { names: Array.from({ length: widthOf(held) }, (_, at) => nameAt(at).trim()), start, end };
}

/** A line of prose, which its commas may have split into cells. */
export function isFootnote(row: Row): boolean {
  return /^(sources?|notes?) ?\d* ?:|^(copyright|[*©†])/i.test(String(row.cells.find((cell) => cell !== "")));
}

/** A total, a source or a footnote. */
export function isRemark(row: Row): boolean {
  return REMARK.test(String(filledCells(row)[0]));
}

/** A row under the headings that gives their units. */
export function isUnits(row: Row): boolean {
  return filledCells(row).every((cell) => UNIT.test(String(cell)));
}
