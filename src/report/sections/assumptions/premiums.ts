import { zeroPremium } from "../../../economy/gaussian/step-law.js";
import { byDate, driftAt, everyEquity } from "../../../economy/model.js";
import { equityPremium, PREMIUM_TERM } from "../../../economy/premiums.js";
import { mean } from "../../../numerics/sums.js";
import type { Subject } from "../../evidence.js";
import { type Content, html } from "../../html.js";
import { figuresTable, leftOut } from "../../parts.js";
import { inPercent, NO_FIGURE, period } from "../../units.js";
import { inList, inWords } from "../../wording.js";

/** An asset's expected return over cash, a year: for each step where there are views, and otherwise once for all. */
interface Premium {
  readonly asset: string;
  /** Whether the opening sentence gives it, as well as the table. */
  readonly isMain: boolean;
  readonly bySteps: readonly number[];
}

/** Pension liabilities are about as long as the second. */
const TERMS = [PREMIUM_TERM, 20];
/** Under views a premium varies with the date, so it is also given over these first years. */
const EARLY_YEARS = [1, 10];
const MOST_IN_WORDS = 5;
const MOST_ROWS = 40;

/** The premiums over cash that the scenarios are drawn with, whichever keys bring them about. */
export function premiumsInForce(subjects: readonly Subject[]): Content {
  const [own] = subjects;
  const { model, set } = own;
  if (model.measure === "risk-neutral") {
    return html`<h3>Premiums over cash</h3><p>This set is risk-neutral, so neither gilts nor equities are expected to earn
      more than cash, whatever premiums and views its config gives.</p>`;
  }
  const { years } = set.manifest.shape;
  const all = premiumsOf(own);
  const main = all.filter(({ isMain }) => isMain).slice(0, MOST_IN_WORDS);
  const clauses = main.map(
    ({ asset, bySteps }, at) => `${asset} ${at === 0 ? "are expected to earn " : ""}${overCash(mean(bySteps))}`,
  );
  const spans = [
    ...(subjects.some((each) => each.model.views) ? EARLY_YEARS.filter((span) => span < years) : []),
    years,
  ];
  const shown = all.slice(0, MOST_ROWS);
  const rows = shown.map(({ asset }) => ({
    heading: asset,
    cells(subject: Subject) {
      const found = premiumsOf(subject).find((each) => each.asset === asset);
      return found && spans.map((span) => meanOver(subject, found, span));
    },
  }));
  const headings = spans.map((span) =>
    `Over ${span < years ? "the first " : ""}${period(span)}`.replace("first 1 ", "first "),
  );
  return html`<div class="together"><h3>Premiums over cash</h3>
    <p><b>On average over the ${period(years)}, ${inList(clauses)}.</b> ${byViews(own)}
      ${own.sensitivities.size > 0 && "A hedge earns what gilts do over cash, so any comparison of hedges rests on their premium."}</p>
    ${figuresTable(subjects, "Expected return over cash, a year", ["Asset", ...headings], rows)}</div>
    <p class="note">These are the model's own figures, with no sampling error, and are continuously compounded. A gilt is a
      zero-coupon one that is kept at its term. They are of mean returns, and risk leaves the median compound return lower.</p>
    ${leftOut({ shown, all }, "premiums", ({ asset }) => asset)}`;
}

function premiumsOf({ model, wording }: Subject): Premium[] {
  const inForce = (figure: (step: number) => number): number[] =>
    model.measure === "risk-neutral" ? [0] : byDate(model, figure);
  const gilts = (["nominal", ...(model.realCurve ? ["real" as const] : [])] as const).flatMap((basis) =>
    TERMS.map((term) => ({
      asset: `${term}-year ${basis === "real" ? "index-linked " : ""}gilts`,
      isMain: basis === "nominal",
      bySteps: inForce((step) => zeroPremium(model, term, basis, step)),
    })),
  );
  const equities = everyEquity(model).map(({ equity, currency }) => ({
    asset: wording.name(equity.name) + (currency ? `, in ${inWords(currency.name)} and over its cash` : ""),
    isMain: !currency,
    bySteps: inForce((step) => equityPremium(model, equity, driftAt(model, equity.driver, step), currency)),
  }));
  return [...gilts, ...equities];
}

function meanOver({ model: { grid } }: Subject, { bySteps }: Premium, years: number): string {
  const steps = Math.round(years * grid.stepsPerYear);
  return steps > grid.steps ? NO_FIGURE : inPercent(2).text(mean(bySteps.slice(0, steps)));
}

function overCash(premium: number): string {
  const size = inPercent(1).text(Math.abs(premium));
  if (size === inPercent(1).text(0)) return "about the same as cash";
  return `${size} a year ${premium > 0 ? "more" : "less"} than cash`;
}

function byViews({ model, wording }: Subject): string | false {
  const parts = (model.views?.targets ?? []).map(({ of, name }) =>
    of === "equity" ? wording.name(name) : of === "yield" ? "gilts" : "inflation",
  );
  return (
    parts.length > 0 && `The views set the premium on ${inList([...new Set(parts)])}, in place of the config's own.`
  );
}
