import { type ExportOptions, type ExportResult, writeExport } from "../../sets/export/export.js";
import { openStored } from "./open.js";

/** Writes a stored set in another format, a block at a time. A set that fails its checksums is refused. */
export function exportSet(folder: string, options: ExportOptions): Promise<ExportResult> {
  return writeExport(() => openStored(folder), options);
}
