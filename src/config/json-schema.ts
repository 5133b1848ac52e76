import * as z from "zod";
import { label } from "../base/names.js";
import type { TableKind } from "../base/tables.js";
import { fileSchemas } from "../inputs/file-tables.js";
import type { LayerType } from "../layers/layer.js";
import { LAYER_TYPES } from "../layers/types.js";
import { CURVES, configSchema } from "./schema.js";

export type JsonSchema = z.core.JSONSchema.JSONSchema;

/** The config's JSON Schema, for editors. A file may extend another, so it requires no key, and any may be null. */
export function jsonSchema(): JsonSchema {
  const schema = describeConfig();
  const layers = LAYER_TYPES.map((type) => ({
    if: { properties: { type: { const: type.type } }, required: ["type"] },
    // biome-ignore lint/suspicious/noThenProperty: this is JSON Schema's own keyword.
    then: loosen(describeLayer(type)),
  }));
  const types = { enum: LAYER_TYPES.map(({ type }) => type), description: "The kind of layer." };
  property(schema, "layers").additionalProperties = { type: "object", properties: { type: types }, allOf: layers };
  return { $schema: "http://json-schema.org/draft-07/schema#", title: "almgen config", ...loosen(schema) };
}

/** The keys outside the layers, as a user may write them. */
export function describeConfig(): JsonSchema {
  const text = z.union([z.string(), z.number()]);
  const written = z.strictObject({
    extends: z
      .union([z.string(), z.array(z.string())])
      .optional()
      .describe("A config to start from, or a list of them. Later files win."),
    ...configSchema.shape,
    name: text.optional().describe(configSchema.shape.name.description ?? ""),
    seed: text.describe(configSchema.shape.seed.description ?? ""),
  });
  const schema = convert(written);
  for (const { key, kind } of CURVES) allowFileAt(schema, key.map(String), kind);
  return schema;
}

/** A layer's keys, as a user may write them. */
export function describeLayer({ type, summary, schema: keys, tables = {} }: LayerType): JsonSchema {
  const schema = convert(
    z.strictObject({ type: z.literal(type).describe(summary), label, ...keys.shape }).describe(summary),
  );
  for (const [key, kind] of Object.entries(tables)) allowFileAt(schema, key.split("."), kind);
  return schema;
}

function convert(schema: z.ZodType): JsonSchema {
  const { $schema: _, ...converted } = z.toJSONSchema(schema, {
    io: "input",
    target: "draft-7",
    unrepresentable: "any",
  });
  return converted;
}

function property(schema: JsonSchema, key: string): JsonSchema {
  const found = schema.properties?.[key];
  if (typeof found !== "object") throw new Error(`the schema has no ${key}`);
  return found;
}

/** In each form of the keys on the way that has the next. */
function allowFileAt(schema: JsonSchema, [key, ...rest]: readonly string[], kind: TableKind): void {
  for (const form of schema.anyOf ?? [schema]) {
    const below = key === "*" ? form.additionalProperties : form.properties?.[key];
    if (typeof below !== "object") continue;
    if (rest.length === 0) allowFile(form, key, kind);
    else allowFileAt(below, rest, kind);
  }
}

function allowFile(parent: JsonSchema, key: string, kind: TableKind): void {
  const { description, ...inline } = property(parent, key);
  const anyOf = [...(inline.anyOf ?? [inline]), convert(fileSchemas[kind])];
  parent.properties = { ...parent.properties, [key]: { description, anyOf } };
}

function loosen({ required: _, properties, additionalProperties, anyOf, ...rest }: JsonSchema): JsonSchema {
  const orNull = (given: JsonSchema | boolean): JsonSchema | boolean =>
    typeof given === "boolean" ? given : { description: given.description, anyOf: [loosen(given), { type: "null" }] };
  return {
    ...rest,
    anyOf: anyOf?.map(loosen),
    properties: properties && Object.fromEntries(Object.entries(properties).map(([key, each]) => [key, orNull(each)])),
    additionalProperties: additionalProperties === undefined ? undefined : orNull(additionalProperties),
  };
}
