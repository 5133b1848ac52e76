import { resolve } from "node:path";
import { InputError } from "../base/errors.js";
import { parseOrRefuse } from "../base/schema-problems.js";
import { isRecord } from "../base/tables.js";
import { createInputFiles } from "../inputs/files/input-files.js";
import { readRecords } from "../inputs/records.js";
import type { Case, CreditModel, CreditTable } from "./model.js";

/** Gives a case with each `{file: ...}` replaced by its table, reading each file once however many cases name it. */
export function tableReader(
  model: CreditModel,
  directory: string,
  warnings: Set<string>,
): (written: Case) => Promise<Case> {
  const files = createInputFiles();
  const read = new Map<string, Promise<unknown>>();
  const inline = async (kind: CreditTable, request: Case): Promise<unknown> => {
    if (kind === "default-frequencies") return readFrequencies(request, directory);
    const { readFileTable } = await import("../inputs/file-tables.js");
    const table = await readFileTable(kind, request, { files, directory });
    for (const warning of table.warnings) warnings.add(warning);
    return table.inline;
  };
  return async (written) => {
    const values = { ...written };
    for (const [key, kind] of Object.entries(model.tables ?? {})) {
      const table = written[key];
      if (!(isRecord(table) && "file" in table)) continue;
      const request = kind === "matrix" && written.grades ? { grades: written.grades, ...table } : table;
      const id = JSON.stringify([kind, request]);
      if (!read.has(id)) read.set(id, inline(kind, request));
      values[key] = await read.get(id)?.catch((error: unknown) => {
        throw error instanceof InputError ? new InputError(error.message, [key, ...error.key]) : error;
      });
    }
    return values;
  };
}

async function readFrequencies(request: Case, directory: string): Promise<Case> {
  const { cashflowsFileSchema } = await import("../inputs/file-schemas.js");
  const checked = parseOrRefuse(
    cashflowsFileSchema.pick({ file: true, sheet: true, decimalMark: true, range: true, headerRow: true, where: true }),
    request,
  );
  const file = resolve(directory, checked.file);
  const { place, rows } = await readRecords({ file }, { ...checked, known: ["distance", "frequency"] });
  const table: Record<string, unknown> = {};
  for (const { line, values } of rows) {
    const { distance, frequency } = values;
    if (distance === undefined || frequency === undefined) {
      throw new InputError(`${place}, row ${line}: give both columns, headed distance and frequency`);
    }
    if (Object.hasOwn(table, distance))
      throw new InputError(`${place}, row ${line}: ${distance} is given twice. Keep one`);
    table[distance] = frequency;
  }
  return table;
}
