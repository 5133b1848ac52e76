import { normalCdf } from "./normal.js";
import { findRoot } from "./roots.js";

/** The part of a positive variable's mean, which is 1, that lies in outcomes too rare for a sample to hold. */
export interface Tail {
  readonly mass: number;
  /** The same, in standard errors of the mean of the rest. */
  readonly errors: number;
}

/** With more of the mean than this out of sight, a test of that mean says nothing. */
export const MAX_TAIL = 0.1;

/** Outcomes are too rare if a sample expects no more of them than this. */
const RARE = 2;
export const NO_TAIL: Tail = { mass: 0, errors: 0 };

/** A normal law for the variable's log, with the share of the variable's mean that it carries. */
interface Part {
  readonly share: number;
  /** The log of the variable's mean, given this part. */
  readonly growth: number;
  readonly deviation: number;
}

/** The tail of a mixture of lognormals, in a sample of this size. */
export function tailOf(parts: readonly Part[], sample: number): Tail {
  /** The mean of the variable to a power, where its log is above (side 1) or below (side -1) a level. */
  const moment = (power: number, level: number, side: number): number =>
    parts.reduce((sum, { share, growth, deviation }) => {
      const beyond = normalCdf((side * (growth + (power - 0.5) * deviation ** 2 - level)) / Math.max(deviation, 1e-9));
      return sum + share * Math.exp((power - 1) * (growth + (power * deviation ** 2) / 2) + Math.log(beyond));
    }, 0);
  if (parts.every(({ growth, deviation }) => growth === 0 && deviation < 1e-4)) return NO_TAIL;
  const rare = Math.min(0.5, RARE / sample);
  const level = findRoot((at) => moment(0, at, 1) - rare, -50, 50, 1e-11);
  if (level === undefined) return { mass: 1, errors: 0 };
  const mass = Math.max(0, moment(1, level, 1) - moment(0, level, 1));
  const variance = moment(2, level, -1) - 2 * moment(1, level, -1) + moment(0, level, -1);
  return { mass, errors: variance > 1e-12 ? mass / Math.sqrt(variance / sample) : 0 };
}
