import { resolve } from "node:path";
import type * as z from "zod";
import { parseOrRefuse } from "../base/schema-problems.js";
import type { TableKind } from "../base/tables.js";
import {
  cashflowsFileSchema,
  curveFileSchema,
  type FileTable,
  gradeSpreadsFileSchema,
  holdingsFileSchema,
  matrixFileSchema,
  termSpreadsFileSchema,
} from "./file-schemas.js";
import type { Book } from "./files/grid.js";
import type { InputFiles } from "./files/input-files.js";

/** The keys that `{file: ...}` takes, for each kind of table. */
export const fileSchemas: Readonly<Record<TableKind, z.ZodType>> = {
  "nominal-curve": curveFileSchema,
  "real-curve": curveFileSchema,
  "term-spreads": termSpreadsFileSchema,
  "grade-spreads": gradeSpreadsFileSchema,
  matrix: matrixFileSchema,
  cashflows: cashflowsFileSchema,
  holdings: holdingsFileSchema,
};

export interface FileContext {
  readonly files: InputFiles;
  /** The folder that a relative path starts from. */
  readonly directory: string;
  /** YYYY-MM-DD. */
  readonly valuationDate?: string;
}

/** Reads the table that `{file: ...}` names. An InputError's key is one of the request's. */
export async function readFileTable(kind: TableKind, request: unknown, context: FileContext): Promise<FileTable> {
  const { files, directory, valuationDate } = context;
  const open = async <T extends { file: string }>(schema: z.ZodType<T>): Promise<[readonly Book[], T]> => {
    const checked = parseOrRefuse(schema, request);
    return [await files.books(resolve(directory, checked.file)), checked];
  };
  switch (kind) {
    case "nominal-curve":
    case "real-curve": {
      const { readCurve } = await import("./curve-file.js");
      return readCurve(...(await open(curveFileSchema)), kind === "real-curve" ? "real" : "nominal", valuationDate);
    }
    case "term-spreads":
      return (await import("./spreads-file.js")).readTermSpreads(...(await open(termSpreadsFileSchema)), valuationDate);
    case "grade-spreads":
      return (await import("./spreads-file.js")).readGradeSpreads(...(await open(gradeSpreadsFileSchema)));
    case "matrix":
      return (await import("./matrix/read.js")).readMatrix(...(await open(matrixFileSchema)));
    case "cashflows":
      return (await import("./cashflows-file.js")).readCashflows(...(await open(cashflowsFileSchema)), valuationDate);
    case "holdings":
      return (await import("./holdings/read.js")).readHoldings(...(await open(holdingsFileSchema)));
  }
}
