import { axisX, axisY, gridX, type Markish, rect, ruleX } from "@observablehq/plot";
import type { Markup } from "../html.js";
import type { Unit } from "../units.js";
import { COLOURS, draw, rangeOf } from "./draw.js";

/** A stretch of an asset's bar. One of no length is a tick across it. */
export interface Span {
  readonly from: number;
  readonly to: number;
  readonly shade: "dark" | "mid" | "light";
  /** Half as thick, so that it can be seen where it overlaps another. */
  readonly thin?: boolean;
}

interface Bars {
  readonly name: string;
  /** A bar for each set. */
  readonly bars: readonly (readonly Span[])[];
}

const SHADES = [
  { dark: COLOURS.main, mid: COLOURS.inner, light: COLOURS.outer },
  { dark: COLOURS.other, mid: COLOURS.otherMid, light: COLOURS.otherLight },
];
const LONGEST_NAME = 26;
const LETTER = 6.6;
const [TOP, BOTTOM] = [4, 36];

/** A row of bars for each asset, along one axis, which also takes in the values of `reach`. */
export function barChart(
  rows: readonly Bars[],
  label: string,
  unit: Unit,
  { width = 440, rowHeight = 18, reach = [0] } = {},
): Markup {
  const spans = rows.flatMap(({ bars }, row) =>
    bars.flatMap((bar, which) =>
      bar
        .filter(({ from, to }) => Number.isFinite(from + to))
        .map((span) => {
          const middle = row + (0.8 * (which + 0.5)) / bars.length - 0.4;
          const half = (span.thin ? 0.18 : 0.36) / bars.length;
          return { ...span, top: middle - half, bottom: middle + half, colour: SHADES[which][span.shade] };
        }),
    ),
  );
  const names = rows.map(({ name }) => shortened(name));
  const [stretches, ticks] = [spans.filter(({ from, to }) => from !== to), spans.filter(({ from, to }) => from === to)];
  const marks: Markish[] = [
    rect(stretches, { x1: "from", x2: "to", y1: "top", y2: "bottom", fill: "colour" }),
    gridX({ ticks: width < 400 ? 2 : 4 }),
    ruleX([0], { stroke: COLOURS.rule }),
    ruleX(ticks, { x: "from", y1: "top", y2: "bottom", stroke: "colour", strokeWidth: 2 }),
    axisY([...names.keys()], { tickSize: 0, tickPadding: 6, tickFormat: (row: number) => names[row], label: null }),
    axisX({
      ticks: width < 400 ? 2 : 4,
      tickSize: 3,
      tickFormat: unit.tick,
      label,
      labelAnchor: "center",
      labelArrow: false,
    }),
  ];
  return draw(label, {
    width,
    height: TOP + BOTTOM + rows.length * (rows[0].bars.length > 1 ? rowHeight + 8 : rowHeight),
    marginTop: TOP,
    marginBottom: BOTTOM,
    marginLeft: 12 + LETTER * Math.max(6, ...names.map((name) => name.length)),
    marginRight: 22,
    x: { domain: rangeOf([0, ...reach, ...spans.flatMap(({ from, to }) => [from, to])], unit), nice: true },
    y: { domain: [rows.length - 0.5, -0.5] },
    color: { type: "identity" },
    marks,
  });
}

/** Cut in the middle, since a layer's assets differ at the end. */
function shortened(name: string): string {
  return name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME / 2 - 1)}…${name.slice(-LONGEST_NAME / 2)}` : name;
}
