import { isRemark, isSummary, isUnits } from "../cells/headings.js";
import { isMissing, isNumber } from "../cells/numbers.js";
import { type Cell, cellAt, filledCells, type Grid, type Row, widthOf } from "../files/grid.js";

/** A rectangle of numbers, with the labels to its left and the headings above it if it has them. */
export interface NumberBlock {
  readonly rows: readonly Row[];
  readonly labels?: readonly Cell[];
  readonly headings?: readonly Cell[];
  /** The headings of columns that count or add up the rest, which are left out. */
  readonly totals: readonly string[];
  /** The rows of text since the last matrix. */
  readonly titles: readonly string[];
}

const MAX_TITLES = 50;
const TOTAL = /^((row )?(total|sum)|n|#|count|(no\.?|number|#) of .*|(issuer|obligor)s?( count)?)$/i;

/** The runs of rows that are mostly numbers, parted by rows of headings. */
export function numberBlocks(grid: Grid): NumberBlock[] {
  // Standard & Poor's print a row of standard deviations, in brackets, under each row of a matrix.
  const isBracketed = (row: Row): boolean => filledCells(row).every((cell) => /^\(.*\)$/.test(String(cell)));
  // They also put several horizons under one row of headings, each after a line that names it.
  const isHorizon = (row: Row): boolean => /^\w+[ -](year|month)s?\b/i.test(String(filledCells(row)[0]));
  const rows = grid.rows.filter(
    (row) => (filledCells(row).length > 1 || isHorizon(row)) && !isUnits(row) && !isBracketed(row),
  );
  const isData = (row: Row): boolean => {
    const numbers = row.cells.filter(isNumber);
    const words = row.cells.filter((cell) => !isMissing(cell) && !isNumber(cell));
    const remark =
      (isRemark(row) && !/^[*†]\w[\w+/-]{0,5}$/.test(String(filledCells(row)[0]))) ||
      isSummary(filledCells(row)[0]) ||
      String(filledCells(row)[0]).includes(":");
    if (filledCells(row).slice(1).some(isNumberedGrade) && !row.cells.some((cell) => /[.,]\d/.test(String(cell))))
      return false;
    return numbers.length >= Math.max(1, words.length) && !remark && !(numbers.length > 2 && countsUp(numbers));
  };
  const blocks: NumberBlock[] = [];
  const places = new Map(grid.rows.map((row, at) => [row, at]));
  let above: Row | undefined;
  let since = 0;
  for (let start = 0; start < rows.length; start++) {
    let end = start;
    while (end < rows.length && isData(rows[end])) end++;
    if (end > start) {
      const titles = grid.rows.slice(since, places.get(rows[start])).map((row) => filledCells(row).join(" "));
      blocks.push(blockOf(rows.slice(start, end), above, titles));
      // A few rows of statistics may stand between a title and its matrix.
      const isSquare = end - start > 1 && end - start >= rows[start].cells.filter(isNumber).length - 2;
      if (isSquare || titles.length > MAX_TITLES) since = (places.get(rows[end - 1]) ?? 0) + 1;
    }
    if (end < rows.length && filledCells(rows[end]).length > 1) above = rows[end];
    start = end;
  }
  return blocks;
}

function blockOf(rows: readonly Row[], above: Row | undefined, titles: readonly string[]): NumberBlock {
  const column = (at: number): Cell[] => rows.map((row) => cellAt(row, at));
  const all = Array.from({ length: widthOf(rows) }, (_, at) => at);
  const isLabels = (at: number): boolean =>
    !column(at).some(isNumber) ||
    (at === 0 && column(at).some(isNumberedGrade)) ||
    (rows.length > 2 && countsUp(column(at)));
  const first = all.find((at) => !isLabels(at)) ?? 0;
  const heading = (at: number): Cell => (above ? cellAt(above, at) : "");
  const used = all.filter(
    (at) =>
      at >= first &&
      !TOTAL.test(String(heading(at))) &&
      (column(at).some(isNumber) || (heading(at) !== "" && column(at).every(isMissing))),
  );
  // Labels stand to the left of the numbers, or else they are the first column of text.
  const candidates = [...all.slice(0, first).reverse(), ...all.slice(first).filter((at) => !column(at).some(isNumber))];
  const labels =
    candidates.map(column).find((cells) => !cells.some(isMissing) && new Set(cells).size === cells.length) ??
    all
      .slice(0, first)
      .map(column)
      .findLast((cells) => !cells.includes(""));
  // R writes no heading above the labels, so its headings lie one to the left.
  const shifted = above && first > 0 && above.cells.length === used.length ? above.cells : undefined;
  const headings = shifted ?? used.map(heading);
  return {
    rows: rows.map((row) => ({ line: row.line, cells: used.map((at) => cellAt(row, at)) })),
    labels,
    titles,
    totals: all.flatMap((at) => (at >= first && TOTAL.test(String(heading(at))) ? `"${heading(at)}"` : [])),
    headings: headings.every((cell) => cell !== "") ? headings : undefined,
  };
}

function isNumberedGrade(cell: Cell): boolean {
  return /^\d\d?[a-f]$/i.test(String(cell));
}

/** 0, 1, 2... or 1, 2, 3...: numbers that stand for names. */
function countsUp(cells: readonly Cell[]): boolean {
  return cells.every((cell, at) => cell !== "" && Number(cell) === Number(cells[0]) + at) && Number(cells[0]) <= 1;
}
