import type { Highs } from "highs";
import { InputError } from "../../base/errors.js";

/** The assets on offer: their expected returns, and the least and the most that each may weigh. */
export interface Offer {
  readonly means: readonly number[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  /** Limits on totals. `members` has a 1 for each asset that counts, and a 0 for the rest. */
  readonly groups?: readonly { readonly members: readonly number[]; readonly least: number; readonly most: number }[];
}

/** A linear program whose first columns are weights that keep their limits and add up to 1. */
export interface Program {
  /** Expected returns, moved and scaled to run from 0 to 1, which the solver's tolerances suit. */
  readonly rewards: readonly number[];
  /** Weights with the highest return that the limits allow. */
  readonly boldest: readonly number[];
  requireReturn(least: number): void;
  /** Adds a column with no limits. */
  addColumn(): void;
  setCosts(costs: readonly number[]): void;
  /** Requires the sum of the columns, times these, to be at most 0. */
  addCut(coefficients: readonly number[]): void;
  /** Forgets the cuts that have long played no part, since each slows every solve. */
  dropSlackCuts(): void;
  /** The value of each column at the least cost. */
  solve(): number[];
}

/** A way to measure risk, and to minimise it. */
export interface Risk {
  of(weights: readonly number[]): number;
  /** Sets up a program. The function returned gives the weights of least risk, and of the highest return among those. */
  minimiser(program: Program): () => number[];
}

/** The tolerances are the tightest that HiGHS allows. */
const OPTIONS = {
  output_flag: false,
  presolve: "off",
  simplex_strategy: 1,
  primal_feasibility_tolerance: 1e-10,
  dual_feasibility_tolerance: 1e-10,
  small_matrix_value: 1e-12,
};
/** A basis can be too near singular to go on from. Then start afresh: by the dual simplex, the primal, or with presolve. */
const RETRIES = [{}, { simplex_strategy: 4 }, { presolve: "on" }];
const RETURN_ROW = 1;
/** Keeps a small difference in return above the solver's tolerance. */
const COST = 1e4;

export async function withProgram<T>(offer: Offer, work: (program: Program) => T): Promise<T> {
  const { means, lower, upper, groups = [] } = offer;
  const firstCut = RETURN_ROW + 1 + groups.length;
  const highs = await loadHighs();
  const model = highs.createModel();
  const lowest = Math.min(...means);
  const range = Math.max(...means) - lowest || 1;
  const rewards = means.map((mean) => (mean - lowest) / range);
  /** For each cut, the solves since it last bound. */
  let idle: number[] = [];

  function addRow(low: number, high: number, coefficients: readonly number[]): void {
    const indices = [...coefficients.keys()].filter((column) => coefficients[column] !== 0);
    model.addRow(low, high, { indices, values: indices.map((column) => coefficients[column]) });
  }
  function isSolved(): boolean {
    return model.raw.run().status !== -1 && model.getModelStatus() === highs.constants.modelStatus.optimal;
  }
  function solve(): number[] {
    if (!isSolved()) {
      const solved = RETRIES.some((options) => {
        model.clearSolver();
        model.options.set({ ...OPTIONS, ...options });
        return isSolved();
      });
      if (!solved) throw unsolved(`HiGHS status ${model.getModelStatus()}`);
      model.options.set(OPTIONS);
    }
    const { colValue, rowDual } = model.getSolution();
    idle = idle.map((solves, cut) => (rowDual[firstCut + cut] === 0 ? solves + 1 : 0));
    return [...colValue];
  }
  function dropSlackCuts(): void {
    const patience = 20 + means.length;
    if (!idle.some((solves) => solves > 2 * patience)) return;
    const indices = [...idle.keys()].filter((cut) => idle[cut] > patience).map((cut) => firstCut + cut);
    model.deleteRows({ kind: "set", indices });
    idle = idle.filter((solves) => solves <= patience);
  }
  function setCosts(costs: readonly number[]): void {
    model.changeColsCost({ kind: "range", from: 0, to: costs.length - 1 }, costs);
  }
  function findBoldest(): number[] {
    setCosts(rewards.map((reward) => -COST * reward));
    if (!isSolved() && model.getModelStatus() === highs.constants.modelStatus.infeasible) {
      throw new InputError(
        "No allocation meets every --group and --bounds with weights that add up to 100%. Loosen one, or offer more assets.",
      );
    }
    const weights = solve();
    model.clearSolver();
    return weights;
  }
  try {
    model.options.set(OPTIONS);
    for (const [asset, low] of lower.entries()) model.addVar(low, upper[asset]);
    addRow(1, 1, new Array(means.length).fill(1));
    addRow(-Infinity, Infinity, rewards);
    for (const { members, least, most } of groups) addRow(least, most, members);
    return work({
      rewards,
      boldest: findBoldest(),
      requireReturn: (least) => model.changeRowBounds(RETURN_ROW, (least - lowest) / range, Infinity),
      addColumn: () => model.addVar(-Infinity, Infinity),
      setCosts,
      addCut(coefficients) {
        addRow(-Infinity, 0, coefficients);
        idle.push(0);
      },
      dropSlackCuts,
      solve,
    });
  } finally {
    model.dispose();
  }
}

export function unsolved(reason: string): InputError {
  return new InputError(
    `The solver could not find the frontier (${reason}). Offer fewer assets with --columns, leaving out near copies.`,
  );
}

/** The package declares its types as CommonJS, which puts the loader one `default` deeper than it is. */
async function loadHighs(): Promise<Highs> {
  const { default: load } = (await import("highs")) as unknown as { default: () => Promise<Highs> };
  return load();
}
