/** A chart has at most this many points after time 0. */
const MOST_POINTS = 60;
const SAME_TIME = 1e-9;

/** Evenly spaced rows from time 0 up to `years`, and the last. They fall on whole years where the rows allow. */
export function chartRows(times: readonly number[], years: number): number[] {
  const last = times.findLastIndex((time) => time <= years + SAME_TIME);
  const year = Math.max(1, rowAt(times, 1) ?? 1);
  let stride = Math.max(1, Math.ceil(last / MOST_POINTS));
  while (year % stride !== 0 && stride % year !== 0) stride++;
  return [...Array.from({ length: Math.ceil(last / stride) }, (_, point) => point * stride), last];
}

/** The times of the rows nearest to these years, and of the last row. Only year 0 gives time 0. */
export function nearestTimes(times: readonly number[], years: readonly number[]): number[] {
  const end = times[times.length - 1];
  const nearest = (year: number): number =>
    times.slice(1).reduce((best, time) => (Math.abs(time - year) < Math.abs(best - year) ? time : best));
  return [...new Set([...years.filter((year) => year < end).map((year) => year && nearest(year)), end])];
}

export function rowAt(times: readonly number[], time: number): number | undefined {
  const row = times.findIndex((each) => Math.abs(each - time) <= SAME_TIME);
  return row < 0 ? undefined : row;
}

/** The rows in a year, as near as they allow. */
export function rowsInYear(times: readonly number[]): number {
  return times.indexOf(nearestTimes(times, [1])[0]);
}

/** The rows over which a flow is averaged: a year's, or more where a chart would otherwise miss a lump between points. */
export function rowsInFlow(times: readonly number[]): number {
  return Math.max(rowsInYear(times), chartRows(times, times[times.length - 1])[1]);
}
