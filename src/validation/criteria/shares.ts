/** How many scenarios have some property. */
export interface Count {
  scenarios: number;
  within: number;
  /** In an antithetic set, the pairs in which just one has it. */
  split?: number;
}

export function countOf(
  antithetic: boolean,
  has: (value: number) => boolean,
): { readonly count: Count; add(values: Float64Array, firstScenario: number): void } {
  const count: Count = { scenarios: 0, within: 0 };
  const pairsOf = pairing();
  return {
    count,
    add(values, firstScenario): void {
      count.scenarios += values.length;
      count.within += values.filter(has).length;
      if (!antithetic) return;
      const split = pairsOf(values, firstScenario).filter(([one, other]) => has(one) !== has(other));
      count.split = (count.split ?? 0) + split.length;
    },
  };
}

/** Gives the antithetic pairs that end in each block in turn. One may have begun in the block before. */
export function pairing(): (values: Float64Array, firstScenario: number) => [number, number][] {
  let last = Number.NaN;
  return (values, firstScenario) => {
    const pairs: [number, number][] = [];
    for (let at = 0; at < values.length; at++) {
      if ((firstScenario + at) % 2 === 0) pairs.push([last, values[at]]);
      last = values[at];
    }
    return pairs;
  };
}

/** The standard error of a share: by default, the one that was counted. */
export function shareError(count: Count, share = count.within / count.scenarios): number {
  return Math.sqrt((share * (1 - share)) / worth(count));
}

/**
 * How far a count is above this share, as a normal deviate: the signed root of the binomial deviance. Unlike a gap
 * over its standard error, it holds for a count of few or none.
 */
export function shareSurprise(count: Count, share: number): number {
  const found = count.within / count.scenarios;
  const term = (one: number, other: number): number => (one > 0 ? one * Math.log(one / other) : 0);
  const deviance = 2 * worth(count) * (term(found, share) + term(1 - found, 1 - share));
  return Math.sign(found - share) * Math.sqrt(Math.max(0, deviance));
}

/**
 * The independent scenarios that a count is worth. A pair's mean has the variance p(1 - p) - d/4, where d is the share
 * of pairs that are split. One split is held back, so that a count of few or none is taken for pairs that move as one.
 */
function worth({ scenarios, within, split }: Count): number {
  if (split === undefined) return scenarios;
  const [pairs, share] = [scenarios / 2, within / scenarios];
  const cancelled = split > 1 ? (split - 1) / pairs / (4 * share * (1 - share)) : 0;
  return pairs / Math.max(1 / pairs, 1 - cancelled);
}
