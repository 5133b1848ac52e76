import type { Column } from "../../base/columns.js";
import { termLabel } from "../../base/terms.js";
import { rowAt } from "../../statistics/rows.js";
import type { Point } from "../../statistics/survey.js";
import { type Evidence, pointAt, type Subject } from "../evidence.js";
import { type Content, html, type Markup } from "../html.js";
import { nameOf } from "../parts.js";
import { AMOUNT, CHANCE, inPercent, period, unitOf } from "../units.js";
import { targetInWords } from "./journey.js";

/** The headlines look this far ahead, or as near to it as the tables do. */
const YEARS_AHEAD = 10;
const MOST_TILES = 4;
const MOST_FUNDS = 2;

interface Tile {
  readonly title: string;
  /** The figure and a line about it, for each set that has them. */
  read(subject: Subject): readonly [string, string] | undefined;
}

/** The few figures that a trustee would ask for first. */
export function headlines({ subjects, selection }: Evidence): Content {
  const { scope, funds, equity, matrix } = selection;
  const time = scope.horizons.findLast((each) => each <= YEARS_AHEAD) ?? scope.horizons[0];
  const benchmarks = (["spot", "price-level", "spread"] as const).map((kind) =>
    matrix.shown.find((column) => column.kind === kind && (kind !== "spread" || column.grade)),
  );
  const tiles = [
    ...funds.shown
      .slice(0, MOST_FUNDS)
      .flatMap((fund) => [targetTile(subjects[0], fund, time) ?? [], fundTile(fund, time)].flat()),
    ...[equity, ...benchmarks].flatMap((column) => (column ? [columnTile(column, time)] : [])),
  ]
    .filter((tile) => tile.read(subjects[0]))
    .slice(0, MOST_TILES);
  return (
    tiles.length > 0 &&
    html`<section id="headlines"><h2>${period(time)} ahead</h2>
      <div class="tiles">${tiles.map((tile) => drawTile(tile, subjects))}</div></section>`
  );
}

function drawTile({ title, read }: Tile, subjects: readonly Subject[]): Markup {
  const [[figure, detail] = [], other] = subjects.map(read);
  return html`<div><p><b>${figure}</b></p><p>${title}</p><p class="note">${detail}</p>
    ${other && html`<p class="note other">${subjects[1].label}: ${other[0]}</p>`}</div>`;
}

function fundTile(fund: string, time: number): Tile {
  return {
    title: `Chance of a deficit: ${fund}`,
    read({ description }) {
      const points = description.fundTables.get(fund);
      const [margin, surplus] = [pointAt(points?.margin, time), pointAt(points?.surplus, time)];
      return margin && [CHANCE.text(margin.shareNegative), surplus ? inTwenty(surplus) : ""];
    },
  };
}

function targetTile({ journeys }: Subject, fund: string, time: number): Tile | undefined {
  const journey = journeys.get(fund)?.journey;
  return (
    journey && {
      title: `Chance of reaching its target: ${fund}`,
      read({ journeys, set }) {
        const [found, row] = [journeys.get(fund), rowAt(set.times, time)];
        return found?.reached && row !== undefined
          ? [CHANCE.text(found.reached[row]), `The target is ${targetInWords(found.journey)}`]
          : undefined;
      },
    }
  );
}

function inTwenty({ p5 }: Point): string {
  return `The 1-in-20 ${p5 > 0 ? "low is a surplus of" : "deficit is"} ${AMOUNT.text(Math.abs(p5))}`;
}

function columnTile(column: Column, time: number): Tile {
  const { text } = column.kind === "spread" ? unitOf(column) : inPercent(1);
  return {
    title: tileTitle(column, time),
    read({ description }) {
      const point = pointAt(description.tables.get(column.name), time);
      return point && [text(point.median), `9 in 10: ${text(point.p5)} to ${text(point.p95)}`];
    },
  };
}

function tileTitle(column: Column, time: number): string {
  if (column.kind === "index") return `Median ${nameOf(column)} equity return${time > 1 ? " a year" : ""}`;
  if (column.kind === "price-level") return "Median inflation in that year";
  return `Median ${termLabel(column.term ?? 0)} ${column.kind === "spot" ? "gilt yield" : `${column.grade} spread (${column.layer})`}`;
}
