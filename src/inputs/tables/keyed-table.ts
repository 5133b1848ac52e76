import { InputError } from "../../base/errors.js";
import { someOf } from "../../base/format.js";
import type { DecimalMark } from "../../base/notation.js";
import { type Header, headerOf, isLettering, isMetadata, isRemark, isSummary } from "../cells/headings.js";
import { isMissing, isNumber, type Notation, notationOf } from "../cells/numbers.js";
import {
  type Cell,
  cellAt,
  filledCells,
  type Grid,
  plainName,
  quoted,
  RECALCULATE,
  type Row,
  UNCALCULATED,
  widthOf,
} from "../files/grid.js";
import type { Axis, Layout } from "./layout.js";
import { findSections, type Section, titlesOf, withWholeDates } from "./sections.js";
import { isNamed, NoTable } from "./select.js";
import { keeping, rangeOf, rowsNamed } from "./unused.js";

export interface TableColumn {
  /** Its heading: empty if it has none. */
  readonly name: string;
  /** What else stands over it, nearest first. */
  readonly above: readonly string[];
  /** Where it lies in the file: its column or its row, from 1. */
  readonly position: number;
  /** One for each key. */
  readonly cells: readonly Cell[];
}

/** A table, turned if need be so that its keys run down. */
export interface KeyedTable {
  readonly place: string;
  /** All the text above the headings, some of which may speak of other columns or other tables. */
  readonly titles: string;
  /** The titles that are its own, nearest first. */
  readonly captions: readonly string[];
  readonly across: boolean;
  readonly keyName: string;
  readonly keys: readonly Cell[];
  readonly columns: readonly TableColumn[];
  readonly notation: Notation;
  readonly warnings: readonly string[];
  /** The rows of the sheet that hold numbers and are no part of it, and the names of whatever else is not. */
  readonly unused: readonly number[];
  readonly others: readonly string[];
  /** Whether it was found by its title, which `column` then named in place of a series. */
  readonly byTitle: boolean;
  /** The place in the file of a key, or of its cell in a column. */
  where(key: number, column?: TableColumn): string;
}

const TOTAL = /^((grand )?total|sum|average|mean):?$/i;

/**
 * Finds the table in a sheet, whichever way it lies, among titles, blank rows, footnotes and other tables.
 *
 * @param preferences tests of a table's titles and headings, which are tried in turn to choose among several.
 */
export function findTable(
  sheet: Grid,
  axis: Axis,
  mark?: DecimalMark,
  preferences: readonly ((words: string) => boolean)[] = [],
): KeyedTable {
  const grid = { ...sheet, rows: withWholeDates(sheet.rows) };
  const sections = findSections(grid, axis);
  if (sections.length === 0) {
    if (grid.keyColumn !== undefined) {
      const problem = `${grid.place} has no ${axis.noun}s, such as ${axis.example}, in the column ${grid.keyColumn}`;
      throw new NoTable(`${problem}. Set keyColumn to their heading, or their position from 1`, ["keyColumn"]);
    }
    const wanted = `It needs a column or a row of ${axis.noun}s, such as ${axis.example}, with numbers beside them`;
    throw new NoTable(`${grid.place} ${grid.rows.length ? "has no table to read" : "is empty"}. ${wanted}`, ["file"]);
  }
  const { section, byTitle } = chooseSection(grid, sections, preferences);
  const table = tableOf(grid, section, axis, notationOf(grid, mark));
  const others = sections.filter((each) => each !== section);
  const [inTables, top] = [new Set(sections.flatMap(({ all }) => all.map(({ line }) => line))), section.all[0].line];
  const below = grid.rows.filter(({ line, cells }) => line > top && !inTables.has(line) && cells.some(isNumber));
  const before = grid.rows.filter(({ line }) => line < top && !inTables.has(line)).flatMap(filledCells);
  const otherTables = someOf(others.map(describe));
  return {
    ...table,
    // The first table's titles may be the whole sheet's.
    titles: [table.titles, ...before, ...(section === sections[0] ? [] : titlesOf(sections[0]))].join(" ").trim(),
    byTitle,
    others: others.map(({ all }) => `the table at ${rangeOf(all)}`),
    unused: table.unused.concat(
      keeping(
        { ...grid, unused: [] },
        sections.flatMap(({ all }) => all),
      ).unused ?? [],
    ),
    warnings: [
      ...table.warnings,
      ...(below.length > 0
        ? [`${grid.place}: the numbers under the table were left out: ${rowsNamed(below.map(({ line }) => line))}.`]
        : []),
      ...(others.length > 0 && !byTitle && !isOnlyOne(grid, section, others)
        ? [
            `${grid.place}: the table at ${describe(section)} was read, and not ${otherTables}. Set range to confirm or change that.`,
          ]
        : []),
    ],
  };
}

