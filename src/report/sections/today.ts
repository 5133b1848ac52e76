import { isDeepStrictEqual } from "node:util";
import type { BalanceSheet } from "../../statistics/balance-sheets.js";
import { standings } from "../../statistics/balance-sheets.js";
import type { Evidence, Subject } from "../evidence.js";
import type { Content } from "../html.js";
import { html } from "../html.js";
import { breakable, table } from "../parts.js";
import { settingsOf } from "../settings.js";
import { AMOUNT, deficitText, inPercent } from "../units.js";

const HEADINGS = ["Fund", "Assets", "Liabilities", "Deficit", "Funding level"];

/** Where a set has a stress, or is compared with another: each fund today, on either side. */
export function today({ subjects, selection }: Evidence): Content {
  const groups = selection.funds.shown.flatMap((fund) => {
    const sides = sidesOf(subjects, fund);
    const lines = sides.map(({ label, sheet: { assets, liabilities } }) => {
      const cells = [AMOUNT.text(assets), AMOUNT.text(liabilities), deficitText(assets - liabilities)];
      return html`<tr><th scope="row">${breakable(fund)}: ${label}</th>
        ${[...cells, inPercent(1).text(assets / liabilities)].map((cell) => html`<td>${cell}</td>`)}</tr>`;
    });
    return sides.length > 1 ? [html`<tbody>${lines}</tbody>`] : [];
  });
  const stressed = subjects.some(({ set }) => settingsOf(set.configText).has("stress"));
  const caption = stressed ? "Today, before and after the stress" : "Today, in each set";
  return groups.length > 0 && html`<section id="today">${table("figures", caption, HEADINGS, groups)}</section>`;
}

/** The other set comes first. One that is only the market before a stress is not shown twice. */
function sidesOf(subjects: readonly Subject[], fund: string): { label: string; sheet: BalanceSheet }[] {
  const found = subjects.toReversed().flatMap(({ set, label }) => {
    const standing = standings(set.manifest.calibration).find((each) => each.fund === fund);
    return standing ? [{ label, ...standing }] : [];
  });
  const stressed = found.filter(({ before }) => before);
  const isBefore = (sheet: BalanceSheet): boolean => stressed.some(({ before }) => isDeepStrictEqual(before, sheet));
  return found.flatMap(({ label, now, before }) => {
    if (!before) return isBefore(now) ? [] : [{ label, sheet: now }];
    const stress = stressed.length > 1 ? label : "the stress";
    return [
      { label: `before ${stress}`, sheet: before },
      { label: `after ${stress}`, sheet: now },
    ];
  });
}
