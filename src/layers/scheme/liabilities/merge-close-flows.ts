import { type Flow, meanTime, totalOf } from "./cashflows.js";

/** A run of flows spans this share of its term, within these limits in years. */
const SPAN = { share: 1 / 6, least: 1 / 4, most: 2.5 - 1e-6 };
/** Runs this short are left as they are, so yearly flows are always priced one by one. */
const KEPT = 3;

/**
 * Fewer flows that are worth the same at `now`, on any smooth curve. Each run of close flows becomes two, by Gauss's
 * rule, whose error is of the fourth order in the run's span.
 *
 * @param flows in order of time, with amounts of one sign.
 * @param kinks the terms at which the curve is not smooth. No run crosses one.
 */
export function mergeCloseFlows(flows: readonly Flow[], now: number, kinks: readonly number[]): Flow[] {
  const fewer: Flow[] = [];
  for (let from = 0, to = 1; from < flows.length; from = to++) {
    const term = flows[from].time - now;
    const span = Math.min(SPAN.most, Math.max(SPAN.least, SPAN.share * term));
    const end = now + Math.min(term + span, kinks.find((kink) => kink > term) ?? Infinity);
    while (to < flows.length && flows[to].time <= end) to++;
    const run = flows.slice(from, to);
    fewer.push(...(run.length <= KEPT ? run : gaussPair(run)));
  }
  return fewer;
}

/** Two flows with the total and the first three moments in time of these; or one, if they all but coincide. */
export function gaussPair(run: readonly Flow[]): Flow[] {
  const [total, mean] = [totalOf(run), meanTime(run)];
  // Rounding must not carry a time over an anniversary.
  const within = (time: number): number => Math.min(run[run.length - 1].time, Math.max(run[0].time, time));
  let [variance, third] = [0, 0];
  for (const { time, amount } of run) {
    const part = (amount / total) * (time - mean) ** 2;
    variance += part;
    third += part * (time - mean);
  }
  if (!(variance > 1e-14)) return [{ time: within(mean), amount: total }];
  const lean = third / variance / 2;
  const reach = Math.sqrt(lean * lean + variance);
  // The two distances from the mean multiply to the variance. Finding the nearer so keeps its digits.
  const far = lean < 0 ? lean - reach : lean + reach;
  const near = -variance / far;
  const pair = [
    { time: within(mean + near), amount: (total * Math.abs(far)) / (2 * reach) },
    { time: within(mean + far), amount: (total * Math.abs(near)) / (2 * reach) },
  ];
  return far > 0 ? pair : pair.reverse();
}
