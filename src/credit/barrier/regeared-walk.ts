import { InputError } from "../../base/errors.js";
import { findRoot } from "../../numerics/roots.js";
import { type Band, fallsFirst, reflectedBelow, survivesBelow, type Walk } from "./brownian.js";

/** A walk that needs this many deviations to cross its band meets at most one of the barriers. */
const OUT_OF_REACH = 8;
/** The series cancels to exp(this) times the rounding error, which leaves eight digits. */
const MAX_LOG_CANCELLATION = 18;
/** Past this product of tilt and width, the hyperbolic mode overflows. */
const MAX_SLOPE = 300;

/** The law at a time of a walk that is held down to the upper barrier, and stopped at the lower. */
export interface StoppedLaw {
  readonly stopped: number;
  /** The chance of not being stopped, and ending below a level. */
  below(level: number): number;
}

/** Re-gearing with early default, by the trigonometric series that Exley & Smith (2002, 4.17) allude to. */
export function regearedLaw(walk: Walk, band: Band, time: number): StoppedLaw {
  const width = band.upper - band.lower;
  const deviation = walk.volatility * Math.sqrt(time);
  if (width > OUT_OF_REACH * deviation + Math.abs(walk.drift) * time) return oneBarrierAtMost(walk, band, time);
  const tilt = walk.drift / walk.volatility ** 2;
  const start = -band.lower;
  const logCancellation = tilt * (tilt > 0 ? width - start : -start) - (tilt * deviation) ** 2 / 2;
  if (logCancellation > MAX_LOG_CANCELLATION || Math.abs(tilt) * width > MAX_SLOPE) {
    throw new InputError(
      "assetVolatility is too low against the drift to price barrier and regearAt together. Drop one",
    );
  }
  const count = Math.ceil((3.5 * width) / deviation) + 2;
  const modes = Array.from({ length: count }, (_, index) => mode(tilt, width, index));
  const below = (level: number): number => {
    const end = Math.min(width, Math.max(0, level - band.lower));
    return modes.reduce((sum, { decay, sine, area, norm }) => {
      return sum + (sine(start) * area(end, -tilt * start - (decay * deviation ** 2) / 2)) / norm;
    }, 0);
  };
  return { stopped: Math.min(1, Math.max(0, 1 - below(band.upper))), below };
}

function oneBarrierAtMost(walk: Walk, { lower, upper }: Band, time: number): StoppedLaw {
  const survives = (from: number, level: number): number =>
    survivesBelow(walk, { lower: from, upper: Infinity }, time, level);
  return {
    stopped: fallsFirst(walk, { lower, upper: Infinity }, time),
    below: (level) => reflectedBelow(walk, upper, time, level) + survives(lower, level) - survives(-Infinity, level),
  };
}

interface Mode {
  /** tilt² + k², where k² is negative for a hyperbolic mode. */
  readonly decay: number;
  /** sin(kx)/k, which stays real as k² passes through 0. */
  sine(x: number): number;
  /** The integral of exp(`logScale` + tilt·x)·sine(x) from 0 to `end`. */
  area(end: number, logScale: number): number;
  /** The integral of `sine` squared over the band. */
  readonly norm: number;
}

/** exp(-tilt·x)·sin(kx) is 0 at the lower barrier, and flat at the upper where k·cos(kw) = tilt·sin(kw). */
function mode(tilt: number, width: number, index: number): Mode {
  const slope = tilt * width;
  const hyperbolic = index === 0 && slope > 1;
  const [sin, cos] = hyperbolic ? [Math.sinh, Math.cosh] : [Math.sin, Math.cos];
  const miss = (x: number): number => (x === 0 ? 1 - slope : cos(x) - (slope * sin(x)) / x);
  const root = hyperbolic ? findRoot(miss, 0, slope + 1) : findRoot(miss, index * Math.PI, (index + 1) * Math.PI);
  const angle = root ?? Number.NaN;
  const k = angle / width;
  const square = hyperbolic ? -k * k : k * k;
  const sine = (x: number): number => (k === 0 ? x : sin(k * x) / k);
  const cosine = (x: number): number => cos(k * x);
  const norm = angle < 1e-4 ? width ** 3 / 3 : (width - sine(width) * cosine(width)) / (2 * square);
  const decay = tilt ** 2 + square;
  const grown = (power: number, end: number): number => (power === 0 ? end : Math.expm1(power * end) / power);
  // Under a strong upward drift the hyperbolic k is all but the tilt, and the usual form would be 0 over 0.
  const area = (end: number, logScale: number): number =>
    hyperbolic && angle > 1
      ? (Math.exp(logScale) * (grown(tilt + k, end) - grown(tilt - k, end))) / (2 * k)
      : (Math.exp(logScale + tilt * end) * (tilt * sine(end) - cosine(end)) + Math.exp(logScale)) / decay;
  return { decay, sine, area, norm };
}
