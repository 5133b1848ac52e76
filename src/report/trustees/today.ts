import type { BalanceSheet } from "../../statistics/balance-sheets.js";
import { html } from "../html.js";
import { inPercent } from "../units.js";
import { basesInWords, basisInWords } from "../words/bases.js";
import { acrossStrategies, asBalance, balanceLine, byStrategy, exact, type Line } from "./comparisons.js";
import { shockInWords } from "./plain-words.js";
import type { Brief, Part, Strategy } from "./strategy.js";

const LEVEL = inPercent(1);

/** Where we stand today. */
export function todayPart(brief: Brief): Part {
  const { strategies, wording, subject } = brief;
  const { stress } = subject.config.settings;
  const own = basisInWords(subject, strategies[0].fund, undefined);
  const lines = [
    ...(stress ? sheetLines(brief, "before", " before the shock") : []),
    ...sheetLines(brief, "now", stress ? " after it" : ""),
    ...levelLines(brief, stress ? " after it" : ""),
  ];
  const isAlike = lines.every(({ cell }) => new Set(strategies.map((each) => cell(each, strategies))).size === 1);
  const shown = isAlike ? { ...brief, strategies: [{ ...strategies[0], heading: wording.date ?? "Today" }] } : brief;
  const shock = stress && `This page supposes a sudden shock, in which ${shockInWords(stress, wording)}.`;
  const body = html`<p>The liabilities are today's value of the benefits still to be paid, and the funding level is the assets as
      a share of them. ${basesInWords(subject, [...subject.prospects.keys()])}
      ${shock && `${shock} Everything after this table starts from there.`}</p>
    ${acrossStrategies(shown, "Assets and liabilities", lines)}`;
  const standing = byStrategy(brief, ({ standing: { now } }) => {
    const balance = asBalance(brief)(exact(now.liabilities - now.assets));
    return `${LEVEL.text(now.assets / now.liabilities)} funded (${balance})`;
  });
  const finding = `${shock ? `${shock} After it` : "Today"}, on ${own}, the scheme is ${standing}.`;
  return { id: "today", title: "Where we stand today", body, findings: [finding] };
}

function sheetLines(brief: Brief, side: "now" | "before", when: string): Line[] {
  const { money } = brief.wording;
  const sheet = ({ standing }: Strategy): BalanceSheet => standing[side] ?? standing.now;
  const own = basisInWords(brief.subject, brief.strategies[0].fund, undefined);
  return [
    { heading: `Assets${when}`, cell: (strategy) => money.text(sheet(strategy).assets) },
    { heading: `Liabilities${when}`, cell: (strategy) => money.text(sheet(strategy).liabilities) },
    balanceLine(
      brief,
      (noun) => noun + when,
      (strategy) => exact(sheet(strategy).liabilities - sheet(strategy).assets),
    ),
    {
      heading: `Funding level${when}, on ${own}`,
      cell: (strategy) => LEVEL.text(sheet(strategy).assets / sheet(strategy).liabilities),
    },
  ];
}

/** A row for each further basis that any strategy has. */
function levelLines({ subject, strategies }: Brief, when: string): Line[] {
  const levelsOf = ({ fund, journey, standing }: Strategy): [string, number][] =>
    Object.entries(journey.bases).map(([basis, owed]) => [
      basisInWords(subject, fund, basis),
      standing.now.assets / owed,
    ]);
  return [...new Map(strategies.flatMap(levelsOf)).keys()].map((basis) => ({
    heading: `Funding level${when}, on ${basis}`,
    cell: (strategy) => LEVEL.text(new Map(levelsOf(strategy)).get(basis)),
  }));
}
