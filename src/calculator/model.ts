import * as z from "zod";
import { InputError } from "../base/errors.js";
import { checkSchema, dotted } from "../base/schema-problems.js";
import type { TableKind } from "../base/tables.js";

/** One set of inputs, as the user wrote it. */
export type Case = Readonly<Record<string, unknown>>;

export interface PlacedCase {
  /** Where it was written, as a message names it. */
  readonly place: string;
  readonly values: Case;
  /** A fault of this case alone, found in reading it. */
  readonly problem?: string;
}

export type CreditTable = TableKind | "default-frequencies";

interface Described {
  readonly name: string;
  readonly summary: string;
  readonly source: string;
  /** A case that runs, with each value as `--set` takes it. */
  readonly example: Readonly<Record<string, string | number>>;
  /** The keys that may be `{file: ...}`. */
  readonly tables?: Readonly<Record<string, CreditTable>>;
}

/** A function of the credit library, with what it takes to reach it from a file or the command line. */
export interface CreditModel extends Described {
  readonly keys: readonly { readonly name: string; readonly required: boolean; readonly meaning: string }[];
  /** Checks the case and works it out. A `warnings` list in the result is for the user, and is not a figure. */
  evaluate(written: Case): object;
}

export function defineModel<Shape extends Record<string, z.ZodType>>(
  model: Described & { keys: Shape; evaluate(inputs: z.output<z.ZodObject<Shape, z.core.$strict>>): object },
): CreditModel {
  const schema = z.strictObject(model.keys);
  return {
    ...model,
    keys: Object.entries(model.keys).map(([name, key]) => ({
      name,
      required: !(key instanceof z.ZodOptional),
      meaning: meaningOf(key),
    })),
    evaluate(written) {
      const checked = checkSchema(schema, written);
      if (checked.ok) return model.evaluate(checked.value);
      throw new InputError(checked.problems.map(({ key, message }) => `${dotted(key)}: ${message}`).join("\n"));
    },
  };
}

function meaningOf(key: z.core.$ZodType): string {
  return z.globalRegistry.get(key)?.description ?? (key instanceof z.ZodOptional ? meaningOf(key.unwrap()) : "");
}
