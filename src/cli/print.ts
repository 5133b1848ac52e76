/** Prints a command's result: as JSON if asked, or else in words. */
export function printResult<T>(result: T, json: boolean | undefined, inWords: (result: T) => string): void {
  process.stdout.write(`${json ? JSON.stringify(result, null, 2) : inWords(result)}\n`);
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) process.stderr.write(`warning: ${warning}\n`);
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
