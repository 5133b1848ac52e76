import { rangeOf } from "../charts/draw.js";
import { edges, fanChart, legend } from "../charts/over-time.js";
import { html } from "../html.js";
import { figure } from "../parts.js";
import type { Prospects } from "../strategies.js";
import { acrossStrategies, type Brief, byStrategy, type Part, type Strategy, titled } from "./strategy.js";

/** What it may cost the sponsor. */
export function sponsorPart(brief: Brief): Part {
  const { strategies, wording, horizon } = brief;
  const { money } = wording;
  const by = wording.when(horizon);
  const heading = { id: "sponsor", title: "What it may cost the sponsor" };
  const paid = ({ at }: Strategy): Prospects["contributed"] => at(horizon).contributed;
  const varying = strategies.filter((strategy) => strategy.figures.journey.recoveryPayment !== undefined);
  const fixed = `The contributions are fixed, and do not answer a new deficit. In practice the sponsor would be asked to make good the deficits above.`;
  if (varying.length === 0 && strategies.every((strategy) => paid(strategy)?.mean === 0)) {
    const finding = `No contributions are assumed up to ${by}.`;
    return {
      ...heading,
      finding,
      body: html`<p>${finding} In practice the sponsor would be asked to make good the deficits above.</p>`,
    };
  }
  const table = acrossStrategies(brief, `Contributions up to ${by}, added up`, [
    ["On average", (strategy) => money.text(paid(strategy)?.mean)],
    ["In a bad outcome", (strategy) => money.text(paid(strategy)?.p95)],
    ["The first yearly payment towards the deficit", ({ figures }) => money.text(figures.journey.recoveryPayment)],
  ]);
  const fans = varying.map(({ figures }) => figures.contributions.filter(({ time }) => time <= horizon));
  const range = rangeOf([0, ...edges(fans.flat()), ...fans.flat().map(({ mean }) => mean)], money);
  const charts = varying.map((strategy, at) => {
    const most = Math.max(0, ...fans[at].map(({ p95 }) => p95));
    const finding =
      most > 0
        ? `in a bad outcome the sponsor pays as much as ${money.text(most)} a year`
        : "the sponsor is unlikely to pay anything";
    const chart = fanChart([fans[at]], { ...brief.frame(`${strategy.name}: contributions`, money), range }, true);
    return fans[at].length > 0 && figure(titled(brief, strategy, finding), "Contributions a year", chart);
  });
  const body = html`<p>${varying.length > 0 ? "Each valuation sets new payments towards any deficit, so the sponsor pays most when markets have done worst. A deficit that is left at the end is a further cost." : fixed}</p>
    ${table}
    ${
      varying.length > 0 &&
      html`<div class="together">${legend([
        ["own", "Middle outcome"],
        ["dotted", "Average"],
        ["inner", "Half of futures"],
        ["outer", "9 futures in 10"],
      ])}
    <div class="charts halves">${charts}</div></div>`
    }`;
  const cost = (key: "mean" | "p95"): string => byStrategy(brief, (strategy) => money.text(paid(strategy)?.[key]));
  const finding =
    varying.length > 0
      ? `Up to ${by} the sponsor pays on average ${cost("mean")}. In a bad outcome (1 in 20) it pays ${cost("p95")}.`
      : `Up to ${by} the sponsor pays ${cost("mean")}, and no more is assumed if things go badly.`;
  return { ...heading, body, finding };
}
