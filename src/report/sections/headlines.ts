import type { Column } from "../../base/columns.js";
import { balanceText, estimateText } from "../estimates.js";
import { type Evidence, pointAt, type Subject } from "../evidence.js";
import { type Content, html, type Markup } from "../html.js";
import { measured } from "../parts.js";
import { CHANCE, inPercent, period, unitOf } from "../units.js";
import { aimInWords } from "../words/bases.js";

/** The headlines look this far ahead, or as near to it as the tables do. */
const YEARS_AHEAD = 10;
const MOST_TILES = 4;
const MOST_FUNDS = 2;

interface Tile {
  readonly title: string;
  /** The figure, and a second one with what it is, for each set that has them. */
  read(subject: Subject): readonly [figure: string, what?: string, second?: string] | undefined;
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
      .flatMap((fund) => [...targetTile(subjects[0], fund, time), fundTile(subjects[0], fund, time)]),
    ...[equity, ...benchmarks].flatMap((column) => (column ? [columnTile(subjects[0], column, time)] : [])),
  ]
    .filter((tile) => tile.read(subjects[0]))
    .slice(0, MOST_TILES);
  return (
    tiles.length > 0 &&
    html`<section id="headlines"><h2>${period(time)} ahead</h2>
      <div class="tiles">${tiles.map((tile) => drawTile(tile, subjects))}</div></section>`
  );
}

/** Each of the other set's figures comes straight after its like. */
function drawTile({ title, read }: Tile, subjects: readonly Subject[]): Markup {
  const [[figure, what, second] = [], other] = subjects.map(read);
  const beside = (text?: string): Content => text && html`<p class="note other">${subjects[1].label}: ${text}</p>`;
  return html`<div><p>${title}</p><p><b>${figure}</b></p>${beside(other?.[0])}
    ${second && html`<p class="note second">${what}: ${second}</p>${beside(other?.[2])}`}</div>`;
}

function fundTile({ wording }: Subject, fund: string, time: number): Tile {
  return {
    title: `${wording.name(fund)}: chance of a deficit`,
    read({ prospects, wording: { money } }) {
      const found = prospects.get(fund)?.dated.get(time);
      return (
        found && [
          estimateText(found.deficitChance, CHANCE),
          "Mean of the worst 5%",
          balanceText(found.tailDeficit, money),
        ]
      );
    },
  };
}

function targetTile({ journeys, wording }: Subject, fund: string, time: number): Tile[] {
  const read: Tile["read"] = (subject) => {
    const found = subject.prospects.get(fund)?.dated.get(time);
    return found && [estimateText(found.fundedChance, CHANCE), "The target", aimInWords(subject, fund)];
  };
  return journeys.has(fund) ? [{ title: `${wording.name(fund)}: chance of being at its target`, read }] : [];
}

function columnTile({ wording }: Subject, column: Column, time: number): Tile {
  const unit = column.kind === "spread" ? unitOf(column) : inPercent(1);
  return {
    title: `${wording.series(column)}: ${statisticOf(column, time)}`,
    read({ description }) {
      const point = pointAt(description.tables.get(column.name), time);
      const text = (key: "median" | "p5" | "p95"): string => measured(unit, point, key);
      return point && [text("median"), "9 in 10", `${text("p5")} to ${text("p95")}`];
    },
  };
}

function statisticOf({ kind }: Column, time: number): string {
  if (kind === "index") return `median return${time > 1 ? " a year" : ""}`;
  return kind === "price-level" ? "median in that year" : "median";
}
