import { InputError } from "../../../base/errors.js";
import { defaultPut } from "../../../credit/merton/debt-ratio.js";
import { jumpOutcomes, logJumpDebtRatio } from "../../../credit/merton/jump-mixture.js";
import {
  hasVaryingVolatility,
  pricedCrashes,
  stepVariance,
  varianceToMaturity,
} from "../../../economy/equity-against-gilt.js";
import type { EconomyModel } from "../../../economy/model.js";
import { interpolate, tabulate } from "../../../numerics/look-up-table.js";
import { coverFor } from "../../bonds/cover.js";
import { type Bond, logCost, type StepLaw, varianceAt } from "./bond.js";

/** Counts of crashes less likely than this are left out of a price. */
const NEGLIGIBLE = 1e-12;
/** Cubics this close are good to about 1e-7 of price. */
const CELLS_PER_DEVIATION = 16;
/** Enough for a step's gain, which is wanted only to a part in 10,000. */
const CELLS_FOR_GAIN = 4;
/** A table reaches this many deviations of the bond's whole life each way. Beyond it, prices are worked out in full. */
const DEVIATIONS = 6;
const MAX_CELLS = 4096;

/**
 * A bond priced by the Poisson mixture of Margrabe's formulas (Merton 1976). Given the number of crashes, equity against
 * the gilt is lognormal, so the price is right in every state, and no volatility is left to fit.
 */
export function fitMixture(bond: Bond, model: EconomyModel): Bond {
  const { life, term, spread, equity, cap } = bond;
  const { dt } = model.grid;
  const left = Array.from({ length: life }, (_, age) => (life - age) * dt);
  const crashes = left.map((years) => jumpOutcomes(pricedCrashes(model, equity), cap ? dt : years, NEGLIGIBLE));
  const variances = cap
    ? left.map((years) => stepVariance(model, equity, years))
    : varianceToMaturity(model, equity, life).slice(0, life);
  const start = cap
    ? logCost(bond)
    : coverFor((cover) => logJumpDebtRatio(cover, variances[0], crashes[0]), spread, term, []);
  return { ...bond, crashes, starts: [start], variances };
}

/** Refuses the bond that the mixture cannot price exactly. */
export function checkMixture(bond: Bond): void {
  if (!hasVaryingVolatility(bond.equity)) return;
  throw new InputError(
    `the mixture needs a constant volatility, and ${bond.equity.name} has stochasticVolatility. Remove this, so that ` +
      "volatilities are fitted date by date, or use shadow-merton",
    ["formula"],
  );
}

/** The log price of a `to-maturity` bond over the gilt's. Each age is tabulated when it is first asked for. */
export function mixturePrices(
  bond: Bond,
  crashes: NonNullable<Bond["crashes"]>,
): (cover: number, age: number) => number {
  const prices = new Array<((cover: number) => number) | undefined>(bond.life);
  return (cover, age) => {
    prices[age] ??= tabulated(
      bond,
      age,
      (at) => logJumpDebtRatio(at, varianceAt(bond, age), crashes[age]),
      CELLS_PER_DEVIATION,
    );
    return prices[age](cover);
  };
}

/**
 * A step's expected gain by cover, given the Brownian variance of that step and of all that are left. It is a mixture of
 * mixtures, and too slow to work out on every path of a survey.
 */
export function mixtureGain(
  bond: Bond,
  crashes: NonNullable<Bond["crashes"]>,
  step: number,
  law: StepLaw,
  left: number,
): (cover: number) => number {
  const age = step % bond.life;
  const gain = (cover: number): number => {
    const now = expectedPut(cover, { outcomes: crashes[age], growth: 0 }, varianceAt(bond, step));
    if (age + 1 === bond.life) return now - expectedPut(cover, law, left);
    let later = 0;
    for (const each of crashes[age + 1])
      later += each.probability * expectedPut(cover + each.shift, law, left + each.variance);
    return now - later;
  };
  return tabulated(bond, step, gain, CELLS_FOR_GAIN);
}

function expectedPut(cover: number, { outcomes, growth }: StepLaw, variance: number): number {
  let put = 0;
  for (const each of outcomes)
    put += each.probability * defaultPut(cover + growth + each.shift, variance + each.variance);
  return put;
}

function tabulated(
  bond: Bond,
  step: number,
  exact: (cover: number) => number,
  perDeviation: number,
): (cover: number) => number {
  const spacing = Math.sqrt(varianceAt(bond, step)) / perDeviation;
  const width = 2 * DEVIATIONS * Math.sqrt(varianceAt(bond, 0));
  const cells = spacing < 1e-7 ? 0 : Math.min(MAX_CELLS, Math.ceil(width / spacing));
  const table = tabulate(exact, bond.starts[0] - (cells * spacing) / 2, spacing, cells);
  return (cover) => interpolate(table, exact, cover);
}
