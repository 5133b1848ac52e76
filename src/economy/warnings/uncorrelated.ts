import type { EconomySettings } from "../schema.js";

const MOST_NAMED = 8;

/** Equities and exchange rates that are independent of the others only because no correlation was given. */
export function uncorrelatedWarnings({ equities = {}, currencies = {}, correlations = {} }: EconomySettings): string[] {
  const risky = (assets: Readonly<Record<string, { volatility: number }>>): string[] =>
    Object.keys(assets).filter((name) => assets[name].volatility > 0);
  const [shares, monies] = [risky(equities), risky(currencies)];
  const stated = new Set(
    Object.entries(correlations).flatMap(([one, row]) =>
      Object.keys(row).flatMap((other) => [`${one} ${other}`, `${other} ${one}`]),
    ),
  );
  // A set's iterator also visits what is added to it, so this finds all that a chain of pairs ties to the first.
  const tied = new Set(shares.slice(0, 1));
  for (const one of tied) for (const other of shares) if (stated.has(`${one} ${other}`)) tied.add(other);
  const looseShares = shares.filter((name) => !tied.has(name));
  const all = [...shares, ...monies];
  const looseMonies = monies.filter((name) => all.length > 1 && !all.some((other) => stated.has(`${name} ${other}`)));

  const fix = (one: string, other: string): string => `Give correlations.${one}.${other}, as 0 if that is meant.`;
  return [
    looseShares.length > 0 &&
      `${lack("equities", looseShares)} with ${named("equities", [...tied])}, so their shocks are independent. ` +
        `That flatters any fund that holds both. ${fix(shares[0], looseShares[0])}`,
    looseMonies.length > 0 &&
      `${lack("currencies", looseMonies)} with any equity or other currency, so the exchange rate's shocks are ` +
        "independent of theirs. That misstates the risk of what is held unhedged. " +
        fix(all.filter((name) => name !== looseMonies[0])[0], looseMonies[0]),
  ].filter((warning) => warning !== false);
}

function lack(section: string, names: readonly string[]): string {
  return `${named(section, names)} ${names.length > 1 ? "have" : "has"} no correlation`;
}

function named(section: string, names: readonly string[]): string {
  const keys = names.slice(0, MOST_NAMED).map((name) => `${section}.${name}`);
  return keys.join(", ") + (names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "");
}
