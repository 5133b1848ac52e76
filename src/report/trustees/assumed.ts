import { count, several } from "../../base/format.js";
import { VERSION } from "../../base/version.js";
import { MANIFEST_FILE } from "../../sets/format.js";
import { findingsOf } from "../../statistics/recorded-calibration.js";
import { sourceOf } from "../curves.js";
import { estimateText } from "../estimates.js";
import type { Subject } from "../evidence.js";
import { type Content, html } from "../html.js";
import { figuresTable, leftOut, wordsTable } from "../parts.js";
import type { Investment } from "../study/returns-assumed.js";
import { inPercent, NO_FIGURE } from "../units.js";
import { capitalised, inList } from "../wording.js";
import { tranchesOf } from "../words/bases.js";
import { assetInWords } from "../words/holdings.js";
import { restsOn } from "../words/premiums.js";
import { benefitsInWords } from "./plain-words.js";
import { rulesInWords } from "./rules.js";
import type { Brief, Part } from "./strategy.js";

const RATE = inPercent(1);
const MOST_INVESTMENTS = 10;
const MOST_RATES = 5;

/** What was assumed, and what was left out. */
export function assumedPart(brief: Brief): Part {
  const { subject, horizon } = brief;
  const { set, validation } = subject;
  const tranches = tranchesOf(subject, [...subject.prospects.keys()]);
  const mortal = tranches.filter((tranche) => findingsOf(set, tranche).lifeExpectancy !== undefined);
  const lives =
    mortal.length === tranches.length
      ? "errors in the members' data or the base mortality table"
      : `${mortal.length > 0 ? "some groups of " : ""}members living longer than expected`;
  const checked =
    validation.verdict === "passed" &&
    `The stored futures passed all ${count(validation.checks.length)} checks that were run on them. Those test that markets keep to ` +
      "today's prices and the assumed returns. They do not test that a strategy follows the rules above, and no check can say " +
      "that the assumptions are right.";
  const body = html`${marketsTables(brief)}
    ${wordsTable("The benefits and the strategies", ["", "Assumed"], [...benefitsInWords(subject, tranches), ...rulesInWords(brief)])}
    <p>The figures leave out ${inList([lives, "tax", "changes in the law", "the cost of moving between investments"])}. Other
      reasonable assumptions would give other figures. ${checked}</p>
    <p class="note">${ratesSource(subject)} Written by almgen ${VERSION}, from the set of futures
      sealed ${set.manifest.checksums[MANIFEST_FILE].sha256.slice(0, 12)}.</p>`;
  return { id: "assumed", title: "What was assumed", body, findings: [restsOn(subject, horizon).join(" ")] };
}

/** Where today's yields came from, and any shift that gave another market. */
function ratesSource(subject: Subject): Content {
  const { rates, stress } = subject.config.settings;
  const shift = Number((100 * rates.shift).toPrecision(3));
  const moved =
    shift === 0
      ? ""
      : `, and then ${shift > 0 ? "raised" : "lowered"} by ${several(Math.abs(shift), "percentage point")}`;
  const when = stress ? "Interest rates before the shock" : "Today's interest rates";
  return subject.set.manifest.curves && `${when} are ${sourceOf(subject, "rates.curve")}${moved}.`;
}

function marketsTables({ subject, wording, horizon, soon }: Brief): Content {
  const { investments, rates } = subject.returns;
  const nameOf = (each: Investment): string => capitalised(assetInWords(subject, each.fund, each));
  const shown = { investments: investments.slice(0, MOST_INVESTMENTS), rates: rates.slice(0, MOST_RATES) };
  const returns = shown.investments.map((each) => ({
    heading: nameOf(each),
    cells: () => [
      each.kind === "cash" ? NO_FIGURE : estimateText(each.premium, RATE),
      ...[each.medianReturn, each.lowReturn].map((figure) => estimateText(figure, RATE)),
    ],
  }));
  const levels = shown.rates.map(({ column, firstMedian, median, low, high }) => ({
    heading: `${wording.series(column)}${column.kind === "spot" ? "" : horizon < 1 ? ", in all from today" : ", a year on average from today"}`,
    cells: () =>
      [soon < horizon ? firstMedian : undefined, median, low, high].map((figure) => estimateText(figure, RATE)),
  }));
  const [first, last] = [soon, horizon].map(wording.when);
  const headings = [
    "",
    "Average return over cash, a year",
    `Middle return${horizon > 1 ? " a year" : ""} to ${last}`,
    `Bad return to ${first} (1 in 20)`,
  ];
  return html`${figuresTable([subject], "Investments", headings, returns)}
    ${leftOut({ shown: shown.investments, all: investments }, "investments", nameOf)}
    ${figuresTable([subject], "Interest rates and inflation", ["", `Middle in ${first}`, `Middle in ${last}`, `Low in ${last} (1 in 20)`, `High in ${last} (1 in 20)`], levels)}
    ${leftOut({ shown: shown.rates, all: rates }, "rates", ({ column }) => wording.series(column))}`;
}
