import { byDate, type Equity } from "../economy/model.js";
import { premiumAt } from "../economy/premiums.js";
import type { Claim } from "../layers/claims.js";
import { mean, sum } from "../numerics/sums.js";
import { MAX_TAIL } from "../numerics/tail-mass.js";
import { combine } from "../statistics/batches.js";
import { estimateMean, transformed } from "../statistics/estimate.js";
import { runningMoments } from "../statistics/running-moments.js";
import { CASH, listAssets, rareLoss, SMALLEST } from "./assets.js";
import { addScenarios, type Examiner, needing, together } from "./examiner.js";
import { claimsOf, type ExpectedSet } from "./expected-set.js";
import { HEAVY_TAILS, lognormalTail } from "./tails.js";
import type { Trial } from "./trial.js";
import { largestDrift, multiplierOf, VARIES_TOO_MUCH } from "./varying-volatility.js";

const WIDE_SPREAD = 0.1;

/** What an asset is to earn over cash, and over how many of the first rows that can be tested. */
interface Premium {
  readonly column: string;
  /** By step, or one figure for all. */
  readonly premium: readonly number[];
  readonly rows: number;
  readonly allowance?: number;
  readonly riskless?: boolean;
}

/** The premiums of the equities, and the premiums, volatilities and averages that layers were calibrated to. */
export function examineTargets(subject: ExpectedSet): Examiner {
  const { model, every, times } = subject;
  const real = model.measure === "real-world";
  const riskless = new Set(listAssets(subject).flatMap((asset) => (asset.riskless ? [asset.column] : [])));
  const premiums: Premium[] = [
    ...model.equities.map((equity) => equityPremium(subject, equity)).filter(({ column }) => subject.has(column)),
    ...claimsOf(subject, "earns").map((claim) => ({
      ...claim,
      rows: times.length - 1,
      riskless: riskless.has(claim.column),
    })),
  ];
  return together([
    ...premiums.map((each) =>
      needing(subject, { name: "premium", series: each.column }, [each.column, CASH], () =>
        premium(subject, real ? each : { ...each, premium: [0], allowance: 0 }),
      ),
    ),
    ...(real && every === 1 ? claimsOf(subject, "volatility") : []).map((claim) =>
      needing(subject, { name: "volatility", series: claim.column }, [claim.column], () =>
        firstVolatility(subject, claim),
      ),
    ),
    ...claimsOf(subject, "averages").flatMap((claim) => {
      const row = times.findIndex((time) => Math.abs(time - claim.time) < 1e-6);
      const topic = { name: "average", series: claim.column, time: claim.time } as const;
      // A claim about a step that is not written is about nothing in the set.
      return row < 0 ? [] : needing(subject, topic, [claim.column], () => average(subject, claim, row));
    }),
  ]);
}

/** The premium rises with stochastic volatility. The allowance bounds what that adds by compounding within a row. */
function equityPremium(subject: ExpectedSet, equity: Equity): Premium {
  const { model, interval } = subject;
  const { rows, meanSquare } = multiplierOf(subject, equity);
  const { volatility = 0, correlation = 0 } = equity.stochasticVolatility ?? {};
  const varying = equity.volatility * largestDrift(model, equity.driver);
  const leverage = Math.abs(correlation) * volatility * equity.volatility * meanSquare * (interval - model.grid.dt);
  const allowance = varying * (leverage + varying * Math.abs(meanSquare - 1) * interval);
  return {
    column: `${equity.name}_index`,
    premium: byDate(model, (step) => premiumAt(model, equity, step)),
    rows,
    allowance,
  };
}

