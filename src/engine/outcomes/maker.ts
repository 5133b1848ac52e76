import { InputError } from "../../base/errors.js";
import { simulateEconomy } from "../../economy/economy.js";
import { simulateLayers } from "../../layers/simulate-layers.js";
import { createWorkspace } from "../../numerics/workspace.js";
import { batchAt, type SetShape } from "../../sets/shape.js";
import type { Plan } from "../plan.js";
import { emptyOutcomes, follow, OUTCOMES, type Outcomes } from "./follow.js";

/** The funds to follow, and the horizon, which is a row's. */
export interface Watch {
  readonly funds: readonly string[];
  readonly steps: number;
}

/** A fund's step is many short loops, which are quicker on more lanes. Beyond this many funds, those take too much memory. */
const MANY_FUNDS = 25;

/** Gives a function that simulates a batch by its index, as far as it must, and keeps only each fund's outcomes. */
export function createOutcomeMaker(
  plan: Plan,
  shape: SetShape,
  { funds, steps }: Watch,
): (index: number) => Outcomes[] {
  const lanes = Math.min(funds.length > MANY_FUNDS ? 256 : 1024, batchAt(shape, 0).scenarios);
  const workspace = createWorkspace({ ...plan, lanes });
  const economy = simulateEconomy(plan.model, workspace);
  const simulation = simulateLayers(economy, plan.layers);
  const scratch = Array.from({ length: 4 }, () => workspace.vector());
  const followers = funds
    .flatMap((name) => plan.layers.find((layer) => layer.name === name) ?? [])
    .map((layer) => follow(layer, { economy, read: simulation.read }, scratch));
  const [readCash, cash] = [simulation.read("cash_index"), workspace.vector()];
  const year = plan.model.grid.stepsPerYear;

  function simulate(first: number): void {
    workspace.startAt(first);
    simulation.reset();
    for (const follower of followers) follower.reset();
    for (let step = 0; step <= Math.max(steps, year); step++) {
      if (step > 0) simulation.advance();
      const isRow = step % plan.every === 0;
      if (isRow) readCash(cash);
      for (const { outcomes, atRow, readSurplus, readLevel } of followers) {
        if (isRow) atRow(cash, step <= steps);
        if (step === year) readSurplus(outcomes.firstSurplus);
        if (step !== steps) continue;
        readSurplus(outcomes.surplus);
        readLevel(outcomes.level);
      }
      if (isRow) simulation.afterRow();
    }
  }

  return (index) => {
    const { firstScenario, scenarios } = batchAt(shape, index);
    const kept = followers.map(() => emptyOutcomes(scenarios));
    for (let done = 0; done < scenarios; done += workspace.width) {
      simulate(firstScenario + done);
      for (const [at, { outcomes }] of followers.entries()) {
        for (const name of OUTCOMES) {
          const values = outcomes[name].subarray(0, scenarios - done);
          checkFinite(values, funds[at], firstScenario + done);
          kept[at][name].set(values, done);
        }
      }
    }
    return kept;
  };
}

function checkFinite(values: Float64Array, fund: string, first: number): void {
  for (let lane = 0; lane < values.length; lane++) {
    if (Number.isFinite(values[lane])) continue;
    throw new InputError(
      `${fund} leaves the range of numbers in scenario ${first + lane}. Lower the volatilities, the premiums or the horizon.`,
    );
  }
}
