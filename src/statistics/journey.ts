import type { Journey } from "../layers/manifest-entry.js";
import { levelColumn } from "../layers/scheme/fund/columns.js";
import type { Block } from "../sets/block.js";
import type { StoredSet } from "../sets/read.js";
import { type Accuracy, createDistribution, type Figures, FOR_TABLES } from "./distribution.js";
import { columnOf } from "./funds.js";
import { quantityOf } from "./quantities.js";
import { findingsOf } from "./recorded-calibration.js";
import { chartRows, rowAt } from "./rows.js";
import { createSurvey, type Point } from "./survey.js";

/** What a managed fund's own columns show. A part is left out where the set lacks a column that it needs. */
export interface JourneyFigures {
  readonly journey: Journey;
  /** On each further basis. */
  readonly levels: ReadonlyMap<string, readonly Point[]>;
  /** At each row, the share of scenarios that go on in each stage, then those bought out, then those that have failed. */
  readonly states?: readonly Float64Array[];
  /** Where the sponsor fails, the share of the buy-out price that is spent on members. */
  readonly covered?: Figures & { readonly failures: number; readonly inFull: number };
  /** The fund's columns that were not written. */
  readonly lacking: readonly string[];
}

/** The same points serve charts and tables. */
const FOR_JOURNEYS: Accuracy = { exactUpTo: 2000, bits: 10 };

/** Figures for one block after another. */
interface Tally<T> {
  add(block: Block): void;
  result(): T;
}

export interface JourneyRequest {
  readonly fund: string;
  /** The times in tables. */
  readonly horizons: readonly number[];
  /** The time of its last benefit, after which a sponsor's failure harms no member. */
  readonly lastBenefit: number;
}

/** Streams a fund's columns, for its charts and its tables. Undefined if the set has no such managed fund. */
export async function describeJourney(
  set: StoredSet,
  { fund, horizons, lastBenefit }: JourneyRequest,
  signal?: AbortSignal,
): Promise<JourneyFigures | undefined> {
  const { journey } = findingsOf(set, fund);
  if (!journey) return undefined;
  const { times } = set;
  const [read, lacking] = [new Set<string>(), new Set<string>()];
  const find = (...names: string[]): string[] | undefined => {
    const found = names.flatMap((name) => columnOf(set, fund, name) ?? []);
    for (const name of names.map((each) => `${fund}_${each}`)) (found.includes(name) ? read : lacking).add(name);
    return found.length === names.length ? found : undefined;
  };
  const survey = createSurvey(set, 0);
  const ask = (name: string, accuracy: Accuracy, rows: number[]): readonly Point[] => {
    const [found] = find(name) ?? [];
    const column = set.columns.find((each) => each.name === found);
    return survey.ask(column && quantityOf(column, times), rows, accuracy);
  };
  const rows = [
    ...new Set([...chartRows(times, times[times.length - 1]), ...horizons.flatMap((time) => rowAt(times, time) ?? [])]),
  ].sort((one, other) => one - other);
  const levels = new Map(Object.keys(journey.bases).map((name) => [name, ask(levelColumn(name), FOR_JOURNEYS, rows)]));
  const tally = <T>(columns: string[] | undefined, start: (columns: string[]) => Tally<T>): Tally<T> | undefined =>
    columns && start(columns);
  const rounding = set.manifest.shape.precision === "float32" ? 2e-7 : 1e-10;
  const tallies = {
    states: tally(find("stage", "bought_out", "failed"), (columns) => tallyStates(set, journey.stages, columns)),
    covered: tally(journey.defaultRate ? find("failed", levelColumn(journey.priceBasis)) : undefined, (columns) =>
      tallyCovered(
        columns,
        rounding,
        times.findIndex((time) => time >= lastBenefit),
      ),
    ),
  };
  for await (const block of survey.run([...read], signal)) for (const each of Object.values(tallies)) each?.add(block);
  return {
    journey,
    levels,
    states: tallies.states?.result(),
    covered: tallies.covered?.result(),
    lacking: [...lacking],
  };
}

function tallyStates({ times, manifest }: StoredSet, stages: number, names: readonly string[]): Tally<Float64Array[]> {
  const counts = Array.from({ length: stages + 3 }, () => new Float64Array(times.length));
  return {
    add({ columns }): void {
      const [stage, boughtOut, failed] = names.map((name) => columns[name]);
      for (let at = 0; at < stage.length; at++) {
        const state = counts[failed[at] ? stages + 2 : boughtOut[at] ? stages + 1 : stage[at]];
        if (state) state[at % times.length]++;
      }
    },
    result: () => counts.map((each) => each.map((count) => count / manifest.shape.scenarios)),
  };
}

/**
 * A level stays as it was when the scheme ended, so any later row has it. Members get at most all, and at least none.
 * @param lastRow the first row by which every benefit has been paid, or -1 if there is none.
 */
function tallyCovered(
  [flag, level]: readonly string[],
  rounding: number,
  lastRow: number,
): Tally<JourneyFigures["covered"]> {
  const shares = createDistribution(FOR_TABLES, 0);
  let [failures, inFull] = [0, 0];
  return {
    add({ columns, rowsPerScenario }): void {
      const found: number[] = [];
      for (let at = lastRow < 0 ? rowsPerScenario - 1 : lastRow; at < columns[flag].length; at += rowsPerScenario) {
        if (columns[flag][at]) found.push(Math.min(1, Math.max(0, columns[level][at])));
      }
      failures += found.length;
      inFull += found.filter((share) => share >= 1 - rounding).length;
      if (found.length > 0) shares.add(Float64Array.from(found));
    },
    result: () => ({ ...shares.figures(), failures, inFull }),
  };
}
