import { normalCdf } from "../../numerics/normal.js";
import { finite, requireFinite, requirePositive, requireWithin } from "../checks.js";
import { defaultPut } from "./debt-ratio.js";

export interface MargrabeInputs {
  /** The asset received. */
  readonly value1: number;
  /** The asset given up. */
  readonly value2: number;
  readonly volatility1: number;
  readonly volatility2: number;
  readonly correlation: number;
  /** Income yields, 0 by default. */
  readonly yield1?: number;
  readonly yield2?: number;
  readonly term: number;
}

export interface MargrabeResult {
  readonly price: number;
  readonly delta1: number;
  readonly delta2: number;
}

/** The option to receive asset 1 for asset 2 at `term` (Margrabe 1978): Merton's put, with asset 1 as the debt. */
export function margrabe(inputs: MargrabeInputs): MargrabeResult {
  const { value1, value2, volatility1, volatility2, correlation, yield1 = 0, yield2 = 0, term } = inputs;
  requirePositive({ value1, value2 });
  requireWithin({ volatility1, volatility2, term }, 0);
  requireWithin({ correlation }, -1, 1);
  requireFinite({ yield1, yield2 });
  // In this form rounding cannot take the variance below 0.
  const variance = ((volatility1 - volatility2) ** 2 + 2 * (1 - correlation) * volatility1 * volatility2) * term;
  const deviation = Math.sqrt(variance);
  const logRatio = Math.log(value1 / value2) + (yield2 - yield1) * term;
  const centre = logRatio === 0 ? 0 : logRatio / deviation;
  return finite({
    price: value1 * Math.exp(-yield1 * term) * defaultPut(-logRatio, variance),
    delta1: Math.exp(-yield1 * term) * normalCdf(centre + deviation / 2),
    delta2: -Math.exp(-yield2 * term) * normalCdf(centre - deviation / 2),
  });
}
