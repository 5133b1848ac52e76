import { annualisedDefault } from "../../credit/ratings/transition-steps.js";
import type { BondFindings } from "../manifest-entry.js";

/** A real-world chance of default within a term, as the manifest records it. */
export function defaultFindings(
  defaultProbability: number,
  term: number,
): Pick<BondFindings, "defaultProbability" | "annualisedDefault"> {
  const rate = defaultProbability < 1 ? annualisedDefault(defaultProbability, term) : undefined;
  return { defaultProbability, annualisedDefault: rate };
}

/** The slope of a log price in its state. In a firm's cover, it is the share of the bond's hedge that is in the firm. */
export function slopeOf(logPrice: (state: number) => number, state: number): number {
  return (logPrice(state + 1e-5) - logPrice(state - 1e-5)) / 2e-5;
}
