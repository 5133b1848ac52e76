import * as z from "zod";
import { isRecord } from "../../src/base/tables.js";
import { describeConfig, describeLayer, type JsonSchema } from "../../src/config/json-schema.js";
import { fileSchemas } from "../../src/inputs/file-tables.js";
import { LAYER_TYPES } from "../../src/layers/types.js";
import { code, plain, table } from "../markdown.js";

type Row = readonly [key: string, fallback: string, meaning: string];

/** Keys whose forms docs/config.md describes in words. */
const WHOLE = ["curve", "realCurve", "accept"];
const OWN_SECTIONS = [
  "output",
  "rates",
  "inflation",
  "equities",
  "currencies",
  "crashes",
  "creditCycle",
  "longevity",
  "stress",
];

/** The tables of keys, from the schema. */
export function keysReference(): string {
  const rows = keysOf(describeConfig(), "");
  const sectionOf = ([key]: Row): string | undefined => OWN_SECTIONS.find((name) => key.startsWith(`${name}.`));
  return [
    "A key below another is required only where that other is given. NAME is a name of yours, and N a place in a list.",
    "## The config",
    tableOf(rows.filter((row) => !sectionOf(row))),
    ...OWN_SECTIONS.flatMap((name) => [`### ${name}`, tableOf(rows.filter((row) => sectionOf(row) === name))]),
    "## Layers",
    ...LAYER_TYPES.flatMap((type) => [
      `### ${type.type}`,
      type.summary,
      tableOf(keysOf(describeLayer(type), "").filter(([key]) => key !== "type")),
    ]),
    "## Files",
    fileKeys(),
  ].join("\n\n");
}

function tableOf(rows: readonly Row[]): string {
  return table(
    ["key", "default", "meaning"],
    rows.map(([key, ...rest]) => [code(key), ...rest]),
  );
}

/** The keys that go beside `file`, each with the kinds of table that take it. */
function fileKeys(): string {
  const kinds = Object.entries(fileSchemas).map(([kind, schema]) => ({
    kind,
    rows: propertiesOf(z.toJSONSchema(schema, { io: "input", unrepresentable: "any" }), ""),
  }));
  const meanings = new Map(kinds.flatMap(({ rows }) => rows.map(([key, , meaning]) => [key, meaning] as const)));
  const rows = [...meanings].map(([key, meaning]) => {
    const taking = kinds.filter((each) => each.rows.some(([other]) => other === key)).map(({ kind }) => kind);
    return [code(key), taking.length === kinds.length ? "all" : taking.join(", "), meaning];
  });
  return table(["key", "for", "meaning"], rows);
}

/** A row for each key of a mapping, and for the keys below it. */
function keysOf(schema: JsonSchema, prefix: string): Row[] {
  const forms = [schema, ...(schema.anyOf ?? [])].filter((form) => !form.properties?.file);
  // Where a mapping has several forms, no key of any one of them is required.
  const several = forms.filter((form) => form.properties).length > 1;
  return forms.flatMap((form) => [
    ...propertiesOf(several ? { ...form, required: [] } : form, prefix),
    ...(isRecord(form.items) ? keysOf(form.items, `${prefix}N.`) : []),
    ...(isRecord(form.additionalProperties) ? keysOf(form.additionalProperties, `${prefix}NAME.`) : []),
  ]);
}

function propertiesOf({ properties = {}, required = [] }: JsonSchema, prefix: string): Row[] {
  return Object.entries(properties).flatMap(([name, key]) =>
    typeof key === "object" ? rowsOf(prefix + name, key, required.includes(name)) : [],
  );
}

function rowsOf(path: string, key: JsonSchema, required: boolean): Row[] {
  const given = key.default === undefined ? "" : JSON.stringify(key.default).replaceAll('"', "").replaceAll(",", ", ");
  const fallback = required ? "required" : given === "" || given === "{}" ? "" : `\`${given}\``;
  const choices = key.enum ? ` One of ${key.enum.map((choice) => `\`${choice}\``).join(", ")}.` : "";
  const file = key.anyOf?.some((form) => form.properties?.file) ? " May be [a file](#files)." : "";
  if (!key.description) throw new Error(`${path} has no description`);
  const row: Row = [path, fallback, plain(key.description) + choices + file];
  return WHOLE.some((name) => `.${path}`.endsWith(`.${name}`)) ? [row] : [row, ...keysOf(key, `${path}.`)];
}
