import { clearlyDiffer, type Estimate } from "../decisions/estimates.js";
import { amountText, balanceText, estimateText } from "./estimates.js";
import type { Evidence, Subject } from "./evidence.js";
import { type Content, html } from "./html.js";
import { figuresTable } from "./parts.js";
import type { Overall } from "./study/prospects.js";
import { CHANCE, inPercent, period, type Unit } from "./units.js";
import { inList } from "./wording.js";
import { restsOn } from "./words/premiums.js";

type Column = readonly [name: keyof Overall, heading: string, write: (figure: Estimate, money: Unit) => string];

const chance = (figure: Estimate): string => estimateText(figure, CHANCE);

const RISKS: readonly Column[] = [
  ["fundedChance", "At its target, or bought out", chance],
  ["deficitChance", "Chance of a deficit", chance],
  ["medianFundingLevel", "Median funding level", (figure) => estimateText(figure, inPercent(1))],
  ["tailDeficit", "Mean of the worst 5%", balanceText],
  ["worstDeficit", "Worst on the way, 1 in 20", balanceText],
  ["collateralChance", "Collateral has run out", chance],
];

const COSTS: readonly Column[] = [
  ["meanPaidIn", "Mean contributions, added up", amountText],
  ["highPaidIn", "1-in-20 contributions, added up", amountText],
  ["contributions", "Mean contributions, discounted at cash", amountText],
  ["released", "Mean surplus released, discounted at cash", amountText],
  ["netCost", "Contributions less surplus released", amountText],
];

/** The reviewer's tables of each fund at the horizon, and what they rest on. */
export function strategiesTables({ subjects, selection: { funds, dates } }: Evidence): Content {
  const [own] = subjects;
  const tableOf = (caption: string, columns: readonly Column[]): Content => {
    const rows = funds.shown.map((fund) => ({
      heading: own.wording.name(fund),
      cells({ prospects, wording }: Subject): string[] | undefined {
        const overall = prospects.get(fund)?.overall;
        return overall && columns.map(([name, , write]) => write(overall[name] as Estimate, wording.money));
      },
    }));
    const headings = ["Fund", ...columns.map(([, heading]) => heading)];
    return [figuresTable(subjects, caption, headings, rows), sameness(own, funds.shown, columns)];
  };
  const when = period(dates.horizon);
  return html`${tableOf(`Each fund in ${when}`, RISKS)}${tableOf(`What each costs its sponsor over ${when}`, COSTS)}
    <p>${restsOn(own, dates.horizon).join(" ")}</p>`;
}

/** Says which funds cannot be told apart, on each figure. */
function sameness({ prospects, wording }: Subject, funds: readonly string[], columns: readonly Column[]): Content {
  const notes = columns.flatMap(([name, heading]) => {
    const groups = alikeGroups(funds.map((fund) => prospects.get(fund)?.overall?.[name]));
    const named = groups.map((group) => inList(group.map((at) => wording.name(funds[at]))));
    if (groups.length === 0) return [];
    return `“${heading}”${groups[0].length === funds.length ? "" : ` (${named.join("; ")})`}`;
  });
  return (
    notes.length > 0 &&
    html`<p class="note">Under two standard errors apart, and so about the same: ${notes.join("; ")}.</p>`
  );
}

/**
 * The largest groups, by their places in the list, in which no figure clearly differs from another. Figures that are
 * all exact and equal need no such remark, and make no group.
 */
export function alikeGroups(figures: readonly (Estimate | undefined)[]): number[][] {
  const alike = figures.map((one) => figures.map((other) => one && other && !clearlyDiffer(one, other)));
  const all: number[][] = [[]];
  for (const at of figures.keys()) {
    all.push(...all.filter((group) => group.every((each) => alike[each][at])).map((group) => [...group, at]));
  }
  const isSampled = (at: number): unknown => figures[at]?.errors.some((error) => error !== 0);
  const groups = all.filter((group) => group.length > 1 && group.some(isSampled));
  const within = (group: number[], other: number[]): boolean =>
    group !== other && group.every((at) => other.includes(at));
  return groups.filter((group) => !groups.some((other) => within(group, other)));
}
