import { InputError } from "../../base/errors.js";
import { simulateEconomy } from "../../economy/economy.js";
import type { PlannedLayer, SimulationContext } from "../../layers/layer.js";
import type { Holding } from "../../layers/scheme/fund/allocation.js";
import { simulateLayers } from "../../layers/simulate-layers.js";
import { createWorkspace, type Vector } from "../../numerics/workspace.js";
import { batchAt, type SetShape } from "../../sets/shape.js";
import type { Plan } from "../plan.js";
import { createScratch, type Follower, followFund, type Outcome } from "./follow.js";
import { followReturns, type Return } from "./returns.js";

/** A number that each scenario has at every step: a fund's outcome, a holding's return, or any reader's value. */
export type Series =
  | { readonly fund: string; readonly outcome: Outcome }
  | { readonly fund: string; readonly holding: Holding; readonly measure: Return }
  | { readonly column: string; readonly layer?: string };

/** A series at one step. */
export interface Reading {
  readonly series: Series;
  readonly step: number;
}

/** A fund's step is many short loops, which are quicker on more lanes. Beyond this many funds, those take too much memory. */
const MANY_FUNDS = 25;

/** Gives a function that simulates a batch by its index, as far as it must, and keeps only these readings. */
export function createOutcomeMaker(
  plan: Plan,
  shape: SetShape,
  readings: readonly Reading[],
): (index: number) => Float64Array[] {
  const funds = new Set(readings.flatMap(({ series }) => ("fund" in series ? series.fund : [])));
  const lanes = Math.min(funds.size > MANY_FUNDS ? 256 : 1024, batchAt(shape, 0).scenarios);
  const workspace = createWorkspace({ ...plan, lanes });
  const economy = simulateEconomy(plan.model, workspace);
  const simulation = simulateLayers(economy, plan.layers);
  const { readerOf, followers } = createFollowers(plan, { economy, read: simulation.read });
  const last = readings.reduce((latest, { step }) => Math.max(latest, step), 0);
  const due = Array.from({ length: last + 1 }, (): { at: number; read(): Vector }[] => []);
  for (const [at, { series, step }] of readings.entries()) due[step].push({ at, read: readerOf(series) });

  return (index) => {
    const { firstScenario, scenarios } = batchAt(shape, index);
    const kept = readings.map(() => new Float64Array(scenarios));
    for (let done = 0; done < scenarios; done += workspace.width) {
      workspace.startAt(firstScenario + done);
      simulation.reset();
      for (let step = 0; step <= last; step++) {
        if (step > 0) simulation.advance();
        for (const follower of followers.values()) follower.update();
        for (const { at, read } of due[step]) {
          const values = read().subarray(0, scenarios - done);
          checkFinite(values, readings[at].series, firstScenario + done);
          kept[at].set(values, done);
        }
        simulation.afterRow();
      }
    }
    return kept;
  };
}

/** Starts a follower for a series when it is first asked for. Series of one fund, or of one holding, share theirs. */
function createFollowers(
  { layers }: Plan,
  context: Pick<SimulationContext, "economy" | "read">,
): { readerOf(series: Series): () => Vector; followers: ReadonlyMap<string, Follower<string>> } {
  const followers = new Map<string, Follower<string>>();
  const [scratch, column] = [createScratch(context), context.economy.workspace.vector()];

  function readerOf(series: Series): () => Vector {
    if ("column" in series) {
      const read = context.read(series.column, series.layer);
      return () => {
        read(column);
        return column;
      };
    }
    const [fund]: PlannedLayer[] = layers.filter(({ name }) => name === series.fund);
    const key = JSON.stringify([series.fund, "holding" in series && series.holding]);
    const follower: Follower<string> =
      followers.get(key) ??
      ("holding" in series ? followReturns(fund, series.holding, context) : followFund(fund, context, scratch));
    followers.set(key, follower);
    return () => follower.values["holding" in series ? series.measure : series.outcome];
  }
  return { readerOf, followers };
}

function checkFinite(values: Float64Array, series: Series, first: number): void {
  for (let lane = 0; lane < values.length; lane++) {
    if (Number.isFinite(values[lane])) continue;
    const name = "fund" in series ? series.fund : (series.layer ?? series.column);
    throw new InputError(
      `${name} leaves the range of numbers in scenario ${first + lane}. Lower the volatilities, the premiums or the horizon.`,
    );
  }
}
