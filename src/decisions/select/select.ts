import { InputError } from "../../base/errors.js";
import { count } from "../../base/format.js";
import { MAX_PICK } from "../../config/schema.js";
import { openStored } from "../../engine/stored/open.js";
import { checkDestination, realPlace } from "../../sets/publish/publish.js";
import { checkIntegrity, type ScenarioSet } from "../../sets/read.js";
import { setWarnings } from "../../sets/warnings.js";
import { type Matched, measureErrors, type RemainingErrors } from "./errors.js";
import { featuresOf } from "./features.js";
import { sampler } from "./sample.js";
import { readSeries } from "./series.js";
import { improveBySwaps } from "./swaps.js";
import { chooseTargets } from "./targets.js";
import { writeSubset } from "./write-subset.js";

export interface SelectOptions {
  /** How many to keep. */
  readonly scenarios: number;
  /** The folder to write. */
  readonly out: string;
  /** Names or globs to match. Default: the market's columns, liabilities' values and funding levels. */
  readonly columns?: readonly string[];
  /** The years at which to match them. Default: 1, 5, 10, 20 and the last. */
  readonly horizons?: readonly number[];
  /** Replace a set that is there. */
  readonly force?: boolean;
  readonly signal?: AbortSignal;
}

export interface Selection {
  readonly folder: string;
  readonly scenarios: number;
  /** How many scenarios they were selected from. */
  readonly from: number;
  /** The config's `pick`: each scenario's number in the run that first made it. */
  readonly pick: number[];
  readonly columns: string[];
  readonly horizons: number[];
  /** The set's other columns, which are written too, but of which nothing is promised. */
  readonly unmatched: string[];
  /** Root mean squares over all that was matched, in standard deviations of the whole set. */
  readonly errors: RemainingErrors;
  /** Each column at each horizon at which it varies. */
  readonly matched: Matched[];
  readonly warnings: string[];
}

/** They are drawn from the whole set. More than this, or than twice the number to keep, add time and little else. */
const CANDIDATES = 4000;

/** Writes a subset of a stored set whose equally weighted scenarios stand in for the whole. */
export async function select(folder: string, options: SelectOptions): Promise<Selection> {
  const { scenarios, out, force = false, signal } = options;
  const set = await openStored(folder);
  const from = set.manifest.shape.scenarios;
  checkSize(set, scenarios);
  const targets = chooseTargets(set, options);
  if (realPlace(folder) === realPlace(out)) {
    throw new InputError(`${out} is the set to select from. Choose another folder with --out.`);
  }
  checkDestination(out, force);
  await checkIntegrity(set, signal);

  const sample = sampler(set.manifest.seed);
  const candidates = sample(Math.min(from, Math.max(CANDIDATES, 2 * scenarios)), from).sort();
  const series = await readSeries(set, targets, candidates, signal);
  const features = featuresOf(series, scenarios);
  const kept = (await improveBySwaps(features, sample(scenarios, candidates.length), signal)).sort();
  const places = Array.from(kept, (candidate) => candidates[candidate]);
  const pick = await writeSubset(set, places, { out, force, signal });
  return {
    ...{ folder: out, scenarios, from, pick },
    columns: targets.columns,
    horizons: targets.rows.map((row) => set.times[row]),
    unmatched: targets.unmatched,
    ...measureErrors(series, kept, sample),
    warnings: [...setWarnings(set), ...targets.warnings],
  };
}

function checkSize({ folder, manifest: { shape } }: ScenarioSet, scenarios: number): void {
  if (!Number.isInteger(scenarios) || scenarios < 1 || scenarios > MAX_PICK) {
    throw new InputError(`--scenarios is a whole number from 1 to ${count(MAX_PICK)}, not ${scenarios}.`);
  }
  if (scenarios >= shape.scenarios) {
    throw new InputError(
      `The set ${folder} has ${count(shape.scenarios)} scenarios, so --scenarios must be fewer, not ${count(scenarios)}.`,
    );
  }
}
