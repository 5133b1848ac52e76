import { InputError } from "../../base/errors.js";
import type { DecimalMark, Unit } from "../../base/notation.js";
import { percent } from "../../base/quantities.js";
import { isMissing, isNumber, notationOf, readFigure } from "../../inputs/cells/numbers.js";
import { inDecimals, type Sizes, statedUnit } from "../../inputs/cells/units.js";
import { cellAt, filledCells, type Grid, quoted, type Row, widthOf } from "../../inputs/files/grid.js";
import { NoTable } from "../../inputs/tables/select.js";
import { chooseColumns, type Headed, isVolatility, type ReturnKind } from "./headings.js";
import { labelKey } from "./labels.js";

export interface ReturnsRequest {
  readonly returnType?: ReturnKind;
  readonly column?: string;
  readonly unit?: Unit;
  readonly decimalMark?: DecimalMark;
}

/** A row of the table. A class that is not asked for may lack its figures. */
export interface ClassRow {
  readonly label: string;
  /** The row's other text, and the heading of its section. */
  readonly group: string;
  readonly where: string;
  readonly mean?: number;
  readonly volatility?: number;
}

export interface ReturnsTable {
  readonly classes: readonly ClassRow[];
  readonly returnType: ReturnKind;
  readonly understood: string;
  readonly warnings: readonly string[];
}

const NOT_NOMINAL =
  /\b(real|excess) (\w+ ){0,2}returns?\b(?<!estate returns?)|real terms|(over|above|net of) (cash|inflation)/i;
const RETURN_SIZES: Sizes = { decimal: [0, 0.3], percent: [1, 60] };
const VOLATILITY_SIZES: Sizes = { decimal: [0, 0.9], percent: [1.5, 150] };

/** A row for each class, under headings that name a return and a volatility. */
export function readReturnsTable(grid: Grid, request: ReturnsRequest): ReturnsTable {
  const { place } = grid;
  const { headings, body, notes } = findParts(grid);
  const data = body.filter((row) => row.cells.some(isNumber));
  const labelAt = labelColumn(headings, data, place);
  const labels = new Set(data.map((row) => labelKey(cellAt(row, labelAt))));
  // A matrix of correlations may lie beside the returns.
  const columns = headings
    .map((heading, at) => ({ heading, at }))
    .filter(({ heading, at }) => at !== labelAt && heading !== "" && !labels.has(labelKey(heading)))
    .filter(({ at }) => data.some((row) => isNumber(cellAt(row, at))));
  const { returns, volatility, returnType } = chooseColumns(columns, { ...request, place, notes });

  const hasFigures = (row: Row): boolean => [returns, volatility].some(({ at }) => cellAt(row, at) !== "");
  const rows = body.filter(hasFigures);
  const notation = notationOf(grid, request.decimalMark);
  const read = ({ at, heading }: Headed, sizes: Sizes): { values: (number | undefined)[]; unit: string } => {
    const figures = rows.map((row) =>
      readFigure(cellAt(row, at), notation, "small", () => `${place}, row ${row.line}, under "${heading}"`),
    );
    const clues = {
      place: `${place}, "${heading}"`,
      given: request.unit,
      stated: statedUnit(heading, ...notes),
      sizes,
    };
    const { values, unit } = inDecimals(
      figures.map((figure) => figure ?? { value: 0 }),
      clues,
    );
    return { values: values.map((value, row) => figures[row] && value), unit };
  };
  const [means, volatilities] = [read(returns, RETURN_SIZES), read(volatility, VOLATILITY_SIZES)];
  const classes = rows.map((row, at) => {
    const [label, where] = [String(cellAt(row, labelAt)), `${place}, row ${row.line}`];
    const twin = rows.find((other) => labelKey(cellAt(other, labelAt)) === labelKey(label));
    if (label === "") throw new InputError(`${where} has figures but no label. Give it one`, ["returns"]);
    if (twin !== row)
      throw new InputError(`${where}: "${label}" is also in row ${twin?.line}. Give each its own label`, ["returns"]);
    const section = body.findLast((other) => other.line < row.line && filledCells(other).length === 1);
    const text = [...row.cells, ...(section?.cells ?? [])].filter((cell) => cell !== label && !isNumber(cell));
    return { label, group: text.join(" "), where, mean: means.values[at], volatility: volatilities.values[at] };
  });
  const leftOut = body.filter((row) => !hasFigures(row)).map(({ line }) => line);
  const understood =
    `${place}: ${returnType} returns from "${returns.heading}", ${means.unit}; ` +
    `volatilities from "${volatility.heading}", ${volatilities.unit}` +
    (leftOut.length > 0 ? `; no figures in row ${leftOut.join(", ")}` : "");
  const warnings = notes
    .filter((note) => NOT_NOMINAL.test(note))
    .map(
      (note) =>
        `${place} says ${quoted(note)}, but its returns are taken as nominal total returns. If they are not, add inflation or cash to them.`,
    );
  return { classes, returnType, understood, warnings };
}

