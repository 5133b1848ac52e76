import { InputError } from "../../base/errors.js";
import { integrate } from "../../numerics/quadrature.js";
import { finite, requireAboveBarrier, requireFinite, requirePositive, requireWithin } from "../checks.js";
import type { IndebtedFirm } from "../merton/merton.js";
import { type Band, fallsFirst, logWalk, paidAtDefault, survivesBelow, type Walk } from "./brownian.js";
import { regearedLaw, type StoppedLaw } from "./regeared-walk.js";

export interface BarrierDebtInputs extends IndebtedFirm {
  /** What liquidators, tax and senior lenders take first. 0 by default. */
  readonly priorClaims?: number;
  /** The value of the assets at which the firm defaults early. */
  readonly barrier?: number;
  /** The share of `debt` paid then. By default what the barrier covers after prior claims; 0 is a pure knock-out. */
  readonly barrierRecovery?: number;
  /** Above this value the firm borrows more: all claims and the barrier grow with the highest value so far. */
  readonly regearAt?: number;
  /** At this value the debt is refinanced, and repaid at its riskless value. */
  readonly refinanceAt?: number;
}

export interface BarrierDebtResult {
  readonly debtValue: number;
  readonly spread: number;
  /** Of default at the barrier, or of a shortfall at `term`. */
  readonly riskNeutralDefaultProbability: number;
  /** Of default at the barrier alone. */
  readonly riskNeutralEarlyDefaultProbability: number;
}

const DEVIATIONS = 12;
const MAX_PANELS = 2000;
/** Debt worth less than this share of the riskless bond is lost in the rounding of its expected loss. */
const WORTHLESS = 1e-8;

/** Debt as a call spread on the firm, with early default, re-gearing or both (Exley & Smith 2002, 4.14-4.17). */
export function barrierDebt(inputs: BarrierDebtInputs): BarrierDebtResult {
  const { assetValue, assetVolatility, debt, term, rate, payout = 0, priorClaims = 0, barrier = 0 } = inputs;
  requirePositive({ assetValue, assetVolatility, debt, term });
  requireFinite({ rate });
  requireWithin({ payout, priorClaims, barrier }, 0);
  const { barrierRecovery = Math.min(1, Math.max(0, barrier - priorClaims) / debt) } = inputs;
  requireWithin({ barrierRecovery }, 0, 1);
  const walk = logWalk(rate - payout, assetVolatility);
  const band = bandOf(inputs);
  const lawAt = (time: number): StoppedLaw =>
    inputs.regearAt === undefined
      ? { stopped: fallsFirst(walk, band, time), below: (level) => survivesBelow(walk, band, time, level) }
      : regearedLaw(walk, band, time);

  const law = lawAt(term);
  const [bottom, top] = [priorClaims, priorClaims + debt].map((strike) => Math.log(strike / assetValue));
  const recovered =
    barrier === 0 || barrierRecovery === 0
      ? 0
      : barrierRecovery * paidAtDefault((time) => lawAt(time).stopped, rate, term);
  const shortfall = (assetValue / debt) * expectedShortfall(law, walk, band, term, bottom, top);
  const loss = law.stopped + shortfall - recovered * Math.exp(rate * term);
  if (1 - loss < WORTHLESS) throw new InputError("this debt is all but worthless, and has no spread. Check the inputs");
  return finite({
    debtValue: debt * Math.exp(-rate * term) * (1 - loss),
    spread: -Math.log1p(-loss) / term,
    riskNeutralDefaultProbability: Math.min(1, law.stopped + Math.max(0, law.below(top))),
    riskNeutralEarlyDefaultProbability: law.stopped,
  });
}

function bandOf({ assetValue, barrier = 0, barrierRecovery, regearAt, refinanceAt }: BarrierDebtInputs): Band {
  requireAboveBarrier(assetValue, barrier);
  if (barrier === 0 && barrierRecovery !== undefined) throw new InputError("barrierRecovery needs a barrier. Add one");
  if (regearAt !== undefined && refinanceAt !== undefined)
    throw new InputError("give regearAt or refinanceAt, not both");
  if (regearAt !== undefined) requireWithin({ regearAt }, assetValue);
  if (refinanceAt !== undefined) requireWithin({ refinanceAt }, assetValue);
  return { lower: Math.log(barrier / assetValue), upper: Math.log((regearAt ?? refinanceAt ?? Infinity) / assetValue) };
}

/**
 * What survivors fail to pay, for assets of 1. A put spread is the integral of the chance of ending below each strike
 * within it, which serves for every kind of barrier, and has none of the closed forms' poles at `rate` = `payout`.
 */
function expectedShortfall(law: StoppedLaw, walk: Walk, band: Band, term: number, bottom: number, top: number): number {
  const [mean, deviation] = [walk.drift * term, walk.volatility * Math.sqrt(term)];
  const from = Math.max(bottom, band.lower, Math.min(0, mean) - DEVIATIONS * deviation, top + Math.log(1e-20));
  if (from >= top) return 0;
  const to = Math.max(from, Math.min(top, band.upper, Math.max(0, mean) + DEVIATIONS * deviation));
  // Against a barrier, a strong drift piles the law into a layer thinner than its deviation.
  const finest = Math.min(1, deviation, (4 * deviation ** 2) / Math.abs(mean));
  const panels = Math.min(MAX_PANELS, 1 + Math.ceil((to - from) / finest));
  const inside = integrate((level) => Math.exp(level) * law.below(level), from, to, panels);
  return Math.max(0, inside + (Math.exp(top) - Math.exp(to)) * law.below(top));
}
