import type { Column } from "../base/columns.js";
import { InputError } from "../base/errors.js";
import { count, several } from "../base/format.js";
import { basisPoints } from "../base/quantities.js";
import type { Block } from "./block.js";
import { assetNames } from "./choose-columns.js";
import type { ScenarioSet } from "./read.js";

/** Simple returns in some scenarios: an array for each asset, with an entry for each scenario. */
export type Returns = readonly Float64Array[];

/** A month typed to four places, as 0.0833, is a month. This is still far less than a day. */
const HORIZON_TOLERANCE = 4e-4;

/** The row, after time 0, that lies at a horizon. Nothing is interpolated. */
export function horizonRow({ times, folder }: ScenarioSet, horizon: number): number {
  return horizonRowIn(`The set ${folder}`, times, horizon);
}

/** The same among any rows' times. `subject` names their owner, and `flag` what gave the horizon, for messages. */
export function horizonRowIn(
  subject: string,
  times: ScenarioSet["times"],
  horizon: number,
  flag = "--horizon",
): number {
  if (!(horizon > 0)) throw new InputError(`${flag} is a number of years above 0, not ${horizon}.`);
  const row = times.findIndex((time, at) => at > 0 && Math.abs(time - horizon) <= HORIZON_TOLERANCE);
  if (row > 0) return row;
  const typed = (time: number): number => Number(time.toFixed(4));
  const next = times.findIndex((time) => time > horizon);
  if (next < 0) {
    const last = typed(times[times.length - 1]);
    throw new InputError(`${subject} ends at year ${last}. Give a ${flag} of ${last} or less, not ${horizon}.`);
  }
  const nearest = times.slice(Math.max(1, next - 1), next + 1).map(typed);
  throw new InputError(`${subject} has no row at year ${horizon}. Give a ${flag} of ${nearest.join(" or ")}.`);
}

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

/** What would mislead an optimiser that is offered these assets. */
export function optimiserWarnings({ manifest }: ScenarioSet, assets: readonly Column[]): string[] {
  const names = assetNames(assets);
  const warnings = assets.flatMap(({ layer }, at) => {
    const lunch = layer === undefined ? undefined : manifest.calibration[layer]?.freeLunch;
    if (!lunch) return [];
    return [
      `${names[at]} is a known free lunch: it earns ${basisPoints(lunch)} a year for no risk, which an optimiser ` +
        "will exploit (Exley & Smith 2002, 5.4). Leave it out with --columns.",
    ];
  });
  if (manifest.measure === "risk-neutral") {
    warnings.push("This set is risk-neutral, so its returns hold no risk premiums. Allocate on a real-world set.");
  }
  return warnings;
}

/** A shard or a subset is a valid set, and so is easily taken for the whole run. */
export function shardWarnings({ manifest: { shard, shape } }: ScenarioSet): string[] {
  const picked = shape.pickedFrom === undefined ? [] : [pickWarning(shape.totalScenarios, shape.pickedFrom)];
  if (!shard || shard.count === 1) return picked;
  return [
    `This is shard ${shard.index} of ${shard.count}, with ${count(shape.scenarios)} of the run's ` +
      `${count(shape.totalScenarios)} scenarios. Join the shards with almgen merge to use them all.`,
    ...picked,
  ];
}

export function pickWarning(picked: number, from: number): string {
  return (
    `This is a subset of ${several(picked, "scenario")}, picked from ${count(from)}, and not a random sample. ` +
    "Only the figures that it was selected to match are close to the whole set's, and the usual standard errors do not apply."
  );
}
