import type { MortalityNews } from "../layers/claims.js";
import { estimateMean, transformed } from "../statistics/estimate.js";
import { addScenarios, type Examiner, together } from "./examiner.js";
import { claimsOf, type ExpectedSet } from "./expected-set.js";
import type { Trial } from "./trial.js";

/** What the first order leaves out of the volatility, as a share of it: the weights move with the market in the step. */
const FIRST_ORDER = 0.05;
const BEYOND_FIRST_ORDER = "The approximation for longevity does not hold for these flows: almgen check says why.";

/** Tests news of mortality. Rows of several steps mix it with the interest on payments, so only `pays-its-value` tests those. */
export function examineLongevity(subject: ExpectedSet): Examiner {
  const claims = claimsOf(subject, "longevity").filter(({ column, paid, index }) =>
    [column, paid, index].every(subject.has),
  );
  return together(subject.every === 1 ? claims.map((claim) => examineNews(subject, claim)) : []);
}

function examineNews(
  subject: ExpectedSet,
  { column, paid, index, volatility, beyondFirstOrder }: MortalityNews,
): Examiner {
  const { batches, times, interval, years, rounding } = subject;
  const [sums, squares] = [batches.sums(), batches.sums()];
  return {
    add(block): void {
      const [values, payments, matched] = [column, paid, index].map((name) => block.columns[name]);
      // In units of the matching portfolio, so that the last small flows count for little.
      const news = (at: number, today: number): number =>
        ((values[at + 1] + payments[at + 1]) / matched[at + 1] - values[at] / matched[at]) / today;
      addScenarios(subject, block, squares, (start) => news(start, values[start]) ** 2);
      addScenarios(subject, block, sums, (start) => {
        let total = 0;
        for (let at = start; at < start + times.length - 1; at++) total += news(at, values[start]);
        return total;
      });
    },
    findings(): Trial[] {
      const variance = estimateMean(batches, squares);
      const found = Math.sqrt(Math.max(0, variance.mean) / interval);
      const topic = { name: "longevity", series: column } as const;
      return [
        {
          ...topic,
          time: years,
          found: estimateMean(batches, sums),
          expected: 0,
          slack: 10 * rounding * times.length,
          needed: Number.POSITIVE_INFINITY,
          // Much of that mean then lies in scenarios too rare for the set to hold.
          doubt: beyondFirstOrder ? BEYOND_FIRST_ORDER : undefined,
          note: "The mean of all the news so far, as a share of today's value.",
        },
        {
          ...topic,
          time: interval,
          found: transformed(variance, found, 1 / interval / (found + volatility || 1)),
          expected: volatility,
          allowance: FIRST_ORDER * volatility,
          slack: (10 * rounding) / Math.sqrt(interval),
          needed: Math.max(0.001, volatility),
          note: `The volatility of the first step's news.${beyondFirstOrder ? ` ${BEYOND_FIRST_ORDER}` : ""}`,
        },
      ];
    },
  };
}
