import { gradeLabel } from "../../../base/names.js";
import type { EconomyModel } from "../../../economy/model.js";
import { sum } from "../../../numerics/sums.js";
import { slopeOf } from "../../bonds/findings.js";
import { bestFirst } from "../../bonds/rating-scale.js";
import { outcomeAtMaturity } from "../../firm/at-maturity.js";
import type { Issuer } from "../../firm/calibrate-pools.js";
import { logPriceOf, poolPrice } from "../../firm/pool-prices.js";
import type { BondFindings } from "../../manifest-entry.js";
import { meanTime, totalOf } from "../../scheme/liabilities/cashflows.js";
import { coverOf } from "./issuer.js";

/** A flow whose amount is its value today. */
export interface ValuedFlow {
  readonly time: number;
  readonly amount: number;
  readonly spread: number;
  readonly grade?: string;
}

/** Like flows as one bond. Its rates are a year, over its life, in the real world. */
interface Bucket extends ValuedFlow {
  readonly expectedLoss: number;
  readonly tradingCost: number;
  readonly defaultRate: number;
  readonly hedgeRatio: number;
}

/** How the spread splits over the bonds' lives: for the whole ladder, and then for each grade that is a part of it. */
export function ladderFindings(
  model: EconomyModel,
  name: string,
  issuer: Issuer,
  flows: readonly ValuedFlow[],
): BondFindings[] {
  const alike = new Map<string, ValuedFlow[]>();
  for (const flow of flows) {
    // Terms within a factor of 2, and spreads within one of 1.4.
    const key = `${Math.floor(Math.log2(Math.max(1, flow.time)))} ${Math.floor(2 * Math.log2(flow.spread))} ${flow.grade}`;
    if (!alike.get(key)?.push(flow)) alike.set(key, [flow]);
  }
  const buckets = [...alike.values()].map((like) => bucketOf(model, issuer, like));
  const grades = bestFirst([...new Set(buckets.flatMap(({ grade }) => grade ?? []))]);
  if (buckets.every(({ grade }) => grade === grades[0])) return [summary(name, issuer, buckets, grades[0])];
  const ofGrade = (grade: string): Bucket[] => buckets.filter((bucket) => bucket.grade === grade);
  return [
    summary(name, issuer, buckets),
    ...grades.map((grade) => summary(`${name}_${gradeLabel(grade)}`, issuer, ofGrade(grade), grade)),
  ];
}

function bucketOf(model: EconomyModel, issuer: Issuer, flows: readonly ValuedFlow[]): Bucket {
  const { firm, recovery, tradingCost } = issuer;
  const [term, spread] = [meanTime(flows), yearly(flows, (flow) => flow.spread)];
  const flow = { time: term, amount: totalOf(flows), spread, grade: flows[0].grade };
  if (spread === 0) return { ...flow, expectedLoss: 0, tradingCost: 0, defaultRate: 0, hedgeRatio: 0 };
  const cover = coverOf(issuer, spread, term);
  const outcome = outcomeAtMaturity(model, { firm, term, cover, recovery }, "real-world");
  const logPrice = logPriceOf(poolPrice(firm, term, 0, recovery));
  return {
    ...flow,
    tradingCost,
    expectedLoss: tradingCost - outcome.logMeanPayoff / term,
    defaultRate: -Math.log1p(-outcome.defaultProbability) / term,
    hedgeRatio: slopeOf(logPrice, cover),
  };
}

function summary(asset: string, { firm }: Issuer, buckets: readonly Bucket[], grade?: string): BondFindings {
  const term = meanTime(buckets);
  const [spread, expectedLoss, tradingCost, defaultRate] = (
    ["spread", "expectedLoss", "tradingCost", "defaultRate"] as const
  ).map((key) => yearly(buckets, (bucket) => bucket[key]));
  const hedgeRatio = sum(buckets.map((bucket) => bucket.amount * bucket.hedgeRatio)) / totalOf(buckets);
  return {
    asset,
    term,
    grade,
    spread,
    expectedLoss,
    tradingCost: tradingCost || undefined,
    riskPremium: spread - expectedLoss,
    hedgeRatio,
    equityWeight: hedgeRatio * firm.equityBeta,
    defaultProbability: -Math.expm1(-defaultRate * term),
    annualisedDefault: Number.isFinite(defaultRate) ? defaultRate : undefined,
  };
}

/** The mean of a yearly rate, with each flow weighted by its value and by the years for which it is held. */
function yearly<T extends ValuedFlow>(flows: readonly T[], rateOf: (flow: T) => number): number {
  const weighted = (of: (flow: T) => number): number => sum(flows.map((flow) => flow.amount * flow.time * of(flow)));
  return weighted(rateOf) / weighted(() => 1);
}
