import type { Column } from "../../../base/columns.js";
import { termLabel } from "../../../base/terms.js";
import { gradeBySpread, publishedDefaults, publishedGrade } from "../../../layers/bonds/market-history.js";
import type { BondFindings } from "../../../layers/manifest-entry.js";
import { bondOf, findingsOf } from "../../../statistics/recorded-calibration.js";
import type { Evidence, Subject } from "../../evidence.js";
import { type Content, html } from "../../html.js";
import { figuresTable, nameOf, type Row } from "../../parts.js";
import { inPercent, inPoints, NO_FIGURE } from "../../units.js";

const PERCENT = inPercent(2);

/** Each credit asset's real-world defaults, beside its spread and the published rate. */
export function defaults({ subjects }: Evidence, columns: readonly Column[]): Content {
  const [{ set }] = subjects;
  const canDefault = (column: Column): boolean => bondOf(set, column)?.defaultProbability !== undefined;
  const rows = columns.filter(canDefault).map(
    (column): Row => ({
      heading: nameOf(column),
      cells(subject) {
        const bond = bondOf(subject.set, column);
        if (!bond) return undefined;
        const rates = [bond.annualisedDefault, bond.spread].map(inPoints(1).text);
        return [
          termLabel(bond.term),
          PERCENT.text(bond.defaultProbability),
          published(bond, wideningOf(subject)),
          ...rates,
        ];
      },
    }),
  );
  const others = columns
    .filter((column) => !canDefault(column))
    .map((column) => `${subjects[0].wording.series(column)} (${findingsOf(set, column.layer).type})`);
  const headings = ["Asset", "Term", "Chance of default", "Published", "Default rate a year", "Spread"];
  return [
    rows.length > 0 &&
      html`${figuresTable(subjects, "Defaults beside the spread", headings, rows)}
      <p class="note">The chance is that a bond bought today and held defaults within its term, in the real world.
        Beside it is the share of that grade that did, over good years and bad, by Standard &amp; Poor's (Exley &amp; Smith 2002, table 3.3). A
        bond with no agency's grade is set beside the grade whose usual spread is nearest to its own, before any stress or
        spread multiple. The rate is the constant one
        that gives the chance. None allows for what is recovered, so a model whose defaults cost little needs many.</p>`,
    others.length > 0 &&
      html`<p class="note">These have no default rate to set beside the published ones, as their models give no
        chance of default: ${others.join(", ")}.</p>`,
  ];
}

/** What a set's config multiplies its spreads by. */
function wideningOf({ config: { settings } }: Subject): number {
  return (settings.stress?.spreads ?? 1) * settings.spreadMultiple;
}

function published({ grade, term, spread }: BondFindings, widening: number): Content {
  const rated = publishedGrade(grade);
  const letters = rated ?? (spread === undefined ? undefined : gradeBySpread(spread / widening));
  if (letters === undefined) return NO_FIGURE;
  const found = publishedDefaults(letters, term);
  const detail = `${letters}${rated ? "" : ", by spread"}${found.term < term ? `, in ${termLabel(found.term)}` : ""}`;
  return html`${PERCENT.text(found.probability)} <small>${detail}</small>`;
}
