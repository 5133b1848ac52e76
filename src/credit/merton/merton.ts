import { InputError } from "../../base/errors.js";
import { normalCdf } from "../../numerics/normal.js";
import { findRoot } from "../../numerics/roots.js";
import { scaledNormalCdf } from "../../numerics/scaled-normal.js";
import { finite, requireFinite, requirePositive, requireWithin } from "../checks.js";
import { debtRatio, debtSlope, defaultPut } from "./debt-ratio.js";
import { logJumpDebtRatio, NO_JUMPS } from "./jump-mixture.js";

/** A firm with one zero-coupon debt. */
export interface IndebtedFirm {
  readonly assetValue: number;
  readonly assetVolatility: number;
  /** The face value, due at `term`. */
  readonly debt: number;
  readonly term: number;
  readonly rate: number;
  /** The share of the assets paid to shareholders each year. 0 by default. */
  readonly payout?: number;
}

/** Give `assetValue` and `assetVolatility`, or else `equityValue` and `equityVolatility`. */
export interface MertonInputs extends Omit<IndebtedFirm, "assetValue" | "assetVolatility"> {
  /** The real-world expected return of the assets, before payout. `rate` by default. */
  readonly drift?: number;
  readonly assetValue?: number;
  readonly assetVolatility?: number;
  readonly equityValue?: number;
  readonly equityVolatility?: number;
}

export interface MertonResult {
  readonly assetValue: number;
  readonly assetVolatility: number;
  /** The call on the assets, and the payouts until `term`: with `debtValue` it makes up the firm. */
  readonly equityValue: number;
  readonly equityVolatility: number;
  readonly debtValue: number;
  readonly spread: number;
  /** The weight of the firm's assets in the mix of those and gilts that moves as the debt does. */
  readonly hedgeRatio: number;
  /** The same for a mix of the firm's shares and gilts (Exley & Smith 2002, 5.14-5.16). */
  readonly equityWeight: number;
  readonly distanceToDefault: number;
  readonly defaultProbability: number;
  readonly riskNeutralDefaultProbability: number;
}

/** Widens a bracket whose end is the root itself, as it is for riskless debt, so that rounding cannot hide it. */
const MARGIN = 1e-9;
const SOLVED = 1e-7;
/** Newton's method squares the error, so a step from here leaves only rounding. */
const LAST_MISS = 1e-9;
const MAX_PASSES = 200;
const DEEP_UNDER_WATER = -20;

/** Debt and equity as options on the firm (Merton 1974; with payout, Seddik 2018, 9-13). */
export function merton(inputs: MertonInputs): MertonResult {
  const { debt, term, rate, payout = 0, drift = rate } = inputs;
  requirePositive({ debt, term });
  requireFinite({ rate, drift });
  requireWithin({ payout }, 0);
  const riskless = debt * Math.exp(-rate * term);
  const { assetValue, assetVolatility } = assetsOf(inputs, riskless, payout);
  const logAssets = Math.log(assetValue / riskless);
  const logCover = logAssets - payout * term;
  const variance = assetVolatility ** 2 * term;
  const equity = equityClaim(logAssets, variance, payout * term);
  const ratio = debtRatio(logCover, variance);
  const hedgeRatio = debtSlope(logCover, variance) / ratio;
  const riskNeutralDistance = (logCover - variance / 2) / Math.sqrt(variance);
  const distanceToDefault = riskNeutralDistance + ((drift - rate) * term) / Math.sqrt(variance);
  return finite({
    assetValue,
    assetVolatility,
    equityValue: inputs.equityValue ?? assetValue * equity.share,
    equityVolatility: inputs.equityVolatility ?? assetVolatility * equity.gearing,
    debtValue: riskless * ratio,
    spread: mertonSpread(logCover, variance, term),
    hedgeRatio,
    equityWeight: hedgeRatio / equity.gearing,
    distanceToDefault,
    defaultProbability: normalCdf(-distanceToDefault),
    riskNeutralDefaultProbability: normalCdf(-riskNeutralDistance),
  });
}

/** The spread of the debt that `debtRatio` prices. */
export function mertonSpread(logCover: number, variance: number, term: number, recovery?: number): number {
  return Math.abs(logJumpDebtRatio(logCover, variance, NO_JUMPS, recovery)) / term;
}

