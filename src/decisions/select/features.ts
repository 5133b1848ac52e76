import type { Series } from "./series.js";

/**
 * Each candidate j has a vector f(j) of features: every series' standardised value and its square, and whether it lies
 * in each tail. A subset S stands in for the whole set as far as its excess, r = Σ f(S) − |S|·mean f, is near 0.
 */
export interface Features {
  readonly candidates: number;
  /** |f(j)|² */
  readonly lengths: Float64Array;
  /** f(j)·r, for every j. */
  againstExcess(subset: Int32Array): Float64Array;
  /** Writes f(i)·f(j), for every j. */
  against(candidate: number, out: Float32Array): void;
}

/** A feature that is `weight` for its members, and otherwise 0. */
interface Indicator {
  readonly members: Int32Array;
  readonly weight: number;
  readonly share: number;
}

/** Beside those of the tails. */
const WEIGHTS = { mean: 2, square: 0.6 };

export function featuresOf(series: readonly Series[], size: number): Features {
  const candidates = series[0].values.length;
  const smooth = series.flatMap(smoothFeatures);
  // `addProducts` takes them eight at a time.
  while (smooth.length % 8 > 0) smooth.push(new Float32Array(candidates));
  const indicators = series.flatMap((each) => indicatorsOf(each, size));
  const own = Array.from({ length: candidates }, (): Indicator[] => []);
  const lengths = new Float64Array(candidates);
  for (const values of smooth) for (let at = 0; at < candidates; at++) lengths[at] += values[at] * values[at];
  for (const indicator of indicators) {
    for (const member of indicator.members) {
      own[member].push(indicator);
      lengths[member] += indicator.weight * indicator.weight;
    }
  }
  const sums = new Float64Array(candidates);
  return {
    candidates,
    lengths,
    againstExcess(subset): Float64Array {
      const products = new Float64Array(candidates);
      const excess = smooth.map((values) => subset.reduce((sum, member) => sum + values[member], 0));
      addProducts(products, smooth, excess);
      const inside = new Set(subset);
      for (const { members, weight, share } of indicators) {
        const over = members.filter((member) => inside.has(member)).length - subset.length * share;
        addTo(products, members, weight * weight * over);
      }
      return products;
    },
    against(candidate, out): void {
      sums.fill(0);
      const weights = smooth.map((values) => values[candidate]);
      addProducts(sums, smooth, weights);
      for (const { members, weight } of own[candidate]) addTo(sums, members, weight * weight);
      out.set(sums);
    },
  };
}

/** z and z² − 1, which average 0. The square is scaled by its own deviation, so that a heavy tail does not rule. */
function smoothFeatures({ values, whole: { mean, deviation }, kurtosis }: Series): Float32Array[] {
  const [plain, squared] = [new Float32Array(values.length), new Float32Array(values.length)];
  const scale = WEIGHTS.square / Math.sqrt(Math.max(1, kurtosis - 1));
  for (let at = 0; at < values.length; at++) {
    const z = (values[at] - mean) / deviation;
    plain[at] = WEIGHTS.mean * z;
    squared[at] = scale * (z * z - 1);
  }
  return [plain, squared];
}

function indicatorsOf({ values, tails }: Series, size: number): Indicator[] {
  const found = new Int32Array(values.length);
  return tails.map(({ level, weight, edge, share }) => {
    const side = level < 0.5 ? -1 : 1;
    let members = 0;
    for (let at = 0; at < values.length; at++) if (side * (values[at] - edge) > 0) found[members++] = at;
    // A tail of less than one scenario in the subset cannot be matched more finely than that.
    const deviation = Math.sqrt(Math.max(share * (1 - share), 1 / size));
    return { members: found.slice(0, members), weight: weight / deviation, share };
  });
}

/** sums += Σ weights[k]·vectors[k] */
function addProducts(sums: Float64Array, vectors: readonly Float32Array[], weights: readonly number[]): void {
  for (let first = 0; first < vectors.length; first += 8) {
    const [a, b, c, d, e, f, g, h] = vectors.slice(first, first + 8);
    const [p, q, r, s, t, u, v, w] = weights.slice(first, first + 8);
    for (let at = 0; at < sums.length; at++) {
      sums[at] += p * a[at] + q * b[at] + (r * c[at] + s * d[at]) + (t * e[at] + u * f[at] + (v * g[at] + w * h[at]));
    }
  }
}

function addTo(sums: Float64Array, members: Int32Array, amount: number): void {
  for (let at = 0; at < members.length; at++) sums[members[at]] += amount;
}
