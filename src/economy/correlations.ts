import type { Problem } from "../base/schema-problems.js";
import { suggest } from "../base/suggest.js";

const BUILT_IN = ["rates1", "rates2", "inflation", "prices"];

/** A currency, as far as its drivers go. */
export interface CurrencyDrivers {
  readonly name: string;
  readonly factors: number;
  readonly equities: readonly string[];
}

/**
 * The Brownian motions of an economy, in the order in which they are drawn. A currency's come after those at home, and
 * are in the same order: its factors, its exchange rate as the price level, and then its equities.
 */
export function listDrivers(
  rateFactors: number,
  inflation: boolean,
  equities: readonly string[],
  currencies: readonly CurrencyDrivers[],
): string[] {
  const rates = (count: number): string[] => BUILT_IN.slice(0, Math.min(2, count));
  const foreign = currencies.flatMap((currency) => currency.equities);
  return [
    ...rates(rateFactors),
    ...(inflation ? BUILT_IN.slice(2) : []),
    ...equities.filter((name) => !foreign.includes(name)),
    ...currencies.flatMap(({ name, factors, equities }) => [
      ...rates(factors).map((each) => `${name}_${each}`),
      name,
      ...equities,
    ]),
  ];
}

/** What is wrong with the names of the equities and currencies, and of the pairs that are given a correlation. */
export function driverProblems(
  drivers: readonly string[],
  { equities, currencies }: Readonly<Record<"equities" | "currencies", readonly string[]>>,
  pairs: readonly (readonly [string, string])[],
): Problem[] {
  const problems: Problem[] = equities
    .filter((name) => BUILT_IN.includes(name))
    .map((name) => ({
      key: ["equities", name],
      message: "correlations use this name for something else. Choose another",
    }));
  const known = new Map(drivers.map((name, last) => [name, last]));
  const repeated = new Set(drivers.filter((name, at) => known.get(name) !== at));
  for (const name of currencies) {
    const own = [name, `${name}_rates1`, `${name}_rates2`];
    const taken = own.some((each) => repeated.has(each));
    if (!taken && !BUILT_IN.includes(name)) continue;
    problems.push({ key: ["currencies", name], message: "an equity or a shock has this name already. Choose another" });
  }
  const unknown = (name: string): string => `this config has no ${name}. ${suggest(name, drivers)}`;
  for (const one of new Set(pairs.map(([name]) => name))) {
    if (!known.has(one)) problems.push({ key: ["correlations", one], message: unknown(one) });
  }
  const seen = new Set<string>();
  for (const [one, other] of pairs) {
    const key = ["correlations", one, other];
    if (!known.has(other)) problems.push({ key, message: unknown(other) });
    else if (one === other) problems.push({ key, message: "its correlation with itself is always 1. Remove this" });
    else if (seen.has(`${other} ${one}`)) {
      problems.push({ key, message: `this pair is also given as correlations.${other}.${one}. Give each pair once` });
    }
    seen.add(`${one} ${other}`);
  }
  return problems;
}

export function correlationMatrix(
  drivers: readonly string[],
  given: Readonly<Record<string, Readonly<Record<string, number>>>>,
): number[][] {
  const matrix: number[][] = drivers.map((_, i) => drivers.map((_, j) => (i === j ? 1 : 0)));
  for (const [one, others] of Object.entries(given)) {
    for (const [other, value] of Object.entries(others)) {
      const [i, j] = [drivers.indexOf(one), drivers.indexOf(other)];
      matrix[i][j] = value;
      matrix[j][i] = value;
    }
  }
  return matrix;
}
