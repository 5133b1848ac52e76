import { InputError } from "../../../base/errors.js";
import type { Notice } from "../../../base/notices.js";
import { percent } from "../../../base/quantities.js";
import { MAX_YEARS } from "../../../base/terms.js";
import type { Economy, Reader } from "../../../economy/economy.js";
import { type Longevity, type Members, survivors } from "../../../economy/longevity/cohorts.js";
import { hazardLoads, type MortalityState } from "../../../economy/longevity/paths.js";
import type { EconomyModel, Grid } from "../../../economy/model.js";
import { interpolate, type Table, tabulate } from "../../../numerics/look-up-table.js";
import { findRoot } from "../../../numerics/roots.js";
import { dot, sum } from "../../../numerics/sums.js";
import type { Vector } from "../../../numerics/workspace.js";
import { dueBy, type Flow, totalOf } from "./cashflows.js";
import type { Zero } from "./pricer.js";

/** The members of liabilities that have longevity. */
export interface Lives {
  readonly longevity: Longevity;
  /** The log of the mean force of mortality of those who are alive at each time. */
  readonly logForce: Table;
}

/** How news of mortality has moved each flow: by a martingale of mean 1. */
export interface Survival {
  readonly state: readonly Vector[];
  /** At a step, for the flow at this time: a level, and loads on the state. */
  logMultiple(step: number, time: number): Pick<Zero, "level" | "loads">;
}

/** Flows for which a smaller share of the members than this is alive do not belong to people of their ages. */
const FEWEST_ALIVE = 1e-4;
const MOST_UNEXPLAINED = 0.01;

export function calibrateLives({ longevity }: EconomyModel, members: Members, flows: readonly Flow[]): Lives {
  if (!longevity) {
    throw new InputError(
      "this needs a longevity section. Add one, as in longevity: { volatility: 1%, trendVolatility: 0.2% }",
    );
  }
  const logForce = (time: number): number => Math.log(survivors(longevity, members, time, longevity.stressed).force);
  return { longevity, logForce: tabulate(logForce, 0, 1, Math.floor(flows[flows.length - 1].time) + 1) };
}

/** What a stress on mortality multiplies the flow at this time by: the survivors after it, over those before. */
export function stressedSurvival(longevity: Longevity, members: Members, time: number): number {
  if (longevity.stressed === 1) return 1;
  const [after, before] = [longevity.stressed, 1].map(
    (multiple) => survivors(longevity, members, time, multiple).logShare,
  );
  // Where next to no one is left either way, the ratio of two such shares means nothing.
  return Math.exp(Math.max(after, Math.log(FEWEST_ALIVE)) - Math.max(before, Math.log(FEWEST_ALIVE)));
}

/** @param prices the flows, each at its price today. */
export function ageWarnings({ longevity }: Lives, members: Members, prices: readonly Flow[]): Notice[] {
  const last =
    findRoot((time) => survivors(longevity, members, time, 1).logShare - Math.log(FEWEST_ALIVE), 0, MAX_YEARS) ??
    MAX_YEARS;
  const share = totalOf(prices.slice(dueBy(prices, last))) / totalOf(prices);
  if (share <= MOST_UNEXPLAINED) return [];
  return [
    {
      code: "great-ages",
      key: ["longevity"],
      message:
        `${percent(share, 2)} of its value is paid after year ${Math.round(last)}, when next to none of members aged ${members.age} are alive, ` +
        "so its longevity risk is unreliable",
      remedy: "Lower longevity.age, raise its ageSpread, or give younger members a tranche of their own",
    },
  ];
}

/** The volatility that news of mortality gives the value of these prices over the first step, to first order. */
export function volatilityOfNews({ longevity, logForce }: Lives, prices: readonly Flow[], dt: number): number {
  // A flow inside the step is fixed at its start.
  const exposed = prices
    .filter(({ time }) => time >= dt)
    .map(({ time, amount }) => ({ time, amount: amount * forceAt(logForce, time) }));
  const variance = (when: number): number => {
    const [ofTrend, ofLevel] = [0, 1].map((at) =>
      sum(exposed.map(({ time, amount }) => amount * hazardLoads(time - when)[at])),
    );
    return (longevity.trendVolatility * ofTrend) ** 2 + (longevity.volatility * ofLevel) ** 2;
  };
  return Math.sqrt((variance(0) + 4 * variance(dt / 2) + variance(dt)) / 6) / totalOf(prices);
}

export function survivalIn({ state, covariances }: MortalityState, { logForce }: Lives, { dt }: Grid): Survival {
  return {
    state,
    logMultiple(step, time) {
      const force = forceAt(logForce, time);
      const loads = hazardLoads(Math.max(0, time - step * dt)).map((load) => -force * load);
      return {
        level:
          -dot(
            loads,
            covariances[step].map((row) => dot(row, loads)),
          ) / 2,
        loads,
      };
    },
  };
}

/** Gives a reader of the multiple of a flow that is due at this very step. */
export function multipleNow(economy: Economy, { state, logMultiple }: Survival): Reader {
  const { workspace, model } = economy;
  const combine = workspace.combination(state.map((vector) => [0, vector]));
  return (out) => {
    const { level, loads } = logMultiple(economy.step, economy.step / model.grid.stepsPerYear);
    combine.weights.set(loads);
    combine(out, level);
    workspace.exp(out, out);
  };
}

/** The mean force of mortality of those alive at this time. Past the last flow it is arbitrary, as nothing is then due. */
export function forceAt(logForce: Table, time: number): number {
  return Math.exp(interpolate(logForce, () => 0, time));
}
