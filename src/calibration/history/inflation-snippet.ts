import { estimateLine, inPercent, nested, plain, type StandardError, typedName, unpinned } from "../snippet.js";

/** Under the names that they have in a config. */
export interface InflationEstimates<T> {
  readonly meanReversion: T;
  readonly volatility: T;
  /** With a price index. */
  readonly priceVolatility?: T;
  /** Of inflation with prices, given a price index; and of each rate factor with both, given nominal yields. */
  readonly correlations: Readonly<Record<string, Readonly<Record<string, T>>>>;
  readonly indices: Readonly<Record<string, { readonly margin: T; readonly volatility: T }>>;
}

type Estimates = InflationEstimates<number>;
type Errors = InflationEstimates<StandardError>;

export function inflationSnippet(estimates: Estimates, errors: Errors): string[] {
  const indices = Object.entries(estimates.indices).flatMap(([name, index]) =>
    nested(
      typedName(name),
      (["margin", "volatility"] as const).map((key) =>
        estimateLine(key, index[key], errors.indices[name][key], inPercent),
      ),
    ),
  );
  const correlations = Object.entries(estimates.correlations).flatMap(([driver, row]) =>
    nested(
      driver,
      Object.entries(row).map(([other, value]) =>
        estimateLine(other, value, errors.correlations[driver][other], plain),
      ),
    ),
  );
  const withRates = estimates.correlations.rates1
    ? ["# These go with the factors that calibrate rates --history fits to the same nominal yields and dates."]
    : [];
  return [
    ...nested("inflation", [
      ...ownKeys(estimates, errors).map((each) => estimateLine(...each)),
      ...(indices.length > 0 ? nested("indices", indices) : []),
    ]),
    ...(correlations.length > 0 ? nested("correlations", [...withRates, ...correlations]) : []),
  ];
}

export function inflationDoubts(estimates: Estimates, errors: Errors): string[] {
  const unfitted =
    "with no --prices, priceVolatility was not fitted. It is most of the risk in a single year's inflation.";
  return [...unpinned(ownKeys(estimates, errors)), ...(estimates.priceVolatility === undefined ? [unfitted] : [])];
}

function ownKeys(estimates: Estimates, errors: Errors): [string, number, StandardError, (value: number) => string][] {
  return (["meanReversion", "volatility", "priceVolatility"] as const).flatMap((key) => {
    const value = estimates[key];
    return value === undefined ? [] : [[key, value, errors[key] ?? null, key === "meanReversion" ? plain : inPercent]];
  });
}