function premium(subject: ExpectedSet, target: Premium): Examiner {
  const { batches, interval, rounding } = subject;
  const [rows, { every }] = [Math.max(1, target.rows), subject];
  const dated = target.premium.length > 1;
  const byRow = Array.from({ length: rows }, (_, row) =>
    dated ? mean(target.premium.slice(row * every, (row + 1) * every)) : target.premium[0],
  );
  const [expected, years] = [dated ? mean(byRow) : target.premium[0], rows * interval];
  const fair = byRow.map((premium) => Math.exp(premium * interval));
  const [sums, firstStep] = [batches.sums(), runningMoments(1)];
  return {
    add(block): void {
      const [index, cash] = [block.columns[target.column], block.columns[CASH]];
      addScenarios(subject, block, sums, (start) => {
        let sum = 0;
        for (let at = start; at < start + rows; at++) {
          if (Math.abs(index[at]) < SMALLEST) continue;
          sum += (index[at + 1] * cash[at]) / (index[at] * cash[at + 1] * fair[at - start]) - 1;
        }
        if (index[start + 1] > 0) firstStep.add([Math.log(index[start + 1] / cash[start + 1])]);
        return sum / rows;
      });
    },
    findings(): Trial[] {
      const found = estimateMean(batches, sums);
      const logVariance = firstStep.variance(0) || 0;
      const { mass } = lognormalTail(logVariance, batches.draws * rows);
      const heavy = mass > MAX_TAIL ? HEAVY_TAILS : undefined;
      return [
        {
          name: "premium",
          series: target.column,
          found: transformed(found, expected + Math.log1p(found.mean) / interval, 1 / interval),
          expected,
          allowance: target.allowance,
          slack: mass / interval + (10 * rounding) / Math.min(1, years),
          rareEvent: rareLoss(subject, target) / years,
          needed: Math.max(0.01, Math.sqrt(logVariance / interval) / 2),
          doubt: target.rows === 0 ? VARIES_TOO_MUCH : heavy,
        },
      ];
    },
  };
}

/** The volatility of the lognormal that has the mean and variance of the first step's return. */
function firstVolatility(subject: ExpectedSet, claim: Extract<Claim, { kind: "volatility" }>): Examiner {
  const { batches, interval, rounding } = subject;
  const { column: series, value: expected, crash } = claim;
  // The largest surprise in a set is a crash, or some four deviations out.
  const largestSquare = Math.max(16 * expected ** 2 * interval, crash ** 2);
  const [firsts, seconds] = [batches.sums(), batches.sums()];
  return {
    add(block): void {
      const index = block.columns[series];
      addScenarios(subject, block, firsts, (start) => index[start + 1]);
      addScenarios(subject, block, seconds, (start) => index[start + 1] ** 2);
    },
    findings(): Trial[] {
      const [first, second] = [sum(firsts) / batches.scenarios, sum(seconds) / batches.scenarios];
      const estimate = Math.sqrt(Math.max(0, Math.log(second / first ** 2)) / interval);
      const slack = Math.sqrt(rounding / interval);
      const slope = 1 / interval / Math.max(estimate + expected, slack);
      const linear = estimateMean(batches, combine([1 / second, seconds], [-2 / first, firsts]));
      const { mass } = lognormalTail(4 * expected ** 2 * interval, batches.draws);
      return [
        {
          name: "volatility",
          series,
          time: interval,
          found: transformed(linear, estimate, slope),
          expected,
          slack,
          rareEvent: (largestSquare * slope) / batches.draws,
          needed: Math.max(0.01, expected / 2),
          doubt: mass > MAX_TAIL ? HEAVY_TAILS : undefined,
        },
      ];
    },
  };
}

function average(subject: ExpectedSet, claim: Extract<Claim, { kind: "averages" }>, row: number): Examiner {
  const { batches, rounding } = subject;
  const { column, time, value, allowance } = claim;
  const kind = subject.columns.find(({ name }) => name === column)?.kind;
  // It may owe its mean to rare scenarios in which it is as large as this.
  const scale = Math.max(Math.abs(value), claim.most ?? (kind === "spread" ? WIDE_SPREAD : 1));
  const sums = batches.sums();
  return {
    add(block): void {
      const values = block.columns[column];
      const from = kind === "flow" ? 0 : row;
      addScenarios(subject, block, sums, (start) => sum(values.subarray(start + from, start + row + 1)));
    },
    findings: () => [
      {
        name: "average",
        series: column,
        time,
        found: estimateMean(batches, sums),
        expected: value,
        allowance,
        slack: 10 * rounding * scale,
        rareEvent: scale / batches.draws,
        needed: Number.POSITIVE_INFINITY,
      },
    ],
  };
}
