import { isDate, monthNamed } from "../cells/dates.js";
import { headerOf, isFootnote, isUnits, unmarked } from "../cells/headings.js";
import { isMissing, isNumber } from "../cells/numbers.js";
import { type Cell, cellAt, filledCells, type Grid, indentOf, type Row, widthOf } from "../files/grid.js";
import { type Axis, findLayout, type Layout } from "./layout.js";
import { cropped } from "./select.js";

/** A part of a sheet that holds one table. */
export interface Section {
  /** All its rows, titles and footnotes among them. */
  readonly all: readonly Row[];
  /** Those that are not prose. */
  readonly rows: readonly Row[];
  readonly layout: Layout;
}

const MAX_BESIDE = 50;

/** The tables of a sheet that go by this axis, whether they lie one under another or side by side. */
export function findSections(grid: Grid, axis: Axis): Section[] {
  const all = withWholeDates(grid.rows).map((row) => withoutMarks(row, axis));
  const parts = grid.headerRow === undefined ? partsOf(all, axis) : [all];
  const sections = (parts.length > 1 ? parts : []).flatMap((part) => sectionOf(part, axis, grid) ?? []);
  const keysOf = ({ rows, layout }: Section): string => filledCells(rows[layout.key]).slice(1).join();
  const across = sections.filter(({ layout }) => layout.across).map(keysOf);
  const repeated = across.length > 1 && new Set(across).size === 1;
  // Cut off from what is above them, a row of rates may pass for terms.
  const found = sections.filter(({ layout }) => layout.named || layout.plain || !layout.across || repeated);
  // Above the first table, a lone key is a note such as Year: 2025.
  const start = found.findIndex(({ layout }) => layout.count > 1);
  const long =
    start < 0 ? [] : found.slice(start).filter(({ layout }) => layout.count > 1 || (layout.named && !layout.across));
  const stacked = long.length > 0 ? joined(long, axis, grid) : [sectionOf(all, axis, grid) ?? []].flat();
  return stacked.flatMap((section) => (grid.keyColumn === undefined ? sideBySide(section, axis) : section));
}

/** The prose above a table. */
export function titlesOf({ all, rows, layout }: Section): string[] {
  const top = layout.across ? rows[layout.key].line : layout.lines[layout.first].line;
  const table = new Set(rows);
  return all.filter((row) => row.line < top && !table.has(row)).map((row) => filledCells(row).join(" "));
}

function sectionOf(all: readonly Row[], axis: Axis, given?: Grid): Section | undefined {
  const margin = all.reduce((least, row) => Math.min(least, indentOf(row)), Infinity);
  const isProse = (row: Row): boolean =>
    isFootnote(row) || (filledCells(row).length === 1 && row.cells[margin] !== "" && !axis.accepts(row.cells[margin]));
  const rows = all.filter((row) => row.line === given?.headerRow || !isProse(row));
  const layout = findLayout(rows, axis, given);
  return layout && { all, rows, layout };
}

/** A new part starts where, after some numbers, a row of headings follows a gap or names the keys again. */
function partsOf(rows: readonly Row[], axis: Axis): Row[][] {
  const namesKeys = (row: Row): boolean => row.cells.some((cell) => axis.name.test(String(cell)));
  const isKeyed = (row: Row): boolean => [axis.accepts, isDate].some((test) => test(filledCells(row)[0]));
  const isHeadings = (row: Row): boolean => {
    const cells = row.cells.filter((cell) => !isMissing(cell));
    if (isFootnote(row) || isUnits(row) || cells.length < (row.cells[0] === "" ? 1 : 2)) return false;
    return !isKeyed(row) || (cells.length > 1 && (cells.every(isDate) || cells.every(axis.accepts)));
  };
  const first = rows.find(({ cells }) => cells.some(isNumber))?.cells ?? [];
  const isKeysAcross = (row: Row): boolean =>
    !isKeyed(row) &&
    (axis.name.test(String(filledCells(row)[0])) || row.cells.every((cell, at) => cell === (first[at] ?? "")));
  const parts: Row[][] = [[]];
  let last = -1;
  for (const [at, row] of rows.entries()) {
    if (!row.cells.some(isNumber) && at < rows.length - 1) continue;
    const between = rows.slice(last + 1, at);
    const heading =
      last >= 0 && row.line > rows[last].line + 1
        ? (between.find(isHeadings) ?? (isKeysAcross(row) ? row : undefined))
        : undefined;
    const isApart = (top: Row): boolean => top.line > rows[last].line + 1 || (top !== row && namesKeys(top));
    const starts = heading !== undefined && isApart(heading);
    const trailing = starts
      ? between.findIndex((each) => each === heading || !(isKeyed(each) || isFootnote(each)))
      : -1;
    const cut = trailing < 0 ? between.length : trailing;
    for (const [index, each] of [...between, row].entries()) {
      if (starts && index === cut) parts.push([]);
      parts[parts.length - 1].push(each);
    }
    last = at;
  }
  return parts;
}

