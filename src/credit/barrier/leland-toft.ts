import { InputError } from "../../base/errors.js";
import { normalCdf, normalDensity } from "../../numerics/normal.js";
import { scaledNormalCdf } from "../../numerics/scaled-normal.js";
import { finite, requirePositive, requireWithin } from "../checks.js";
import { firstPassage } from "./first-passage.js";

export interface LelandToftInputs {
  readonly assetValue: number;
  readonly assetVolatility: number;
  /** Of all the bonds in issue. */
  readonly principal: number;
  /** Money a year, on all of them. */
  readonly coupon: number;
  /** Of each new bond. Those that mature are replaced. */
  readonly term: number;
  readonly rate: number;
  readonly payout?: number;
  readonly taxRate: number;
  /** The share of the assets lost at default. */
  readonly bankruptcyCost: number;
}

export interface LelandToftResult {
  /** The value of the assets at which shareholders choose to default. */
  readonly barrier: number;
  readonly debtValue: number;
  readonly equityValue: number;
  /** The assets, plus tax relief, less the costs of bankruptcy. */
  readonly firmValue: number;
}

/** The formulas divide by the rate twice, and lose their digits below this. */
const LEAST_RATE = 1e-4;

/** Rolling debt whose shareholders choose when to default (Leland & Toft 1996), with tax relief until they do. */
export function lelandToft(inputs: LelandToftInputs): LelandToftResult {
  const { assetValue, principal, coupon, term, rate, taxRate, bankruptcyCost } = inputs;
  const barrier = lelandToftBarrier(inputs);
  if (assetValue <= barrier) {
    const left = (1 - bankruptcyCost) * assetValue;
    return { barrier, debtValue: left, equityValue: 0, firmValue: left };
  }
  const { a, z, u } = exponents(inputs);
  const b = Math.log(assetValue / barrier);
  const { riskNeutralDefaultProbability, defaultClaimValue } = firstPassage({ ...inputs, barrier });
  // I(T) and J(T): the discounted chance of default and the default claim, averaged over the terms in issue.
  const meanChance = (defaultClaimValue - Math.exp(-rate * term) * riskNeutralDefaultProbability) / (rate * term);
  const part = (power: number): number => {
    const q = -b / u + power * u;
    return (scaledNormalCdf(-(a + power) * b, q) * q) / (power * u);
  };
  const meanClaim = part(z) + part(-z);
  const perpetuity = coupon / rate;
  const debtValue =
    perpetuity +
    (principal - perpetuity) * (-Math.expm1(-rate * term) / (rate * term) - meanChance) +
    ((1 - bankruptcyCost) * barrier - perpetuity) * meanClaim;
  const everDefault = Math.exp(-(a + z) * b);
  const firmValue = assetValue + taxRate * perpetuity * (1 - everDefault) - bankruptcyCost * barrier * everDefault;
  if (firmValue - debtValue < -1e-9 * assetValue) {
    throw new InputError(
      "at this barrier the shares are worth less than nothing, so it is not the one that shareholders would choose. " +
        "Raise assetVolatility or term, or lower bankruptcyCost",
    );
  }
  return finite({ barrier, debtValue, equityValue: Math.max(0, firmValue - debtValue), firmValue });
}

/** The barrier at which the value of equity meets 0 smoothly (Leland & Toft 1996; Webber & Churm 2007, 4). */
export function lelandToftBarrier(inputs: LelandToftInputs): number {
  const { assetValue, assetVolatility, principal, coupon, term, rate, payout = 0, taxRate, bankruptcyCost } = inputs;
  requirePositive({ assetValue, assetVolatility, principal, term });
  requireWithin({ rate }, LEAST_RATE);
  requireWithin({ coupon, payout }, 0);
  requireWithin({ taxRate, bankruptcyCost }, 0, 1);
  const { a, z, u } = exponents(inputs);
  // The two densities in the paper's A cancel, as exp(-rT)·n(au) = n(zu).
  const A = 2 * a * Math.exp(-rate * term) * normalCdf(a * u) - 2 * z * normalCdf(z * u) + z - a;
  const B = -(2 * z + 2 / (z * u * u)) * normalCdf(z * u) - (2 / u) * normalDensity(z * u) + z - a + 1 / (z * u * u);
  const owed = (coupon / rate) * (A / (rate * term) - B - taxRate * (a + z)) - (A * principal) / (rate * term);
  const { barrier } = finite({ barrier: owed / (1 + bankruptcyCost * (a + z) - (1 - bankruptcyCost) * B) });
  if (barrier > 0) return barrier;
  throw new InputError("the tax relief outweighs the debt, so shareholders never default. Lower coupon or taxRate");
}

function exponents({ assetVolatility, term, rate, payout = 0 }: LelandToftInputs): Record<"a" | "z" | "u", number> {
  const a = (rate - payout) / assetVolatility ** 2 - 0.5;
  return { a, z: Math.sqrt(a * a + (2 * rate) / assetVolatility ** 2), u: assetVolatility * Math.sqrt(term) };
}
