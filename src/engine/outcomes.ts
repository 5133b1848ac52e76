import { InputError } from "../base/errors.js";
import { simulateEconomy } from "../economy/economy.js";
import type { PlannedLayer, SimulationContext } from "../layers/layer.js";
import type { Journey } from "../layers/manifest-entry.js";
import { totalOn } from "../layers/scheme/fund/bases.js";
import { levelColumn } from "../layers/scheme/fund/columns.js";
import { reaches } from "../layers/scheme/fund/ledger.js";
import { simulateLayers } from "../layers/simulate-layers.js";
import { createWorkspace, type Vector } from "../numerics/workspace.js";
import { batchAt, type SetShape } from "../sets/shape.js";
import { LANES } from "./batch.js";
import type { Plan } from "./plan.js";

export const OUTCOMES = ["level", "surplus", "firstSurplus", "reached", "contributions"] as const;

/**
 * What becomes of a fund in each scenario, as a set's rows would show it. At the horizon: its funding level, its surplus,
 * 1 if it has met its target at some row, and its contributions so far, discounted at cash. `firstSurplus` is after a
 * year. A scheme that has ended keeps the surplus that it had then.
 */
export type Outcomes = Readonly<Record<(typeof OUTCOMES)[number], Float64Array>>;

/** The funds to follow, and the horizon, which is a row's. */
export interface Watch {
  readonly funds: readonly string[];
  readonly steps: number;
}

interface Follower {
  readonly outcomes: Outcomes;
  reset(): void;
  atRow(cash: Vector, byHorizon: boolean): void;
  readSurplus(out: Vector): void;
  readLevel(out: Vector): void;
}

/** A fund with no rules aims to be fully funded. */
export function targetOf({ findings }: PlannedLayer): Journey["target"] {
  return findings.journey?.target ?? { level: 1 };
}

/** Gives a function that simulates a batch by its index, as far as it must, and keeps only each fund's outcomes. */
export function createOutcomeMaker(
  plan: Plan,
  shape: SetShape,
  { funds, steps }: Watch,
): (index: number) => Outcomes[] {
  const lanes = Math.min(LANES, batchAt(shape, 0).scenarios);
  const workspace = createWorkspace({ lanes, seed: plan.seed, antithetic: plan.antithetic });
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

export function emptyOutcomes(scenarios: number): Outcomes {
  return outcomesOf(() => new Float64Array(scenarios));
}

function outcomesOf(make: () => Float64Array): Outcomes {
  return { level: make(), surplus: make(), firstSurplus: make(), reached: make(), contributions: make() };
}

function follow(
  fund: PlannedLayer,
  context: Pick<SimulationContext, "economy" | "read">,
  scratch: readonly Vector[],
): Follower {
  const { workspace } = context.economy;
  const [levels, amounts, boughtOut, failed] = scratch;
  const target = targetOf(fund);
  const columns = [levelColumn(), levelColumn(target.basis), "assets", "contributed", "bought_out", "failed"];
  const [readLevel, readAim, readAssets, readContributed, readBoughtOut, readFailed] = columns.map((name) =>
    context.read(name, fund.name),
  );
  const readOwed = totalOn(context, { layers: fund.findings.liabilities ?? [], multiple: 1 }, "value");
  const outcomes = outcomesOf(workspace.vector);
  const { reached, contributions } = outcomes;
  /** The lanes in which no row has yet shown the scheme ended, and the liabilities at the last row of each. */
  const [going, lastOwed] = [new Int32Array(workspace.width), workspace.vector()];
  let count = 0;

  return {
    outcomes,
    readLevel,
    reset(): void {
      reached.fill(0);
      contributions.fill(0);
      for (count = 0; count < going.length; count++) going[count] = count;
    },
    atRow(cash, byHorizon): void {
      readAim(levels);
      readContributed(amounts);
      readBoughtOut(boughtOut);
      readFailed(failed);
      const [owed, lanes, aim] = [readOwed(), count, target.level];
      let kept = 0;
      for (let at = 0; at < lanes; at++) {
        const lane = going[at];
        lastOwed[lane] = owed[lane];
        if (boughtOut[lane] + failed[lane] === 0) going[kept++] = lane;
        if (!byHorizon) continue;
        if (reaches(levels[lane], aim)) reached[lane] = 1;
        contributions[lane] += amounts[lane] / cash[lane];
      }
      count = kept;
    },
    readSurplus(out): void {
      readLevel(levels);
      readAssets(amounts);
      readBoughtOut(boughtOut);
      readFailed(failed);
      const owed = readOwed();
      for (let at = 0; at < count; at++) lastOwed[going[at]] = owed[going[at]];
      for (let lane = 0; lane < out.length; lane++) {
        const ended = boughtOut[lane] + failed[lane] > 0;
        out[lane] = ended ? (levels[lane] - 1) * lastOwed[lane] : amounts[lane] - lastOwed[lane];
      }
    },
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
