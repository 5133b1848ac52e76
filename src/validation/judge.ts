import { count } from "../base/format.js";
import { normalCdf, normalQuantile } from "../numerics/normal.js";
import { CHECKS, type Check, type Verdict } from "./checks.js";
import { type Finding, type Trial, untested } from "./trial.js";

/** The chance that a right set fails any check at all, were the tests' distributions exact. */
const FALSE_ALARMS = 0.001;
/** With fewer independent draws, a standard error is too rough to fail a set on. */
export const DRAWS_TO_FAIL = 20;
/** With fewer, too little of the tails has been seen to pass one. */
export const DRAWS_TO_PASS = 250;
/** Standard errors beyond the threshold at which an error is caught nine times in ten. */
const POWER = normalQuantile(0.9);
/** A bias that is known to be there has been seen, at this many standard errors. */
const SEEN = 3;

const NOT_RANDOM =
  "Picked scenarios are not a random sample, so their averages are not judged. Validate the set that they were picked " +
  "from, which this config gives with --set pick=null.";

/** Gives each trial its verdict, by Holm's (1979) step-down correction for their number, and sorts the checks. */
export function judge(findings: readonly Finding[], draws: number): Check[] {
  const trials = findings.filter((finding) => "found" in finding).filter(isMeasured);
  const ranked = trials
    .map((trial) => ({ trial, chance: draws < DRAWS_TO_FAIL || trial.doubt ? 1 : 2 * normalCdf(-surprise(trial)) }))
    .sort((one, other) => one.chance - other.chance);
  const firstKept = ranked.findIndex(({ chance }, rank) => chance > FALSE_ALARMS / (ranked.length - rank));
  const rejected = new Set(ranked.slice(0, firstKept < 0 ? undefined : firstKept).map(({ trial }) => trial));
  const critical = -normalQuantile(FALSE_ALARMS / 2 / Math.max(1, trials.length));
  const order = Object.keys(CHECKS);
  return findings
    .map((finding) => ("found" in finding ? decide(finding, rejected.has(finding), critical, draws) : finding))
    .sort((one, other) => order.indexOf(one.name) - order.indexOf(other.name));
}

/** Leaves unjudged whatever rests on sampling error, which for picked scenarios is not that of their number. */
export function exactOnly(finding: Finding): Check {
  if (!("found" in finding) && finding.name !== "tracking") return finding;
  const { name, series, other, time } = finding;
  return untested({ name, series, ...(other && { other }), ...(time !== undefined && { time }) }, NOT_RANDOM);
}

export function overallVerdict(checks: readonly Check[]): Verdict {
  const any = (verdict: Verdict): boolean => checks.some((check) => check.verdict === verdict);
  if (any("failed")) return "failed";
  return any("inconclusive") ? "inconclusive" : "passed";
}

/**
 * How far a trial is from what was expected, as a normal deviate. A sample that is short of rare events has both a
 * biased mean and too small a standard error, so the variance is raised by what the missing events would have added:
 * the factor 2/3 matches the Poisson deviance. Student's t is then made normal as in Wallace (1959).
 */
export function surprise(trial: Trial): number {
  const { found, expected, allowance = 0, slack } = trial;
  const gap = Math.abs(found.mean - expected) - allowance - slack;
  if (gap <= 0) return 0;
  const squared = gap ** 2 / (found.standardError ** 2 + (2 / 3) * eventSize(trial, found.mean - expected) * gap);
  return Math.sqrt((found.freedom - 0.5) * Math.log1p(squared / found.freedom));
}

/**
 * The size of the events whose absence could leave this error. The sample's own are doubled, as one that lacks its
 * largest events understates them.
 */
function eventSize({ found, rareEvent = 0 }: Trial, error: number): number {
  return Math.max(rareEvent, -2 * Math.sign(error) * found.lump);
}

/** The gap at which `surprise` reaches this deviate, on the side where that takes more. */
function threshold(trial: Trial, deviate: number): number {
  const { found, allowance = 0, slack } = trial;
  const squared = found.freedom * Math.expm1(deviate ** 2 / (found.freedom - 0.5));
  const half = (squared * eventSize(trial, -found.lump)) / 3;
  return allowance + slack + half + Math.sqrt(half ** 2 + squared * found.standardError ** 2);
}

function isMeasured({ found, slack }: Trial): boolean {
  return Number.isFinite(found.mean + found.standardError + slack);
}

function decide(trial: Trial, rejected: boolean, critical: number, draws: number): Check {
  const { name, series, other, time, found, expected, allowance } = trial;
  const topic = { name, series, ...(other && { other }), ...(time !== undefined && { time }) };
  if (!isMeasured(trial)) {
    return untested(topic, draws < 2 ? tooFew(draws) : "It rests on values that are not finite, or not positive.");
  }
  const detectable = threshold(trial, critical) + POWER * found.standardError;
  const doubt = rejected ? undefined : doubtOf(trial, detectable, draws);
  const excused = !rejected && !doubt && trial.approximation !== undefined;
  const note = [doubt, excused && trial.approximation, trial.note].filter(Boolean).join(" ");
  return {
    ...topic,
    verdict: rejected ? "failed" : doubt ? "inconclusive" : "passed",
    estimate: found.mean,
    expected,
    standardError: found.standardError,
    detectable: Number.isFinite(detectable) ? detectable : null,
    ...(allowance ? { allowance } : {}),
    ...(excused && surprise({ ...trial, allowance: 0 }) > SEEN && { approximate: true }),
    ...(note && { note }),
  };
}

function doubtOf({ doubt, needed }: Trial, detectable: number, draws: number): string | undefined {
  if (draws < DRAWS_TO_PASS) return tooFew(draws);
  return doubt ?? (detectable <= needed ? undefined : "Only a large error would show. Run more scenarios.");
}

export function tooFew(draws: number): string {
  return `Too few scenarios to tell: it takes ${DRAWS_TO_PASS} independent draws, and the set has ${count(draws)}.`;
}
