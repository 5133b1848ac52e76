import { isNumber, parseFigure } from "../cells/numbers.js";
import { type Cell, cellAt, type Grid, type Row, widthOf } from "../files/grid.js";
import { isNamed } from "./select.js";

/** What a table's rows go by: terms, dates or times. */
export interface Axis {
  readonly noun: string;
  readonly example: string;
  /** The headings that such keys are given. */
  readonly name: RegExp;
  accepts(cell: Cell): boolean;
  /** Whether a key can be nothing else, as `10Y` can, where `10` could be a rate. */
  isPlain(cell: Cell): boolean;
  /** Whether a key looks the part, as 0.5 does for a term and 0.039 does not. */
  isLikely(cell: Cell): boolean;
  /** Whether a key under this heading is something else: a calendar year, and not a term. */
  isOther?(heading: Cell, key: Cell): boolean;
  /** Whether a row beside the table, whose label might be a mistyped key, only sums it up or brings it up to date. */
  isAside?(label: Cell): boolean;
}

/** One way of reading a sheet. `lines` are its rows, or its columns if it lies across. */
export interface Layout {
  readonly lines: readonly Row[];
  readonly across: boolean;
  /** The cell of each line that holds the key. */
  readonly key: number;
  /** How many filled columns come before it. */
  readonly depth: number;
  readonly first: number;
  readonly last: number;
  readonly count: number;
  readonly plain: boolean;
  /** Whether the keys have a heading that says what they are. */
  readonly named: boolean;
}

/** Keys are looked for this far into a table, unless they have a heading. */
const MAX_DEPTH = 12;
const MAX_KEY = 200;

/** Which way a table lies, and where its keys are, if it has any. */
export function findLayout(
  rows: readonly Row[],
  axis: Axis,
  { keyColumn, headerRow }: Partial<Grid> = {},
): Layout | undefined {
  const top = rows.findIndex(({ line }) => line === headerRow);
  if (keyColumn !== undefined) {
    const turned = (): Layout | undefined =>
      typeof keyColumn === "string" ? keyedBy(transpose(rows), axis, keyColumn, -1, true) : undefined;
    return keyedBy(rows, axis, keyColumn, top, false) ?? turned();
  }
  const down = layoutOf(rows, axis, false, top);
  if (down?.plain && down.count >= widthOf(rows)) return down;
  const turned = layoutOf(transpose(rows), axis, true);
  // A lone column of numbers is not a key with its values beneath it.
  const across =
    turned && (turned.plain || turned.named || (turned.count > 1 && isInOrder(turned))) ? turned : undefined;
  return down && across ? (liesAcross(down, across) ? across : down) : (down ?? across);
}

/** The layout whose keys are under this heading, or at this position. */
function keyedBy(
  lines: readonly Row[],
  axis: Axis,
  wanted: string | number,
  top: number,
  across: boolean,
): Layout | undefined {
  const isWanted = (cell: Cell): boolean => typeof wanted === "string" && isNamed(cell, wanted);
  const heading = lines.findIndex(({ cells }, at) => at >= top && cells.some(isWanted));
  const key = heading < 0 ? Number(wanted) - 1 : lines[heading].cells.findIndex(isWanted);
  const keyed = lines.flatMap((line, at) => (at > Math.max(heading, top) && axis.accepts(cellAt(line, key)) ? at : []));
  if (keyed.length === 0) return undefined;
  const [first, last] = [keyed[0], keyed[keyed.length - 1]];
  return { lines, across, key, depth: 1, first, last, count: keyed.length, plain: false, named: true };
}

/** @param top the line of headings, if the user has said which it is. */
function layoutOf(lines: readonly Row[], axis: Axis, across: boolean, top = -1): Layout | undefined {
  const width = widthOf(lines);
  let found: Layout | undefined;
  let other: Layout | undefined;
  for (let key = 0, depth = 0; key < width && key < MAX_KEY; key++) {
    if (lines.every((line) => cellAt(line, key) === "")) continue;
    if (depth >= MAX_DEPTH && !lines.slice(0, MAX_DEPTH).some((line) => axis.name.test(String(cellAt(line, key)))))
      continue;
    depth++;
    const hasNumber = (line: Row): boolean => line.cells.some((cell, at) => at !== key && isNumber(cell));
    const accepted = lines.flatMap((line, at) => (at > top && axis.accepts(cellAt(line, key)) ? at : []));
    const heading = lines.findIndex((line) => axis.name.test(String(cellAt(line, key))));
    // Above the heading, the 2 of "Version 2" is no key.
    const keyed = accepted.filter((at) => at > heading || hasNumber(lines[at]));
    const keys = keyed.map((at) => lines[at].cells[key]);
    if (!keyed.some((at) => hasNumber(lines[at]))) continue;
    const [first, last] = [keyed[0], keyed[keyed.length - 1]];
    const named = heading >= 0 && heading < first;
    const most = (test: (cell: Cell) => boolean): boolean => keys.filter(test).length > keys.length / 2;
    if (!named && (!most(axis.isLikely) || keys.length <= lines.slice(first).filter(hasNumber).length / 2)) continue;
    const layout = { lines, across, key, depth, first, last, named, count: keys.length, plain: most(axis.isPlain) };
    if (layout.plain) return layout;
    if (keys.every((each) => axis.isOther?.(named ? lines[heading].cells[key] : "", each))) {
      other ??= layout;
      continue;
    }
    // A Duration among statistics heads no terms.
    if (across && !most(axis.isLikely) && (keys.length < 3 || !isInOrder(layout))) continue;
    if (!named && isSeries(layout)) continue;
    if (named) return { ...layout, depth: 1 };
    found ??= layout;
  }
  return found ?? other;
}

/** Numbers under a heading of their own, with labels to their left, are a series, however like keys they look. */
function isSeries({ lines, key, first, last }: Layout): boolean {
  const labelled = lines.slice(first, last + 1).every((line) => line.cells.slice(0, key).some((cell) => cell !== ""));
  return labelled && lines.slice(0, first).some((line) => cellAt(line, key) !== "");
}

/** Bare keys rise or fall. A row such as `1,1,250,000` is a key and an amount that its commas have split. */
function isInOrder({ lines, key, first, last }: Layout): boolean {
  const keys = lines.slice(first, last + 1).flatMap((line) => parseFigure(cellAt(line, key), {}, "small")?.value ?? []);
  const steps = keys.slice(1).map((each, at) => each - keys[at]);
  return steps.every((step) => step >= 0) || steps.every((step) => step <= 0);
}

function liesAcross(down: Layout, across: Layout): boolean {
  // A lone key, such as the date in a title, gives way to a run of them, unless only it has a heading.
  if (across.count === 1 && down.count > 1) return across.named && !down.named && across.depth < down.depth;
  if (down.count === 1 && across.count > 1) return !(down.named && !across.named && down.depth < across.depth);
  if (down.plain !== across.plain) return across.plain;
  return down.depth === across.depth || down.plain ? across.count > down.count : across.depth < down.depth;
}

function transpose(rows: readonly Row[]): Row[] {
  const columns = Array.from({ length: widthOf(rows) }, (_, at) => ({
    line: at + 1,
    cells: rows.map((row) => cellAt(row, at)),
  }));
  return columns.filter((column) => column.cells.some((cell) => cell !== ""));
}
