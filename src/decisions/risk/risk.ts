import { InputError } from "../../base/errors.js";
import { count } from "../../base/format.js";
import type { Rate } from "../../base/quantities.js";
import { suggest } from "../../base/suggest.js";
import { openStored } from "../../engine/stored/open.js";
import { breakable } from "../../engine/threads/breakable.js";
import { balanceSheetOf } from "../../engine/today/holdings.js";
import { type Sensitivities, sensitivitiesOf } from "../../engine/today/sensitivities.js";
import { checkIntegrity, type ScenarioSet } from "../../sets/read.js";
import { setWarnings } from "../../sets/warnings.js";
import { fundNames } from "../../statistics/funds.js";
import { THIN_TAIL, tailSize } from "../estimates.js";
import { readConfidence } from "../options.js";
import { type Replayed, replayFunds, soundRecipe } from "./replay.js";
import { splitValueAtRisk, type ValueAtRisk } from "./sources.js";

export interface RiskOptions {
  /** It may be left out where the set has only one. */
  readonly fund?: string;
  /** In years: the time of one of the set's steps. The default is 1. */
  readonly horizon?: number;
  /** The default is 95%. */
  readonly confidence?: Rate;
  /** Default: all cores. The numbers do not depend on it. */
  readonly threads?: number;
  readonly signal?: AbortSignal;
  /** Called with the scenarios replayed so far and in all. */
  readonly onProgress?: (done: number, total: number) => void;
}

export interface Risk extends ValueAtRisk, Sensitivities {
  readonly fund: string;
  readonly horizon: number;
  readonly confidence: number;
  readonly warnings: string[];
}

/** Their outcomes take 128 MB. */
const MOST_SCENARIOS = 2e6;

/** How much a stored set's fund could lose, and from what. A set that fails its checksums is refused. */
export async function risk(folder: string, options: RiskOptions = {}): Promise<Risk> {
  const { horizon = 1, signal } = options;
  const confidence = readConfidence(options.confidence ?? 0.95);
  const set = await openStored(folder);
  const fund = chooseFund(set, options.fund);
  await checkIntegrity(set, signal);
  const replayed = await replayFunds(set, await soundRecipe(set, signal), {
    ...options,
    funds: [fund],
    horizon,
    most: MOST_SCENARIOS,
  });
  const [found] = valuesAtRisk(replayed, [fund], confidence);
  const [sensitivities] = breakable(signal, () => sensitivitiesOf(replayed.config, replayed.plan, [fund]));
  const figures = { fund, horizon: replayed.horizon, confidence, ...found, ...sensitivities };
  return { ...figures, warnings: warningsOf(set, replayed, figures) };
}

/** @param funds those that were replayed. */
export function valuesAtRisk(
  { plan, antithetic, outcomes }: Replayed,
  funds: readonly string[],
  confidence: number,
): ValueAtRisk[] {
  return funds.map((fund, at) => {
    const { assets, liabilities } = balanceSheetOf(plan, fund);
    return splitValueAtRisk(outcomes[at], confidence, antithetic, Math.abs(assets) + liabilities);
  });
}

function chooseFund(set: ScenarioSet, asked: string | undefined): string {
  const funds = fundNames(set);
  const subject = `The set ${set.folder}`;
  if (funds.length === 0)
    throw new InputError(`${subject} has no fund. Add a layer with type: fund, and run it again.`);
  if (asked === undefined && funds.length > 1) {
    throw new InputError(`${subject} has several funds. Name one with --fund: ${funds.join(", ")}.`);
  }
  if (asked === undefined || funds.includes(asked)) return asked ?? funds[0];
  throw new InputError(`${subject} has no fund ${asked}. ${suggest(asked, funds)}`);
}

function warningsOf(
  set: ScenarioSet,
  { config }: Replayed,
  { scenarios, confidence }: Omit<Risk, "warnings">,
): string[] {
  const { measure, shape } = set.manifest;
  const tail = tailSize(confidence, scenarios);
  return [
    ...setWarnings(set),
    measure === "risk-neutral" &&
      "This set is risk-neutral, so its value at risk is no forecast. Run it with measure: real-world.",
    config.settings.stress !== undefined &&
      "This set is stressed. The value at risk starts from after the stress, and leaves out what that cost. PV01, IE01 " +
        "and collateral are for the holdings and the hedge as the stress left them. The fund then rebalances at once.",
    scenarios < shape.scenarios &&
      `This takes the first ${count(scenarios)} of the ${count(shape.scenarios)} scenarios.`,
    tail < THIN_TAIL &&
      `The value at risk rests on the worst ${Math.ceil(tail)} of ${count(scenarios)} scenarios, so it, its sources and ` +
        "their standard errors are rough. Run more scenarios, or lower --confidence.",
  ].filter((warning) => warning !== false);
}
