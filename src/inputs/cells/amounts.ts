import { count } from "../../base/format.js";

const SCALE = /[£$€] ?(m|mn|k|bn)\b|\((m|mn|k|bn)\)|(?<![\d,.])'?000s?\b|thousands|[mb]illions?/i;

/** A warning if the headings say that amounts are in thousands or millions. */
export function scaleWarnings(place: string, headings: string): string[] {
  const scale = SCALE.exec(headings)?.[0];
  return scale
    ? [`${place}: amounts are headed "${scale}". They are not scaled, so results are in that unit too.`]
    : [];
}

/** A file's total, for its reader to check: `1,250,000`, or a small one to six figures. */
export function inFigures(amount: number): string {
  return Math.abs(amount) < 1000 ? String(Number(amount.toPrecision(6))) : count(Math.round(amount));
}
