import { count } from "../../base/format.js";
import { standings } from "../../statistics/balance-sheets.js";
import { findingsOf } from "../../statistics/recorded-calibration.js";
import { curvesToday } from "../curves.js";
import type { Evidence, Subject } from "../evidence.js";
import { type Content, html } from "../html.js";
import { breakable, figuresTable, leftOut, type Section, wordsTable } from "../parts.js";
import { roundedSettings } from "../rounded-settings.js";
import { entriesOf, inOneLine, keyInWords, type Setting } from "../settings.js";
import { deficitText, inDecimals, inPercent } from "../units.js";

const MOST_ROWS = 40;
const SHOWN_ELSEWHERE = ["type", "label"];
/** The economy's keys, and how the page heads each. */
const ECONOMY = new Map([
  ["stress", "Stress"],
  ["rates", "Interest rates"],
  ["inflation", "Inflation"],
  ["crashes", "Crashes"],
  ["correlations", "Correlations"],
  ["creditCycle", "Credit cycle"],
  ["currencies", "Currencies"],
  ["longevity", "Longevity"],
  ["views", "Views"],
]);

export function assumptionsSection({ subjects }: Evidence): Section {
  const [{ label, wording }] = subjects;
  const settings = roundedSettings(subjects[0]);
  const economy = [...ECONOMY].flatMap(([key, title]) => (settings.has(key) ? [[title, list(settings.get(key))]] : []));
  const [equities, layers] = [entriesOf(settings.get("equities")), entriesOf(settings.get("layers"))];
  const equityRows = equities
    .slice(0, MOST_ROWS)
    .map(([name, equity]) => [html`${wording.name(name)} <small>${breakable(name)}</small>`, list(equity)]);
  const layerRows = layers.slice(0, MOST_ROWS).map(([name, layer]) => {
    const type = inOneLine(new Map(entriesOf(layer)).get("type") ?? "");
    return [html`${wording.name(name)} <small>${breakable(name)}: ${type}</small>`, list(layer)];
  });
  const rest = (entries: [string, Setting][], things: string): Content => {
    const all = entries.map(([name]) => name);
    return leftOut({ shown: all.slice(0, MOST_ROWS), all }, things, wording.name);
  };
  const body = html`<p>${subjects.length > 1 ? `These are the assumptions of ${label}.` : "Every figure follows from these."}
      Terms are in years, and rates are a year. Figures are rounded: the set's config.yaml holds them in full.</p>
    ${valuesToday(
      subjects,
      layers.slice(0, MOST_ROWS).map(([name]) => name),
    )}${curvesToday(subjects)}
    ${wordsTable("The economy", ["Part", "Assumed"], [...economy, ...equityRows])}${rest(equities, "equities")}
    ${wordsTable("Assets, liabilities and funds", ["Layer", "Assumed"], layerRows)}${rest(layers, "layers")}`;
  return { id: "assumptions", title: "Assumptions", body };
}

function valuesToday(subjects: readonly Subject[], layers: readonly string[]): Content {
  const rows = layers
    .filter((layer) => findingsOf(subjects[0].set, layer).value !== undefined)
    .map((layer) => ({
      heading: subjects[0].wording.name(layer),
      cells({ set, wording: { money } }: Subject): string[] {
        const { value, duration, lifeExpectancy, longevityVolatility } = findingsOf(set, layer);
        const sheet = standings(set.manifest.calibration).find(({ fund }) => fund === layer)?.now;
        return [
          ...[sheet?.assets, sheet?.liabilities ?? value].map(money.text),
          deficitText(sheet && sheet.assets - sheet.liabilities, money),
          ...[duration, lifeExpectancy].map(inDecimals(1).text),
          inPercent(2).text(longevityVolatility),
        ];
      },
    }));
  const headings = [
    "Assets",
    "Liabilities",
    "Deficit",
    "Duration in years",
    "Life expectancy",
    "Volatility from longevity",
  ];
  return figuresTable(subjects, "Liabilities and funds today", ["Layer", ...headings], rows);
}

function list(setting: Setting | undefined): Content {
  const entries = entriesOf(setting).filter(([key]) => !SHOWN_ELSEWHERE.includes(key));
  const items = entries
    .slice(0, MOST_ROWS)
    .map(([key, value]) => html`<li><span>${keyInWords(key)}</span> ${inLines(value)}</li>`);
  const more = entries.length > MOST_ROWS && html`<li>and ${count(entries.length - MOST_ROWS)} more</li>`;
  return html`<ul class="settings">${items}${more}</ul>`;
}

/** A table of tables, such as a transition matrix, takes a line for each row. */
function inLines(value: Setting): Content {
  const rows = entriesOf(value);
  const isMatrix = value instanceof Map && rows.length > 1 && rows.every(([, row]) => row instanceof Map);
  if (!isMatrix || rows.length > MOST_ROWS) return inOneLine(value, true);
  return rows.map(([key, row]) => html`<br>${key} ${inOneLine(row, true)}`);
}