/** All that is said of a series, nearest first: its headings, what every row of a long table says, and its titles. */
export function labelsOf(table: KeyedTable, column: TableColumn, rows?: readonly number[]): string[] {
  const constants = table.columns.flatMap(({ cells }) => {
    const first = cells[rows?.[0] ?? 0] ?? "";
    if (isNumber(first) || isMissing(first)) return [];
    return (rows ? rows.every((row) => cells[row] === first) : cells.every((cell) => cell === first))
      ? String(first)
      : [];
  });
  return [column.name, ...column.above, ...constants, ...table.captions];
}

function headingsOf({ layout }: Section): string[] {
  const header = headerOf(layout);
  return [...(header?.names ?? []), ...(header?.stacks.flat() ?? [])].filter(Boolean);
}

function hasColumn({ column }: Grid, section: Section): boolean {
  return column !== undefined && headingsOf(section).some((name) => isNamed(name, column));
}

function isOnlyOne(grid: Grid, section: Section, others: readonly Section[]): boolean {
  return hasColumn(grid, section) && !others.some((other) => hasColumn(grid, other));
}

function describe(section: Section): string {
  return `${rangeOf(section.all)} (${quoted(titlesOf(section).at(-1) ?? headingsOf(section).join(", "))})`;
}

function chooseSection(
  grid: Grid,
  sections: readonly Section[],
  preferences: readonly ((words: string) => boolean)[],
): { section: Section; byTitle: boolean } {
  if (sections.length === 1) return { section: sections[0], byTitle: false };
  const { column } = grid;
  const headed = sections.filter((section) => hasColumn(grid, section));
  const titled = sections.filter(
    (section) =>
      typeof column === "string" &&
      headed.length === 0 &&
      plainName(titlesOf(section).at(-1) ?? "").includes(plainName(column)),
  );
  let left = [headed, titled].find((found) => found.length > 0) ?? sections;
  for (const prefers of preferences) {
    const preferred = left.filter((section) => prefers([titlesOf(section).at(-1), ...headingsOf(section)].join(" ")));
    if (preferred.length > 0) left = preferred;
  }
  if (left.length === 1) return { section: left[0], byTitle: titled.length > 0 };
  throw new InputError(`${grid.place} has ${left.length} tables. Set range to one of: ${someOf(left.map(describe))}`, [
    "range",
  ]);
}

