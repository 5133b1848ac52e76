import { InputError } from "../base/errors.js";
import { simulateEconomy } from "../economy/economy.js";
import type { PlannedLayer } from "../layers/layer.js";
import type { Journey } from "../layers/manifest-entry.js";
import { levelColumn } from "../layers/scheme/fund/columns.js";
import { reaches } from "../layers/scheme/fund/ledger.js";
import { type Simulation, simulateLayers } from "../layers/simulate-layers.js";
import { createWorkspace, type Vector, type Workspace } from "../numerics/workspace.js";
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
  const simulation = simulateLayers(simulateEconomy(plan.model, workspace), plan.layers);
  const scratch = Array.from({ length: 3 }, () => workspace.vector());
  const followers = funds
    .flatMap((name) => plan.layers.find((layer) => layer.name === name) ?? [])
    .map((layer) => follow(layer, simulation, workspace, scratch));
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
  { read }: Simulation,
  workspace: Workspace,
  [one, other, owed]: readonly Vector[],
): Follower {
  const { liabilities = [], journey } = fund.findings;
  const target = targetOf(fund);
  const columns = [levelColumn(), levelColumn(target.basis), "assets", "contributed", "bought_out", "failed"];
  const [readLevel, readAim, readAssets, readContributed, readBoughtOut, readFailed] = columns.map((name) =>
    read(name, fund.name),
  );
  const tranches = liabilities.map((layer) => read("value", layer));
  const outcomes = outcomesOf(workspace.vector);
  const { reached, contributions } = outcomes;
  /** 1 once a row has shown the scheme ended, and its surplus at that row. */
  const [ended, lastSurplus] = [workspace.vector(), workspace.vector()];
  const mayEnd = journey?.buysOut || !!journey?.defaultRate;

  function valueLiabilities(): void {
    owed.fill(0);
    for (const readValue of tranches) {
      readValue(other);
      for (let lane = 0; lane < owed.length; lane++) owed[lane] += other[lane];
    }
  }

  /** Notes the surplus of each scheme that has ended since the last row. It is not final unless this is a row. */
  function noteEndings(out: Vector, isRow: boolean): void {
    readBoughtOut(one);
    readFailed(other);
    let any = false;
    for (let lane = 0; lane < one.length; lane++) {
      one[lane] += other[lane] - ended[lane];
      if (one[lane] > 0) any = true;
    }
    if (!any) return;
    valueLiabilities();
    readLevel(other);
    for (let lane = 0; lane < one.length; lane++) {
      if (one[lane] === 0) continue;
      out[lane] = (other[lane] - 1) * owed[lane];
      if (isRow) ended[lane] = 1;
    }
  }

  return {
    outcomes,
    readLevel,
    reset(): void {
      for (const vector of [reached, contributions, ended]) vector.fill(0);
    },
    atRow(cash, byHorizon): void {
      if (mayEnd) noteEndings(lastSurplus, true);
      if (!byHorizon) return;
      readAim(one);
      readContributed(other);
      for (let lane = 0; lane < cash.length; lane++) {
        if (reaches(one[lane], target.level)) reached[lane] = 1;
        contributions[lane] += other[lane] / cash[lane];
      }
    },
    readSurplus(out): void {
      valueLiabilities();
      readAssets(out);
      for (let lane = 0; lane < out.length; lane++)
        out[lane] = ended[lane] ? lastSurplus[lane] : out[lane] - owed[lane];
      if (mayEnd) noteEndings(out, false);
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
