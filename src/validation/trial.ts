import type { Estimate } from "../statistics/estimate.js";
import type { Check } from "./checks.js";

/** What a check is of. */
export type Topic = Pick<Check, "name" | "series" | "other" | "time">;

/** A statistical test, whose verdict must wait until it is known how many there are. */
export interface Trial extends Topic, Pick<Check, "allowance" | "note"> {
  readonly found: Estimate;
  readonly expected: number;
  /** A gap that is not held against the set, beyond the allowance: rounding, and tails too rare to be sampled. */
  readonly slack: number;
  /** How far the estimate would be moved by one rare event, of which the sample may hold none. */
  readonly rareEvent?: number;
  /** It passes only if it could have detected an error of this size. */
  readonly needed: number;
  /** What its allowance is for, where that may be large enough to see. */
  readonly approximation?: string;
  /** Why sampling error cannot be judged, if it cannot. */
  readonly doubt?: string;
}

export type Finding = Check | Trial;

/** A check that could not be made. */
export function untested(topic: Topic, note: string): Check {
  const nothing = { estimate: null, expected: null, standardError: null, detectable: null };
  return { ...topic, verdict: "inconclusive", ...nothing, note };
}

/** A check that counts faults, of which there should be none. */
export function counted(topic: Topic, faults: number, note?: string): Check {
  const figures = { estimate: faults, expected: 0, standardError: 0, detectable: 1 };
  return faults === 0 ? { ...topic, verdict: "passed", ...figures } : { ...topic, verdict: "failed", ...figures, note };
}
