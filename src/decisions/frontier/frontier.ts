import { InputError } from "../../base/errors.js";
import { count } from "../../base/format.js";
import { type Rate, rate } from "../../base/quantities.js";
import { openStored } from "../../engine/stored/open.js";
import type { Matrix } from "../../numerics/cholesky.js";
import { dot } from "../../numerics/sums.js";
import { assetNames, chooseAssets } from "../../sets/choose-columns.js";
import { horizonRow } from "../../sets/horizon.js";
import { momentsOf } from "../../sets/moments.js";
import { checkIntegrity } from "../../sets/read.js";
import { streamReturns } from "../../sets/returns.js";
import { optimiserWarnings, setWarnings } from "../../sets/warnings.js";
import { THIN_TAIL } from "../estimates.js";
import { readConfidence, readRate } from "../options.js";
import { type Bounds, type Group, weightLimits } from "./bounds.js";
import { cvarRisk } from "./cvar.js";
import { findTranches, type Scheme, streamSurplus, surplusWarnings } from "./surplus.js";
import { gatherTails } from "./tails.js";
import { traceFrontier } from "./trace.js";
import { varianceOf, varianceRisk } from "./variance.js";

export interface FrontierOptions {
  /** The years for which an allocation is held, with no rebalancing. */
  readonly horizon: number;
  /** The default is `variance`. */
  readonly risk?: "variance" | "cvar";
  /** For `cvar`. The default is 95%. */
  readonly confidence?: Rate;
  /** The default is 10. */
  readonly points?: number;
  /** The assets on offer, as names or globs. The default is all. */
  readonly columns?: readonly string[];
  readonly bounds?: Bounds;
  readonly groups?: readonly Group[];
  /** A liabilities layer, or a scheme's tranches. Return and risk are then those of the surplus, after paying benefits. */
  readonly liabilities?: string | readonly string[];
  /** Today's assets over those liabilities. The default is 100%. */
  readonly fundingLevel?: Rate;
}

/** Returns are simple, and run over the whole horizon. */
export interface Portfolio {
  readonly weights: Record<string, number>;
  /** With `liabilities`, the expected surplus at the horizon, as a share of their value today. */
  readonly expectedReturn: number;
  /** The variance of the return, or its CVaR as a loss. */
  readonly risk: number;
  readonly standardDeviation: number;
}

export interface Frontier {
  readonly horizon: number;
  readonly scenarios: number;
  readonly riskMeasure: "variance" | "cvar";
  readonly confidence?: number;
  /** With commas between tranches. */
  readonly liabilities?: string;
  readonly fundingLevel?: number;
  /** Least risk first, at equal steps of expected return. */
  readonly portfolios: Portfolio[];
  readonly warnings: string[];
}

const MAX_POINTS = 1000;
/** Beside returns larger than this, the solver loses the safer assets' risk in rounding. */
const MAX_RETURN = 1e9;

/** The efficient allocations in a stored set. A set that fails its checksums is refused. */
export async function findFrontier(folder: string, options: FrontierOptions): Promise<Frontier> {
  const { riskMeasure, confidence, points, fundingLevel } = readOptions(options);
  const layers = options.liabilities === undefined ? undefined : [options.liabilities].flat();
  const set = await openStored(folder);
  const { scenarios } = set.manifest.shape;
  const row = horizonRow(set, options.horizon);
  const assets = chooseAssets(set, options.columns);
  const limits = weightLimits(assets, options.bounds ?? {}, options.groups ?? []);
  const scheme: Scheme | undefined = layers && { tranches: findTranches(set, layers), fundingLevel, assets, row };
  await checkIntegrity(set);

  const stream = scheme ? streamSurplus(set, scheme) : streamReturns(set, assets, row);
  const tails = confidence === undefined ? undefined : await gatherTails(stream, scenarios, assets.length, confidence);
  const { means, covariances } = await momentsOf(tails ? [tails.returns] : stream);
  const names = assetNames(assets);
  checkScale(names, means, covariances);
  const risk = tails ? cvarRisk(tails) : varianceRisk(covariances);
  const allocations = await traceFrontier({ means, ...limits }, risk, points);
  const portfolios = allocations.map((weights) => ({
    weights: Object.fromEntries(names.map((name, at) => [name, weights[at]])),
    expectedReturn: dot(weights, means),
    risk: risk.of(weights),
    standardDeviation: Math.sqrt(varianceOf(covariances, weights)),
  }));

  const warnings = [...setWarnings(set), ...optimiserWarnings(set, assets)];
  if (scheme) warnings.push(...(await surplusWarnings(set, scheme, allocations)));
  if (!tails && options.confidence !== undefined) warnings.push("--confidence has no effect without --risk cvar.");
  if (tails && tails.size < THIN_TAIL) warnings.push(thinTailWarning(scenarios, tails.size));
  if (points > 1 && portfolios[0].expectedReturn === portfolios[points - 1].expectedReturn) {
    warnings.push("The allocation with the least risk also has the highest return, so every point is the same.");
  }
  const surplus = { liabilities: layers?.join(), fundingLevel: scheme?.fundingLevel };
  return { horizon: set.times[row], scenarios, riskMeasure, confidence, ...surplus, portfolios, warnings };
}

function readOptions({
  risk = "variance",
  confidence = 0.95,
  points = 10,
  liabilities,
  fundingLevel,
}: FrontierOptions): Pick<Frontier, "riskMeasure" | "confidence"> & { points: number; fundingLevel: number } {
  if (risk !== "variance" && risk !== "cvar") throw new InputError(`--risk is variance or cvar, not ${risk}.`);
  if (!Number.isInteger(points) || points < 1 || points > MAX_POINTS) {
    throw new InputError(`--points is a whole number from 1 to ${count(MAX_POINTS)}, not ${points}.`);
  }
  const level = readConfidence(confidence);
  if (fundingLevel !== undefined && liabilities === undefined) {
    throw new InputError("--funding-level is assets over liabilities. Name their layer with --liabilities.");
  }
  return {
    riskMeasure: risk,
    confidence: risk === "cvar" ? level : undefined,
    points,
    fundingLevel: readRate("--funding-level", rate({ above: 0, max: 100, slip: 5 }), fundingLevel ?? 1),
  };
}

function checkScale(names: readonly string[], means: readonly number[], covariances: Matrix): void {
  const vast = names.filter((_, at) => !(means[at] ** 2 + covariances[at][at] <= MAX_RETURN ** 2));
  if (vast.length === 0) return;
  throw new InputError(
    `By this horizon ${vast.join(", ")} can grow over ${count(MAX_RETURN)} times, which is too much to optimise ` +
      "accurately. Give a shorter --horizon, or offer other assets with --columns.",
  );
}

function thinTailWarning(scenarios: number, tail: number): string {
  return (
    `The CVaR rests on the worst ${Math.ceil(tail)} of ${count(scenarios)} scenarios, so these allocations are fitted ` +
    "to luck. Run more scenarios, or lower --confidence."
  );
}
