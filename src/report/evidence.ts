import type { Column } from "../base/columns.js";
import type { Config } from "../config/load.js";
import type { ValueAtRisk } from "../decisions/risk/sources.js";
import type { EconomyModel } from "../economy/model.js";
import type { Outlook } from "../economy/outlook.js";
import type { Plan } from "../engine/plan.js";
import type { Replay } from "../engine/replay.js";
import type { Sensitivities } from "../engine/today/sensitivities.js";
import type { ScenarioSet } from "../sets/read.js";
import type { Description } from "../statistics/describe.js";
import type { JourneyFigures } from "../statistics/journey.js";
import type { MarketValues } from "../statistics/market-values.js";
import type { AmongPaths } from "../statistics/spread-paths.js";
import type { Check, Validation } from "../validation/validate.js";
import type { Selection } from "./scope.js";
import type { Prospects } from "./study/prospects.js";
import type { ReturnsAssumed } from "./study/returns-assumed.js";
import type { Wording } from "./wording.js";

/** A set, and all that has been found out about it. */
export interface Subject {
  /** What tells it from the other set. */
  readonly label: string;
  readonly set: ScenarioSet;
  readonly config: Config;
  readonly plan: Plan;
  /** The economy, after any stress. */
  readonly model: EconomyModel;
  readonly wording: Wording;
  readonly validation: Validation;
  /** Whether the config gives the set's first scenarios again. */
  readonly replay: Replay;
  readonly description: Description;
  readonly outlook: Outlook;
  /** Of the funds that are shown. */
  readonly prospects: ReadonlyMap<string, Prospects>;
  /** Of what those funds hold. */
  readonly returns: ReturnsAssumed;
  /** Of the managed funds that are shown. */
  readonly journeys: ReadonlyMap<string, JourneyFigures>;
  /** Of the funds that are shown, where the set has the columns. */
  readonly marketValues: ReadonlyMap<string, MarketValues>;
  /** Of the funds that are shown: PV01, IE01, hedge ratios and collateral, today. */
  readonly sensitivities: ReadonlyMap<string, Sensitivities>;
  /** Of the funds that are shown, over the first year; or why it cannot be worked out. */
  readonly risks: ReadonlyMap<string, ValueAtRisk> | string;
  /** Left out where its model cannot be run like history. */
  readonly history?: readonly AmongPaths[];
}

/** All that a page is made from. */
export interface Evidence {
  /** The set reported on, and then any that it is compared with. */
  readonly subjects: readonly Subject[];
  readonly selection: Selection;
}

export function pointAt<T extends { time: number }>(points: readonly T[] | undefined, time: number): T | undefined {
  return points?.find((point) => point.time === time);
}

export function freeLunchOf({ validation }: Subject, column: Column): Check | undefined {
  return validation.checks.find(({ name, series }) => name === "free-lunch" && series === column.name);
}

/** What is said of the sets. Where there are two, what is not said of both is given with its set's label. */
export function onceEach(subjects: readonly Subject[], say: (subject: Subject) => readonly string[]): string[] {
  const said = subjects.map(say);
  const labelled = said.flatMap((texts, at) =>
    texts.map((text) => (said.every((each) => each.includes(text)) ? text : `${subjects[at].label}: ${text}`)),
  );
  return [...new Set(labelled)];
}
