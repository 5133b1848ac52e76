import { areaY, axisX, axisY, dot, gridY, line, type Markish, ruleX, ruleY } from "@observablehq/plot";
import type { Point } from "../../statistics/survey.js";
import { html, type Markup } from "../html.js";
import type { Unit } from "../units.js";
import { COLOURS, draw, type Range, rangeOf } from "./draw.js";

export interface Frame {
  readonly label: string;
  readonly unit: Unit;
  readonly years: number;
  /** By default, what holds the data and the reference. What lies beyond is cut off. */
  readonly range?: Range;
  /** A level to rule across, such as full funding. */
  readonly reference?: number;
  /** Three to a row, not four. */
  readonly large?: boolean;
  /** In the units in which a large chart is 320 wide. */
  readonly height?: number;
  /** The calendar year of time 0, if the axis is to show those. */
  readonly firstYear?: number;
  /** What the axis measures, if not time. */
  readonly along?: string;
}

export interface Sample {
  readonly time: number;
  readonly value: number;
}

export interface Estimate extends Sample {
  readonly standardError: number;
}

/** The legend's entry for an estimate's band. */
export const BAND = ["outer", "95% confidence band"] as const;

const TO_95_PERCENT = 1.96;
const DASHED = { stroke: COLOURS.other, strokeDasharray: "4 2.5" };
const DOTTED = { stroke: COLOURS.ink, strokeWidth: 1.3, strokeDasharray: "1.3 2.2" };
const OWN = { stroke: COLOURS.main, strokeWidth: 1.6 };
const OTHER = { ...DASHED, strokeWidth: 1.6 };
const LINES = [
  { stroke: COLOURS.main, css: "solid" },
  { stroke: COLOURS.other, strokeDasharray: "6 3", css: "dashed" },
  { stroke: "#17663a", strokeDasharray: "2 3", css: "dotted" },
  { stroke: "#9aa3ad", css: "solid" },
];
/** About the width of a digit, in the largest type that the style sheet gives a chart. */
const DIGIT = 7.8;

/** Percentiles as bands about the median, and the other set's as lines. Only the mean shows a rare loss. */
export function fanChart([own, other = []]: readonly (readonly Point[])[], frame: Frame, withMean = false): Markup {
  const means = withMean ? own.map(({ time, mean }) => ({ time, value: mean })) : [];
  const marks = [
    band(own, "p5", "p95", COLOURS.outer),
    band(own, "p25", "p75", COLOURS.inner),
    trace(own, "median", OWN),
    trace(means, "value", DOTTED),
    trace(other, "median", OTHER),
    ...(["p5", "p95"] as const).map((edge) => trace(other, edge, { ...DASHED, strokeWidth: 0.9 })),
  ];
  return overTime(marks, [...edges([...own, ...other]), ...means.map(({ value }) => value)], frame);
}

export function edges(points: readonly Point[]): number[] {
  return points.flatMap(({ p5, p95 }) => [p5, p95]);
}

export function lineChart([own, other = []]: readonly (readonly Sample[])[], frame: Frame): Markup {
  const values = [...own, ...other].map(({ value }) => value);
  return overTime([trace(own, "value", OWN), trace(other, "value", OTHER)], values, frame);
}

/** Several lines, which differ in colour and in dash. */
export function linesChart(lines: readonly { name: string; samples: readonly Sample[] }[], frame: Frame): Markup {
  const marks = lines.map(({ samples }, at) => trace(samples, "value", { ...LINES[at], strokeWidth: 2 }));
  const key = lines.map(
    ({ name }, at) =>
      html`<li><i class="line" style="--dash: ${LINES[at].css}; --colour: ${LINES[at].stroke}"></i>${name}</li>`,
  );
  const values = lines.flatMap(({ samples }) => samples.map(({ value }) => value));
  return html`${lines.length > 1 && html`<ul class="legend">${key}</ul>`}${overTime(marks, values, frame)}`;
}

/** Shares that add up to 1 at each time, piled from the first upwards. */
export function pileChart(
  times: readonly number[],
  parts: readonly { shares: ArrayLike<number>; colour: string }[],
  frame: Frame,
): Markup {
  const tops = times.map(() => 0);
  const marks = parts.map(({ shares, colour }) => {
    const points = times.map((time, row) => ({ time, low: tops[row], high: tops[row] + shares[row] }));
    for (const [row, { high }] of points.entries()) tops[row] = high;
    return band(points, "low", "high", colour);
  });
  return overTime(marks, [0, 1], { ...frame, range: [0, 1] });
}

