import type { KeyPath } from "../base/errors.js";
import type { Notice } from "../base/notices.js";
import { percent } from "../base/quantities.js";
import { sum } from "../numerics/sums.js";
import { type Curve, logDiscount } from "./curve.js";
import type { CurveSpec } from "./schema.js";

/** What a curve does beyond its last quote. Rates are continuous. */
export interface LongEnd {
  /** The forward rate that goes on for ever. */
  readonly forward: number;
  /** The year from which it holds. Left out for a Smith-Wilson curve, which only tends to it. */
  readonly from?: number;
}

/** A long end is doubted if it is this far from the last segment's forward rate... */
const FAR = 0.006;
/** ...and if that moves the log price of the longest payment that rests on it by this much. */
const MATERIAL = 0.02;

export function longEndOf({ shape, shift, tilts = [] }: Curve): LongEnd {
  const moved = shift + sum(tilts.map((tilt) => tilt[tilt.length - 1].value));
  if (shape.kind === "smith-wilson") return { forward: shape.ultimateForward + moved };
  const last = shape.knots.length - 1;
  const from = Math.max(shape.knots[last], ...tilts.map((tilt) => tilt[tilt.length - 1].term));
  return { forward: moved - shape.pieces[last][1], from };
}

/** The forward rate that goes on for ever, less the mean forward rate between the last two quotes, before any stress. */
export function longEndGap(spec: CurveSpec, { shape }: Curve): number {
  if (typeof spec === "number" || "forward" in spec || shape.kind !== "cubic") return 0;
  const [[start, end], [before, last]] = [shape.knots.slice(-2), shape.pieces.slice(-2)];
  return (last[0] - before[0]) / (end - start) - last[1];
}

/**
 * A warning of a curve whose last slope goes on unasked, far from its last segment.
 *
 * @param reach the year of the latest payment that is priced on it.
 * @param also a sentence on the inflation that follows from the curve, and whether that is a reason to doubt it.
 */
export function longEndWarnings(
  key: KeyPath,
  spec: CurveSpec,
  stressed: Curve,
  reach: number,
  also?: { readonly sentence: string; readonly isFar: boolean },
): Notice[] {
  if (typeof spec === "number" || spec.extrapolation) return [];
  const curve = { ...stressed, tilts: undefined };
  const gap = longEndGap(spec, curve);
  const [start, end] = curve.shape.knots.slice(-2);
  if (!(Math.abs(gap) >= FAR || also?.isFar) || !(Math.abs(gap) * (reach - end) >= MATERIAL)) return [];
  const segment = (logDiscount(curve, start) - logDiscount(curve, end)) / (end - start);
  const year = (time: number): number => Number(time.toFixed(2));
  const message =
    `beyond its last quote, at ${year(end)} years, a forward rate of ${percent(segment + gap, 3)} goes on for ever, though ` +
    `from year ${year(start)} to ${year(end)} it averages ${percent(segment, 3)}. That ${gap < 0 ? "raises" : "lowers"} ` +
    `the price of a payment in year ${year(reach)}, the latest that rests on this curve, by ` +
    `${percent(Math.abs(Math.expm1(-gap * (reach - end))), 2)}${also ? `. ${also.sentence}` : ""}`;
  const remedy =
    `Give the curve extrapolation: last-segment to go on at ${percent(segment, 3)}, extrapolation: { forward: RATE } ` +
    "for a rate of your own, or extrapolation: last-slope to keep it as it is";
  return [{ code: "long-end", key, message, remedy }];
}
