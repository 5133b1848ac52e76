import * as z from "zod";
import { InputError } from "../../../base/errors.js";
import { count, money } from "../../../base/format.js";
import type { Notice } from "../../../base/notices.js";
import { MAX_YEARS } from "../../../base/terms.js";
import { isCalendarYear, yearsFromNow } from "../../../base/times.js";
import type { Grid } from "../../../economy/model.js";
import type { RunContext } from "../../layer.js";

/** An amount at a time in years from now. */
export interface Flow {
  readonly time: number;
  readonly amount: number;
}

const LARGEST_AMOUNT = 1e30;
/** A time this many steps from a step is on it: a twelfth of a year has no exact decimal. */
const STEP_TOLERANCE = 1e-7;

export const amount = z
  .number({ error: "expected an amount, as a plain number such as 1250000" })
  .min(-LARGEST_AMOUNT)
  .max(LARGEST_AMOUNT);

/** The flows of `{time: amount}` that are still to come, in order of time, and what the user should know of the rest. */
export function dateFlows(
  table: Readonly<Record<string, number>>,
  offset: number,
  { model, valuationDate }: Pick<RunContext, "model" | "valuationDate">,
): { flows: Flow[]; warnings: Notice[] } {
  const all = Object.entries(table).map(([key, amount]) => {
    const time = onGrid(yearsFromNow(key, valuationDate) + offset, model.grid);
    if (time <= MAX_YEARS || amount === 0) return { key, time, amount };
    const years = Number(time.toFixed(3));
    throw new InputError(`this is ${years} years away, over the limit of ${MAX_YEARS}. Move it, or remove it`, [key]);
  });
  const due = all.filter(({ amount }) => amount !== 0).sort((one, other) => one.time - other.time);
  const past = due.filter(({ time }) => time <= 0);
  const warnings: Notice[] = [];
  if (past.length > 0) {
    const total = money(totalOf(past));
    const which =
      past.length === 1
        ? `the flow at ${past[0].key} is`
        : `${count(past.length)} flows, up to ${past.at(-1)?.key}, are`;
    warnings.push({
      code: "past-flows",
      key: [],
      message: `${which} due on or before the valuation date, so ${total} is taken as paid already and left out`,
      remedy: "If it is still to be paid, give it a later time",
    });
  }
  if (offset === 0 && due.some(({ key }) => isCalendarYear(key))) {
    warnings.push({
      code: "mid-year",
      key: [],
      message: "each calendar year's amount is taken as paid in the middle of that year",
      remedy: "Give dates to say when",
    });
  }
  return { flows: due.slice(past.length).map(({ time, amount }) => ({ time, amount })), warnings };
}

/** How many of these flows, which are in order, are due by this time. */
export function dueBy(flows: readonly Flow[], time: number): number {
  let [low, high] = [0, flows.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (flows[middle].time <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function totalOf(flows: readonly Flow[]): number {
  return flows.reduce((sum, { amount }) => sum + amount, 0);
}

/** The flows, each multiplied by a number. */
export function scaled(flows: readonly Flow[], multiple: number): Flow[] {
  return flows.map(({ time, amount }) => ({ time, amount: amount * multiple }));
}

/** The mean of their times, weighted by their amounts. */
export function meanTime(flows: readonly Flow[]): number {
  return flows.reduce((sum, { time, amount }) => sum + time * amount, 0) / totalOf(flows);
}

function onGrid(time: number, { stepsPerYear }: Grid): number {
  const step = Math.round(time * stepsPerYear);
  return Math.abs(time * stepsPerYear - step) < STEP_TOLERANCE ? step / stepsPerYear : time;
}
