import { count } from "../../base/format.js";
import { sum } from "../../numerics/sums.js";
import type { MarketValues } from "../../statistics/market-values.js";
import { findingsOf } from "../../statistics/recorded-calibration.js";
import { DEFLATOR } from "../../validation/assets.js";
import { deflatorTail, IN_SIGHT } from "../../validation/tails.js";
import { onceEach, type Subject } from "../evidence.js";
import { type Content, html } from "../html.js";
import { figuresTable, roughly } from "../parts.js";
import { inPercent, period } from "../units.js";

const VALUES = [
  ["contributed", "The sponsor's support: contributions"],
  ["released", "The sponsor's surplus: what is released"],
  ["spent", "Benefits, expenses and buy-outs"],
  ["assets", "Assets left at the end"],
  ["net", "The last three, less the first"],
] as const;

/** Sound values miss today's assets by more than this many standard errors in about 1 set in 400. */
const ERRORS = 3;
/** With fewer draws, a standard error is itself too rough to test with. */
const LEAST_DRAWS = 100;
/** The test says nothing unless it would find a gap of this share of the scheme's size. */
const NEEDED = 0.1;
/** Of the scheme's size, what storing the columns can leave. */
const ROUNDING = 1e-6;

/** Whether a fund's market values can be relied on, and whole sentences that say why. */
interface Judgment {
  readonly isSound: boolean;
  readonly text: string;
}

/** What a managed fund's flows are worth today, and whether they come to its assets. */
export function valuesTable(subjects: readonly Subject[], fund: string): Content {
  const [{ set, marketValues, wording }] = subjects;
  if (set.manifest.shape.pickedFrom !== undefined) {
    return html`<p class="note">Market values are not shown, since picked scenarios are no random sample. See the whole set's report.</p>`;
  }
  if (!marketValues.has(fund)) {
    return html`<p class="note">Market values are not shown. They need the deflator in output.columns, and this fund's
      assets and what it has contributed, spent and released.</p>`;
  }
  const rows = VALUES.map(([key, heading]) => ({
    heading,
    cells(subject: Subject) {
      const { money } = subject.wording;
      const value = valuesOf(subject, fund)?.[key];
      return value && [money.estimate(value.mean, value.standardError), roughly(money, value.standardError)];
    },
  }));
  const judgments = new Map(subjects.map((subject) => [subject, judge(subject, fund)]));
  const said = (isSound: boolean): string[] =>
    onceEach(subjects, (subject) => {
      const judgment = judgments.get(subject);
      return judgment?.isSound === isSound ? [judgment.text] : [];
    });
  const doubts = said(false);
  const caption = `${wording.name(fund)}: market values today${judgments.get(subjects[0])?.isSound ? "" : ", not to be relied on"}`;
  return html`<div class="together">${figuresTable(subjects, caption, ["Of", "Value", "Standard error"], rows)}
    ${doubts.length > 0 && html`<ul class="cautions">${doubts.map((text) => html`<li>${text}</li>`)}</ul>`}
    <p class="note">Each is a mean of deflated amounts over the ${period(set.manifest.shape.years)}. ${said(true).join(" ")}</p></div>`;
}

function valuesOf({ set, marketValues }: Subject, fund: string): MarketValues | undefined {
  return set.manifest.shape.pickedFrom === undefined ? marketValues.get(fund) : undefined;
}

function judge(subject: Subject, fund: string): Judgment | undefined {
  const { set, model, validation, wording } = subject;
  const net = valuesOf(subject, fund)?.net;
  if (!net) return undefined;
  const { scenarios, antithetic, years } = set.manifest.shape;
  const draws = scenarios / (antithetic ? 2 : 1);
  const { value: assets = Number.NaN, liabilities = [] } = findingsOf(set, fund);
  const size = Math.max(Math.abs(assets), sum(liabilities.map((layer) => findingsOf(set, layer).value ?? 0)));
  const own = validation.checks.find(({ name, series }) => name === "self-financing" && series === `${fund}_assets`);
  const margin = ERRORS * net.standardError + (own?.allowance ?? 0) + ROUNDING * size;
  const unsampled = deflatorTail(model, DEFLATOR, years, draws).mass;

  const today = `today's assets of ${wording.money.text(assets)}`;
  const heavy =
    unsampled > IN_SIGHT &&
    `Over ${period(years)}, about ${inPercent(0).text(unsampled)} of the deflator's mean lies in scenarios too rare for this set to hold, so the ` +
      "values are likely to be out by more than their errors suggest, and most often too low. For values to rely on, run the same config with measure: risk-neutral.";
  const doubt = (text: string): Judgment => ({ isSound: false, text });
  if (draws < LEAST_DRAWS) {
    return doubt(
      `With ${count(draws)} independent ${draws === 1 ? "draw" : "draws"}, the values cannot be tested against ${today}. Run more scenarios.`,
    );
  }
  if (!(Math.abs(net.mean - assets) <= margin)) {
    const found = wording.money.estimate(net.mean, net.standardError);
    const cause = heavy || "Look for a free lunch in what the fund holds, or run more scenarios.";
    return doubt(
      `The values should come to ${today}, but come to ${found}, which is over ${ERRORS} standard errors away. ${cause}`,
    );
  }
  if (heavy) return doubt(`It cannot be told whether the values come to ${today}. ${heavy}`);
  if (margin > NEEDED * size) {
    const remedy = model.measure === "real-world" ? ", or the same config with measure: risk-neutral" : "";
    return doubt(`The values are too noisy to tell whether they come to ${today}. Run more scenarios${remedy}.`);
  }
  const gap = wording.money.estimate(Math.abs(net.mean - assets), net.standardError);
  const isNoise = Math.abs(net.mean - assets) <= ERRORS * net.standardError;
  const within = isNoise
    ? `${ERRORS} standard errors`
    : "what sampling, storage and any known bias of the fund's holdings allow";
  return {
    isSound: true,
    text: `The last line should come to ${today}. Before rounding it is ${gap} away, which is within ${within}.`,
  };
}
