import { InputError } from "../../base/errors.js";
import type { Archive } from "./archive.js";
import { type Book, once, type Sheet } from "./grid.js";
import { decodeText } from "./text.js";

const SAVE_AS = "Open it in Excel, choose File > Save As, and pick Excel Workbook (.xlsx) or CSV UTF-8";

/** A file's books, told by its content and not by its name: one, unless it is a zip of several. */
export async function openBooks(content: Uint8Array, name: string): Promise<Book[]> {
  const archive = await archiveOf(content, name);
  if (!archive || isSpreadsheet(archive)) {
    return [{ name, place: name, sheets: once(() => sheetsOf(content, archive, name)) }];
  }
  const members = archive.names.filter((member) => /\.(xls[xm]?|csv|tsv|txt)$/i.test(member) && !isLitter(member));
  if (members.length === 0) throw new InputError(`${name} is a zip with no workbook or CSV file in it`, ["file"]);
  return members.map((member) => {
    const place = `${member} in ${name}`;
    const sheets = async (): Promise<Sheet[]> => {
      const inner = archive.read(member);
      return sheetsOf(inner, await archiveOf(inner, place), place);
    };
    return { name: member, place, sheets: once(sheets) };
  });
}

/** The one sheet of CSV or TSV text. */
export function textSheet(text: string, place: string): Sheet {
  if (/^\s*<(!doctype|html|\?xml|table)/i.test(text)) {
    throw new InputError(`${place} is a web page or XML. If a download failed, try it again. Or else: ${SAVE_AS}`, [
      "file",
    ]);
  }
  return {
    name: "",
    hidden: false,
    grid: once(async () => (await import("./delimited.js")).parseDelimited(text, place)),
  };
}

/** What a file's first bytes show it to be. An .xlsx is a zip. */
export function formatOf(content: Uint8Array): "zip" | "old-office" | "pdf" | "text" {
  const start = Buffer.from(content.subarray(0, 4)).toString("hex");
  if (/^504b0[0-8]/.test(start)) return "zip";
  return start === "d0cf11e0" ? "old-office" : start === "25504446" ? "pdf" : "text";
}

async function sheetsOf(content: Uint8Array, archive: Archive | undefined, place: string): Promise<Sheet[]> {
  if (archive?.names.includes("xl/workbook.xml")) return (await import("./workbook.js")).workbookSheets(archive, place);
  if (archive) throw new InputError(`${place} is not an .xlsx workbook. ${SAVE_AS}`, ["file"]);
  if (formatOf(content) === "old-office") {
    throw new InputError(`${place} is an old .xls workbook, or has a password. ${SAVE_AS}, with no password`, ["file"]);
  }
  if (formatOf(content) === "pdf") throw new InputError(`${place} is a PDF. Save its table as .xlsx or CSV`, ["file"]);
  return [textSheet(decodeText(content, place), place)];
}

async function archiveOf(content: Uint8Array, place: string): Promise<Archive | undefined> {
  if (formatOf(content) !== "zip") return undefined;
  return (await import("./archive.js")).openArchive(content, place);
}

/** Excel's formats, and OpenDocument's, are themselves zips. */
function isSpreadsheet({ names }: Archive): boolean {
  return names.includes("[Content_Types].xml") || names.includes("xl/workbook.xml") || names.includes("mimetype");
}

/** What macOS and Excel leave beside a file. */
function isLitter(member: string): boolean {
  return /(^|\/)(__MACOSX\/|\.|~\$)/.test(member);
}
