import { describeConfig, describeLayer, type JsonSchema } from "../src/config/json-schema.js";
import { LAYER_TYPES } from "../src/layers/types.js";

/** Keys whose forms the page describes in words, or leaves to the page on files. */
const WHOLE = ["curve", "realCurve"];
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

/** The tables of keys in docs/config.md, from the schema. */
export function configReference(): string {
  const config = describeConfig();
  const rows = keysOf(config, "");
  const sectionOf = (row: string): string | undefined => OWN_SECTIONS.find((name) => row.startsWith(`| \`${name}.`));
  return [
    "## Keys",
    table(rows.filter((row) => !sectionOf(row))),
    ...OWN_SECTIONS.flatMap((name) => [`### ${name}`, table(rows.filter((row) => sectionOf(row) === name))]),
    "## Layers",
    "A layer has a name, which begins its columns' names, a `type`, and that type's keys.",
    ...LAYER_TYPES.flatMap((type) => [
      `### ${type.type}`,
      type.summary,
      table(keysOf(describeLayer(type), "").filter((row) => !row.startsWith("| `type`"))),
    ]),
  ].join("\n\n");
}

function table(rows: readonly string[]): string {
  return ["| key | default | meaning |", "| --- | --- | --- |", ...rows].join("\n");
}

/** A row for each key of a mapping, and for the keys below it. */
function keysOf(schema: JsonSchema, prefix: string): string[] {
  const forms = [schema, ...(schema.anyOf ?? [])].filter((form) => !form.properties?.file);
  return forms.flatMap((form) => [
    ...Object.entries(form.properties ?? {}).flatMap(([name, key]) =>
      typeof key === "object" ? rowsOf(prefix + name, key, form.required?.includes(name) ?? false) : [],
    ),
    ...(isSchema(form.items) ? keysOf(form.items, `${prefix}N.`) : []),
    ...(isSchema(form.additionalProperties) ? keysOf(form.additionalProperties, `${prefix}NAME.`) : []),
  ]);
}

function rowsOf(path: string, key: JsonSchema, required: boolean): string[] {
  const given = key.default === undefined ? "" : JSON.stringify(key.default).replaceAll('"', "").replaceAll(",", ", ");
  const fallback = required ? "required" : given === "" || given === "{}" ? "" : `\`${given}\``;
  const choices = key.enum ? ` One of ${key.enum.map((choice) => `\`${choice}\``).join(", ")}.` : "";
  const file = key.anyOf?.some((form) => form.properties?.file) ? " May be [a file](files.md)." : "";
  if (!key.description) throw new Error(`${path} has no description`);
  const row = `| \`${path}\` | ${fallback} | ${key.description.replace(/[|*<]/g, "\\$&")}${choices}${file} |`;
  return WHOLE.some((name) => path.endsWith(`.${name}`)) ? [row] : [row, ...keysOf(key, `${path}.`)];
}

function isSchema(value: unknown): value is JsonSchema {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
