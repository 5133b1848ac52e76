import { sum } from "../../../numerics/sums.js";
import { type StateBias, WIDE_SHARE } from "../../claims.js";
import { pairedMean } from "./fit.js";

/** One path at the start of one step. */
interface State {
  readonly lane: number;
  readonly weight: number;
  readonly spread: number;
  /** Of the coming step's return, a year. */
  readonly bias: number;
}

export interface StateSurvey {
  add(state: State, step: number, steps: number): void;
  bias(): Pick<StateBias, "widest" | "worst">;
}

/** Of a longer path, each pair keeps only about this many steps. */
const STEPS_KEPT = 32;
/** `validate` finds its own edge for the tenth, so the bias is taken at the worst of these multiples of that share. */
const EDGES = [0.8, 1, 1.25];

/** Gathers the bias of one-step returns, state by state, from antithetic paths. */
export function surveyStates(paths: number): StateSurvey {
  const states: State[] = [];
  /** The size of the mean bias in the first of some states, plus three standard errors. */
  function inFirst(sorted: readonly State[], share: number): number {
    const wanted = share * sum(sorted.map(({ weight }) => weight));
    const totals = new Float64Array(paths);
    let taken = 0;
    for (let at = 0; taken < wanted; at++) {
      const { lane, weight, bias } = sorted[at];
      totals[lane] += weight * bias;
      taken += weight;
    }
    const { mean, error } = pairedMean(totals);
    return ((Math.abs(mean) + 3 * error) * paths) / taken;
  }
  return {
    add(state, step, steps): void {
      if ((step + (state.lane >> 1)) % Math.ceil(steps / STEPS_KEPT) === 0) states.push(state);
    },
    bias() {
      const bySpread = states.toSorted((one, other) => other.spread - one.spread);
      const byBias = states.toSorted((one, other) => other.bias - one.bias);
      return {
        widest: Math.max(...EDGES.map((edge) => inFirst(bySpread, edge * WIDE_SHARE))),
        worst: Math.max(inFirst(byBias, WIDE_SHARE), inFirst(byBias.toReversed(), WIDE_SHARE)),
      };
    },
  };
}
