import { InputError } from "../../base/errors.js";
import { basisPoints, percent } from "../../base/quantities.js";
import { exactlyOne, finite, requireFinite, requirePositive, requireWithin } from "../checks.js";
import { annualisedDefault } from "./transition-steps.js";

/** Give one of `hazardRate`, `riskNeutralDefaultProbability` and `spread`. */
export interface JarrowTurnbullInputs {
  readonly term: number;
  readonly rate: number;
  /** The share of `face` still paid at `term` after default. */
  readonly recovery: number;
  /** 100 by default. */
  readonly face?: number;
  readonly hazardRate?: number;
  readonly riskNeutralDefaultProbability?: number;
  readonly spread?: number;
}

export interface JarrowTurnbullResult {
  readonly price: number;
  readonly spread: number;
  readonly hazardRate: number;
  readonly riskNeutralDefaultProbability: number;
}

/** A risky zero whose default is independent of rates (Jarrow & Turnbull 1995; Yahagi & Miyazaki, 3). */
export function jarrowTurnbull(inputs: JarrowTurnbullInputs): JarrowTurnbullResult {
  const { term, rate, recovery, face = 100, hazardRate, riskNeutralDefaultProbability } = inputs;
  requirePositive({ term, face });
  requireFinite({ rate });
  requireWithin({ recovery }, 0, 1);
  const [key, value] = exactlyOne({ hazardRate, riskNeutralDefaultProbability, spread: inputs.spread });
  requireWithin({ [key]: value }, 0, key === "riskNeutralDefaultProbability" ? 1 : Infinity);
  const chance =
    key === "spread"
      ? defaultAtSpread(value, recovery, term)
      : key === "hazardRate"
        ? -Math.expm1(-value * term)
        : value;
  const spread = inputs.spread ?? spreadAtDefault(chance, recovery, term);
  return finite({
    price: face * Math.exp(-(rate + spread) * term),
    spread,
    hazardRate: hazardRate ?? annualisedDefault(chance, term),
    riskNeutralDefaultProbability: chance,
  });
}

export function spreadAtDefault(chance: number, recovery: number, term: number): number {
  return annualisedDefault((1 - recovery) * chance, term);
}

/** The risk-neutral chance of default that a zero's spread pays for. */
export function defaultAtSpread(spread: number, recovery: number, term: number): number {
  const chance = -Math.expm1(-spread * term) / (1 - recovery);
  if (chance < 1) return chance;
  throw new InputError(
    `with ${percent(recovery)} recovered, even certain default costs less than ${basisPoints(spread)} for ${term} ` +
      "years. Lower recovery or the spread",
  );
}
