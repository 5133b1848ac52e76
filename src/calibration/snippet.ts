import { count } from "../base/format.js";
import { percent } from "../base/quantities.js";
import type { Sample } from "./sources.js";

/** A standard error, or null where the data give none. */
export type StandardError = number | null;

export function inPercent(value: number): string {
  return percent(Number(value.toFixed(8)), 4);
}

export function plain(value: number): string {
  return String(Number(Number(value.toFixed(6)).toPrecision(4)));
}

/** `volatility: 14.2% # standard error 0.91%`. */
export function estimateLine(
  key: string,
  value: number,
  error: StandardError,
  format: (value: number) => string,
): string {
  const remark = error === null ? "no standard error" : `standard error ${format(Number(error.toPrecision(2)))}`;
  return `${key}: ${format(value)} # ${remark}`;
}

/** Lines as YAML comments. A file's name may hold a line break. */
export function comments(...lines: readonly string[]): string[] {
  return lines.map((line) => `# ${line.replace(/[\r\n\u0085\u2028\u2029]/g, " ")}`);
}

export function nested(key: string, lines: readonly string[]): string[] {
  return [`${key}:`, ...lines.map((line) => `  ${line}`)];
}

export function describeSample({ observations, observationsPerYear, from, to }: Sample): string {
  const period = { 12: "months", 4: "quarters", 1: "years" }[observationsPerYear] ?? "periods";
  return `${count(observations)} ${period} from ${from} to ${to}`;
}

/** Warns of each estimate that lies within two standard errors of 0. */
export function unpinned(
  estimates: readonly (readonly [string, number, StandardError, (value: number) => string])[],
): string[] {
  return estimates
    .filter(([, value, error]) => error === null || 2 * error > Math.abs(value))
    .map(([name, value, error, format]) => {
      const why =
        error === null ? "has no standard error" : `has a standard error of ${format(Number(error.toPrecision(2)))}`;
      return `the data cannot pin down ${name}: ${format(value)} ${why}.`;
    });
}

/** A name as YAML must have it: in quotes, if it could be taken for a number, a null or anything but text. */
export function typedName(name: string): string {
  return /^(?!(null|true|false)$)[a-z][\w+-]*$/i.test(name) ? name : JSON.stringify(name);
}
