import { InputError } from "../../base/errors.js";
import { DECIMAL_MARKS, type DecimalMark, type Unit } from "../../base/notation.js";
import { type Cell, type Grid, quoted, RECALCULATE, UNCALCULATED } from "../files/grid.js";

/** A number as a cell has it: 4.5% is 4.5, in percent. */
export interface Figure {
  readonly value: number;
  readonly unit?: Unit;
  /** For a small figure such as 1,050: its value should it prove to be in basis points, which do run to thousands. */
  readonly inBasisPoints?: () => number;
}

/** How a file writes its numbers. */
export interface Notation {
  /** As the user says, or as the file's other numbers show. */
  readonly mark?: DecimalMark;
  readonly delimiter?: string;
  readonly date1904?: boolean;
}

/** Terms, and rates but for basis points, are never in the thousands, so in them a lone separator is the decimal mark. */
export type Size = "small" | "any";

const PLAIN = /^-?(?:0|[1-9]\d*)$/;
const DECIMAL = /^-?\d{1,20}\.\d{1,20}$/;
export const FOOTNOTE_MARK = /(?<=[\d%a-z)]) ?(?:\*+|[†‡§¹²³⁴-⁹]+\)?|\([ac-fpr]\)|\[(?:[a-fpr]|\d\d?)\])$/i;
const CURRENCY = /[£$€¥]|(?<![a-z])(?:GBP|USD|EUR|CHF|JPY|US(?=\$))(?![a-z])/gi;
const NUMBER = /^([+-]?)([\d.,]*\d[.,]?)(?:e([+-]?\d+))?(-?) ?(%|pct|per ?cent|bps?)?$/i;
const FORMS: Readonly<Record<DecimalMark, RegExp>> = {
  point: /^(\d*|[1-9]\d{0,2}(,\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?$/,
  comma: /^(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?$/,
};
const MISSING =
  /^(|[.?–—-]+|n[./]?[ad]\.?|:|nan|null|none|nil|missing|\\n|<na>|#n\/a.*|#(value|ref|div\/0|num|name|null)[!?])$/i;

/** Whether a cell is blank, or holds one of the usual signs for no value. */
export function isMissing(cell: Cell): boolean {
  return typeof cell === "string" && MISSING.test(cell);
}

/** Whether a cell is a number in some notation. */
export function isNumber(cell: Cell): boolean {
  if (typeof cell === "string" && DECIMAL.test(cell)) return true;
  return typeof cell === "number" || PLAIN.test(cell) || cell === UNCALCULATED || (split(cell)?.marks.length ?? 0) > 0;
}

/** Whether a rate, a return or a price is one of the numbers that databases write for none: -99.99, -999. */
export function isMissingCode({ value }: Figure): boolean {
  return value <= -99 && /^-(9{2,}(\.9+)?|8{3,}(\.8+)?)$/.test(String(value));
}

/** The decimal mark that most of a file's numbers can only be read with, unless the user names it. */
export function notationOf({ rows, delimiter, date1904 }: Grid, mark?: DecimalMark): Notation {
  const votes = { point: 0, comma: 0 };
  for (const { cells } of rows) {
    if (mark || Math.abs(votes.point - votes.comma) > 200) break;
    for (const cell of cells) {
      const marks = typeof cell === "string" ? split(cell)?.marks : undefined;
      if (marks?.length === 1) votes[marks[0]]++;
    }
  }
  const shown = votes.comma > votes.point ? "comma" : votes.point > 0 ? "point" : undefined;
  return { mark: mark ?? shown, delimiter, date1904 };
}

/** A cell's number, or undefined if it has none in the file's notation. Throws where 1,234 could be read either way. */
export function parseFigure(cell: Cell, notation: Notation, size: Size): Figure | undefined {
  if (typeof cell === "number" || PLAIN.test(cell)) return { value: Number(cell) };
  const parts = split(cell);
  if (!parts || parts.marks.length === 0) return undefined;
  const mark = markOf(cell, parts, notation, size);
  if (!parts.marks.includes(mark)) return undefined;
  const digits =
    mark === "point" ? parts.digits.replaceAll(",", "") : parts.digits.replaceAll(".", "").replace(",", ".");
  const value = Number(`${parts.negative ? "-" : ""}${digits}e${parts.exponent}`);
  return Number.isFinite(value) ? { value, unit: parts.unit } : undefined;
}

/** As parseFigure, but undefined only for a missing value: anything else that is no number is an error. */
export function readFigure(cell: Cell, notation: Notation, size: Size, where: () => string): Figure | undefined {
  const figure = parseFigure(cell, notation, size);
  if (figure && size === "small" && typeof cell === "string" && /^\D*[1-9][.,]\d{3} ?(bps?)?$/i.test(cell)) {
    return { ...figure, inBasisPoints: () => (parseFigure(cell, notation, "any") ?? figure).value };
  }
  if (figure || isMissing(cell)) return figure;
  if (cell === UNCALCULATED) throw new InputError(`${where()} is a formula. ${RECALCULATE}`, ["file"]);
  if (isNumber(cell)) {
    const problem = `${quoted(cell)} is no number where the decimal mark is a ${notation.mark}, as in the rest of the file`;
    throw new InputError(`${where()}: ${problem}. Mend it, or set decimalMark`, ["file"]);
  }
  const fix = String(cell).startsWith("=") ? "Open the file in a spreadsheet and save it again" : "Mend it";
  throw new InputError(`${where()}: ${quoted(cell)} is not a number. ${fix}`, ["file"]);
}

/** Moves the decimal point, so that 0.9%, 90bp and 0.009 are the very same double. */
export function toDecimal(value: number, unit: Unit): number {
  const [digits, exponent] = value.toExponential().split("e");
  return Number(`${digits}e${Number(exponent) - { decimal: 0, percent: 2, bp: 4 }[unit]}`);
}

interface Parts {
  readonly negative: boolean;
  readonly digits: string;
  readonly exponent: string;
  readonly unit?: Unit;
  /** The decimal marks with which the digits make sense. */
  readonly marks: readonly DecimalMark[];
}

function split(cell: string): Parts | undefined {
  if (cell.length > 60 || !/\d/.test(cell)) return undefined;
  const bare = cell
    .replace(FOOTNOTE_MARK, "")
    .replace(CURRENCY, "")
    .replace(/[−–]/g, "-")
    .replace(/(?<=\d)[ '’](?=\d{3}(?!\d))|(?<=^ ?[+(-]) /g, "")
    .trim();
  const bracketed = /^\(([^+-].*?) ?\)(%?)$/.exec(bare);
  const [, sign, digits, exponent = "0", trailing, unit] = NUMBER.exec(bracketed?.slice(1).join("") ?? bare) ?? [];
  if (digits === undefined || (sign && trailing)) return undefined;
  return {
    negative: Boolean(bracketed) || sign === "-" || trailing === "-",
    digits,
    exponent,
    unit: unit === undefined ? undefined : /^b/i.test(unit) ? "bp" : "percent",
    marks: DECIMAL_MARKS.filter((mark) => FORMS[mark].test(digits)),
  };
}

function markOf(cell: string, { digits, marks, unit }: Parts, { mark, delimiter }: Notation, size: Size): DecimalMark {
  if (!/[.,]/.test(digits)) return "point";
  const lone = digits.includes(",") ? "comma" : "point";
  if (marks.length === 2 && (size === "small" || unit === "percent")) return lone;
  // A workbook's cells in percent come as 4.5e0%, whatever the marks in its text.
  if (delimiter === undefined && marks.length === 1) return marks[0];
  if (mark) return mark;
  if (marks.length === 1) return marks[0];
  // £1,234 is in the thousands, but £1.234 may be too, where a continental spreadsheet saved it.
  if (delimiter === "," || (lone === "comma" && /[£$]/.test(cell))) return "point";
  throw new InputError(
    `the ${lone} in ${quoted(cell)} could mark thousands or decimals. Set decimalMark to point or comma`,
    ["decimalMark"],
  );
}
