import { liabilities } from "../../../layers/scheme/liabilities/layer.js";
import { findingsOf } from "../../../statistics/recorded-calibration.js";
import { curvesToday } from "../../curves.js";
import type { Evidence, Subject } from "../../evidence.js";
import { type Content, html } from "../../html.js";
import { breakable, figuresTable, leftOut, type Section, wordsTable } from "../../parts.js";
import { roundedSettings } from "../../rounded-settings.js";
import { entriesOf, inOneLine, keyInWords, type Setting } from "../../settings.js";
import { inDecimals, inPercent } from "../../units.js";
import { remarkOn } from "./in-force.js";
import { premiumsInForce } from "./premiums.js";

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
  const [own] = subjects;
  const { label, wording } = own;
  const settings = roundedSettings(own);
  const economy = [...ECONOMY].flatMap(([key, title]) =>
    settings.has(key) ? [[title, list(own, settings.get(key), [key])]] : [],
  );
  const { spreadMultiple } = own.config.settings;
  const multiple = spreadMultiple === 1 ? [] : [["Spread multiple", `${Number(spreadMultiple.toPrecision(4))}`]];
  const [equities, layers] = [entriesOf(settings.get("equities")), entriesOf(settings.get("layers"))];
  const equityRows = equities
    .slice(0, MOST_ROWS)
    .map(([name, equity]) => [
      html`${wording.name(name)} <small>${breakable(name)}</small>`,
      list(own, equity, ["equities", name]),
    ]);
  const layerRows = layers.slice(0, MOST_ROWS).map(([name, layer]) => {
    const type = inOneLine(new Map(entriesOf(layer)).get("type") ?? "");
    return [html`${wording.name(name)} <small>${breakable(name)}: ${type}</small>`, list(own, layer, ["layers", name])];
  });
  const rest = (entries: [string, Setting][], things: string): Content => {
    const all = entries.map(([name]) => name);
    return leftOut({ shown: all.slice(0, MOST_ROWS), all }, things, wording.name);
  };
  const body = html`${subjects.length > 1 && html`<p>These are the assumptions of ${label}.</p>`}
    ${premiumsInForce(subjects)}${valuesToday(subjects)}${curvesToday(subjects)}
    <h3>The config's keys</h3>
    <p>What follows is what the config gives, and not what was measured. One key can change what another does: a fund whose
      first trigger is met today, for one, leaves its own allocation at once. Terms are in years, and rates are a year.
      Figures are rounded, and a long table is shown by its ends: the set's config.yaml holds them in full.</p>
    ${wordsTable("The economy", ["Part", "Keys"], [...economy, ...multiple, ...equityRows])}${rest(equities, "equities")}
    ${wordsTable("Assets, liabilities and funds", ["Layer", "Keys"], layerRows)}${rest(layers, "layers")}`;
  return { id: "assumptions", title: "Assumptions", body };
}

/** The layers other than funds that have a value in money: liabilities, and ladders of bonds. */
function valuesToday(subjects: readonly Subject[]): Content {
  const [{ set, wording }] = subjects;
  const valued = Object.entries(set.manifest.calibration).filter(
    ([, each]) => each.value !== undefined && !each.liabilities,
  );
  function tableOf(caption: string, things: string, areOwed: boolean): Content {
    const all = valued.filter(([, { type }]) => (type === liabilities.type) === areOwed).map(([layer]) => layer);
    const shown = all.slice(0, MOST_ROWS);
    const rows = shown.map((layer) => ({
      heading: wording.name(layer),
      cells({ set, wording: { money } }: Subject): string[] {
        const { value, duration, lifeExpectancy, longevityVolatility } = findingsOf(set, layer);
        return [
          money.text(value),
          ...[duration, lifeExpectancy].map(inDecimals(1).text),
          inPercent(2).text(longevityVolatility),
        ];
      },
    }));
    const headings = ["Layer", "Value", "Duration in years", "Life expectancy", "Volatility from longevity"];
    const byWeight =
      !areOwed &&
      all.length > 0 &&
      html`<p class="note">A fund holds a ladder by its weight, whatever the size of the holdings listed.</p>`;
    return [figuresTable(subjects, caption, headings, rows), byWeight, leftOut({ shown, all }, things, wording.name)];
  }
  const when = subjects.some(({ config }) => config.settings.stress) ? "today, after any stress" : "today";
  return [tableOf(`Liabilities ${when}`, "liabilities", true), tableOf(`Ladders of bonds ${when}`, "ladders", false)];
}

/** @param path where the setting is in the config. */
function list(subject: Subject, setting: Setting | undefined, path: readonly string[]): Content {
  const entries = entriesOf(setting).filter(([key]) => !SHOWN_ELSEWHERE.includes(key));
  const items = entries.map(([key, value]) => {
    const remark = remarkOn(subject, [...path, key]);
    return html`<li><span>${keyInWords(key)}</span> ${inLines(value)}${remark && html` <em>(${remark})</em>`}</li>`;
  });
  return html`<ul class="settings">${items}</ul>`;
}

/** A table of tables, such as a transition matrix, takes a line for each row. */
function inLines(value: Setting): Content {
  const rows = entriesOf(value);
  const isMatrix = value instanceof Map && rows.length > 1 && rows.every(([, row]) => row instanceof Map);
  if (!isMatrix || rows.length > MOST_ROWS) return inOneLine(value, true);
  return rows.map(([key, row]) => html`<br>${key} ${inOneLine(row, true)}`);
}
