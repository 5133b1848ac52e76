import { assetOf } from "../../base/names.js";
import type { Evidence, Subject } from "../evidence.js";
import { html } from "../html.js";
import { figuresTable, type Section } from "../parts.js";
import { settingsOf } from "../settings.js";
import { inDecimals, inPercent, period } from "../units.js";
import { badge } from "./checks.js";

const RATE = inPercent(2);

const MOVED =
  "A stress leaves those premiums as they were. So each figure that is wanted below is the view, plus what the stress adds to " +
  "today's forward rate for it.";
const HELD =
  "In the release that made this set, the views held after a stress too, so what it does to a viewed figure passes.";

/** Each view beside the set's own mean, and what one must believe for the views to hold. */
export function viewsSection({ subjects }: Evidence): Section | undefined {
  const [{ outlook, validation, set, model }] = subjects;
  if (outlook.views.length === 0) return undefined;
  const met = validation.checks
    .filter(({ name, estimate }) => name === "view" && estimate !== null)
    .map(({ series, time = 0 }) => ({
      heading: `${series === "price_level" ? "inflation" : assetOf(series)}, ${series.endsWith("_index") ? "over" : "in"} ${period(time)}`,
      cells({ validation: { checks } }: Subject) {
        const check = checks.find((each) => each.name === "view" && each.series === series && each.time === time);
        return (
          check && [
            RATE.text(check.expected ?? undefined),
            RATE.estimate(check.estimate ?? undefined, check.standardError ?? undefined),
            RATE.text(check.standardError ?? undefined),
            badge(check.verdict),
          ]
        );
      },
    }));
  const implied = outlook.views.map(({ part, from, to }) => ({
    heading: `${part}, years ${Number(from.toFixed(2))} to ${Number(to.toFixed(2))}`,
    cells({ outlook: { views } }: Subject) {
      const found = views.find((each) => each.part === part && each.from === from && each.to === to);
      return found && [RATE.text(found.premium), inDecimals(2).text(found.sharpeRatio)];
    },
  }));
  const body = html`<p>A view is met by a premium that varies with the date, so today's prices are untouched and nothing is a
      free lunch. But a view that is far from the market's makes some asset look very attractive.
      ${settingsOf(set).has("stress") && (model.uncorrected.includes("stressed-views") ? HELD : MOVED)}</p>
    ${figuresTable(subjects, "Each view, and the set's mean", ["View", "Wanted", "Found", "Standard error", "Check"], met)}
    ${figuresTable(subjects, "What the views imply", ["Part", "Premium a year", "Sharpe ratio"], implied)}
    <p class="note">For rates, the premium is the 10-year gilt's expected return over cash; for inflation, it is the inflation priced in less
      that expected. Their Sharpe ratio is the best that bonds at home could earn from that part. Equities have earned about 0.4.</p>`;
  return { id: "views", title: "Views", body };
}
