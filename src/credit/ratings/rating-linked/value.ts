import { InputError, under } from "../../../base/errors.js";
import { finite, requireFinite, requirePositive, requireWhole } from "../../checks.js";
import type { PremiumOn } from "../jarrow-lando-turnbull.js";
import { byGrade, type MatrixInputs, matrixOf } from "../transition.js";
import { startingValues } from "./calibrate.js";
import { type ChainValues, chainValues } from "./chain.js";
import type { RatedFirm } from "./firm.js";
import { simulateBonds } from "./simulate.js";

/** With a `matrix` and a `recovery`, the bond is also valued by Jarrow, Lando & Turnbull. */
export interface RatingLinkedInputs extends Partial<MatrixInputs> {
  /** The par spread of each grade, best first. A grade's yearly coupon is its par yield. */
  readonly spreads: Readonly<Record<string, number>>;
  /** The firm's volatility while it holds each grade. */
  readonly volatilities: Readonly<Record<string, number>>;
  readonly rate: number;
  /** Whole years. */
  readonly term: number;
  /** 100 by default. */
  readonly face?: number;
  readonly seed: string;
  /** 20,000 by default. */
  readonly scenarios?: number;
  /** How often the grade is looked at afresh. 12 by default. */
  readonly stepsPerYear?: number;
  readonly recovery?: number;
  readonly premiumOn?: PremiumOn;
}

/** The bonds of a firm that starts in one grade. Each `Error` is a standard error. */
export interface RatingLinkedBond {
  readonly coupon: number;
  /** The firm's starting value, at which the straight bond is worth `face`. */
  readonly assetValue: number;
  /** The straight bond as simulated: a check on that calibration. */
  readonly straight: number;
  readonly straightError: number;
  /** The firm bears the coupon that it pays. */
  readonly modelA: number;
  readonly modelAError: number;
  /** The firm bears only its first coupon, whatever it pays. */
  readonly modelB: number;
  readonly modelBError: number;
  /** Of `modelA` less `modelB`, which share their paths. */
  readonly differenceError: number;
  readonly jlt?: number;
  /** `face`, unless a warning says that the spreads could not be fitted. */
  readonly jltStraight?: number;
}

export interface RatingLinkedResult {
  readonly bonds: Readonly<Record<string, RatingLinkedBond>>;
  readonly warnings: readonly string[];
}

/**
 * A bond whose coupon follows its rating (Yahagi & Miyazaki, 3-4). The straight bond is known to be worth par, so only
 * the linked bond's gain over it is simulated, which takes most of the noise away.
 */
export function ratingLinked(inputs: RatingLinkedInputs): RatingLinkedResult {
  const { face = 100, scenarios = 20_000, seed } = inputs;
  requirePositive({ face });
  requireWhole({ scenarios }, 100, 1e7);
  const firm = firmOf(inputs);
  const chain = chainOf(inputs, firm);
  const starts = startingValues(firm);
  const simulated = simulateBonds(firm, starts, scenarios, seed);
  const bonds = byGrade(Object.keys(inputs.spreads), (grade) => {
    const { straight, gainA, gainB, aLessB } = simulated[grade];
    return {
      coupon: face * firm.coupons[grade],
      assetValue: face * starts[grade],
      straight: face * straight.mean,
      straightError: face * straight.standardError,
      modelA: face * (1 + gainA.mean),
      modelAError: face * gainA.standardError,
      modelB: face * (1 + gainB.mean),
      modelBError: face * gainB.standardError,
      differenceError: face * aLessB.standardError,
      ...(chain && { jlt: face * chain.values[grade].linked, jltStraight: face * chain.values[grade].straight }),
    };
  });
  return finite({ bonds, warnings: chain?.warnings ?? [] });
}

function firmOf({ spreads, volatilities, rate, term, stepsPerYear = 12 }: RatingLinkedInputs): RatedFirm {
  requireFinite({ rate });
  requireWhole({ term }, 1, 50);
  requireWhole({ stepsPerYear }, 1, 365);
  const grades = Object.keys(spreads);
  if (grades.length < 2 || grades.length > 25) throw new InputError("give from 2 to 25 grades", ["spreads"]);
  const stray = Object.keys(volatilities).find((grade) => !grades.includes(grade));
  if (stray !== undefined) throw new InputError(`${stray} has no spread. Add one, or mend the name`, ["volatilities"]);
  for (const [index, grade] of grades.entries()) {
    under(["volatilities"], () => requirePositive({ [grade]: volatilities[grade] }));
    if (!(spreads[grade] > (spreads[grades[index - 1]] ?? Math.max(0, -rate)))) {
      throw new InputError("give the best grade first, with spreads that rise and yields above 0", ["spreads", grade]);
    }
  }
  const coupons = grades.map((grade) => Math.expm1(rate + spreads[grade]));
  return { volatilities: grades.map((grade) => volatilities[grade]), coupons, rate, term, stepsPerYear };
}

function chainOf(inputs: RatingLinkedInputs, firm: RatedFirm): ChainValues | undefined {
  const { matrix, grades, spreads, recovery, premiumOn } = inputs;
  if (matrix && recovery !== undefined)
    return chainValues(firm, matrixOf({ matrix, grades }), spreads, recovery, premiumOn);
  if ([matrix, grades, recovery, premiumOn].every((value) => value === undefined)) return undefined;
  throw new InputError("the value by Jarrow, Lando & Turnbull needs both matrix and recovery. Add the other");
}
