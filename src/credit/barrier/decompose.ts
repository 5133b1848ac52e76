import { InputError } from "../../base/errors.js";
import { percent } from "../../base/quantities.js";
import { MAX_YEARS } from "../../base/terms.js";
import { findRoot } from "../../numerics/roots.js";
import { sum } from "../../numerics/sums.js";
import { exactlyOne, finite, requireFinite, requirePositive, requireWithin } from "../checks.js";
import { equityClaim } from "../merton/merton.js";
import { fallsFirst, logWalk } from "./brownian.js";
import { lelandToftBarrier } from "./leland-toft.js";

/** Give `equityVolatility` or `assetVolatility`. */
export interface DecomposeInputs {
  /** The spread in the market. */
  readonly spread: number;
  readonly rate: number;
  readonly equityVolatility?: number;
  readonly assetVolatility?: number;
  readonly equityRiskPremium: number;
  /** The principal of the debt over the value of the assets. */
  readonly leverage: number;
  /** In whole half years. */
  readonly term: number;
  readonly payout: number;
  /** The share of each payment that is still made after default. */
  readonly recovery: number;
  readonly taxRate: number;
  readonly bankruptcyCost: number;
}

export interface DecomposeResult {
  /** The sum of the next three. */
  readonly spread: number;
  readonly expectedLoss: number;
  readonly uncertainty: number;
  /** What credit risk does not explain, such as illiquidity. It may be negative. */
  readonly residual: number;
  readonly assetVolatility: number;
  /** As a share of the assets. */
  readonly barrier: number;
  readonly defaultProbability: number;
  readonly riskNeutralDefaultProbability: number;
}

/** A spread as expected loss, uncertainty about loss and a residual (Webber & Churm 2007, annex). */
export function decompose(inputs: DecomposeInputs): DecomposeResult {
  const { spread, rate, equityRiskPremium, leverage, term, payout, recovery } = inputs;
  requireFinite({ spread, rate, equityRiskPremium });
  requirePositive({ leverage, costOfDebt: rate + spread });
  requireWithin({ leverage, recovery, payout }, 0, 1);
  requireWithin({ term }, 0.5, MAX_YEARS);
  if (!Number.isInteger(2 * term)) throw new InputError(`term must be whole half years, not ${term}`, ["term"]);
  const assetVolatility = assetVolatilityOf(inputs);
  const coupon = leverage * (rate + spread);
  const barrier = lelandToftBarrier({ ...inputs, assetValue: 1, assetVolatility, principal: leverage, coupon });
  if (barrier >= 1) {
    throw new InputError(
      `the firm would default at once: its barrier is ${percent(barrier, 4)} of its assets. Lower leverage`,
    );
  }
  const band = { lower: Math.log(barrier), upper: Infinity };
  const defaultBy = (drift: number) => (time: number) =>
    fallsFirst(logWalk(drift - payout, assetVolatility), band, time);
  // The assets earn the firm's cost of capital.
  const realWorld = defaultBy(rate + leverage * spread + (1 - leverage) * equityRiskPremium);
  const riskNeutral = defaultBy(rate);
  const [expectedLoss, credit] = [realWorld, riskNeutral].map((each) => parSpread(each, recovery, rate, term));
  return finite({
    spread,
    expectedLoss,
    uncertainty: credit - expectedLoss,
    residual: spread - credit,
    assetVolatility,
    barrier,
    defaultProbability: realWorld(term),
    riskNeutralDefaultProbability: riskNeutral(term),
  });
}

/** The price of 1 promised at each half year: the terms of Webber & Churm's equation 5, whose t counts half years. */
export function halfYearlyPrices(
  defaultBy: (time: number) => number,
  recovery: number,
  rate: number,
  term: number,
): number[] {
  const times = Array.from({ length: 2 * term }, (_, index) => (index + 1) / 2);
  return times.map((time) => Math.exp(-rate * time) * (1 - (1 - recovery) * defaultBy(time)));
}

/** The continuously compounded yield of the coupon that prices the bond at par, less the riskless rate. */
function parSpread(defaultBy: (time: number) => number, recovery: number, rate: number, term: number): number {
  const prices = halfYearlyPrices(defaultBy, recovery, rate, term);
  const halfCoupon = (1 - prices[prices.length - 1]) / sum(prices);
  return 2 * Math.log1p(halfCoupon) - rate;
}

/**
 * Equation 3, in Merton's model. Its debt is a zero worth the principal today: a zero with the principal as its face
 * value would leave out the coupons, and make the firm less geared whenever rates rise.
 */
function assetVolatilityOf({ equityVolatility, assetVolatility, leverage, term }: DecomposeInputs): number {
  const [key, given] = exactlyOne({ equityVolatility, assetVolatility });
  requirePositive({ [key]: given });
  if (key === "assetVolatility") return given;
  const miss = (each: number): number => each * equityClaim(-Math.log(leverage), each ** 2 * term).gearing - given;
  const found = findRoot(miss, 1e-6 * given, given * (1 + 1e-9));
  if (found !== undefined) return found;
  throw new InputError("no asset volatility gives shares this calm at this leverage. Lower leverage", [key]);
}
