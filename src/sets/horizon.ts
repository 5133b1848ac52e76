import { InputError } from "../base/errors.js";
import { termKey } from "../base/terms.js";
import type { ScenarioSet } from "./read.js";

/** A month typed to four places, as 0.0833, is a month. This is still far less than a day. */
const HORIZON_TOLERANCE = 4e-4;

/** The row, after time 0, that lies at a horizon. Nothing is interpolated. */
export function horizonRow({ times, folder }: ScenarioSet, horizon: number): number {
  return horizonRowIn(`The set ${folder}`, times, horizon);
}

/** The step, after time 0, that lies at a horizon, whether or not a set keeps a row for it. */
export function horizonStepIn(subject: string, grid: { years: number; stepsPerYear: number }, horizon: number): number {
  return horizonRowIn(subject, stepTimes(grid), horizon, "--horizon", "step");
}

/** The time of every step, from 0. */
export function stepTimes({ years, stepsPerYear }: { years: number; stepsPerYear: number }): number[] {
  return Array.from({ length: Math.round(years * stepsPerYear) + 1 }, (_, step) => step / stepsPerYear);
}

/** The place of a horizon among some times. For messages, `subject` names their owner, and `flag` what gave the horizon. */
export function horizonRowIn(
  subject: string,
  times: ScenarioSet["times"],
  horizon: number,
  flag = "--horizon",
  what = "row",
): number {
  if (!(horizon > 0)) throw new InputError(`${flag} is a number of years above 0, not ${horizon}.`);
  const row = times.findIndex((time, at) => at > 0 && Math.abs(time - horizon) <= HORIZON_TOLERANCE);
  if (row > 0) return row;
  const next = times.findIndex((time) => time > horizon);
  if (next < 0) {
    const last = termKey(times[times.length - 1]);
    throw new InputError(`${subject} ends at year ${last}. Give a ${flag} of ${last} or less, not ${horizon}.`);
  }
  const nearest = times.slice(Math.max(1, next - 1), next + 1).map(termKey);
  throw new InputError(`${subject} has no ${what} at year ${horizon}. Give a ${flag} of ${nearest.join(" or ")}.`);
}
