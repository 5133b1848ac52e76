import type { Grid } from "../../../economy/model.js";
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
  /** The lanes in which the scheme has not ended, in order. No rule touches the others. */
  open(): Int32Array;
  /** Flows since the last row, rolled on at cash. */
  readonly flows: Readonly<Record<"contributed" | "spent" | "released", Vector>>;
  owed(basis: number): Vector;
  level(basis: number): Vector;
  /** Takes the last step's benefits from the assets. */
  payBenefits(benefits: Vector): void;
  /** Ends the scheme in these lanes, which are in order. Its levels stay as they are now. */
  close(ending: Int32Array): void;
  reset(): void;
}

export function createLedger(plan: FundPlan, context: SimulationContext): Ledger {
  const { economy } = context;
  const { workspace, model } = economy;
  const [assets, lastCover, contributed, spent, released] = Array.from({ length: 5 }, () => workspace.vector());
  const values = plan.bases.map((basis) => totalOn(context, basis, "value"));
  const levels = plan.bases.map(() => workspace.vector());
  const [everyLane, left] = [Int32Array.from(assets.keys()), new Int32Array(workspace.width)];
  let open = everyLane;

  // Once all is paid there is nothing to divide by, so each level stays at the cover for the last payment.
  function level(basis: number, lanes: Int32Array): Vector {
    const found = levels[basis];
    if (economy.step === 0 && basis === 0) found.fill(plan.opening.fundingLevel);
    else if (allPaidBy(plan, model.grid, economy.step)) for (const lane of lanes) found[lane] = lastCover[lane];
    else {
      const owed = values[basis]();
      for (const lane of lanes) found[lane] = roundedTo(assets[lane], owed[lane]) / owed[lane];
    }
    return found;
  }

  function payBenefits(benefits: Vector): void {
    if (allPaidBy(plan, model.grid, economy.step) && !allPaidBy(plan, model.grid, economy.step - 1)) {
      for (const lane of open) {
        assets[lane] = roundedTo(assets[lane], benefits[lane]);
        lastCover[lane] = assets[lane] / benefits[lane];
      }
    }
    // A rounding error in the early years would outgrow the last small benefits, so a fund that could match them may
    // not carry one forward. Any other need not have its liabilities valued at every step.
    const owed = plan.mayMatch ? values[0]() : undefined;
    for (const lane of open) {
      const needed = owed ? owed[lane] + benefits[lane] : Number.NaN;
      assets[lane] = owed && roundedTo(assets[lane], needed) === needed ? owed[lane] : assets[lane] - benefits[lane];
      spent[lane] += benefits[lane];
    }
  }

  return {
    assets,
    open: () => open,
    flows: { contributed, spent, released },
    owed: (basis) => values[basis](),
    level: (basis) => level(basis, open),
    payBenefits,
    close(ending): void {
      for (let basis = 0; basis < levels.length; basis++) level(basis, ending);
      let [kept, closed] = [0, 0];
      for (const lane of open) {
        if (closed < ending.length && lane === ending[closed]) closed++;
        else left[kept++] = lane;
      }
      open = left.subarray(0, kept);
    },
    reset(): void {
      open = everyLane;
      for (const flow of [contributed, spent, released]) flow.fill(0);
      const owed = values[0]();
      const { fundingLevel, amount } = plan.opening;
      for (let lane = 0; lane < assets.length; lane++) assets[lane] = amount ?? fundingLevel * owed[lane];
    },
  };
}

/** Whether the last of a fund's benefits is due by this step. */
export function allPaidBy({ lastBenefit }: FundPlan, { stepsPerYear }: Grid, step: number): boolean {
  return lastBenefit <= step / stepsPerYear;
}

export function roundedTo(assets: number, owed: number): number {
  return Math.abs(assets - owed) <= ROUNDING * owed ? owed : assets;
}

/** Whether an amount or a level is as much as is wanted, but for rounding. */
export function reaches(found: number, wanted: number): boolean {
  return found >= wanted * (1 - ROUNDING);
}
