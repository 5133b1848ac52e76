import type { HedgeRatio } from "../../engine/today/hedge-ratios.js";
import { ratiosHeld, type Sensitivities } from "../../engine/today/sensitivities.js";
import type { Journey } from "../../layers/manifest-entry.js";
import { type Standing, standings } from "../../statistics/balance-sheets.js";
import { journeyOf } from "../../statistics/funds.js";
import type { Frame } from "../charts/over-time.js";
import type { Evidence, Subject } from "../evidence.js";
import type { Section } from "../parts.js";
import type { Dated, Overall, Prospects } from "../study/prospects.js";
import { inChances, period, type Unit } from "../units.js";
import { capitalised, type Wording } from "../wording.js";

/** One of the page's funds, with all that is said of it. */
export interface Strategy extends Pick<Prospects, "charts" | "recovered"> {
  readonly fund: string;
  /** Its label, or its letter where the labels are too long to repeat. */
  readonly name: string;
  readonly letter: string;
  /** For a column or a legend: its name, after its letter where there are three strategies or more. */
  readonly heading: string;
  readonly standing: Standing;
  readonly journey: Journey;
  readonly sensitivities: Sensitivities;
  /** What it holds from today, after any stress. */
  readonly hedgeRatio: HedgeRatio;
  /** At the horizon. */
  readonly overall: Overall;
  at(time: number): Dated | undefined;
}

/** All that the trustees' page is made from. */
export interface Brief {
  readonly subject: Subject;
  readonly wording: Wording;
  readonly strategies: readonly Strategy[];
  /** Three strategies or more are too many to name in a sentence, or to give a chart each of everything. */
  readonly isCrowded: boolean;
  readonly horizon: number;
  /** A year from now, or the horizon if that is sooner. */
  readonly soon: number;
  /** The times in tables, from today to the horizon. */
  readonly milestones: readonly number[];
  /** The length of a step, as in "at the end of each year". */
  readonly step: string;
  frame(label: string, unit: Unit): Frame;
}

/** A section, and what it comes to in a sentence or two. */
export interface Part extends Section {
  readonly findings: readonly string[];
}

/** Of all the labels together. */
const MOST_LETTERS = 80;

/** Whole percentages, which read 0% or 100% only if they are. */
export const ODDS = inChances(0, { under: "under ", over: "over " });

const STEPS: Readonly<Record<number, string>> = {
  1: "year",
  2: "half-year",
  4: "quarter",
  12: "month",
  52: "week",
  365: "day",
};

export function briefOf({ subjects: [subject], selection: { funds, dates } }: Evidence): Brief {
  const { wording, set } = subject;
  const isCrowded = funds.shown.length > 2;
  const isLettered = funds.shown.map(wording.name).join("").length > MOST_LETTERS;
  const strategies = funds.shown.flatMap((fund, place): Strategy[] => {
    const standing = standings(set.manifest.calibration).find((each) => each.fund === fund);
    const [prospects, sensitivities] = [subject.prospects.get(fund), subject.sensitivities.get(fund)];
    if (!standing || !prospects?.overall || !sensitivities) return [];
    const { overall, charts, recovered, dated } = prospects;
    const letter = "ABCD"[place];
    const name = isLettered ? letter : wording.name(fund);
    const named = { fund, letter, name, heading: isCrowded && !isLettered ? `${letter}: ${name}` : name };
    const at = (time: number): Dated | undefined => dated.get(time);
    return [
      {
        ...named,
        standing,
        journey: journeyOf(set, fund),
        sensitivities,
        hedgeRatio: ratiosHeld(sensitivities),
        overall,
        charts,
        recovered,
        at,
      },
    ];
  });
  const { horizon, times: milestones } = dates;
  const { stepsPerYear } = set.manifest.shape;
  // An axis of calendar years needs a few of them.
  const firstYear = horizon >= 2 ? wording.firstYear : undefined;
  return {
    ...{ subject, wording, strategies, isCrowded, horizon, milestones },
    soon: milestones[1],
    step: STEPS[stepsPerYear] ?? `step of ${period(1 / stepsPerYear)}`,
    frame: (label, unit) => ({ label, unit, years: horizon, firstYear, large: true, height: isCrowded ? 135 : 150 }),
  };
}

/** A chart's title, for one of the strategies. */
export function titled({ strategies }: Brief, { name }: Strategy, finding: string): string {
  return strategies.length > 1 ? `${name}: ${finding}` : capitalised(finding);
}

/** The same brief, of only some of its strategies. */
export function only(brief: Brief, isWanted: (strategy: Strategy) => unknown): Brief {
  return { ...brief, strategies: brief.strategies.filter(isWanted) };
}
