// A fit's point is each factor's mean reversion and volatility, and then the correlation of two.

export interface RateFactors<T = number> {
  /** The slower first. */
  readonly factors: readonly { readonly meanReversion: T; readonly volatility: T }[];
  /** Between the two factors, if there are two. */
  readonly correlation?: T;
}

export function rateFactors<T>([slow, slowVolatility, ...rest]: readonly T[]): RateFactors<T> {
  const first = { meanReversion: slow, volatility: slowVolatility };
  return rest.length === 0
    ? { factors: [first] }
    : { factors: [first, { meanReversion: rest[0], volatility: rest[1] }], correlation: rest[2] };
}

export function slowerFirst(point: readonly number[]): readonly number[] {
  return point[0] > point[2] ? [point[2], point[3], point[0], point[1], point[4]] : point;
}
