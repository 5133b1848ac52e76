import { extname } from "node:path";
import { InputError } from "../../base/errors.js";

export const EXPORT_FORMATS = ["csv", "wide", "parquet", "xlsx", "returns", "moments"] as const;
export const COMPOUNDINGS = ["annual", "semiannual"] as const;

export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** The endings that each format may have, the usual one first. */
const ENDINGS: Readonly<Record<ExportFormat, readonly string[]>> = {
  csv: [".csv", ".txt"],
  wide: [".csv", ".txt"],
  parquet: [".parquet", ".pq"],
  xlsx: [".xlsx"],
  returns: [".csv", ".txt"],
  moments: [".json", ".csv", ".txt"],
};
/** Endings that promise what no format gives. Any other is the user's own affair. */
const FOREIGN = [".xls", ".xlsm", ".xlsb", ".ods", ".tsv", ".arrow", ".feather", ".zip", ".gz", ".xml", ".html"];

/** Refuses a file whose name says that it is of another kind. */
export function checkEnding(out: string, format: ExportFormat): void {
  const ending = extname(out).toLowerCase();
  const owner = EXPORT_FORMATS.find((each) => ENDINGS[each].includes(ending));
  if (ENDINGS[format].includes(ending) || !(owner || FOREIGN.includes(ending))) return;
  const other = owner ? `, or use --to ${owner === "moments" ? "moments, which writes JSON" : owner}` : "";
  throw new InputError(`--to ${format} does not write a ${ending} file. End --out in ${ENDINGS[format][0]}${other}.`);
}
