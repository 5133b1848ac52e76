import { type Cell, cellAt, filledCells, type Row, widthOf } from "../files/grid.js";
import type { Layout } from "../tables/layout.js";
import { isDate } from "./dates.js";
import { isMissing, isNumber } from "./numbers.js";

/** A table's headings, and the first and last of the lines that hold them. */
export interface Header {
  readonly names: readonly string[];
  /** For each column, all that stands above it, nearest first. */
  readonly stacks: readonly (readonly string[])[];
  readonly start: number;
  readonly end: number;
}

const REMARK =
  /^((grand )?total|sum|n?pv|present value|source|notes?|copyright|generated|exported|page)\b|^[*#©†](?!n\/a|\w+[/!?])/i;
const UNIT = /^[([]?(in )?(%|bps?|percent|decimals?|years?|months?|[£$€].{0,5}|GBP|EUR|USD|-)( p\.?a\.?)?[)\]]?$/i;

/** The labels of the rows in which statistical offices describe each series. */
const METADATA =
  /^(units?|unit ?mult\w*|multiplier|pre ?unit|decimals|currency|frequency|type|category|source\b.*|time format.*|scale|last update\w*|(publication|release) date|next release|important notes|comment.*):?$/i;
const SUMMARY =
  /(?<![a-z])((sub-? ?)?totals?|sum|averages?|avg|mean|median|std\.? ?dev\w*|standard deviation|min(imum)?|max(imum)?|overall)(?![a-z])|^all\b/i;
const MAX_STACK = 20;

/** The last line before the keys that has no numbers but dates, with the one before it if it is all units. */
export function headerOf({ lines, key, first, across }: Layout, headerRow?: number): Header | undefined {
  const isHeadings = (line: Row): boolean =>
    line.cells.every((cell) => !isNumber(cell) || isDate(cell)) &&
    !isLettering(line) &&
    line.cells.some((cell, at) => (at === key ? first === 1 : !isMissing(cell)));
  const above = lines.slice(0, first);
  const given = across ? -1 : above.findIndex(({ line }) => line === headerRow);
  const named = above.findLastIndex((line) => isHeadings(line) && !isMetadata(cellAt(line, key)));
  const before = [given, named].find((at) => at >= 0) ?? above.findLastIndex(isHeadings);
  // The labels of rows may also stand to the right of their numbers.
  const end = before < 0 && across ? lines.findIndex((line) => isHeadings(line) && line.cells.some(isDate)) : before;
  if (end < 0) return undefined;
  const start = end > 0 && given < 0 && isUnits(lines[end]) ? end - 1 : end;
  const held = lines.slice(start, end + 1);
  const nameAt = (at: number): string => held.map((line) => cellAt(line, at)).join(" ");
  const names = Array.from({ length: widthOf(held) }, (_, at) => nameAt(at).trim());

  const others = above.filter((line, at) => (at < start || at > end) && isHeadings(line)).slice(-MAX_STACK);
  // A heading over several columns stands in the first of them. Words that are wrapped over rows stand over their own.
  const spans = others.map((line) => (across ? line.cells : spanned(line.cells, names.length, key))).reverse();
  const stacks = names.map((_, at) => spans.map((cells) => String(cells[at] ?? "")).filter(Boolean));
  const own = names.map((_, at) =>
    others
      .map((line) => String(cellAt(line, at)))
      .filter(Boolean)
      .reverse(),
  );
  const wrapped = toldApart(names, own, key);
  const isUnique = new Set(wrapped.filter(Boolean)).size === wrapped.filter(Boolean).length;
  return {
    names: isUnique ? wrapped : toldApart(names, stacks, key),
    stacks: others.length > 2 ? own : stacks,
    start,
    end,
  };
}

function spanned(cells: readonly Cell[], width: number, key: number): Cell[] {
  let last: Cell = "";
  return Array.from({ length: width }, (_, at) => {
    const cell = cells[at] ?? "";
    if (at > key && cell !== "") last = cell;
    return at > key ? last : cell;
  });
}

/** Where two columns have one name, the headings above them go before it: `Real Price`. */
function toldApart(names: readonly string[], stacks: Header["stacks"], key: number): string[] {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return names.map((name, at) =>
    counts.get(name) === 1 || name === names[key] || name === "" || isDate(name)
      ? name
      : [...stacks[at].slice(0, 3).reverse(), name].join(" "),
  );
}

/** The (a), (b), (c) = (a) + (b) that a report puts under its headings. */
export function isLettering(row: Row): boolean {
  const cells = filledCells(row).map(String);
  return cells.length > 1 && /^\([a1]\)$/.test(cells[0]) && /^\([b2]\)/.test(cells[1]);
}

export function isMetadata(label: Cell): boolean {
  return METADATA.test(String(label));
}

/** The label of a row or a column that sums up the others. */
export function isSummary(label: Cell): boolean {
  return SUMMARY.test(String(label));
}

/** `AA (bp)` is `AA`. */
export function withoutUnit(name: string): string {
  return name.replace(/[ _,]*[([].*[)\]]$|[ _,]+(in )?(%|bps?|pct|percent)$/i, "");
}

/** A heading's words, parted by spaces however they were joined: `zeroRate_pct`. */
export function wordsOf(heading: string): string {
  return heading.replace(/_|(?<=[a-z])(?=[A-Z])/g, " ");
}

/** A key without its footnote's mark: `*2027`, `2027 (1)`, `2027p`. */
export function unmarked(cell: string): string {
  return cell
    .replace(/^[*†‡]+ ?/, "")
    .replace(
      /(?<=\w) ?([*†‡§¹²³⁴-⁹]+\)?|[([](\d|[a-fpr]|est\.?|prov\w*\.?|note \d+)[)\]])$|(?<=\d{4}) ?[aefpr]$| \d[/)]$/i,
      "",
    )
    .replace(/^FY ?(?=\d{4}$)/i, "");
}

/** A line of prose, which its commas may have split into cells. */
export function isFootnote(row: Row): boolean {
  const first = String(row.cells.find((cell) => cell !== ""));
  if (!/^[*†‡]/.test(first)) return /^(sources?|notes?) ?\d* ?:|^(copyright|©)/i.test(first);
  // A mark may also stand before the label of a row of figures.
  const rest = filledCells(row).slice(1);
  return first.length > 30 || rest.filter(isNumber).length < Math.max(1, rest.length / 2);
}

/** A total, a source or a footnote. */
export function isRemark(row: Row): boolean {
  return REMARK.test(String(filledCells(row)[0]));
}

/** A row under the headings that gives their units. */
export function isUnits(row: Row): boolean {
  return filledCells(row).every((cell) => UNIT.test(String(cell)));
}
