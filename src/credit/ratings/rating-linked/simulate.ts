import { createWorkspace } from "../../../numerics/workspace.js";
import { logThresholds, type RatedFirm, stepLaws } from "./firm.js";

export interface Estimate {
  readonly mean: number;
  readonly standardError: number;
}

/** A grade's straight bond, and what each model's linked bond is worth above it on the same paths. */
export type Simulated = Readonly<Record<"straight" | "gainA" | "gainB" | "aLessB", Estimate>>;

const LANES = 256;

/** Values each grade's bonds over the same seeded paths (Yahagi & Miyazaki, 3.1 and 4). */
export function simulateBonds(
  firm: RatedFirm,
  starts: readonly number[],
  scenarios: number,
  seed: string,
): Simulated[] {
  const workspace = createWorkspace({ lanes: LANES, seed, antithetic: false });
  const stream = workspace.stream("rating-linked");
  const draws = Array.from({ length: firm.term * firm.stepsPerYear }, () => workspace.vector());
  const path = new Float64Array(draws.length);
  const payoff = payoffOn(firm, logThresholds(starts), path);
  const tallies = starts.map(() => ({ straight: tally(), gainA: tally(), gainB: tally(), aLessB: tally() }));
  const fixed = firm.coupons.map((coupon) => firm.coupons.map(() => coupon));

  for (let first = 0; first < scenarios; first += LANES) {
    workspace.startAt(first + 1);
    for (const draw of draws) stream.normals(draw);
    for (let lane = 0; lane < Math.min(LANES, scenarios - first); lane++) {
      for (let step = 0; step < path.length; step++) path[step] = draws[step][lane];
      for (const [grade, start] of starts.entries()) {
        const straight = payoff(start, fixed[grade], fixed[grade]);
        const modelA = payoff(start, firm.coupons, firm.coupons);
        const modelB = payoff(start, firm.coupons, fixed[grade]);
        tallies[grade].straight.add(straight);
        tallies[grade].gainA.add(modelA - straight);
        tallies[grade].gainB.add(modelB - straight);
        tallies[grade].aLessB.add(modelA - modelB);
      }
    }
  }
  return tallies.map(({ straight, gainA, gainB, aLessB }) => ({
    straight: straight.estimate(),
    gainA: gainA.estimate(),
    gainB: gainB.estimate(),
    aLessB: aLessB.estimate(),
  }));
}

/** By grade: the coupon that the holder gets, and what it takes out of the firm. Model B lets the two differ. */
type Payoff = (start: number, paid: readonly number[], drained: readonly number[]) => number;

/** The present value of a bond's payments along whatever draws `path` holds. */
function payoffOn(firm: RatedFirm, thresholds: readonly number[], path: Float64Array): Payoff {
  const { rate, term, stepsPerYear } = firm;
  const laws = stepLaws(firm);
  const discounts = Array.from({ length: term + 1 }, (_, year) => Math.exp(-rate * year));
  const gradeAt = (logValue: number): number => {
    let grade = 0;
    while (grade < thresholds.length && logValue <= thresholds[grade]) grade++;
    return grade;
  };
  return (start, paid, drained) => {
    let [logValue, coupons] = [Math.log(start), 0];
    for (let year = 1, step = 0; ; year++) {
      for (; step < year * stepsPerYear; step++) {
        const law = laws[gradeAt(logValue)];
        logValue += law.mean + law.deviation * path[step];
      }
      const [value, grade] = [Math.exp(logValue), gradeAt(logValue)];
      if (year === term) return coupons + discounts[term] * Math.min(value, 1 + paid[grade]);
      // In default, what is left of the firm is paid at maturity.
      if (value <= Math.max(paid[grade], drained[grade])) return coupons + discounts[term] * value;
      coupons += discounts[year] * paid[grade];
      logValue = Math.log(value - drained[grade]);
    }
  };
}

/** A running mean and its standard error (Welford 1962). */
function tally(): { add(value: number): void; estimate(): Estimate } {
  const sums = { count: 0, mean: 0, squares: 0 };
  return {
    add(value) {
      const gap = value - sums.mean;
      sums.mean += gap / ++sums.count;
      sums.squares += gap * (value - sums.mean);
    },
    estimate: () => ({ mean: sums.mean, standardError: Math.sqrt(sums.squares / (sums.count - 1) / sums.count) }),
  };
}
