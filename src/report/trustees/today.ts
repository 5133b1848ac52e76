import type { BalanceSheet } from "../../statistics/balance-sheets.js";
import { html } from "../html.js";
import { deficitText, inPercent, NO_FIGURE } from "../units.js";
import { basisInWords, shockInWords } from "./plain-words.js";
import { acrossStrategies, type Brief, balance, byStrategy, type Part, type Strategy } from "./strategy.js";

const MOST_BASES = 3;
const LEVEL = inPercent(1);

/** Where we stand today. */
export function todayPart(brief: Brief): Part {
  const { strategies, wording, subject } = brief;
  const { money } = wording;
  const bases = [...new Set(strategies.flatMap(({ figures }) => Object.keys(figures.journey.bases)))];
  const sheet = (side: "now" | "before", when: string): [string, (strategy: Strategy) => string][] => {
    const read =
      (say: (sheet: BalanceSheet) => string) =>
      ({ standing }: Strategy): string => {
        const found = standing[side];
        return found ? say(found) : NO_FIGURE;
      };
    return [
      [`Assets${when}`, read(({ assets }) => money.text(assets))],
      [`Liabilities${when}`, read(({ liabilities }) => money.text(liabilities))],
      [`Deficit${when}`, read(({ assets, liabilities }) => deficitText(assets - liabilities, money))],
      [`Funding level${when}`, read(({ assets, liabilities }) => LEVEL.text(assets / liabilities))],
    ];
  };
  const stressed = strategies.some(({ standing }) => standing.before);
  const rows = [
    ...sheet("before", " before the shock"),
    ...sheet("now", stressed ? " after it" : ""),
    ...bases
      .slice(0, MOST_BASES)
      .map(
        (basis) =>
          [
            `Funding level against ${basisInWords(basis)}`,
            ({ standing, figures }: Strategy) => LEVEL.text(standing.now.assets / figures.journey.bases[basis]),
          ] as const,
      ),
  ];
  const isAlike = rows.every(([, cell]) => new Set(strategies.map(cell)).size === 1);
  const shown = isAlike ? { ...brief, strategies: [{ ...strategies[0], name: wording.date ?? "Today" }] } : brief;
  const { stress } = subject.config.settings;
  const body = html`<p>The liabilities are today's value of the benefits still to be paid. The funding level is the assets as a
      share of them. ${stress && `This page supposes a sudden shock, in which ${shockInWords(stress, wording)}. Everything after this table starts from there.`}</p>
    ${acrossStrategies(shown, "Assets and liabilities", rows)}`;
  const standing = byStrategy(
    brief,
    ({ standing: { now } }) =>
      `${LEVEL.text(now.assets / now.liabilities)} funded, with ${balance(now.assets - now.liabilities, wording)}`,
  );
  return {
    id: "today",
    title: "Where we stand today",
    body,
    finding: `${stressed ? "After the shock" : "Today"} the scheme is ${standing}.`,
  };
}