/**
 * Equity as a share of the firm, and its gearing: its volatility over that of the assets. `logAssets` is the log of
 * assets over riskless debt. The call is a put with the roles swapped, as firm less debt cancels near insolvency.
 */
export function equityClaim(logAssets: number, variance: number, totalPayout = 0): { share: number; gearing: number } {
  const logCover = logAssets - totalPayout;
  const paid = -Math.expm1(-totalPayout);
  const d1 = (logCover + variance / 2) / Math.sqrt(variance);
  const share = paid + Math.exp(-totalPayout) * defaultPut(-logCover, variance);
  if (paid > 0 || d1 > DEEP_UNDER_WATER) {
    return { share, gearing: (paid + Math.exp(-totalPayout) * normalCdf(d1)) / share };
  }
  // Value and delta both underflow, but Mills's ratios keep their quotient.
  const mills = (x: number): number => scaledNormalCdf((x * x) / 2, x);
  return { share, gearing: 1 / (1 - mills(d1 - Math.sqrt(variance)) / mills(d1)) };
}

function assetsOf(
  { assetValue, assetVolatility, equityValue, equityVolatility, term }: MertonInputs,
  riskless: number,
  payout: number,
): { assetValue: number; assetVolatility: number } {
  const fromEquity = equityValue !== undefined || equityVolatility !== undefined;
  const fromAssets = assetValue !== undefined || assetVolatility !== undefined;
  if (!fromEquity && assetValue !== undefined && assetVolatility !== undefined) {
    requirePositive({ assetValue, assetVolatility });
    return { assetValue, assetVolatility };
  }
  if (fromAssets || equityValue === undefined || equityVolatility === undefined) {
    throw new InputError("give either assetValue and assetVolatility, or equityValue and equityVolatility");
  }
  requirePositive({ equityValue, equityVolatility });
  const { logAssets, volatility } = solveForAssets(equityValue / riskless, equityVolatility, term, payout * term);
  return { assetValue: riskless * Math.exp(logAssets), assetVolatility: volatility };
}

/**
 * The lecture's equations 2 and 3, in units of riskless debt. One root is nested in the other: Newton's method on both
 * at once is quicker, but strays for distressed firms.
 */
function solveForAssets(
  equity: number,
  equityVolatility: number,
  term: number,
  totalPayout: number,
): { logAssets: number; volatility: number } {
  const claim = (logAssets: number, volatility: number): ReturnType<typeof equityClaim> =>
    equityClaim(logAssets, volatility ** 2 * term, totalPayout);
  const valueMiss = (logAssets: number, volatility: number): number =>
    (Math.exp(logAssets) * claim(logAssets, volatility).share) / equity - 1;
  const logAssetsAt = (volatility: number): number => logAssetsFor(equity, volatility ** 2 * term, totalPayout);
  const volatilityMiss = (volatility: number, logAssets = logAssetsAt(volatility)): number =>
    (volatility * claim(logAssets, volatility).gearing) / equityVolatility - 1;

  const least = (equityVolatility * equity) / (1 + equity);
  const volatility = findRoot(volatilityMiss, least / 2, equityVolatility * (1 + MARGIN), 1e-13 * least) ?? Number.NaN;
  const logAssets = logAssetsAt(volatility);
  const miss = Math.hypot(valueMiss(logAssets, volatility), volatilityMiss(volatility, logAssets));
  if (miss < SOLVED) return { logAssets, volatility };
  throw new InputError(
    "no asset value and volatility were found that give this equity. Check that equityValue and debt are in one unit",
  );
}

/** Equity is convex in the assets, so Newton's method falls steadily to the root from equity plus riskless debt. */
function logAssetsFor(equity: number, variance: number, totalPayout: number): number {
  const least = Math.log(equity);
  let logAssets = Math.log1p(equity);
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const { share, gearing } = equityClaim(logAssets, variance, totalPayout);
    const miss = 1 - Math.exp(least - logAssets) / share;
    const step = Math.log1p(-Math.min(1, miss / gearing));
    logAssets = Math.max(least, logAssets + step);
    if (!(Math.abs(miss) > LAST_MISS && Math.abs(step) > Number.EPSILON)) break;
  }
  return logAssets;
}
