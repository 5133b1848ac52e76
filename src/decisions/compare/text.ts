import { percent } from "../../base/quantities.js";
import type { Variant } from "./compare.js";

/** `key=value` for each varied key. */
export function settingsText(settings: Variant["settings"]): string {
  return Object.entries(settings)
    .map(([key, value]) => `${key}=${valueText(value)}`)
    .join(", ");
}

/** A value on one line, much as it was typed. */
export function valueText(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(valueText).join(", ")}]`;
  if (typeof value !== "object" || value === null) return String(value);
  const entries = Object.entries(value).map(([key, each]) => `${key}: ${valueText(each)}`);
  return `{${entries.join(", ")}}`;
}

export function targetText({ level, basis, label }: Variant["target"]): string {
  const named = label ?? basis;
  return `${percent(level)} funded on ${named === undefined ? "its own basis" : `“${named}”`}`;
}
