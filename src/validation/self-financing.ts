import { logDiscount } from "../curves/curve.js";
import type { SelfFinancing } from "../layers/claims.js";
import { MAX_TAIL } from "../numerics/tail-mass.js";
import { combine } from "../statistics/batches.js";
import { estimateMean, mostControls, transformed } from "../statistics/estimate.js";
import { CASH, DEFLATOR, listAssets, rareLoss, SMALLEST } from "./assets.js";
import { type Examiner, needing, together } from "./examiner.js";
import { claimsOf, type ExpectedSet } from "./expected-set.js";
import { deflatorTail, HEAVY_TAILS } from "./tails.js";
import type { Topic, Trial } from "./trial.js";

/** The test must be able to find a leak of this share of the scheme's size, a year. */
const NEEDED = 0.1;
/** Of the set's own gilts, the longest few stand for a hedge. */
const MOST_GILTS = 3;

/** A trade whose deflated profit averages 0: an index, held in proportion to the assets or to the liabilities. */
interface Control {
  readonly index: string;
  readonly size: "assets" | "liabilities";
  /** It is made only in stage 0. */
  readonly early?: boolean;
}

/**
 * Tests that no rule of a managed fund makes or loses money. The deflated flows and closing assets, less the opening
 * assets, are the sum over rows of the deflator times
 *
 *     gain = (deflator′ / deflator)·(assets′ + spent + released − contributed) − assets
 *
 * and each gain averages 0 whatever went before. So the deflator's heavy tail can be left out: each gain is discounted
 * at cash instead, and scaled down where the fund has outgrown the scheme.
 */
export function examineFunds(subject: ExpectedSet): Examiner {
  return together(
    claimsOf(subject, "self-financing").map((claim) =>
      needing(subject, topicOf(claim), [DEFLATOR, claim.column, claim.paidIn, ...claim.paidOut], () =>
        examineFund(subject, claim),
      ),
    ),
  );
}

function topicOf({ column }: SelfFinancing): Topic {
  return { name: "self-financing", series: column };
}

function examineFund(subject: ExpectedSet, claim: SelfFinancing): Examiner {
  const { model, batches, times, interval, rounding } = subject;
  const size = Math.max(Math.abs(claim.value), claim.owed);
  const discounts = times.map((time) => Math.exp(logDiscount(model.curve, time)));
  const values = claim.liabilities.map((layer) => `${layer}_value`).filter(subject.has);
  const controls = controlsOf(subject, claim, values.length > 0).map((control) => ({
    ...control,
    sums: batches.sums(),
  }));
  const gains = batches.sums();
  /** The money at stake times the years for which it was held, on average. */
  let exposure = 0;
  return {
    add({ columns, scenarios, firstScenario, rowsPerScenario: rows }): void {
      const { [DEFLATOR]: deflator, [claim.column]: assets, [claim.paidIn]: paidIn } = columns;
      const stages: Float64Array | undefined = subject.has(claim.stage) ? columns[claim.stage] : undefined;
      const [paidOut, owed] = [claim.paidOut, values].map((names) => names.map((name) => columns[name]));
      const [deflation, held, hedged] = [0, 1, 2].map(() => new Float64Array(assets.length));
      for (let scenario = 0; scenario < scenarios; scenario++) {
        const batch = batches.of(firstScenario + scenario);
        for (let row = 0, at = scenario * rows; row < rows - 1; row++, at++) {
          if (!(deflator[at] >= SMALLEST)) continue;
          const weight = Math.min(discounts[row], size / Math.abs(assets[at]));
          let proceeds = assets[at + 1] - paidIn[at + 1];
          for (const flow of paidOut) proceeds += flow[at + 1];
          deflation[at] = deflator[at + 1] / deflator[at];
          gains[batch] += weight * (deflation[at] * proceeds - assets[at]);
          held[at] = weight * assets[at];
          // A scheme that has ended has no assets, and no hedge.
          if (assets[at] !== 0) for (const value of owed) hedged[at] += weight * value[at];
          exposure += (Math.max(Math.abs(held[at]), hedged[at]) * interval) / batches.scenarios;
        }
      }
      for (const { index, size, early, sums } of controls) {
        const [prices, amounts] = [columns[index], size === "assets" ? held : hedged];
        const only = early ? stages : undefined;
        for (let scenario = 0; scenario < scenarios; scenario++) {
          let profit = 0;
          for (let at = scenario * rows, end = at + rows - 1; at < end; at++) {
            if (amounts[at] === 0 || (only && only[at] !== 0) || !(prices[at] >= SMALLEST)) continue;
            profit += amounts[at] * ((deflation[at] * prices[at + 1]) / prices[at] - 1);
          }
          sums[batches.of(firstScenario + scenario)] += profit;
        }
      }
    },
    findings(): Trial[] {
      // In shares of the scheme, since a control is judged to be rounding against 1.
      const usable = controls
        .map(({ sums }) => combine([1 / size, sums]))
        .filter((sums) => sums.every(Number.isFinite));
      const found = estimateMean(batches, combine([1 / size, gains]), usable);
      const tail = deflatorTail(model, DEFLATOR, interval, batches.draws * (times.length - 1));
      return [
        {
          ...topicOf(claim),
          found: transformed(found, claim.value + size * found.mean, size),
          expected: claim.value,
          allowance: claim.allowance * exposure,
          slack: size * (tail.errors * found.standardError + 10 * rounding * times.length),
          rareEvent: size * rareLoss(subject, {}),
          needed: NEEDED * Math.max(size, exposure),
          doubt: tail.mass > MAX_TAIL ? HEAVY_TAILS : undefined,
        },
      ];
    },
  };
}

/** A fault in one of these indices is left to its own tests. */
function controlsOf(subject: ExpectedSet, { holds, liabilities, stage }: SelfFinancing, valued: boolean): Control[] {
  const gilts = listAssets(subject)
    .filter(({ benchmark, gilt }) => benchmark && gilt)
    .sort((one, other) => (other.gilt?.term ?? 0) - (one.gilt?.term ?? 0))
    .slice(0, MOST_GILTS)
    .map(({ column }) => column);
  const hedges = valued ? [CASH, ...liabilities.map((layer) => `${layer}_index`), ...gilts] : [];
  const all = [
    ...[...new Set([CASH, ...holds])].map((index): Control => ({ index, size: "assets" })),
    ...hedges.map((index): Control => ({ index, size: "liabilities" })),
  ].filter(({ index }) => subject.has(index));
  const staged =
    claimsOf(subject, "within").some(({ column, max }) => column === stage && max !== 0) && subject.has(stage);
  const early = staged ? all.map((control) => ({ ...control, early: true })) : [];
  return [...all, ...early].slice(0, mostControls(subject.batches));
}
