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

/** Gathers the bias of one-step returns, state by state, from antithetic paths of this many steps. */
export function surveyStates(paths: number, steps: number): StateSurvey {
  const stride = Math.ceil(steps / STEPS_KEPT);
  const [lanes, weights, spreads, biases] = Array.from({ length: 4 }, () => new Float64Array(paths * STEPS_KEPT));
  let [kept, totalWeight] = [0, 0];

  /** The size of the mean bias in this share of states, those whose keys are highest, plus three standard errors. */
  function inTop(keys: Float64Array, sorted: Float64Array, share: number): number {
    const totals = new Float64Array(paths);
    const wanted = share * totalWeight;
    const weightAbove = (edge: number): number => {
      let sum = 0;
      for (let at = 0; at < kept; at++) if (keys[at] > edge) sum += weights[at];
      return sum;
    };
    let [low, high] = [0, kept - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (weightAbove(sorted[middle]) > wanted) low = middle + 1;
      else high = middle;
    }
    for (let at = 0; at < kept; at++) if (keys[at] > sorted[low]) totals[lanes[at]] += weights[at] * biases[at];
    const { mean, error } = pairedMean(totals);
    // States that tie at the edge are those of a new bond, whose price is right. They make up the share.
    return ((Math.abs(mean) + 3 * error) * paths) / wanted;
  }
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
      const [bySpread, byBias] = [spreads, biases].map((keys) => keys.slice(0, kept).sort());
      const negated = (values: Float64Array): Float64Array => values.map((value) => -value);
      return {
        widest: Math.max(...EDGES.map((edge) => inTop(spreads, bySpread, edge * WIDE_SHARE))),
        worst: Math.max(
          inTop(biases, byBias, WIDE_SHARE),
          inTop(negated(biases), negated(byBias).reverse(), WIDE_SHARE),
        ),
      };
    },
  };
}
