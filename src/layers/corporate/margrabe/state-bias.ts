import { type StateBias, WIDE_SHARE } from "../../claims.js";
import { pairedMean } from "./fit.js";

export interface StateSurvey {
  /** Each path's spread at the start of a step, and the bias of its return in that step, a year. */
  add(step: number, weight: number, paths: Readonly<Record<"spread" | "bias", (lane: number) => number>>): void;
  bias(): Pick<StateBias, "widest" | "worst">;
}

/** Of a longer path, each pair keeps only about this many steps. */
const STEPS_KEPT = 12;
/** `validate` finds its own edge for the tenth, so the bias is taken at the worse of these multiples of that share. */
const EDGES = [0.8, 1.25];

/** The states that were kept: each one's path, its weight, and its bias. */
type States = Readonly<Record<"lanes" | "weights" | "biases", Float64Array>>;

/** States in order of a key, from the highest, or with a `sign` of -1 from the lowest. */
interface Ranking {
  readonly keys: Float64Array;
  /** The keys, rising. */
  readonly sorted: Float64Array;
  readonly sign: 1 | -1;
}

/** Gathers the bias of one-step returns, state by state, from antithetic paths of this many steps. */
export function surveyStates(paths: number, steps: number): StateSurvey {
  const stride = Math.ceil(steps / STEPS_KEPT);
  const [lanes, weights, spreads, biases] = Array.from({ length: 4 }, () => new Float64Array(paths * STEPS_KEPT));
  let [kept, totalWeight] = [0, 0];
  return {
    add(step, weight, { spread, bias }): void {
      for (let pair = (stride - (step % stride)) % stride; 2 * pair < paths; pair += stride) {
        for (let lane = 2 * pair; lane < 2 * pair + 2; lane++) {
          lanes[kept] = lane;
          weights[kept] = weight;
          spreads[kept] = spread(lane);
          biases[kept++] = bias(lane);
          totalWeight += weight;
        }
      }
    },
    bias() {
      const [bySpread, byBias] = [spreads, biases].map(
        (all): Ranking => ({ keys: all.subarray(0, kept), sorted: all.slice(0, kept).sort(), sign: 1 }),
      );
      const inTop = (ranking: Ranking, share: number): number =>
        biasInTop({ lanes, weights, biases }, paths, ranking, share * totalWeight);
      return {
        widest: Math.max(...EDGES.map((edge) => inTop(bySpread, edge * WIDE_SHARE))),
        worst: Math.max(inTop(byBias, WIDE_SHARE), inTop({ ...byBias, sign: -1 }, WIDE_SHARE)),
      };
    },
  };
}

/** The size of the mean bias in the first states of a ranking, up to this weight, plus three standard errors. */
function biasInTop(states: States, paths: number, { keys, sorted, sign }: Ranking, wanted: number): number {
  const edgeAt = (rank: number): number => sign * sorted[sign > 0 ? rank : keys.length - 1 - rank];
  let [low, high] = [0, keys.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (weightAbove(states.weights, keys, sign, edgeAt(middle)) > wanted) low = middle + 1;
    else high = middle;
  }
  const { mean, error } = pairedMean(biasesAbove(states, paths, keys, sign, edgeAt(low)));
  // States that tie at the edge are those of a new bond, whose price is right. They make up the share.
  return ((Math.abs(mean) + 3 * error) * paths) / wanted;
}

function weightAbove(weights: Float64Array, keys: Float64Array, sign: number, edge: number): number {
  let sum = 0;
  // A branch here could not be foreseen.
  for (let at = 0; at < keys.length; at++) sum += weights[at] * +(sign * keys[at] > edge);
  return sum;
}

/** By path. */
function biasesAbove(states: States, paths: number, keys: Float64Array, sign: number, edge: number): Float64Array {
  const { lanes, weights, biases } = states;
  const totals = new Float64Array(paths);
  for (let at = 0; at < keys.length; at++) if (sign * keys[at] > edge) totals[lanes[at]] += weights[at] * biases[at];
  return totals;
}
