import Papa from "papaparse";
import { InputError } from "../../base/errors.js";
import { isNumber } from "../cells/numbers.js";
import { type Grid, type Row, tidy } from "./grid.js";

/** In order of preference: a comma is the likeliest to be there for another reason. */
const DELIMITERS = ["\t", ";", "|", ","];
const SAMPLE_LENGTH = 20_000;

/** The cells of CSV or TSV text, whichever character parts them. */
export function parseDelimited(written: string, place: string): Grid {
  // Excel's own way of declaring a delimiter.
  const declared = /^"?sep=([^\n"])"?.*/i.exec(written);
  let text = written.slice(declared?.[0].length).replace(/^# .*/gm, (comment) => `"${comment.replaceAll('"', "")}"`);
  let delimiter = declared?.[1] ?? likeliestDelimiter(text.slice(0, SAMPLE_LENGTH));
  if (delimiter === undefined) [text, delimiter] = [text.replace(/(?<=\S) {2,}|(?<=\d[a-z]?) (?=[-\d])/gi, "\t"), "\t"];

  // Papa takes a quote for one only at the very start of a cell.
  const spaced = new RegExp(`(^|[${delimiter.replace(/[\\\]^]/, "\\$&")}]) +"`, "gm");
  const { data, errors } = Papa.parse<string[]>(text.replace(spaced, '$1"'), { delimiter, newline: "\n" });
  const rows: Row[] = [];
  let line = 1;
  for (const [index, cells] of data.entries()) {
    if (errors[0]?.row === index) {
      throw new InputError(`${place}, row ${line}: a quotation mark is not closed. Close it, or take it out`, ["file"]);
    }
    const row = { line: line++, cells: cells.map(cleanCell) };
    if (row.cells.some((cell) => cell !== "")) rows.push(row);
    for (const cell of cells) if (cell.includes("\n")) line += cell.split("\n").length - 1;
  }
  return { place, rows, delimiter };
}

/** The delimiter that frees the most numbers, and then the most cells. */
function likeliestDelimiter(sample: string): string | undefined {
  const scores = DELIMITERS.map((delimiter) => {
    const rows = Papa.parse<string[]>(sample, { delimiter, newline: "\n" }).data;
    const cells = rows.filter((row) => row.length > 1).flat();
    return { delimiter, numbers: cells.filter((cell) => isNumber(cleanCell(cell))).length, cells: cells.length };
  });
  const [best] = scores.sort(
    (one, other) => other.numbers - one.numbers || (one.numbers ? 0 : other.cells - one.cells),
  );
  return best.cells > 0 ? best.delimiter : undefined;
}

/** Spreadsheets keep text from being converted by writing it as ="text" or 'text. */
function cleanCell(cell: string): string {
  return /^[\w.-]*$/.test(cell) ? cell : tidy(cell).replace(/^="(.*)"$|^'(.*?)'?$/, "$1$2");
}