/** A line in its band, with the other set's line, and a dotted line to hold them against. */
export function estimateChart(
  [own, other = []]: readonly (readonly Estimate[])[],
  frame: Frame,
  yardstick: readonly Sample[] = [],
): Markup {
  const bounds = own.map(({ time, value, standardError }) => ({
    time,
    low: value - TO_95_PERCENT * standardError,
    high: value + TO_95_PERCENT * standardError,
  }));
  const marks = [
    band(bounds, "low", "high", COLOURS.outer),
    trace(yardstick, "value", DOTTED),
    trace(own, "value", OWN),
    trace(other, "value", OTHER),
  ];
  const values = [...own, ...other, ...yardstick].map(({ value }) => value);
  return overTime(marks, [...values, ...bounds.flatMap(({ low, high }) => [low, high])], frame);
}

/** The key to a group of charts. A swatch is a class of the style sheet. */
export function legend(entries: readonly (readonly [swatch: string, meaning: string] | undefined)[]): Markup {
  const items = entries.map((entry) => entry && html`<li><i class="${entry[0]}"></i>${entry[1]}</li>`);
  return html`<ul class="legend">${items}</ul>`;
}

export function fanLegend(other: string | undefined, withMean = false): Markup {
  return legend([
    ["own", "Median"],
    withMean ? ["dotted", "Mean"] : undefined,
    ["inner", "Middle half of scenarios"],
    ["outer", "9 scenarios in 10"],
    other === undefined ? undefined : ["dashed", `${other}: median, and 9 in 10`],
  ]);
}

function overTime(marks: readonly Markish[], values: readonly number[], frame: Frame): Markup {
  const { label, unit, years, reference, large, height = large ? 210 : 156, firstYear, along = "Year" } = frame;
  const references = reference === undefined ? [] : [reference];
  const [low, high] = frame.range ?? rangeOf([...values, ...references], unit);
  const ticks = roundTicks(low, high, large ? 5 : 4);
  return draw(label, {
    width: large ? 320 : 240,
    height,
    marginLeft: 10 + DIGIT * Math.max(4, ...ticks.map((tick) => unit.tick(tick).length)),
    marginRight: firstYear === undefined ? 13 : 18,
    marginTop: 8,
    marginBottom: firstYear === undefined ? 34 : 22,
    clip: values.some((value) => value < low || value > high) || undefined,
    x: { domain: [0, years] },
    y: { domain: [Math.min(low, ticks[0]), Math.max(high, ticks[ticks.length - 1])] },
    marks: [
      ...marks,
      gridY(ticks, { clip: false }),
      ruleY(references, { stroke: COLOURS.rule, clip: false }),
      axisY(ticks, { tickSize: 0, tickPadding: 4, tickFormat: unit.tick, label: null, clip: false }),
      firstYear === undefined
        ? axisX({ ticks: 5, tickSize: 3, tickFormat: String, label: along, labelAnchor: "center", labelArrow: false })
        : axisX(roundYears(firstYear, years), {
            tickSize: 3,
            tickFormat: (time: number) => `${firstYear + time}`,
            label: null,
          }),
    ],
  });
}

/** The times of a few round calendar years. */
function roundYears(first: number, years: number): number[] {
  const step = [1, 2, 5, 10, 20].find((each) => years / each <= 5) ?? 50;
  return Array.from({ length: Math.floor(years) + 1 }, (_, time) => time).filter((time) => (first + time) % step === 0);
}

/** About so many round values that span a range. */
function roundTicks(low: number, high: number, about: number): number[] {
  const rough = (high - low) / about;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 2.5, 5].find((multiple) => 1.25 * multiple * power >= rough) ?? 10);
  // A range that overshoots a tick by a hair does not earn another.
  const [first, last] = [Math.floor(low / step + 0.2), Math.ceil(high / step - 0.2)];
  return Array.from({ length: last - first + 1 }, (_, at) => (first + at) * step);
}

/** A single point has no line or area to draw, so it gets a dot or a bar. */
function trace<T extends { time: number }>(
  points: readonly T[],
  y: keyof T & string,
  style: { stroke: string; strokeWidth: number; strokeDasharray?: string },
): Markish {
  if (points.length === 1) return dot(points, { x: "time", y, fill: style.stroke, r: 2.5 });
  return points.length > 1 ? line(points, { x: "time", y, ...style }) : null;
}

function band<T extends { time: number }>(
  points: readonly T[],
  y1: keyof T & string,
  y2: keyof T & string,
  colour: string,
): Markish {
  if (points.length === 1) return ruleX(points, { x: "time", y1, y2, stroke: colour, strokeWidth: 12 });
  return areaY(points, { x: "time", y1, y2, fill: colour });
}
