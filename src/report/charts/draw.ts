import { type PlotOptions, plot } from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { html, Markup } from "../html.js";
import type { Unit } from "../units.js";

/** Blue and orange stay apart for colour-blind readers, and the other set is dashed too, for print in grey. */
export const COLOURS = {
  main: "#14508c",
  inner: "#8db4dc",
  outer: "#d3e2f2",
  other: "#b8500a",
  otherMid: "#e9a976",
  otherLight: "#f7dfca",
  ink: "#1b2430",
  rule: "#56616e",
} as const;

export type Range = readonly [number, number];

/** A chart as inline SVG, which takes its size and its type from the page's style sheet. */
export function draw(label: string, options: PlotOptions): Markup {
  const { document } = parseHTML("<!doctype html><html></html>");
  const svg = plot({ ...options, document });
  svg.querySelector("style")?.remove();
  for (const name of ["class", "width", "height", "font-family", "font-size"]) svg.removeAttribute(name);
  svg.setAttribute("role", "img");
  for (const element of svg.querySelectorAll("*")) {
    element.removeAttribute("aria-label");
    for (const name of ["d", "transform", "x", "y", "x1", "x2", "y1", "y2", "cx", "cy", "width", "height"]) {
      const value = element.getAttribute(name);
      if (value) element.setAttribute(name, value.replace(/(\.\d)\d+(?![\de])/g, "$1"));
    }
  }
  const markup = svg.outerHTML;
  return new Markup(markup.replace(">", () => html`><title>${label}</title>`.text));
}

/** Plot numbers charts' clipping paths through the whole process. Numbered within a page, they are the same on every run. */
export function withOwnClips(page: string): string {
  const numbers = new Map<string, number>();
  return page.replace(/(?<=id="|="url\(#)plot-clip-\d+/g, (id) => {
    if (!numbers.has(id)) numbers.set(id, numbers.size + 1);
    return `clip-${numbers.get(id)}`;
  });
}

/** The range of an axis that holds all of these values that are finite. */
export function rangeOf(values: readonly number[], { leastSpan }: Unit): Range {
  const finite = values.filter(Number.isFinite);
  if (finite.length === 0) return [0, leastSpan];
  const [low, high] = [Math.min(...finite), Math.max(...finite)];
  const lacking = Math.max(0, Math.max(leastSpan, 0.01 * Math.abs(high)) - (high - low));
  return low === 0 ? [0, high + lacking] : [low - lacking / 2, high + lacking / 2];
}
