import type { Column } from "../../base/columns.js";
import { InputError } from "../../base/errors.js";
import { count } from "../../base/format.js";
import { suggest } from "../../base/suggest.js";
import type { Block } from "../../sets/block.js";
import type { ScenarioSet } from "../../sets/read.js";
import { type Returns, simpleReturns } from "../../sets/returns.js";

/** The columns from which a liabilities layer's return is read. */
type Owed = { readonly index: string } | { readonly value: string; readonly paid: string; readonly cash?: string };

export function liabilityColumns({ columns, folder }: ScenarioSet, layer: string): Owed {
  const find = (name: string): string | undefined => columns.find((column) => column.name === name)?.name;
  const [value, paid, index] = ["value", "paid", "index"].map((ending) => find(`${layer}_${ending}`));
  if (value && index) return { index };
  if (value && paid) return { value, paid, cash: find("cash_index") };
  if (value || paid) {
    const lacking = `${layer}_${value ? "paid" : "value"}`;
    throw new InputError(`The set ${folder} lacks ${lacking}. Run it again with that column in output.columns.`);
  }
  const layers = columns.flatMap((column) => (column.name === `${column.layer}_value` && column.layer) || []);
  const advice = layers.length > 0 ? suggest(layer, layers) : "Add one to the config, and write its _value and _paid.";
  throw new InputError(`The set ${folder} has no liabilities layer called ${layer}. ${advice}`);
}

/** Each asset's return less the liabilities'. Weights add up to 1, so a portfolio of these is its surplus return. */
export async function* streamSurplus(
  set: ScenarioSet,
  assets: readonly Column[],
  owed: Owed,
  row: number,
): AsyncIterable<Returns> {
  const names = assets.map((asset) => asset.name);
  const columns = [...new Set([...names, ...Object.values(owed).filter((name) => name !== undefined)])];
  for await (const block of set.blocks({ columns })) {
    const liabilities = "index" in owed ? simpleReturns(block, owed.index, row) : chainedReturns(block, owed, row);
    yield names.map((name) => simpleReturns(block, name, row).map((value, scenario) => value - liabilities[scenario]));
  }
}

/**
 * The liabilities' total return, built as the gilt basis builds its index: each row earns its value and its payments on
 * the value before, and cash once all is paid. The change in value alone would count every benefit paid as a gain.
 */
function chainedReturns(block: Block, owed: Exclude<Owed, { index: string }>, row: number): Float64Array {
  const [value, paid] = [block.columns[owed.value], block.columns[owed.paid]];
  const cash = owed.cash === undefined ? undefined : block.columns[owed.cash];
  return new Float64Array(block.scenarios).map((_, scenario) => {
    const start = scenario * block.rowsPerScenario;
    let growth = 1;
    for (let at = start; at < start + row; at++) {
      if (value[at] > 0) growth *= (value[at + 1] + paid[at + 1]) / value[at];
      else if (value[at] === 0 && at > start && cash) growth *= cash[at + 1] / cash[at];
      else {
        throw new InputError(
          `${owed.value} is ${value[at]} before the horizon in scenario ${count(block.firstScenario + scenario)}, so ` +
            "the liabilities have no return. Give a shorter --horizon" +
            (value[at] === 0 && !cash ? ", or write cash_index, which they earn once all is paid." : "."),
        );
      }
    }
    return growth - 1;
  });
}
