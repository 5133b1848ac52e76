import type { Economy } from "../../../../economy/economy.js";
import type { LookUp } from "../../../../numerics/look-up-table.js";
import type { Vector } from "../../../../numerics/workspace.js";
import type { LpiPlan, TabulatedFlow } from "./calibrate.js";
import { throughNodes } from "./grid.js";
import { expectedIncrease, increaseOver, increaseSlope } from "./increase.js";
import { inflationFactor, inflationMove, priceGrowth } from "./inflation-law.js";

/** The mean increases, from the last anniversary on, of flows due after the next one, as seen from one step. */
export interface Uplifts {
  /** Works out what the flows share. It must come before any of their own functions. */
  start(): void;
  /** Gives a function that adds this flow's log uplift to the log price. */
  of(flow: TabulatedFlow): () => void;
}

/**
 * On an anniversary an uplift is read from its table. Between two, it is Black's value of this year's increase times
 * the next anniversary's table, at the factor expected then. The two are correlated, which is allowed for to first
 * order: exactly where no bound can bind.
 */
export function upliftsByStep(
  economy: Economy,
  plan: LpiPlan,
  accrued: Vector,
  logPrice: Vector,
): (step: number) => Uplifts {
  const { model, workspace } = economy;
  const factor = economy.factors.now[inflationFactor(model)];
  const [logIncrease, delta, expected, blur] = Array.from({ length: 4 }, () => workspace.vector());
  // ln E[increases] = table(expected z) + blur·the share of a year's noise still to come + delta·drift + ln E[this year's]
  const addRest = workspace.combination([blur, delta, logIncrease, logPrice].map((vector) => [1, vector]));
  const clear = workspace.combination([]);
  const increase = increaseOver(plan.lpi, 1);
  const yearsVariance = inflationMove(model, 1).variance;
  const loaded = new Map<Float64Array, LookUp>();

  function lookUp(values: Float64Array): LookUp {
    const known = loaded.get(values);
    if (known) return known;
    const { table, beyond } = throughNodes(plan.grid, values);
    const fresh = workspace.lookUp(table, beyond);
    loaded.set(values, fresh);
    return fresh;
  }

  function onAnniversary(year: number): Uplifts {
    return {
      start: () => undefined,
      of({ uplifts }) {
        const addUplift = lookUp(uplifts[year]);
        return () => addUplift(logPrice, factor, 0);
      },
    };
  }

  function between(now: number, next: number): Uplifts {
    const { level, load, deviation } = priceGrowth(model, now, next - now, plan.lpi.index);
    const { retained, variance, covariance, drifts } = inflationMove(model, next - now);
    return {
      start(): void {
        addRest.weights[0] = yearsVariance === 0 ? 0 : variance / yearsVariance;
        for (let lane = 0; lane < factor.length; lane++) {
          const logForward = accrued[lane] + level + load * factor[lane];
          const mean = expectedIncrease(increase, logForward, deviation);
          logIncrease[lane] = Math.log(mean);
          delta[lane] = increaseSlope(increase, logForward, deviation) / mean;
          expected[lane] = retained * factor[lane] + covariance * delta[lane];
        }
      },
      of({ time, uplifts, blurs }) {
        const [addUplift, addBlur] = [lookUp(uplifts[next]), lookUp(blurs[next])];
        const drift = drifts(time - next);
        return () => {
          clear(blur);
          addBlur(blur, expected, drift.factor);
          addUplift(logPrice, expected, drift.factor);
          addRest.weights[1] = drift.prices;
          addRest(logPrice);
        };
      },
    };
  }

  return (step) => {
    const now = step / model.grid.stepsPerYear;
    return Number.isInteger(now) ? onAnniversary(now) : between(now, Math.ceil(now));
  };
}