function tableOf(grid: Grid, section: Section, axis: Axis, notation: Notation): Omit<KeyedTable, "others" | "byTitle"> {
  const { place } = grid;
  const { all, rows, layout } = section;
  const { lines, across, key, first } = layout;
  const at = (line: Row, cell: number): string =>
    `${place}, row ${across ? rows[cell].line : line.line}, column ${across ? line.line : cell + 1}`;
  const header = headerOf(layout, grid.headerRow);
  const keyed = lines.slice(first).filter((line) => axis.accepts(cellAt(line, key)));
  // A row of totals may have a total of the keys too. Several such rows are a series of a long table.
  const totals = across
    ? []
    : keyed.filter(({ cells }) => cells.slice(0, key).some((cell) => TOTAL.test(String(cell))));
  const total = totals.length === 1 && keyed.length > 2 ? totals[0] : undefined;
  const body = keyed.filter((line) => line !== total);
  const warnings = strayLines(layout, header, axis, (line) => at(line, key));
  if (total)
    warnings.push(
      `${place}, row ${total.line}: ${quoted(filledCells(total)[0])} sums up the others, and was left out.`,
    );

  const columns: TableColumn[] = [];
  for (let cell = 0, width = widthOf(lines); cell < width; cell++) {
    const [name, cells] = [header?.names[cell] ?? "", body.map((line) => cellAt(line, cell))];
    if (cell === key || (across && cell < key) || (name === "" && cells.every(isMissing))) continue;
    // A comma in 1,234 or 4,5 that is not in quotes pushes digits past the last heading.
    const spilt =
      !across && header && cell >= header.names.length ? body.find((line) => isNumber(cellAt(line, cell))) : undefined;
    if (spilt && notation.delimiter === ",") {
      const fix = "Give it a heading, or put numbers that hold commas in quotes";
      throw new InputError(`${at(spilt, cell)}: ${quoted(spilt.cells[cell])} lies past the last heading. ${fix}`, [
        "file",
      ]);
    }
    if (name !== "" && name === header?.names[key] && body.some((line, row) => line.cells[key] !== cells[row])) {
      throw new InputError(`${place} has two tables side by side, each with its "${name}". Set range to one`, [
        "range",
      ]);
    }
    columns.push({ name, above: header?.stacks[cell] ?? [], position: across ? rows[cell].line : cell + 1, cells });
  }
  const cellOf = ({ position }: TableColumn): number =>
    across ? rows.findIndex((row) => row.line === position) : position - 1;
  const above = across ? rows.slice(0, key) : lines.slice(0, header?.start ?? first);
  const prose = titlesOf(section);
  // A title starts no further in than the first of the numbers, and has at most one comma.
  const edge = across ? lines[first].line - 1 : key + 1;
  const wide = above.filter(
    (row) => filledCells(row).length <= 2 && row.cells.slice(edge + 1).every((cell) => cell === ""),
  );
  const read = across ? rows.slice(key) : [...body, ...(header ? [lines[header.end]] : [])];
  const marked = all.filter(
    (row) =>
      /^[*†‡].{0,29}$|^#.{0,10}\d.{0,10}$/.test(String(filledCells(row)[0])) && row.cells.slice(1).some(isNumber),
  );
  const taken = new Set(read);
  return {
    place,
    titles: [...prose, ...above.flatMap(filledCells)].join(" "),
    captions: [...prose, ...wide.map((row) => filledCells(row).join(" "))].reverse(),
    across,
    keyName: header?.names[key] ?? "",
    keys: body.map((line) => line.cells[key]),
    columns,
    notation,
    warnings: warnings.concat(
      marked.flatMap((row) =>
        taken.has(row)
          ? []
          : `${place}, row ${row.line}: ${quoted(filledCells(row)[0])} was taken for a footnote, and left out.`,
      ),
    ),
    unused: keeping({ ...grid, rows: all }, read).unused ?? [],
    where: (index, column) => at(body[index], column ? cellOf(column) : key),
  };
}

/** Lines with numbers but no key. Beside the table they are passed over; in it, or where they look mistyped, refused. */
function strayLines(
  { lines, key, first, last }: Layout,
  header: Header | undefined,
  axis: Axis,
  where: (line: Row) => string,
): string[] {
  const top = header && header.end < first ? header.end + 1 : undefined;
  return lines.flatMap((line, index) => {
    const label = cellAt(line, key);
    if (index === header?.end || index < (top ?? first - 1) || axis.accepts(label)) return [];
    if (label === UNCALCULATED) throw new InputError(`${where(line)} is a formula. ${RECALCULATE}`, ["file"]);
    if (index < first && (isMetadata(label) || isLettering(line))) return [];
    const inside = index >= (top ?? first) && index < last;
    if (
      inside &&
      index > first &&
      axis.name.test(String(label)) &&
      line.cells.some((cell, at) => cell !== "" && !header?.names[at]?.includes(String(cell)))
    ) {
      throw new InputError(`${where(line)}: a second table starts here. Set range to one of them`, ["range"]);
    }
    if (!line.cells.some(isNumber) || ((index < first || index > last) && isRemark(line))) return [];
    const problem = `${where(line)}: ${quoted(label)} is not a ${axis.noun}`;
    const isAside =
      [label, filledCells(line)[0]].some(isSummary) ||
      axis.isAside?.(label) ||
      (index < first && /^\D+$/.test(String(label)));
    if (!isAside && (inside || /^(?=.*\d).{1,12}$|^\d/.test(String(label))))
      throw new InputError(`${problem}, such as ${axis.example}`, ["file"]);
    return `${problem}, so the numbers beside it were left out.`;
  });
}
