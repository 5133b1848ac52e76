import type { Vector } from "../../../numerics/workspace.js";
import type { SimulationContext } from "../../layer.js";
import { totalOn } from "./bases.js";
import type { FundPlan } from "./simulate.js";

/** Assets within this share of what is owed equal it. Rounding would otherwise show a matched fund in deficit. */
const ROUNDING = 1e-10;

/** A fund's books, which its rules read and write. A basis is given by its place in the plan's list. */
export interface Ledger {
  /** Below 0, they are a debt that grows with cash: stopping at 0 would understate the deficit. */
  readonly assets: Vector;
  /** 1 until the scheme has ended, and 0 from then on. */
  readonly open: Vector;
  /** Flows since the last row, rolled on at cash. */
  readonly flows: Readonly<Record<"contributed" | "spent" | "released", Vector>>;
  owed(basis: number): Vector;
  /** It is overwritten by the next call. */
  level(basis: number): Vector;
  /** Takes the last step's benefits from the assets. */
  payBenefits(benefits: Vector): void;
  /** Ends the scheme wherever `ending` is 1. Its levels stay as they are now. */
  close(ending: Vector): void;
  reset(): void;
}

export function createLedger(plan: FundPlan, context: SimulationContext): Ledger {
  const { economy } = context;
  const { workspace, model } = economy;
  const [assets, open, levels, lastCover, contributed, spent, released] = Array.from({ length: 7 }, () =>
    workspace.vector(),
  );
  const values = plan.bases.map((basis) => totalOn(context, basis, "value"));
  const finalLevels = plan.bases.map(() => workspace.vector());
  const allPaidBy = (step: number): boolean => plan.lastBenefit <= step / model.grid.stepsPerYear;
  let anyClosed = false;

  // Once all is paid there is nothing to divide by, so each level stays at the cover for the last payment.
  function level(basis: number): Vector {
    if (economy.step === 0 && basis === 0) levels.fill(plan.opening.fundingLevel);
    else if (allPaidBy(economy.step)) levels.set(lastCover);
    else {
      const owed = values[basis]();
      for (let lane = 0; lane < levels.length; lane++) levels[lane] = roundedTo(assets[lane], owed[lane]) / owed[lane];
    }
    const final = finalLevels[basis];
    if (anyClosed) for (let lane = 0; lane < levels.length; lane++) if (!open[lane]) levels[lane] = final[lane];
    return levels;
  }

  function payBenefits(benefits: Vector): void {
    if (allPaidBy(economy.step) && !allPaidBy(economy.step - 1)) {
      for (let lane = 0; lane < assets.length; lane++) {
        assets[lane] = roundedTo(assets[lane], benefits[lane]);
        lastCover[lane] = assets[lane] / benefits[lane];
      }
    }
    // A rounding error in the early years would outgrow the last small benefits, so a fund that could match them may
    // not carry one forward. Any other need not have its liabilities valued at every step.
    const owed = plan.mayMatch ? values[0]() : undefined;
    for (let lane = 0; lane < assets.length; lane++) {
      if (!open[lane]) continue;
      const needed = owed ? owed[lane] + benefits[lane] : Number.NaN;
      assets[lane] = owed && roundedTo(assets[lane], needed) === needed ? owed[lane] : assets[lane] - benefits[lane];
      spent[lane] += benefits[lane];
    }
  }

  return {
    assets,
    open,
    flows: { contributed, spent, released },
    owed: (basis) => values[basis](),
    level,
    payBenefits,
    close(ending): void {
      for (const [basis, final] of finalLevels.entries()) final.set(level(basis));
      for (let lane = 0; lane < open.length; lane++) open[lane] -= ending[lane];
      anyClosed = true;
    },
    reset(): void {
      anyClosed = false;
      open.fill(1);
      for (const flow of [contributed, spent, released]) flow.fill(0);
      const owed = values[0]();
      const { fundingLevel, amount } = plan.opening;
      for (let lane = 0; lane < assets.length; lane++) assets[lane] = amount ?? fundingLevel * owed[lane];
    },
  };
}

export function roundedTo(assets: number, owed: number): number {
  return Math.abs(assets - owed) <= ROUNDING * owed ? owed : assets;
}

/** Whether an amount or a level is as much as is wanted, but for rounding. */
export function reaches(found: number, wanted: number): boolean {
  return found >= wanted * (1 - ROUNDING);
}
