import { type Standing, standings } from "../../statistics/balance-sheets.js";
import type { JourneyFigures } from "../../statistics/journey.js";
import type { Frame } from "../charts/over-time.js";
import type { Evidence, Subject } from "../evidence.js";
import { html, type Markup } from "../html.js";
import { type Section, table } from "../parts.js";
import { type Prospects, prospectsOf } from "../strategies.js";
import { inChances, NO_FIGURE, type Unit } from "../units.js";
import { capitalised, inList, type Wording } from "../wording.js";

/** One of the page's funds, with all that is said of it. */
export interface Strategy {
  readonly fund: string;
  /** Its label, or a letter where the labels are too long to repeat. */
  readonly name: string;
  readonly standing: Standing;
  readonly figures: JourneyFigures;
  at(time: number): Prospects;
}

/** All that the trustees' page is made from. */
export interface Brief {
  readonly subject: Subject;
  readonly wording: Wording;
  readonly strategies: readonly Strategy[];
  readonly horizon: number;
  /** The row nearest to a year from now. */
  readonly soon: number;
  /** The times in tables, from today to the horizon. */
  readonly milestones: readonly number[];
  frame(label: string, unit: Unit): Frame;
}

/** Of all the labels together. */
const MOST_LETTERS = 80;

/** Whole percentages, which read 0% or 100% only if they are. */
export const ODDS = inChances(0, { under: "under ", over: "over " });

export function briefOf(evidence: Evidence): Brief {
  const {
    subjects: [subject],
    selection: { funds, scope },
  } = evidence;
  const { wording, set, journeys } = subject;
  const isLettered = funds.shown.map(wording.name).join("").length > MOST_LETTERS;
  const strategies = funds.shown.flatMap((fund, place) => {
    const [standing, figures] = [
      standings(set.manifest.calibration).find((each) => each.fund === fund),
      journeys.get(fund),
    ];
    const at = (time: number): Prospects => prospectsOf(subject, fund, time);
    return standing && figures
      ? [{ fund, name: isLettered ? "ABCD"[place] : wording.name(fund), standing, figures, at }]
      : [];
  });
  const horizon = scope.years;
  // An axis of calendar years needs a few of them.
  const firstYear = horizon >= 2 ? wording.firstYear : undefined;
  return {
    ...{ subject, wording, strategies, horizon },
    soon: scope.horizons[0],
    milestones: scope.fundHorizons,
    frame: (label, unit) => ({
      label,
      unit,
      years: horizon,
      firstYear,
      large: true,
      height: isCrowded(strategies) ? 125 : 165,
    }),
  };
}

/** Whether the charts take two rows, and so must be smaller. */
export function isCrowded(strategies: readonly Strategy[]): boolean {
  return strategies.length > 2;
}

/** `a deficit of £5m`, or `a surplus of £5m`. */
export function balance(surplus: number | undefined, { money }: Wording): string {
  if (surplus === undefined || surplus === 0) return "no deficit";
  return `a ${surplus > 0 ? "surplus" : "deficit"} of ${money.text(Math.abs(surplus))}`;
}

/** `5% with Growth and 7% with Steady`; or the figure alone, where it is the same for all. */
export function byStrategy({ strategies }: Brief, say: (strategy: Strategy) => string): string {
  const said = strategies.map(say);
  return new Set(said).size === 1 ? said[0] : inList(said.map((text, at) => `${text} with “${strategies[at].name}”`));
}

/** A chart's title, for one of the strategies. */
export function titled({ strategies }: Brief, { name }: Strategy, finding: string): string {
  return strategies.length > 1 ? `${name}: ${finding}` : capitalised(finding);
}

/** The strategies from the lowest of some figure to the highest. */
export function ranked({ strategies }: Brief, figure: (strategy: Strategy) => number | undefined): Strategy[] {
  return strategies.toSorted((one, other) => (figure(one) ?? 0) - (figure(other) ?? 0));
}

/** A table with a column for each strategy. A row with no figure is left out. */
export function acrossStrategies(
  { strategies }: Brief,
  caption: string,
  rows: readonly (readonly [heading: string, cell: (strategy: Strategy) => string])[],
): Markup {
  const lines = rows
    .map(([heading, cell]) => ({ heading, cells: strategies.map(cell) }))
    .filter(({ cells }) => cells.some((cell) => cell !== NO_FIGURE))
    .map(
      ({ heading, cells }) =>
        html`<tbody><tr><th scope="row">${heading}</th>${cells.map((cell) => html`<td>${cell}</td>`)}</tr></tbody>`,
    );
  return table("figures across", caption, ["", ...strategies.map(({ name }) => name)], lines);
}

/** A section, and what it comes to in a sentence or two. */
export interface Part extends Section {
  readonly finding: string;
}