/** A table goes on after a page break if it has the same headings, and new keys. */
function joined(sections: readonly Section[], axis: Axis, grid: Grid): Section[] {
  const groups: { first: Section; parts: Section[]; headings: string; keys: Set<Cell> }[] = [];
  for (const section of sections) {
    const { lines, key, first, last, across } = section.layout;
    const keys = lines.slice(first, last + 1).map((line) => cellAt(line, key));
    const names = headerOf(section.layout)?.names.filter(Boolean) ?? [];
    // Lying across, its keys are the headings that are repeated.
    const [headings, fresh] = across ? [keys.join(), names.slice(1)] : [names.join(), keys];
    const group = groups.at(-1);
    const isRetitled = (): boolean =>
      titlesOf(section).some(
        (title) => !/\bcont(inued|'?d)?\b|^page/i.test(title) && !titlesOf(group?.first ?? section).includes(title),
      );
    if (group?.headings === headings && !fresh.some((each) => group.keys.has(each)) && !(across && isRetitled())) {
      group.parts.push(section);
      for (const each of fresh) group.keys.add(each);
    } else groups.push({ first: section, parts: [section], headings, keys: new Set(fresh) });
  }
  return groups.flatMap(({ first, parts }) =>
    parts.length === 1
      ? first
      : (sectionOf(
          parts.flatMap(({ all }) => all),
          axis,
          grid,
        ) ?? parts),
  );
}

/** A second table starts at other keys that have the same heading, or a heading for keys and a blank column before it. */
function sideBySide(section: Section, axis: Axis): Section[] {
  const { lines, key, first, across } = section.layout;
  const names = across ? [] : (headerOf(section.layout)?.names ?? []);
  const body = lines.slice(first);
  const isBlank = (at: number): boolean => !names[at] && body.every((line) => cellAt(line, at) === "");
  const starts = names.flatMap((name, at) => {
    const heads = at > key + 1 && name !== "" && (name === names[key] || (axis.name.test(name) && isBlank(at - 1)));
    return heads && body.some((line) => cellAt(line, at) !== cellAt(line, key)) ? at : [];
  });
  if (starts.length === 0) return [section];
  const edges = [0, ...starts.slice(0, MAX_BESIDE), widthOf(section.all)];
  const found = edges.slice(1).flatMap((right, at) => sectionOf(cropped(section.all, edges[at], right), axis) ?? []);
  return found.length > 1 ? found : [section];
}

/** A row whose keys have lost their footnotes' marks. */
export function withoutMarks(row: Row, axis: Axis): Row {
  const isMarked = (cell: Cell): cell is string =>
    typeof cell === "string" &&
    /^[*†‡F]|[^\d%]$/i.test(cell) &&
    unmarked(cell) !== cell &&
    axis.accepts(unmarked(cell));
  if (!row.cells.some(isMarked) || filledCells(row).length === 1) return row;
  // In brackets after an amount, a letter may be its scale.
  const isSafe = (cell: string, at: number): boolean => !/\(b\)$/i.test(cell) || at === 0;
  return { ...row, cells: row.cells.map((cell, at) => (isMarked(cell) && isSafe(cell, at) ? unmarked(cell) : cell)) };
}

/** Months or quarters under a row of years, in which each year stands over the first of its own, become dates. */
export function withWholeDates(rows: readonly Row[]): readonly Row[] {
  const monthOf = (cell: Cell): number | undefined =>
    /^Q[1-4]$/i.test(String(cell)) ? 3 * Number(String(cell)[1]) : monthNamed(cell);
  const isYear = (cell: Cell): boolean => /^(19|20)\d\d$/.test(String(cell));
  const at = rows
    .slice(0, 50)
    .findIndex((row, index) => index > 0 && row.cells.filter(monthOf).length > 1 && rows[index - 1].cells.some(isYear));
  if (at < 0) return rows;
  let year: Cell = "";
  const counts: number[] = [];
  const cells = rows[at].cells.map((cell, column) => {
    const [above, month] = [cellAt(rows[at - 1], column), monthOf(cell)];
    if (isYear(above)) year = above;
    if (month === undefined) return cell === "" && !isYear(above) ? above : cell;
    counts.push(year === "" ? Number.NaN : 12 * Number(year) + month);
    return `${cell} ${year}`;
  });
  const steps = counts.slice(1).map((count, index) => count - counts[index]);
  if (!steps.every((step) => step > 0) && !steps.every((step) => step < 0)) return rows;
  return [...rows.slice(0, at - 1), { line: rows[at].line, cells }, ...rows.slice(at + 1)];
}
