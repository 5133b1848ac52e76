import { columnLetters } from "../../base/format.js";
import { numberText } from "./number-text.js";
import type { ZipEntry } from "./zip.js";

// The least of SpreadsheetML (ECMA-376) that a workbook needs. write-excel-file would hold every cell in memory.
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const CONTENT = "application/vnd.openxmlformats-officedocument.spreadsheetml";

/** How numbers are shown. Cells keep every digit. */
const FORMATS = { general: "General", percent: "0.000%", level: "0.000000", money: "#,##0.00" };
const CODES = Object.values(FORMATS);
/** Lower numbers are Excel's own formats. */
const FIRST_FORMAT = 164;
const MAX_CELL_CHARACTERS = 32_767;
const CUT_SHORT = "… (cut short to fit a cell)";

const STYLES =
  `<styleSheet xmlns="${MAIN}"><numFmts count="${CODES.length - 1}">` +
  CODES.slice(1)
    .map((code, at) => `<numFmt numFmtId="${FIRST_FORMAT + at}" formatCode="${code}"/>`)
    .join("") +
  '</numFmts><fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>' +
  '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>' +
  '<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>' +
  `<cellXfs count="${CODES.length}">` +
  CODES.map((_, at) => (at === 0 ? 0 : FIRST_FORMAT + at - 1))
    .map((id) => `<xf numFmtId="${id}" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>`)
    .join("") +
  '</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>';

const FROZEN_HEADINGS =
  '<sheetViews><sheetView workbookViewId="0">' +
  '<pane xSplit="1" ySplit="1" topLeftCell="B2" activePane="bottomRight" state="frozen"/></sheetView></sheetViews>';

const PIECE_CHARACTERS = 2 ** 18;

export type NumberFormat = keyof typeof FORMATS;

export type Row = ArrayLike<string | number>;

export interface Sheet {
  readonly name: string;
  readonly height: number;
  readonly width: number;
  /** Of all but the first row and the first column. */
  readonly format: NumberFormat;
  /** In characters. */
  readonly columnWidth: number;
  /** Its rows, some at a time. */
  readonly rows: AsyncIterable<readonly Row[]> | Iterable<readonly Row[]>;
}

/** The parts of a workbook that holds these sheets. */
export function workbookEntries(sheets: readonly Sheet[]): ZipEntry[] {
  const paths = sheets.map((_, at) => `worksheets/sheet${at + 1}.xml`);
  const override = (path: string, type: string): string =>
    `<Override PartName="/xl/${path}" ContentType="${CONTENT}.${type}+xml"/>`;
  const listed = sheets.map(
    ({ name }, at) => `<sheet name="${escaped(name)}" sheetId="${at + 1}" r:id="rId${at + 1}"/>`,
  );
  const fixed = {
    "[Content_Types].xml":
      `<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
      '<Default Extension="xml" ContentType="application/xml"/>' +
      `${override("workbook.xml", "sheet.main")}${override("styles.xml", "styles")}` +
      `${paths.map((path) => override(path, "worksheet")).join("")}</Types>`,
    "_rels/.rels": relationships([["officeDocument", "xl/workbook.xml"]]),
    "xl/workbook.xml":
      `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews>` +
      `<sheets>${listed.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relationships([
      ...paths.map((path) => ["worksheet", path]),
      ["styles", "styles.xml"],
    ]),
    "xl/styles.xml": STYLES,
  };
  return [
    ...Object.entries(fixed).map(([name, xml]) => ({ name, text: [DECLARATION + xml] })),
    ...sheets.map((sheet, at) => ({ name: `xl/${paths[at]}`, text: sheetXml(sheet) })),
  ];
}

function relationships(links: readonly string[][]): string {
  const lines = links.map(
    ([type, target], at) => `<Relationship Id="rId${at + 1}" Type="${RELATIONS}/${type}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${lines.join("")}</Relationships>`;
}

async function* sheetXml({ height, width, format, columnWidth, rows }: Sheet): AsyncIterable<string> {
  const style = ` s="${CODES.indexOf(FORMATS[format])}"`;
  const letters = Array.from({ length: width }, (_, column) => columnLetters(column));
  let xml =
    `${DECLARATION}<worksheet xmlns="${MAIN}"><dimension ref="A1:${letters[width - 1]}${height}"/>${FROZEN_HEADINGS}` +
    `<cols><col min="1" max="${width}" width="${columnWidth}" customWidth="1"/></cols><sheetData>`;
  let number = 0;
  for await (const some of rows) {
    for (const row of some) {
      xml += `<row r="${++number}">`;
      for (let column = 0; column < row.length; column++) {
        xml += cell(letters[column] + number, row[column], number > 1 && column > 0 ? style : "");
      }
      xml += "</row>";
      if (xml.length < PIECE_CHARACTERS) continue;
      yield xml;
      xml = "";
    }
  }
  yield `${xml}</sheetData></worksheet>`;
}

/** An inline string is never read as a formula. */
function cell(place: string, value: string | number, style: string): string {
  if (typeof value === "number") return `<c r="${place}"${style}><v>${numberText(value)}</v></c>`;
  return `<c r="${place}" t="inlineStr"><is><t xml:space="preserve">${escaped(fitted(value))}</t></is></c>`;
}

/** Excel takes a longer text for damage. The cut does not part the two halves of a character. */
function fitted(text: string): string {
  if (text.length <= MAX_CELL_CHARACTERS) return text;
  return text.slice(0, MAX_CELL_CHARACTERS - CUT_SHORT.length).replace(/[\uD800-\uDBFF]$/, "") + CUT_SHORT;
}

/** XML cannot hold control characters, so SpreadsheetML spells them `_x0007_`, and escapes text that looks like that. */
function escaped(text: string): string {
  return text
    .replace(/_(?=x[0-9a-f]{4}_)|[\p{Cc}\uFFFE\uFFFF]/giu, (character) => {
      return `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
    })
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
