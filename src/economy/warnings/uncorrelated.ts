import { someOf } from "../../base/format.js";
import type { Notice } from "../../base/notices.js";
import type { EconomySettings } from "../schema.js";

const MOST_NAMED = 8;

/** Equities that are independent of the others only because no correlation was given. For a currency, 0 is believable. */
export function uncorrelatedWarnings({ equities = {}, correlations = {} }: EconomySettings): Notice[] {
  const shares = Object.keys(equities).filter((name) => equities[name].volatility > 0);
  const stated = new Set(
    Object.entries(correlations).flatMap(([one, row]) =>
      Object.keys(row).flatMap((other) => [`${one} ${other}`, `${other} ${one}`]),
    ),
  );
  // A set's iterator also visits what is added to it, so this finds all that a chain of pairs ties to the first.
  const tied = new Set(shares.slice(0, 1));
  for (const one of tied) for (const other of shares) if (stated.has(`${one} ${other}`)) tied.add(other);
  const loose = shares.filter((name) => !tied.has(name));
  if (loose.length === 0) return [];
  return [
    {
      code: "uncorrelated",
      key: ["correlations"],
      message:
        `${named(loose)} ${loose.length > 1 ? "have" : "has"} no correlation with ${named([...tied])}, so their shocks are ` +
        "independent. That flatters any fund that holds both",
      remedy: `Give correlations.${shares[0]}.${loose[0]}, as 0 if that is meant`,
    },
  ];
}

function named(names: readonly string[]): string {
  return someOf(
    names.map((name) => `equities.${name}`),
    MOST_NAMED,
  );
}
