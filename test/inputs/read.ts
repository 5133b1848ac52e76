import { expect } from "vitest";
import { InputError } from "../../src/base/errors.js";
import type { TableKind } from "../../src/base/tables.js";
import { readFileTable } from "../../src/inputs/file-tables.js";
import { createInputFiles } from "../../src/inputs/files/input-files.js";
import { scratch } from "../support/files.js";

/** Reads this content as a file, whose name may be given as `file`. */
export function read(
  kind: TableKind,
  content: string | Uint8Array,
  keys: Record<string, unknown> = {},
  valuationDate?: string,
) {
  const request = { file: "data.csv", ...keys };
  const directory = scratch({ [request.file]: content });
  return readFileTable(kind, request, { files: createInputFiles(), directory, valuationDate });
}

export const inline = async (...given: Parameters<typeof read>) => (await read(...given)).inline;

/** Expects an InputError at this key, with these words. */
export async function expectRefusal(work: Promise<unknown>, key: string, words: RegExp) {
  const error = await work.then(
    (result) => result,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  expect({ key: error.key[0], message: error.message }).toEqual({ key, message: expect.stringMatching(words) });
}
