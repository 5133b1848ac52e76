import type { Column } from "../base/columns.js";
import { InputError } from "../base/errors.js";
import { count } from "../base/format.js";
import type { Block } from "./block.js";
import type { ScenarioSet } from "./read.js";

/** Simple returns in some scenarios: an array for each asset, with an entry for each scenario. */
export type Returns = readonly Float64Array[];

/** Each asset's simple return from time 0 to a row, a block at a time. */
export async function* streamReturns(set: ScenarioSet, assets: readonly Column[], row: number): AsyncIterable<Returns> {
  const columns = assets.map((asset) => asset.name);
  for await (const block of set.blocks({ columns })) yield columns.map((name) => simpleReturns(block, name, row));
}

function simpleReturns(block: Block, column: string, row: number): Float64Array {
  const index = block.columns[column];
  return new Float64Array(block.scenarios).map((_, scenario) => {
    const start = scenario * block.rowsPerScenario;
    const growth = index[start + row] / index[start];
    if (Number.isFinite(growth)) return growth - 1;
    throw new InputError(
      `${column} has no finite return in scenario ${count(block.firstScenario + scenario)}. Leave it out with --columns.`,
    );
  });
}
