// The law of a Brownian motion with drift that starts at 0, such as the log of a firm's value over its value today.

import { normalCdf } from "../../numerics/normal.js";
import { integrate } from "../../numerics/quadrature.js";
import { scaledNormalBetween, scaledNormalCdf } from "../../numerics/scaled-normal.js";

export interface Walk {
  readonly drift: number;
  readonly volatility: number;
}

/** Barriers either side of 0. One that is not there is infinite. */
export interface Band {
  readonly lower: number;
  readonly upper: number;
}

/** A walk whose deviation is this many widths of a band has left it, but for a chance of 1e-34. */
const SURELY_OUT = 4;

/** The log of a lognormal value whose mean grows at `growth`. */
export function logWalk(growth: number, volatility: number): Walk {
  return { drift: growth - volatility ** 2 / 2, volatility };
}

/** The chance of touching the lower barrier by `time`, and before the upper (Black & Cox 1976; Anderson 1960). */
export function fallsFirst({ drift, volatility }: Walk, { lower, upper }: Band, time: number): number {
  if (lower === -Infinity) return 0;
  const tilt = drift / volatility ** 2;
  const deviation = Math.min(volatility * Math.sqrt(time), SURELY_OUT * (upper - lower));
  let sum = 0;
  for (const shift of imageShifts(upper - lower, deviation)) {
    const distance = Math.abs(shift - lower);
    const part = (sign: number): number =>
      scaledNormalCdf(tilt * (lower + sign * distance), -distance / deviation - sign * tilt * deviation);
    sum += (shift < lower ? -1 : 1) * (part(1) + part(-1));
  }
  return Math.min(1, Math.max(0, sum));
}

/** The chance of touching neither barrier and ending below `level`, by the method of images (Kunitomo & Ikeda 1992). */
export function survivesBelow(walk: Walk, { lower, upper }: Band, time: number, level: number): number {
  const deviation = walk.volatility * Math.sqrt(time);
  if (level <= lower || deviation > SURELY_OUT * (upper - lower)) return 0;
  const image = (source: number): number => {
    const standard = (x: number): number => (x - source - walk.drift * time) / deviation;
    const logWeight = (walk.drift * source) / walk.volatility ** 2;
    return scaledNormalBetween(logWeight, standard(lower), standard(Math.min(level, upper)));
  };
  const mirror = [lower, upper].find(Number.isFinite);
  const shifts = imageShifts(upper - lower, deviation);
  return shifts.reduce((sum, shift) => sum + image(shift) - (mirror === undefined ? 0 : image(2 * mirror + shift)), 0);
}

/**
 * The chance of ending below `level` for a walk that is held down to `ceiling`. This is the law of a value against its
 * own maximum, which prices look-backs (Goldman, Sosin & Gatto 1979).
 */
export function reflectedBelow({ drift, volatility }: Walk, ceiling: number, time: number, level: number): number {
  if (level >= ceiling) return 1;
  const deviation = volatility * Math.sqrt(time);
  const logWeight = (2 * drift * (level - ceiling)) / volatility ** 2;
  const reflected = scaledNormalCdf(logWeight, (level - 2 * ceiling + drift * time) / deviation);
  return normalCdf((level - drift * time) / deviation) + reflected;
}

/** The value of 1 paid at default, from the risk-neutral chance of default by each time: an integral by parts. */
export function paidAtDefault(defaultBy: (time: number) => number, rate: number, term: number): number {
  const discounted = (time: number): number => Math.exp(-rate * time) * defaultBy(time);
  // In the root of time, as the chance rises steeply at first for a firm near its barrier.
  return discounted(term) + rate * integrate((root) => 2 * root * discounted(root * root), 0, Math.sqrt(term), 32);
}

function imageShifts(width: number, deviation: number): number[] {
  if (width === Infinity) return [0];
  const reach = Math.ceil((5 * deviation) / width) + 1;
  return Array.from({ length: 2 * reach + 1 }, (_, index) => 2 * (index - reach) * width);
}
