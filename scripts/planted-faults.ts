import type { Config } from "../src/config/load.js";
import { calibrateCycle } from "../src/economy/credit-cycle.js";
import { payoffVariance } from "../src/economy/gaussian/bonds.js";
import { createTasks } from "../src/engine/job.js";
import { makePlan, type Plan, shapeOfConfig } from "../src/engine/plan.js";
import type { Block } from "../src/sets/block.js";
import { batchCount } from "../src/sets/shape.js";
import type { CheckName, Validation } from "../src/validation/checks.js";
import { examineBlocks } from "../src/validation/examine.js";
import { describeSubject } from "../src/validation/expected-set.js";

/** A way to spoil a set's numbers. `elsewhere` makes the same block from another seed, or with other changes. */
export type Fault = (block: Block, context: { readonly plan: Plan; elsewhere(changes?: Partial<Plan>): Block }) => void;

/** Validates a config's scenarios with no file, after planting any faults in them. */
export function validateInMemory(config: Config, ...faults: readonly Fault[]): Promise<Validation> {
  const [plan, shape] = [makePlan(config), shapeOfConfig(config)];
  const own = createTasks({ plan, shape });
  function* blocks(): Generator<Block> {
    for (let index = 0; index < batchCount(shape); index++) {
      const block = own.block({ index });
      const elsewhere = (changes: Partial<Plan> = { seed: `not ${plan.seed}` }): Block =>
        createTasks({ plan: { ...plan, ...changes }, shape }).block({ index });
      for (const fault of faults) fault(block, { plan, elsewhere });
      yield block;
    }
  }
  return examineBlocks(describeSubject(config, plan, shape), blocks());
}

/** The series that failed a kind of check, or any kind. */
export function failedSeries({ checks }: Validation, kind?: CheckName): string[] {
  const failed = checks.filter(({ name, verdict }) => verdict === "failed" && name === (kind ?? name));
  return [...new Set(failed.flatMap(({ series, other }) => (other ? [series, other] : [series])))];
}

/** Changes each of a column's values, given its time. */
export function rewritten(column: string, change: (value: number, time: number, plan: Plan) => number): Fault {
  return ({ columns }, { plan }) => {
    columns[column] = columns[column].map((value, at) => change(value, columns.time[at], plan));
  };
}

export function drifting(column: string, rate: number): Fault {
  return rewritten(column, (value, time) => value * Math.exp(rate * time));
}

/** An equity whose log return lacks its -σ²/2. */
export function equityWithoutConvexity(name: string): Fault {
  return rewritten(`${name}_index`, (value, time, { model }) => {
    const volatility = model.equities.find((equity) => equity.name === name)?.volatility ?? 0;
    return value * Math.exp((volatility ** 2 * time) / 2);
  });
}

/** Cash that lacks its V(t)/2, and so too the deflator and the equities, which are built on it. */
export const cashWithoutConvexity: Fault = (block, context) => {
  const { model } = context.plan;
  const missing = new Map(
    [...new Set(block.columns.time)].map((time) => [time, Math.exp(payoffVariance(model, time) / 2)]),
  );
  for (const column of ["cash_index", "deflator", ...model.equities.map(({ name }) => `${name}_index`)]) {
    const power = column === "deflator" ? 1 : -1;
    rewritten(column, (value, time) => value * (missing.get(time) ?? 1) ** power)(block, context);
  }
};

export function fromAnotherSeed(column: string): Fault {
  return ({ columns }, { elsewhere }) => {
    columns[column] = elsewhere().columns[column];
  };
}

/** Gives each scenario another's whole path: the hardest shuffle to find, as every path is still a right one. */
export function shuffled(column: string): Fault {
  return ({ columns, rowsPerScenario }) => {
    const values = columns[column];
    // By two scenarios, so as not to land on an antithetic twin.
    columns[column] = values.map((_, at) => values[(at + 2 * rowsPerScenario) % values.length]);
  };
}

export const deflatorWithoutRebound: Fault = ({ columns }) => {
  columns.deflator = columns.market_deflator.slice();
};

export const deflatorsSwapped: Fault = ({ columns }) => {
  [columns.deflator, columns.market_deflator] = [columns.market_deflator, columns.deflator];
};

/** A layer that earns this rebound, while the deflator prices only the config's. On average it gains next to nothing. */
export function unpricedRebound(layer: string, rebound: number): Fault {
  return ({ columns }, { plan: { model }, elsewhere }) => {
    const cycle = model.cycle && calibrateCycle(model, { ...model.cycle.settings, rebound });
    const other = elsewhere({ model: { ...model, cycle } }).columns;
    for (const name of Object.keys(columns)) if (name.startsWith(`${layer}_`)) columns[name] = other[name];
  };
}

/** A pool whose holder keeps the cycle's trading cost. Its loss agrees, so its returns are still explained. */
export function tradingCostKept(asset: string): Fault {
  return (block, context) => {
    const { model, every } = context.plan;
    const cost = model.cycle?.settings.tradingCost ?? 0;
    drifting(`${asset}_index`, cost)(block, context);
    rewritten(`${asset}_loss`, (loss, time) => (time > 0 ? loss - cost * every * model.grid.dt : loss))(block, context);
  };
}
