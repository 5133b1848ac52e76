import Papa from "papaparse";
import type { Column } from "../../base/columns.js";
import type { Pieces } from "../publish/publish-file.js";
import type { ScenarioSet } from "../read.js";
import type { Returns } from "../returns.js";
import { numberText } from "./number-text.js";

const VALUES_PER_PIECE = 4096;
const PIECE_CHARACTERS = 2 ** 16;

/** Text that a spreadsheet would take for a formula. Papa Parse's own pattern misses any that has a line break. */
export const FORMULA = /^(\s*[=+\-@]|[\t\r])/;

/** A row for each scenario and written step, as in scenarios.arrow. */
export async function* csvPieces(set: ScenarioSet, columns: readonly Column[]): Pieces {
  const names = columns.map((column) => column.name);
  yield csvLine(names);
  for await (const block of set.blocks({ columns: names }))
    yield* numberLines(names.map((name) => block.columns[name]));
}

/** A row for each scenario and series, and a column for each time. */
export async function* widePieces(set: ScenarioSet, series: readonly Column[]): Pieces {
  const names = series.map((column) => column.name);
  const labels = names.map((name) => csvLine([name]).trimEnd());
  let text = csvLine(["scenario", "series", ...set.times]);
  for await (const { firstScenario, scenarios, rowsPerScenario, columns } of set.blocks({ columns: names })) {
    for (let scenario = 0; scenario < scenarios; scenario++) {
      for (const [at, name] of names.entries()) {
        const [values, start] = [columns[name], scenario * rowsPerScenario];
        text += `${firstScenario + scenario},${labels[at]}`;
        for (let row = 0; row < rowsPerScenario; row++) text += `,${numberText(values[start + row])}`;
        text += "\n";
        if (text.length < PIECE_CHARACTERS) continue;
        yield text;
        text = "";
      }
    }
  }
  yield text;
}

/** A row for each scenario. There is no scenario column, which an optimiser would take for an asset. */
export async function* returnsPieces(assets: readonly string[], stream: AsyncIterable<Returns>): Pieces {
  yield csvLine(assets);
  for await (const returns of stream) yield* numberLines(returns);
}

/** A line that may hold text, which a spreadsheet must not take for a formula. */
export function csvLine(cells: readonly (string | number)[]): string {
  return `${Papa.unparse([cells], { escapeFormulae: FORMULA })}\n`;
}

function* numberLines(columns: readonly Float64Array[]): Generator<string> {
  const rows = columns[0].length;
  const perPiece = Math.ceil(VALUES_PER_PIECE / columns.length);
  for (let first = 0; first < rows; first += perPiece) {
    let text = "";
    for (let row = first; row < Math.min(rows, first + perPiece); row++) {
      text += numberText(columns[0][row]);
      for (let column = 1; column < columns.length; column++) text += `,${numberText(columns[column][row])}`;
      text += "\n";
    }
    yield text;
  }
}
