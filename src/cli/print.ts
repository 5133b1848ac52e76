import { someOf } from "../base/format.js";
import type { NoticeRecord } from "../base/notices.js";

/** Prints a command's result: as JSON if asked, or else in words. */
export function printResult<T>(result: T, json: boolean | undefined, inWords: (result: T) => string): void {
  process.stdout.write(`${json ? JSON.stringify(result, null, 2) : inWords(result)}\n`);
}

/** @param notices the codes and keys of those that a config can accept. A last line then says how. */
export function printWarnings(warnings: readonly string[], notices: readonly NoticeRecord[] = []): void {
  for (const warning of warnings) process.stderr.write(`warning: ${warning}\n`);
  const open = notices.filter(({ code, accepted }) => accepted === undefined && code !== "idle-acceptance");
  if (open.length === 0) return;
  const [{ code, key }] = open;
  const example = `accept: { ${code}: ${key ? `{ ${key}: "your reason" }` : '"your reason"'} }`;
  const named = [...new Set(open.map((each) => (each.key ? `${each.code} at ${each.key}` : each.code)))];
  const others = named.length > 1 ? `\n  The codes and keys, in order: ${someOf(named, 8)}` : "";
  process.stderr.write(`To accept a warning that you have considered, add to the config: ${example}${others}\n`);
}

/** Lines up rows of text: the first `textColumns` to the left, and the rest, which are numbers, to the right. */
export function table(rows: readonly (readonly string[])[], textColumns = 1): string {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  }
  const pad = (cell: string, column: number): string =>
    column < textColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}

/** A path as it would be typed in the next command. */
export function quoted(path: string): string {
  return /^[\w./\\:-]+$/.test(path) ? path : `"${path}"`;
}

/** A decimal as a percentage that lines up in a table. One that rounds to 0 has no sign. */
export function fixedPercent(value: number | undefined, places = 2): string {
  return value === undefined ? "" : `${(100 * value).toFixed(places).replace(/^-(?=[0.]+$)/, "")}%`;
}

export function fixedPoints(value: number | undefined): string {
  return value === undefined ? "" : `${(1e4 * value).toFixed(0)}bp`;
}
