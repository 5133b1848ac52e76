import type { Subject } from "./expected-set.js";

const MAX_SHOWN = 200;
const TESTED_YEARS = [1, 2, 5, 10, 20, 30, 50, 100];

/** The rows at which long-horizon means are tested: the first, the last, and those nearest some round terms. */
export function testedRows({ times, interval }: Subject): number[] {
  const last = times.length - 1;
  const round = TESTED_YEARS.map((years) => Math.round(years / interval)).filter((row) => row > 0 && row < last);
  return [...new Set([1, ...round, last])];
}

/** The rows at which they are shown: all, or where there are too many, evenly spaced ones that take in whole years. */
export function shownRows({ times, every, model }: Subject): number[] {
  const last = times.length - 1;
  const { stepsPerYear } = model.grid;
  const fitsYears = (rows: number): boolean => stepsPerYear % (rows * every) === 0 || rows * every >= stepsPerYear;
  let stride = Math.ceil(last / MAX_SHOWN);
  while (stride > 1 && !fitsYears(stride)) stride++;
  return times.flatMap((_, row) => (row % stride === 0 || row === last ? [row] : []));
}
