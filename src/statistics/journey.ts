import type { Journey } from "../layers/manifest-entry.js";
import { levelColumn } from "../layers/scheme/fund/columns.js";
import type { Block } from "../sets/block.js";
import type { StoredSet } from "../sets/read.js";
import { type Accuracy, createDistribution, type Figures, FOR_TABLES } from "./distribution.js";
import { columnOf } from "./funds.js";
import { quantityOf, weightedSum } from "./quantities.js";
import { findingsOf } from "./recorded-calibration.js";
import { chartRows, rowAt } from "./rows.js";
import { createSurvey, type Point } from "./survey.js";

/** What becomes of a fund. A part is left out where the set lacks a column that it needs. */
export interface JourneyFigures {
  readonly journey: Journey;
  readonly isManaged: boolean;
  /** On each further basis. */
  readonly levels: ReadonlyMap<string, readonly Point[]>;
  /** At each row, the share of scenarios that go on in each stage, then those bought out, then those that have failed. */
  readonly states?: readonly Float64Array[];
  /** At each row, the share that have met the target at some row so far. */
  readonly reached?: Float64Array;
  /** A year. */
  readonly contributions: readonly Point[];
  /** All of them so far, at each horizon, with no discounting. */
  readonly contributed: readonly Point[];
  /** Where the sponsor fails, the share of the buy-out price that is spent on members. */
  readonly covered?: Figures & { readonly failures: number; readonly inFull: number };
  /** The fund's columns that were not written. */
  readonly lacking: readonly string[];
}

/** The same points serve charts and tables. */
const FOR_JOURNEYS: Accuracy = { exactUpTo: 2000, bits: 10 };

/** A fund with no rules aims to be fully funded. */
const UNMANAGED: Journey = { bases: {}, stages: 0, target: { level: 1 }, buysOut: false };

/** Figures for one block after another. */
interface Tally<T> {
  add(block: Block): void;
  result(): T;
}

/** Streams a fund's columns, for its charts and for tables at these times. Undefined if the set has no such fund. */
export async function describeJourney(
  set: StoredSet,
  fund: string,
  horizons: readonly number[],
  signal?: AbortSignal,
): Promise<JourneyFigures | undefined> {
  const { liabilities, journey = UNMANAGED } = findingsOf(set, fund);
  if (!liabilities) return undefined;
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
  const contributions = ask("contributed", FOR_JOURNEYS, rows);
  const paid = columnOf(set, fund, "contributed");
  const contributed = horizons
    .flatMap((time) => rowAt(times, time) ?? [])
    .map((row) => {
      const flows = paid && Array.from({ length: row + 1 }, (_, rowsBack) => ({ name: paid, weight: 1, rowsBack }));
      return survey.ask(flows ? weightedSum(flows) : undefined, [row], FOR_TABLES);
    });
  const tally = <T>(columns: string[] | undefined, start: (columns: string[]) => Tally<T>): Tally<T> | undefined =>
    columns && start(columns);
  const rounding = set.manifest.shape.precision === "float32" ? 2e-7 : 1e-10;
  const tallies = {
    states: tally(find("stage", "bought_out", "failed"), (columns) => tallyStates(set, journey.stages, columns)),
    reached: tally(find(levelColumn(journey.target.basis)), ([level]) =>
      tallyReached(set, level, journey.target.level * (1 - rounding)),
    ),
    covered: tally(journey.defaultRate ? find("failed", levelColumn(journey.priceBasis)) : undefined, (columns) =>
      tallyCovered(columns, rounding),
    ),
  };
  for await (const block of survey.run([...read], signal)) for (const each of Object.values(tallies)) each?.add(block);
  const { states, reached, covered } = tallies;
  const tallied = {
    states: states?.result(),
    reached: reached?.result(),
    covered: covered?.result(),
  };
  const isManaged = journey !== UNMANAGED;
  return {
    journey,
    isManaged,
    levels,
    contributions,
    contributed: contributed.flat(),
    ...tallied,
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

function tallyReached({ times, manifest }: StoredSet, name: string, target: number): Tally<Float64Array> {
  const counts = new Float64Array(times.length);
  return {
    add({ columns: { [name]: levels } }): void {
      for (let start = 0; start < levels.length; start += times.length) {
        for (let row = 0, reached = false; row < times.length; row++) {
          reached ||= levels[start + row] >= target;
          if (reached) counts[row]++;
        }
      }
    },
    result: () => counts.map((count) => count / manifest.shape.scenarios),
  };
}

/** A level stays as it was when the scheme ended, so the last row has it. Members get at most all, and at least none. */
function tallyCovered([flag, level]: readonly string[], rounding: number): Tally<JourneyFigures["covered"]> {
  const shares = createDistribution(FOR_TABLES, 0);
  let [failures, inFull] = [0, 0];
  return {
    add({ columns, rowsPerScenario }): void {
      const found: number[] = [];
      for (let at = rowsPerScenario - 1; at < columns[flag].length; at += rowsPerScenario) {
        if (columns[flag][at]) found.push(Math.min(1, Math.max(0, columns[level][at])));
      }
      failures += found.length;
      inFull += found.filter((share) => share >= 1 - rounding).length;
      if (found.length > 0) shares.add(Float64Array.from(found));
    },
    result: () => ({ ...shares.figures(), failures, inFull }),
  };
}
