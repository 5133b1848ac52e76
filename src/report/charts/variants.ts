import { axisX, axisY, dot, gridX, gridY, text } from "@observablehq/plot";
import type { Variant } from "../../decisions/compare/compare.js";
import type { Markup } from "../html.js";
import { CHANCE, type Unit } from "../units.js";
import { COLOURS, draw, type Range, rangeOf } from "./draw.js";

const [WIDTH, HEIGHT] = [440, 330];
const MARGINS = { marginTop: 26, marginRight: 18, marginBottom: 38, marginLeft: 44 };
/** The room that a variant's number takes, in pixels. */
const LABEL = { width: 20, height: 13 };
/** From a dot to its number. */
const SHIFT = { dx: -8, dy: -9 };

interface Point {
  readonly x: number;
  readonly y: number;
}

/** Each variant's chance against one of its costs. The efficient are solid, and numbered where there is room. */
export function variantsChart(
  variants: readonly Variant[],
  cost: "tailDeficit" | "netCost",
  label: string,
  money: Unit,
): Markup {
  const points = variants.map((variant, at) => ({
    x: variant[cost],
    y: variant.fundedChance,
    number: String(at + 1),
    efficient: variant.efficient,
  }));
  const across = padded(
    points.map(({ x }) => x),
    money,
  );
  const [low, high] = padded(
    points.map(({ y }) => y),
    CHANCE,
  );
  const [efficient, others] = [true, false].map((wanted) => points.filter((point) => point.efficient === wanted));
  const pixels = {
    x: (WIDTH - MARGINS.marginLeft - MARGINS.marginRight) / (across[1] - across[0]),
    y: (HEIGHT - MARGINS.marginTop - MARGINS.marginBottom) / (high - low),
  };
  const numbered: typeof points = [];
  for (const point of [...efficient, ...(points.length <= 30 ? others : [])]) {
    const covers = ({ x, y }: Point, shift: { dx: number; dy: number }, room: typeof LABEL): boolean =>
      Math.abs((point.x - x) * pixels.x + shift.dx) < room.width &&
      Math.abs((y - point.y) * pixels.y + shift.dy) < room.height;
    const onNumber = numbered.some((other) => covers(other, { dx: 0, dy: 0 }, LABEL));
    const onDot = efficient.some((other) => other !== point && covers(other, SHIFT, { width: 11, height: 9 }));
    if (!onNumber && !onDot) numbered.push(point);
  }
  const place = { x: "x", y: "y" };
  const numbers = { ...place, text: "number", ...SHIFT, stroke: "#fff", strokeWidth: 3 };
  return draw(`Chance of being funded against ${label.toLowerCase()}`, {
    width: WIDTH,
    height: HEIGHT,
    ...MARGINS,
    x: { domain: across },
    y: { domain: [Math.max(0, low), Math.min(1, high)] },
    marks: [
      gridX({ ticks: 5 }),
      gridY({ ticks: 5 }),
      axisX({ ticks: 5, tickSize: 3, tickFormat: money.tick, label, labelAnchor: "center", labelArrow: false }),
      axisY({ ticks: 5, tickSize: 3, tickFormat: CHANCE.tick, label: "Chance of being funded", labelArrow: false }),
      dot(others, { ...place, r: 3, stroke: COLOURS.rule, strokeWidth: 1 }),
      dot(efficient, { ...place, r: 4.5, fill: COLOURS.main, stroke: "#fff", strokeWidth: 0.8 }),
      text(
        numbered.filter((point) => !point.efficient),
        { ...numbers, fill: COLOURS.rule },
      ),
      text(
        numbered.filter((point) => point.efficient),
        { ...numbers, fill: COLOURS.main, fontWeight: "bold" },
      ),
    ],
  });
}

/** Keeps the outermost points off the axes. */
function padded(values: readonly number[], unit: Unit): Range {
  const [low, high] = rangeOf(values, unit);
  return [low - 0.07 * (high - low), high + 0.07 * (high - low)];
}
