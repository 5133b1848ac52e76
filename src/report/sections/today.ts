import { isDeepStrictEqual } from "node:util";
import { type BalanceSheet, standings } from "../../statistics/balance-sheets.js";
import { fundNames } from "../../statistics/funds.js";
import type { Evidence, Subject } from "../evidence.js";
import { type Content, html } from "../html.js";
import { leftOut, table } from "../parts.js";
import { inPercent, positionText } from "../units.js";
import { basesInWords } from "../words/bases.js";

const HEADINGS = ["Fund", "Assets", "Liabilities", "Surplus or deficit", "Funding level"];

/** Each fund today: on either side of a stress, or in each set. */
export function today({ subjects, selection }: Evidence): Content {
  const { money, name } = subjects[0].wording;
  const sides = selection.funds.shown.map((fund) => sidesOf(subjects, fund));
  const groups = selection.funds.shown.map((fund, at) => {
    const lines = sides[at].map(({ label, sheet: { assets, liabilities } }) => {
      const cells = [money.text(assets), money.text(liabilities), positionText(liabilities - assets, 0, money)];
      return html`<tr><th scope="row">${name(fund)}${sides[at].length > 1 && `: ${label}`}</th>
        ${[...cells, inPercent(1).text(assets / liabilities)].map((cell) => html`<td>${cell}</td>`)}</tr>`;
    });
    return html`<tbody>${lines}</tbody>`;
  });
  const stressed = subjects.some(({ config }) => config.settings.stress);
  const caption = stressed
    ? "Today, before and after the stress"
    : subjects.length > 1
      ? "Today, in each set"
      : "Today";
  return (
    groups.length > 0 &&
    html`<section id="today">${table("figures", caption, HEADINGS, groups)}
    <p class="note">Liabilities are on the scheme's own basis. ${basesInWords(subjects[0], selection.funds.shown)}</p>
    ${leftOut({ shown: selection.funds.shown, all: fundNames(subjects[0].set) }, "funds", name)}</section>`
  );
}

/** The other set comes first. One that is only the market before a stress is not shown twice. */
function sidesOf(subjects: readonly Subject[], fund: string): { label: string; sheet: BalanceSheet }[] {
  const found = subjects.toReversed().flatMap(({ set, label }) => {
    const standing = standings(set.manifest.calibration).find((each) => each.fund === fund);
    return standing ? [{ label, ...standing }] : [];
  });
  const stressed = found.filter(({ before }) => before);
  const isBefore = (sheet: BalanceSheet): boolean => stressed.some(({ before }) => isDeepStrictEqual(before, sheet));
  const isOneMarket = stressed.length === 1 && found.every(({ now, before }) => before || isBefore(now));
  return found.flatMap(({ label, now, before }) => {
    if (!before) return isBefore(now) ? [] : [{ label, sheet: now }];
    const whose = isOneMarket ? "" : `${label}, `;
    return [
      { label: `${whose}before the stress`, sheet: before },
      { label: `${whose}after the stress`, sheet: now },
    ];
  });
}
