import { posix } from "node:path";
import { strToU8, zipSync } from "fflate";
import { readSheet } from "read-excel-file/universal";
import { InputError } from "../../base/errors.js";
import { type Archive, damaged } from "./archive.js";
import { type Cell, columnNumber, type Grid, once, type Sheet, tidy, UNCALCULATED } from "./grid.js";

const WORKBOOK = "xl/workbook.xml";
const RELATIONS = "xl/_rels/workbook.xml.rels";
/** The library lays a sheet out in full, blanks and all. */
const MAX_CELLS = 50e6;
/** ECMA-376, 18.8.30: the built-in formats 0% and 0.00%. */
const BUILT_IN_PERCENT = ["9", "10"];

/**
 * The worksheets of an .xlsx. read-excel-file unpacks every sheet to read one, which takes it half a second on the
 * Bank of England's files. So it is handed a copy of the workbook that holds the one sheet, less its blank cells.
 */
export function workbookSheets(archive: Archive, place: string): Sheet[] {
  const text = (part: string): string => new TextDecoder().decode(archive.read(part));
  const common: Record<string, string> = {
    // The library knows only the one spelling.
    [WORKBOOK]: text(WORKBOOK).replace(/\bdate1904=(["'])(true|1)\1/, 'date1904="1"'),
    [RELATIONS]: text(RELATIONS),
  };
  const date1904 = common[WORKBOOK].includes('date1904="1"');
  // ECMA-376, 18.2.2: a program that cannot calculate asks Excel to, which drops the request when it has.
  const stale = tags(common[WORKBOOK], "calcPr").some(
    (tag) => /^(1|true)$/.test(attribute(tag, "fullCalcOnLoad")) || /^(0|false)$/.test(attribute(tag, "calcCompleted")),
  );
  const relations = tags(common[RELATIONS], "Relationship").map((tag) => ({
    id: attribute(tag, "Id"),
    type: posix.basename(attribute(tag, "Type")),
    part: posix.resolve("/xl", attribute(tag, "Target")).slice(1),
  }));
  const partOf = (type: string): string => relations.find((each) => each.type === type)?.part ?? `xl/${type}.xml`;

  const parse = async (part: string, position: number): Promise<unknown[][]> => {
    for (const shared of [partOf("styles"), partOf("sharedStrings")]) common[shared] ??= text(shared);
    const styles = withPlainDates(common[partOf("styles")]);
    const sheet = filledPart(text(part), percentStyles(styles), stale, place);
    const parts = Object.entries({ ...common, [partOf("styles")]: styles, [part]: sheet }).filter(
      ([, xml]) => xml !== "",
    );
    const copy = zipSync(Object.fromEntries(parts.map(([name, xml]) => [name, strToU8(xml)])), { level: 0 });
    return readSheet(copy.buffer as ArrayBuffer, position, { parseNumber });
  };

  return tags(common[WORKBOOK], "sheet").flatMap((tag, index) => {
    const relation = relations.find(({ id }) => id === attribute(tag, "\\w+:id"));
    if (relation?.type !== "worksheet") return [];
    const name = attribute(tag, "name");
    const grid = async (): Promise<Grid> => {
      const cells = await parse(relation.part, index + 1).catch((error: unknown) => {
        throw error instanceof InputError ? error : damaged(place);
      });
      const rows = cells.map((row, at) => ({ line: at + 1, cells: row.map(toCell) }));
      const filled = rows.filter((row) => row.cells.some((cell) => cell !== ""));
      return { place: `${place}, sheet "${name}"`, rows: filled, date1904 };
    };
    return [{ name, hidden: /hidden/i.test(attribute(tag, "state")), grid: once(grid) }];
  });
}

/** A sheet's XML without its blank cells, and with what the library would lose: errors, and formats in percent. */
function filledPart(xml: string, percent: ReadonlySet<string>, stale: boolean, place: string): string {
  if (!/<\/(\w+:)?worksheet>\s*$/.test(xml.slice(-100))) throw damaged(place);
  let [height, width] = [0, 0];
  const mend = (cell: string): string => {
    const [, letters = "", line = "0"] = /\br="([A-Z]+)(\d+)"/.exec(cell) ?? [];
    [height, width] = [Math.max(height, Number(line)), Math.max(width, columnNumber(letters))];
    const [, type = "n"] = /^[^>]*\bt="(\w+)"/.exec(cell) ?? [];
    const saved = type === "str" ? /<(\w+:)?v/.test(cell) : !stale && /<(\w+:)?v[ >][^<]/.test(cell);
    if (!saved && /<(\w+:)?f[ >/]/.test(cell)) {
      return `<c${letters && ` r="${letters}${line}"`} t="str"><v>${UNCALCULATED}</v></c>`;
    }
    if (type === "e") return cell.replace('t="e"', 't="str"');
    const [, style = "0"] = /^[^>]*\bs="(\d+)"/.exec(cell) ?? [];
    return type === "n" && percent.has(style) ? cell.replace(/([^>])(<\/(\w+:)?v>)/, "$1%$2") : cell;
  };
  const filled = xml
    .replace(/<dimension [^>]*\/>|<c r="[^>]*\/>/g, "")
    .replace(/<row r="[^>]*(\/>|><\/row>)/g, "")
    .replace(/<((?:\w+:)?c)(?: [^>]*[^/])?>.*?<\/\1>/gs, mend);
  if (height * width > MAX_CELLS) {
    throw new InputError(`${place} has a sheet too large to read. Copy the table to a new workbook`, ["file"]);
  }
  return filled;
}

/** A cell that holds 0.045 and shows 4.5% is read as 4.5%, so that no heading or `unit` can scale it again. */
function parseNumber(written: string): Cell {
  if (!written.endsWith("%")) return Number(written);
  const [digits, exponent] = Number(written.slice(0, -1)).toExponential().split("e");
  return `${digits}e${Number(exponent) + 2}%`;
}

/** The library takes a format such as yyyymmdd for a number's. */
function withPlainDates(styles: string): string {
  return styles.replace(/formatCode="([^"]*)"/g, (whole) => {
    const code = attribute(` ${whole}`, "formatCode").replace(/"[^"]*"|[\\_*].|\[[^\]]*\]/g, "");
    return /yy|dd|mmm/i.test(code) && !/[0#?]/.test(code) ? 'formatCode="yyyy-mm-dd"' : whole;
  });
}

function percentStyles(styles: string): Set<string> {
  const custom = tags(styles, "numFmt")
    .filter((tag) => /%/.test(attribute(tag, "formatCode").replace(/"[^"]*"|[\\_*]./g, "")))
    .map((tag) => attribute(tag, "numFmtId"));
  const formats = [...BUILT_IN_PERCENT, ...custom];
  const cellStyles = tags(/<(?:\w+:)?cellXfs.*cellXfs>/s.exec(styles)?.[0] ?? "", "xf");
  return new Set(cellStyles.flatMap((tag, index) => (formats.includes(attribute(tag, "numFmtId")) ? `${index}` : [])));
}

function toCell(value: unknown): Cell {
  if (typeof value === "number") return Number.isFinite(value) ? value : "#NUM!";
  // A serial such as 45930.99999999 is midnight.
  if (value instanceof Date) return new Date(value.getTime() + 1000).toJSON()?.slice(0, 10) ?? "#NUM!";
  return value === null ? "" : tidy(String(value));
}

function tags(xml: string, name: string): string[] {
  return xml.match(new RegExp(`<(?:\\w+:)?${name}(?=[\\s/>])(?:"[^"]*"|[^>"])*>`, "g")) ?? [];
}

const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

function attribute(tag: string, name: string): string {
  const value = new RegExp(`\\s${name}=(["'])(.*?)\\1`).exec(tag)?.[2] ?? "";
  return value.replace(/&(amp|lt|gt|quot|apos);|&#(x?[\da-f]{1,5});/gi, (_, entity?: string, code?: string) =>
    entity ? ENTITIES[entity] : String.fromCodePoint(Number(`0${code}`) || 63),
  );
}
