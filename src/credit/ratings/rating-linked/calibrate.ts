import { InputError } from "../../../base/errors.js";
import { fixedPoint } from "../../../numerics/fixed-point.js";
import { normalDensity } from "../../../numerics/normal.js";
import { findRoot } from "../../../numerics/roots.js";
import { logThresholds, type RatedFirm, stepLaws } from "./firm.js";

const WIDEST_STEP = 0.0125;
const DEVIATIONS = 5;
/** Node visits in one pass over one bond, beyond which calibration would take minutes. */
const MAX_WORK = 2e8;

/** Even steps in the log of the firm's value, and the weights of one step's moves over them, by grade. */
interface Lattice {
  readonly logValues: Float64Array;
  readonly step: number;
  readonly moves: readonly Float64Array[];
}

/**
 * Each grade's starting value, such that its straight bond is worth par (Yahagi & Miyazaki, 3.2.2). The bonds are
 * valued by backward induction: fitting to a simulation would add an error that no standard error then shows.
 */
export function startingValues(firm: RatedFirm): readonly number[] {
  const lattice = latticeOf(firm);
  const parValues = (thresholds: readonly number[]): number[] =>
    firm.coupons.map((_, grade) => parValue(firm, lattice, thresholds, grade));
  const refit = (thresholds: readonly number[]): number[] => logThresholds(parValues(thresholds));
  // With every threshold out of reach, each firm has the volatility of the lowest grade.
  const start = refit(firm.coupons.slice(1).map(() => Infinity));
  const thresholds = fixedPoint(refit, start, 0.2, 1e-5);
  const values = thresholds ? parValues(thresholds) : [];
  const ordered = values.every((value, grade) => value > (values[grade + 1] ?? 0));
  if (values.length > 0 && ordered) return values;
  throw new InputError(
    "no starting values, falling from grade to grade, price every straight bond at par. Check spreads and volatilities",
  );
}

function latticeOf(firm: RatedFirm): Lattice {
  const laws = stepLaws(firm);
  const step = Math.min(WIDEST_STEP, ...laws.map(({ deviation }) => deviation / 1.2));
  const spread = Math.max(...firm.volatilities) * Math.sqrt(firm.term);
  const [low, high] = [-1 - 3 * spread, 1 + Math.log1p(Math.max(...firm.coupons) * firm.term) + 4 * spread];
  const reaches = laws.map(({ mean, deviation }) => Math.ceil((Math.abs(mean) + DEVIATIONS * deviation) / step));
  const length = Math.ceil((high - low) / step);
  if (length * Math.max(...reaches) * firm.term * firm.stepsPerYear > MAX_WORK) {
    throw new InputError("this is too fine to calibrate. Lower stepsPerYear or term, or raise the least volatility");
  }
  const moves = laws.map(({ mean, deviation }, grade) => {
    const weights = Float64Array.from({ length: 2 * reaches[grade] + 1 }, (_, k) =>
      normalDensity(((k - reaches[grade]) * step - mean) / deviation),
    );
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    return weights.map((weight) => weight / total);
  });
  return { logValues: Float64Array.from({ length }, (_, i) => low + i * step), step, moves };
}

/** The firm's value at which a grade's straight bond is worth 1. Values on the lattice are discounted to today. */
function parValue(firm: RatedFirm, lattice: Lattice, thresholds: readonly number[], grade: number): number {
  const { coupons, rate, term, stepsPerYear } = firm;
  const { logValues, moves } = lattice;
  const [coupon, atTerm] = [coupons[grade], Math.exp(-rate * term)];
  const shares = gradeShares(lattice, thresholds);
  let values = logValues.map((x) => atTerm * Math.min(Math.exp(x), 1 + coupon));
  for (let step = term * stepsPerYear - 1; step > 0; step--) {
    const later = values;
    values = new Float64Array(later.length);
    for (const { node, grade: held, share } of shares) values[node] += share * expected(later, node, moves[held]);
    if (step % stepsPerYear !== 0) continue;
    const [after, paid] = [values, coupon * Math.exp((-rate * step) / stepsPerYear)];
    values = logValues.map((x) =>
      Math.exp(x) <= coupon ? atTerm * Math.exp(x) : paid + valueAt(lattice, after, Math.log(Math.exp(x) - coupon)),
    );
  }
  // Today the firm is in its own grade, wherever the trial thresholds lie.
  const today = values.map((_, node) => expected(values, node, moves[grade]));
  const root = findRoot((x) => valueAt(lattice, today, x) - 1, logValues[0], logValues[logValues.length - 1]);
  return Math.exp(root ?? Number.NaN);
}

/** The share of each node's cell that lies in each grade, so that values move smoothly with the thresholds. */
function gradeShares(
  { logValues, step }: Lattice,
  thresholds: readonly number[],
): { node: number; grade: number; share: number }[] {
  const bounds = [Infinity, ...thresholds.toSorted((one, other) => other - one), -Infinity];
  return [...logValues].flatMap((x, node) => {
    const under = bounds.map((bound) => Math.min(1, Math.max(0, (bound - x) / step + 0.5)));
    const shares = under.slice(1).map((lower, grade) => ({ node, grade, share: under[grade] - lower }));
    return shares.filter(({ share }) => share > 0);
  });
}

function expected(values: Float64Array, node: number, weights: Float64Array): number {
  const [first, last] = [node - (weights.length >> 1), values.length - 1];
  let sum = 0;
  for (let k = 0; k < weights.length; k++) sum += weights[k] * values[Math.min(last, Math.max(0, first + k))];
  return sum;
}

function valueAt({ logValues, step }: Lattice, values: Float64Array, x: number): number {
  const place = (x - logValues[0]) / step;
  // So far under water, the bond is a claim on the whole firm.
  if (place < 0) return values[0] * Math.exp(x - logValues[0]);
  const node = Math.min(values.length - 2, Math.floor(place));
  return values[node] + (place - node) * (values[node + 1] - values[node]);
}