/** The figures of a class that is to be fitted. */
export function figuresOf({ label, where, mean, volatility }: ClassRow): { mean: number; volatility: number } {
  const refuse = (problem: string): InputError =>
    new InputError(`--returns: ${where}: "${label}" ${problem}`, ["returns"]);
  if (mean === undefined || volatility === undefined)
    throw refuse(`has no ${mean === undefined ? "return" : "volatility"}. Give it one, or leave it out of --assets`);
  if (Math.abs(mean) > 0.5) throw refuse(`has a return of ${percent(mean)}, and the limit is 50%. Check its unit`);
  if (volatility < 0 || volatility > 1.5)
    throw refuse(`has a volatility of ${percent(volatility)}, which must be from 0 to 150%. Check its unit`);
  return { mean, volatility };
}

/** The headings are the row that names a volatility, with any rows of text that adjoin it. */
function findParts({ place, rows }: Grid): { headings: string[]; body: Row[]; notes: string[] } {
  const isWide = (row: Row): boolean => filledCells(row).length > 1;
  const isHeadings = (row: Row): boolean =>
    isWide(row) && row.cells.filter(isNumber).every((cell) => /^(20\d\d|\d\d?)$/.test(String(cell)));
  const main = rows.findIndex(
    (row) =>
      isHeadings(row) &&
      filledCells(row).length > 2 - Number(row.cells[0] === "") &&
      row.cells.some((cell) => isVolatility(String(cell))),
  );
  if (main < 0) {
    const needed = "It needs a row of headings, such as Asset class, Compound return and Volatility";
    throw new NoTable(`${place} has no column headed as a volatility. ${needed}`, ["returns"]);
  }
  const isText = (row: Row | undefined): row is Row => row !== undefined && !row.cells.some(isNumber);
  const [above, below] = [rows[main - 1], rows[main + 1]];
  // A row above or below that leaves the first column blank goes on with the headings, as a section's title does not.
  const goesOn = (row: Row | undefined): row is Row =>
    isText(row) && cellAt(row, 0) === "" && row.cells.slice(2).some((cell) => cell !== "");
  const header = [...(goesOn(above) ? [above] : []), rows[main], ...(goesOn(below) ? [below] : [])];
  const headings = Array.from({ length: widthOf(rows) }, (_, at) =>
    header.flatMap((row) => String(cellAt(row, at)) || []).join(" "),
  );
  const rest = rows.filter((row) => row.line > header[header.length - 1].line);
  const isClass = (row: Row): boolean =>
    isWide(row) && filledCells(row).some((cell) => isNumber(cell) || isMissing(cell));
  const body = rest.slice(0, rest.findLastIndex(isClass) + 1);
  if (body.length === 0) throw new NoTable(`${place} has no figures under its headings`, ["returns"]);
  const notes = rows.filter((row) => !header.includes(row) && !body.includes(row));
  return { headings, body, notes: notes.map((row) => filledCells(row).join(" ")) };
}

/** The column of text that tells the most rows apart. */
function labelColumn(headings: readonly string[], rows: readonly Row[], place: string): number {
  const scores = headings.map((heading, at) => {
    const texts = rows.map((row) => cellAt(row, at)).filter((cell) => !isNumber(cell) && !isMissing(cell));
    const isNamed = /asset|class|name|label/i.test(heading) && !/type|group|categ|code/i.test(heading);
    return texts.length === 0 ? 0 : new Set(texts).size + (isNamed ? 0.5 : 0);
  });
  const best = Math.max(...scores);
  if (best === 0) throw new NoTable(`${place} has no column that names the classes. Add one`, ["returns"]);
  return scores.indexOf(best);
}
