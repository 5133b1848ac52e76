/** A workbook's number, or else trimmed text: empty for a blank, YYYY-MM-DD for a workbook's date. */
export type Cell = string | number;

export interface Row {
  /** The row's number in its sheet or file, from 1. */
  readonly line: number;
  readonly cells: readonly Cell[];
}

/** The rows of a sheet or a text file that hold anything. */
export interface Grid {
  /** The file, and the sheet if there is one, as messages name it. */
  readonly place: string;
  readonly rows: readonly Row[];
  /** What parts the cells of a text file. */
  readonly delimiter?: string;
  /** Whether its workbook counts days from 1904. */
  readonly date1904?: boolean;
  /** The rows that hold numbers, and have been taken out. */
  readonly unused?: readonly number[];
  /** Where the user says that the headings and the keys are, and which series is wanted. */
  readonly headerRow?: number;
  readonly keyColumn?: string | number;
  readonly column?: string | number;
}

/** Stands for a formula's number that is missing or out of date. It counts as a number, and is refused where it is used. */
export const UNCALCULATED = "=formula";
export const RECALCULATE = "The workbook was saved before its formulas were calculated: open it and save it in Excel";

export interface Sheet {
  readonly name: string;
  readonly hidden: boolean;
  grid(): Promise<Grid>;
}

/** A workbook, or a text file, which has one sheet with no name. */
export interface Book {
  /** The file's own name, which in a zip is the member's. */
  readonly name: string;
  readonly place: string;
  sheets(): Promise<readonly Sheet[]>;
}

export function cellAt(row: Row, column: number): Cell {
  return row.cells[column] ?? "";
}

export function filledCells(row: Row): Cell[] {
  return row.cells.filter((cell) => cell !== "");
}

/** The place of a row's first cell that holds anything, from 0. */
export function indentOf(row: Row): number {
  return row.cells.findIndex((cell) => cell !== "");
}

/** The place of the first cell that fits a pattern, from 0, or -1. */
export function columnMatching(row: Row, pattern: RegExp): number {
  return row.cells.findIndex((cell) => pattern.test(String(cell)));
}

export function widthOf(rows: readonly Row[]): number {
  return rows.reduce((widest, row) => Math.max(widest, row.cells.length), 0);
}

/** A column's place from 1: 28 for AB. */
export function columnNumber(letters: string): number {
  return [...letters.toUpperCase()].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
}

/** A cell as a message quotes it. */
export function quoted(cell: Cell): string {
  return JSON.stringify(String(cell).slice(0, 40));
}

/** A name without the case, spaces and punctuation in which its spellings differ. */
export function plainName(name: Cell): string {
  return String(name)
    .toLowerCase()
    .replace(/(?<=.)[\s_.*-]+(?=.)|[\s*:]/g, "");
}

/** Text without the spaces and invisible characters that pasting leaves in it, and with full-width digits made plain. */
export function tidy(text: string): string {
  return text
    .replace(/[\u200b\u200e\u200f\u2060]/g, "")
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"))
    .replace(/\s+/g, " ")
    .trim();
}

/** Does `work` when first asked, and remembers the answer. */
export function once<T>(work: () => T): () => T {
  let done: { value: T } | undefined;
  return () => {
    done ??= { value: work() };
    return done.value;
  };
}
