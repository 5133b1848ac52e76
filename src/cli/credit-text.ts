import Papa from "papaparse";
import { isRecord } from "../base/tables.js";
import type { Case, CreditModel } from "../calculator/model.js";
import { FORMULA } from "../sets/export/csv.js";
import { table } from "./print.js";

export function modelList(models: readonly CreditModel[]): string {
  const rows = models.map(({ name, summary }) => [`  ${name}`, summary]);
  return `Models:\n${table(rows, 2)}\n\nalmgen credit MODEL --help gives a model's keys and an example.`;
}

export function modelHelp({ name, summary, source, keys, example }: CreditModel): string {
  const rows = keys.map((key) => [`  ${key.name}`, key.required ? "required" : "", key.meaning]);
  const settings = Object.entries(example).map(([key, value]) => `${key}=${value}`);
  const flags = settings.map((setting) => `--set ${/^[\w=.%-]+$/.test(setting) ? setting : `"${setting}"`}`);
  return [
    `Usage: almgen credit ${name} [FILE] [--set key=value] [--json | --csv]`,
    `${summary[0].toUpperCase()}${summary.slice(1)} (${source}).`,
    `Keys:\n${table(rows, 3)}`,
    "A rate is written 0.009, 0.9% or 90bp, and is continuously compounded unless a key says otherwise.",
    `Example:\n  almgen credit ${name} ${flags.join(" ")}`,
  ].join("\n\n");
}

/** YAML to ten figures. By hand, as the library takes seconds over 10,000 results. */
export function asYaml(result: Case | Case[]): string {
  if (!Array.isArray(result)) return yamlLines(result).join("\n");
  return result.map((each) => `- ${yamlLines(each).join("\n  ")}`).join("\n") || "[]";
}

/** A row for each case. Nested results become dotted columns, with lists counted from 1. */
export function asCsv(result: Case | Case[]): string {
  const rows = [result].flat().map((each) => Object.fromEntries(flattened(each, "")));
  const columns = [...new Set(rows.flatMap(Object.keys))];
  return Papa.unparse(rows, { columns, newline: "\n", escapeFormulae: FORMULA });
}

function yamlLines(mapping: Case): string[] {
  return Object.entries(mapping).flatMap(([key, value]) =>
    isRecord(value)
      ? [`${yamlValue(key)}:`, ...yamlLines(value).map((line) => `  ${line}`)]
      : `${yamlValue(key)}: ${yamlValue(value)}`,
  );
}

function yamlValue(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(yamlValue).join(", ")}]`;
  if (typeof value === "number") return String(Number.isInteger(value) ? value : Number(value.toPrecision(10)));
  const plain = typeof value === "string" && /^(?!(true|false|null|yes|no|on|off)$)[a-z][\w+-]*$/i.test(value);
  return plain ? value : JSON.stringify(value);
}

function flattened(value: unknown, name: string): [string, unknown][] {
  if (typeof value !== "object" || value === null) return [[name, value]];
  return Object.entries(value).flatMap(([key, inner]) =>
    flattened(inner, `${name && `${name}.`}${Array.isArray(value) ? Number(key) + 1 : key}`),
  );
}
