import { gradeLabel } from "../../../base/names.js";
import { exponential } from "../../../economy/columns.js";
import type { Reader } from "../../../economy/economy.js";
import { logRolledZero } from "../../../economy/gaussian/zeros.js";
import type { Vector } from "../../../numerics/workspace.js";
import { bondName } from "../../bonds/columns.js";
import type { LayerPaths, SimulationContext } from "../../layer.js";
import type { Process, Stack } from "./process.js";

/** Bonds of one grade and term. Logs are over the gilt's. */
interface Holding {
  readonly logPrice: Vector;
  readonly logIndex: Vector;
  /** Since the row before. */
  readonly loss: Vector;
}

/** Each step, bonds are sold at a step's shorter term, bear the loss from rebalancing, and are bought again. */
export function simulateStack(
  process: Process,
  prices: unknown,
  stack: Stack,
  { economy, name }: SimulationContext,
): LayerPaths {
  const { workspace, model } = economy;
  const [market, sum, integrals] = Array.from({ length: 3 }, workspace.vector);
  // the equity's shock = ΔW / √Δ
  const standardise = workspace.combination(
    stack.equity ? [[1 / Math.sqrt(model.grid.dt), economy.equity(stack.equity).shock]] : [],
  );
  const { gaps, excess } = process.simulate(prices, stack, {
    economy,
    market,
    streamOf: ({ grade }) => `layer:${name}:${gradeLabel(grade)}`,
  });
  const excesses = gaps.map(() => workspace.vector());
  const holdings = stack.terms.map(() =>
    gaps.map((): Holding => ({ logPrice: workspace.vector(), logIndex: workspace.vector(), loss: workspace.vector() })),
  );
  const everyHolding = holdings.flat();

  function buy(term: number): void {
    sum.fill(0);
    for (let grade = 0; grade < gaps.length; grade++) {
      gaps[grade].addBought(sum, term);
      holdings[term][grade].logPrice.set(sum);
    }
  }

  function sell(term: number): void {
    excess(term, excesses);
    sum.fill(0);
    integrals.fill(0);
    for (let grade = 0; grade < gaps.length; grade++) {
      const { logPrice, logIndex, loss } = holdings[term][grade];
      const { integral, addSold } = gaps[grade];
      addSold(sum, term);
      // loss = Σ ∫y + excess, and Δ ln(index / gilt) = ln price sold − ln price bought − loss
      for (let lane = 0; lane < sum.length; lane++) {
        integrals[lane] += integral[lane];
        const lost = integrals[lane] + excesses[grade][lane];
        loss[lane] += lost;
        logIndex[lane] += sum[lane] - logPrice[lane] - lost;
      }
    }
  }

  const readers: Record<string, Reader> = {};
  for (const [at, term] of stack.terms.entries()) {
    const logGilt = logRolledZero(economy, term);
    for (const [grade, { logPrice, logIndex, loss }] of holdings[at].entries()) {
      const { stem } = bondName(term, stack.gaps[grade].grade);
      // spread = −ln(price over the gilt's) / τ
      const toSpread = workspace.combination([[-1 / term, logPrice]]);
      readers[`${stem}index`] = exponential(economy, logGilt, logIndex);
      readers[`${stem}spread`] = (out) => toSpread(out);
      readers[`${stem}loss`] = (out) => out.set(loss);
    }
  }
  const afterRow = (): void => {
    for (const { loss } of everyHolding) loss.fill(0);
  };
  return {
    readers,
    reset(): void {
      for (const gap of gaps) gap.reset();
      for (const { logIndex } of everyHolding) logIndex.fill(0);
      afterRow();
      for (let term = 0; term < holdings.length; term++) buy(term);
    },
    advance(): void {
      standardise(market);
      for (const gap of gaps) gap.advance();
      for (let term = 0; term < holdings.length; term++) {
        sell(term);
        buy(term);
      }
    },
    afterRow,
  };
}
