/** What a layer's calibration found, as the manifest records it. Rates are decimals a year. */
export interface Findings {
  readonly bonds?: readonly BondFindings[];
  /** The return that it books with no risk to earn it. */
  readonly freeLunch?: number;
  /** Today's value of a liabilities layer's benefits, or of a fund's assets. */
  readonly value?: number;
  /** Where the config has a stress, `value` is after it, and this is before. */
  readonly unstressedValue?: number;
  /** The mean time of the benefits in years, weighted by their values today. */
  readonly duration?: number;
  /** Of the members of liabilities that have longevity, in years. */
  readonly lifeExpectancy?: number;
  /** The volatility that news of mortality gives their value, over the first step. */
  readonly longevityVolatility?: number;
  /** The layers whose benefits a fund pays. */
  readonly liabilities?: readonly string[];
  /** Of a managed fund. */
  readonly journey?: Journey;
}

/** A managed fund's rules, as far as its reports need them. A basis that is left out is the liabilities' own. */
export interface Journey {
  /** Today's value of the benefits on each further basis, with its loading. */
  readonly bases: Readonly<Record<string, number>>;
  /** How many there are after the fund's own settings. */
  readonly stages: number;
  readonly target: { readonly level: number; readonly basis?: string };
  /** The basis of the buy-out price. */
  readonly priceBasis?: string;
  readonly buysOut: boolean;
  /** The sponsor's, where there is one. */
  readonly defaultRate?: number;
  /** What today's valuation sets, a year. */
  readonly recoveryPayment?: number;
}

/** A fund with no rules aims to be fully funded. */
export const UNMANAGED: Journey = { bases: {}, stages: 0, target: { level: 1 }, buysOut: false };

/** A layer's entry in the manifest. */
export interface LayerCalibration extends Findings {
  readonly type: string;
}

/** One of a layer's assets. Figures are for the real world, whatever the set's measure. */
export interface BondFindings {
  /** Its `_index` column, without that ending. */
  readonly asset: string;
  readonly term: number;
  readonly grade?: string;
  /** Today's. It splits into `expectedLoss` and `riskPremium`. */
  readonly spread?: number;
  readonly expectedLoss?: number;
  /** The part of `expectedLoss` that is no loss to defaults or downgrades. */
  readonly tradingCost?: number;
  /** Expected return over the gilt of the same term, less any `rebound`. */
  readonly riskPremium?: number;
  /** What is expected on top of that in the first step, a year, as the credit cycle goes back to its level. */
  readonly rebound?: number;
  /** The chance that a bond which is bought today and held defaults within the term. */
  readonly defaultProbability?: number;
  /** The constant yearly rate that gives that chance. Left out where default is certain. */
  readonly annualisedDefault?: number;
  /** The share of its hedge that is in the firm. */
  readonly hedgeRatio?: number;
  /** The share of equity in the equity/gilt mix that is most like it today. */
  readonly equityWeight?: number;
  /** Of its total return over the first step. */
  readonly volatility?: number;
  readonly impliedVolatilities?: readonly ImpliedVolatility[];
  /** The standard error that calibration leaves in pricing back to cost. */
  readonly pricingError?: number;
  /** The mean bias of its one-step returns, in the set's measure. */
  readonly oneStepBias?: number;
  /** The size of that bias plus three standard errors, which `validate` allows. */
  readonly allowance?: number;
}

/** A loss that is below 0 by less than this is rounding. */
const ROUNDING = 1e-6;

/** How far a bond's expected loss to defaults and downgrades is below zero, a year. 0 for a sound one. */
export function negativeLoss({ expectedLoss = 0, tradingCost = 0 }: BondFindings): number {
  return tradingCost - expectedLoss > ROUNDING ? tradingCost - expectedLoss : 0;
}

export interface ImpliedVolatility {
  readonly time: number;
  readonly volatility: number;
  readonly standardError: number;
  /** The volatility of equity against the gilt, with no crashes and no stochastic volatility. */
  readonly analytic: number;
}
