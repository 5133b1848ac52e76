import { InputError } from "../base/errors.js";
import type { DecimalMark } from "../base/notation.js";
import { type Header, headerOf, isFootnote, isRemark } from "./cells/headings.js";
import { isMissing, isNumber, type Notation, notationOf } from "./cells/numbers.js";
import { type Cell, cellAt, filledCells, type Grid, quoted, type Row, widthOf } from "./files/grid.js";
import { type Axis, findLayout, type Layout } from "./layout.js";

export interface TableColumn {
  /** Its heading: empty if it has none. */
  readonly name: string;
  /** Where it lies in the file: its column or its row, from 1. */
  readonly position: number;
  /** One for each key. */
  readonly cells: readonly Cell[];
}

/** A table, turned if need be so that its keys run down. */
export interface KeyedTable {
  readonly place: string;
  /** The text above the headings. */
  readonly titles: string;
  readonly keyName: string;
  readonly keys: readonly Cell[];
  readonly columns: readonly TableColumn[];
  readonly notation: Notation;
  readonly warnings: readonly string[];
  /** The place in the file of a key, or of its cell in a column. */
  where(key: number, column?: TableColumn): string;
}

/** A sheet has no table of the kind that is wanted, so another sheet may be tried. */
export class NoTable extends InputError {}

/** Finds the table in a sheet, whichever way it lies, among titles, blank rows and footnotes. */
export function findTable(grid: Grid, axis: Axis, mark?: DecimalMark): KeyedTable {
  const indent = (row: Row): number => row.cells.findIndex((cell) => cell !== "");
  const margin = grid.rows.reduce((least, row) => Math.min(least, indent(row)), Infinity);
  const isProse = (row: Row): boolean =>
    isFootnote(row) || (filledCells(row).length === 1 && row.cells[margin] !== "" && !axis.accepts(row.cells[margin]));
  const rows = grid.rows.filter((row) => !isProse(row));
  const layout = findLayout(rows, axis);
  if (!layout) {
    const wanted = `It needs a column or a row of ${axis.noun}s, such as ${axis.example}, with numbers beside them`;
    throw new NoTable(`${grid.place} ${grid.rows.length ? "has no table to read" : "is empty"}. ${wanted}`, ["file"]);
  }
  const firstLine = layout.across ? rows[layout.key].line : layout.lines[layout.first].line;
  const titles = grid.rows.filter((row) => row.line < firstLine && isProse(row)).flatMap(filledCells);
  return tableOf(grid, rows, layout, axis, titles, notationOf(grid, mark));
}

function tableOf(
  { place }: Grid,
  rows: readonly Row[],
  layout: Layout,
  axis: Axis,
  titles: readonly Cell[],
  notation: Notation,
): KeyedTable {
  const { lines, across, key, first } = layout;
  const at = (line: Row, cell: number): string =>
    `${place}, row ${across ? rows[cell].line : line.line}, column ${across ? line.line : cell + 1}`;
  const header = headerOf(layout);
  const body = lines.slice(first).filter((line) => axis.accepts(cellAt(line, key)));
  const warnings = strayLines(layout, header, axis, (line) => at(line, key));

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
      throw new InputError(`${place} has two tables side by side, each with its "${name}". Save one on its own`, [
        "file",
      ]);
    }
    columns.push({ name, position: across ? rows[cell].line : cell + 1, cells });
  }
  const cellOf = ({ position }: TableColumn): number =>
    across ? rows.findIndex((row) => row.line === position) : position - 1;
  const above = across ? rows.slice(0, key) : lines.slice(0, header?.start ?? first);
  return {
    place,
    titles: [...titles, ...above.flatMap(filledCells)].join(" "),
    keyName: header?.names[key] ?? "",
    keys: body.map((line) => line.cells[key]),
    columns,
    notation,
    warnings,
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
    const inside = index >= (top ?? first) && index < last;
    if (
      inside &&
      axis.name.test(String(label)) &&
      line.cells.some((cell, at) => cell !== "" && !header?.names[at]?.startsWith(String(cell)))
    ) {
      throw new InputError(`${where(line)}: a second table starts here. Save one on its own`, ["file"]);
    }
    if (!line.cells.some(isNumber) || ((index < first || index > last) && isRemark(line))) return [];
    const problem = `${where(line)}: ${quoted(label)} is not a ${axis.noun}`;
    if (inside || /^(?=.*\d).{1,12}$|^\d/.test(String(label)))
      throw new InputError(`${problem}, such as ${axis.example}`, ["file"]);
    return `${problem}, so the numbers beside it were left out.`;
  });
}
