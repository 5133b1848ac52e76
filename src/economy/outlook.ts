import { logDiscount } from "../curves/curve.js";
import { type LongEnd, longEndOf } from "../curves/long-end.js";
import { dot } from "../numerics/sums.js";
import { factorLoads } from "./gaussian/bonds.js";
import type { EconomyModel } from "./model.js";
import { equityPremium, PREMIUM_TERM, quantoDrift } from "./premiums.js";
import { type ImpliedPremium, impliedPremiums } from "./views/implied.js";

/** What a config's market implies, though no key says it. Rates are decimals a year. */
export interface Outlook {
  /** Zero yields, continuous. */
  readonly yields: readonly { readonly term: number; readonly nominal: number; readonly real?: number }[];
  /** Nominal yields less real ones, continuous. Empty with no inflation. */
  readonly inflationPricedIn: readonly { readonly term: number; readonly rate: number }[];
  /** The forward rate that goes on for ever, on each curve: `nominal`, `real`, or a currency's. */
  readonly longEnds: readonly (LongEnd & { readonly curve: string })[];
  /** The nominal one less the real. */
  readonly longEndInflation?: number;
  /** Empty with no views, and in a risk-neutral set, which meets none. */
  readonly views: readonly ImpliedPremium[];
  /** Each currency's premiums today, whether they were given or follow from its correlations and crashes. */
  readonly currencies: readonly { readonly name: string; readonly riskPremium: number; readonly termPremium: number }[];
}

const TERMS = [1, 5, 10, 20, 30];

export function outlookOf(model: EconomyModel): Outlook {
  const { curve, realCurve, drifts } = model;
  return {
    yields: TERMS.map((term) => ({
      term,
      nominal: -logDiscount(curve, term) / term,
      real: realCurve && -logDiscount(realCurve, term) / term,
    })),
    inflationPricedIn: realCurve
      ? TERMS.map((term) => ({ term, rate: (logDiscount(realCurve, term) - logDiscount(curve, term)) / term }))
      : [],
    longEnds: [
      { curve: "nominal", ...longEndOf(curve) },
      ...(realCurve ? [{ curve: "real", ...longEndOf(realCurve) }] : []),
      ...model.currencies.map(({ name, market }) => ({ curve: name, ...longEndOf(market.curve) })),
    ],
    longEndInflation: realCurve && longEndOf(curve).forward - longEndOf(realCurve).forward,
    views: impliedPremiums(model),
    currencies: model.currencies.map((currency) => {
      const { name, market, exchange } = currency;
      const first = exchange.driver - market.factors.length;
      const exposures = factorLoads(market, PREMIUM_TERM).map((load, at) => load * market.factors[at].volatility);
      const local = exposures.map((_, at) => drifts[first + at] - quantoDrift(model, currency, first + at));
      return {
        name,
        riskPremium: equityPremium(model, exchange, drifts[exchange.driver]),
        termPremium: dot(exposures, local),
      };
    }),
  };
}
