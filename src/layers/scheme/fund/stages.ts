import { type KeyPath, under } from "../../../base/errors.js";
import type { Economy } from "../../../economy/economy.js";
import type { Vector } from "../../../numerics/workspace.js";
import type { CalibrationContext } from "../../layer.js";
import { findHolding, type Holding, weightsOf } from "./allocation.js";
import { findBasis, type ValuationBasis } from "./bases.js";
import { type Ledger, reaches } from "./ledger.js";
import type { FundSettings } from "./schema.js";
import type { FundPlan } from "./simulate.js";

/** What a fund holds, and from when. The first stage is its own settings, and has no condition. */
export interface Stage {
  /** The step from which it applies, whatever the level. Infinite if there is none. */
  readonly fromStep: number;
  /** The same for a funding level, on the basis that has this place in the plan's list. */
  readonly fromLevel: number;
  readonly basis: number;
  /** Years to move to it. */
  readonly over: number;
  /** Of each of the plan's holdings. */
  readonly weights: readonly number[];
  readonly hedge: { readonly rates: number; readonly inflation: number };
}

type StageSettings = NonNullable<FundSettings["stages"]>[number];

/** A year typed to four places, as 0.0833, falls on its month. */
const STEP_TOLERANCE = 5e-3;

/** Every asset that any stage holds, and each stage in full: what it does not name is that of the one above. */
export function calibrateStages(
  settings: FundSettings,
  bases: readonly ValuationBasis[],
  context: CalibrationContext,
): { holdings: Holding[]; stages: Stage[] } {
  const given: (StageSettings & { key: KeyPath })[] = [
    { key: [], from: { year: 0 }, allocation: settings.allocation, hedge: settings.hedge },
    ...(settings.stages ?? []).map((stage, at) => ({ key: ["stages", at], ...stage })),
  ];
  const found = new Map<string, Holding>();
  for (const { key, allocation = {} } of given) {
    for (const asset of Object.keys(allocation)) {
      found.set(
        asset,
        under([...key, "allocation", asset], () => findHolding(asset, bases[0].layers, context)),
      );
    }
  }
  // In order of name, so that the order in which they were typed does not change how their sum is rounded.
  const assets = [...found].sort(([one], [other]) => (one < other ? -1 : 1));
  const stages: Stage[] = [];
  for (const { key, from, over = 0, allocation, hedge } of given) {
    const above = stages.at(-1);
    stages.push({
      fromStep: Math.ceil((from.year ?? Infinity) * context.model.grid.stepsPerYear - STEP_TOLERANCE),
      fromLevel: from.fundingLevel ?? Infinity,
      basis: findBasis(bases, from.basis, [...key, "from"]),
      over,
      weights: allocation
        ? weightsOf(
            allocation,
            assets.map(([name]) => name),
          )
        : (above?.weights ?? []),
      hedge: { ...(above?.hedge ?? { rates: 0, inflation: 0 }), ...hedge },
    });
  }
  return { holdings: assets.map(([, holding]) => holding), stages };
}

/** The last stage whose condition holds today, for these assets. */
export function stageToday(stages: readonly Stage[], bases: readonly ValuationBasis[], assets: number): number {
  return stages.findLastIndex(
    ({ fromStep, fromLevel, basis }) => fromStep <= 0 || reaches(assets / bases[basis].today, fromLevel),
  );
}

/** What the fund holds over the coming step, in each scenario. */
export interface Strategy {
  readonly stage: Vector;
  readonly weights: readonly Vector[];
  readonly hedge: Readonly<Record<"rates" | "inflation", Vector>>;
  reset(): void;
  /** Goes to the last stage whose condition holds, never back, and moves on along the line to it. */
  choose(): void;
}

export function simulateStrategy({ stages, opening }: FundPlan, economy: Economy, ledger: Ledger): Strategy {
  const { workspace, model } = economy;
  const targets = stages.map(({ weights, hedge }) => [hedge.rates, hedge.inflation, ...weights]);
  const [now, from] = [0, 1].map(() => targets[0].map(() => workspace.vector()));
  /** `since` is the step at which a move began, or -1 once it is over. */
  const [stage, since, next] = Array.from({ length: 3 }, () => workspace.vector());

  function move(lane: number): void {
    const target = targets[stage[lane]];
    const [taken, needed] = [economy.step - since[lane], stages[stage[lane]].over * model.grid.stepsPerYear];
    if (taken >= needed) since[lane] = -1;
    // share = that at the move's start + (the stage's − that)·min(1, years since / over)
    for (let at = 0; at < now.length; at++) {
      const start = from[at][lane];
      now[at][lane] = taken >= needed ? target[at] : start + ((target[at] - start) * taken) / needed;
    }
  }

  function enter(lane: number, entered: number): void {
    for (let at = 0; at < now.length; at++) from[at][lane] = now[at][lane];
    stage[lane] = entered;
    since[lane] = economy.step;
    move(lane);
  }

  return {
    stage,
    weights: now.slice(2),
    hedge: { rates: now[0], inflation: now[1] },
    reset(): void {
      for (const [at, share] of now.entries()) share.fill(targets[0][at]);
      stage.fill(0);
      since.fill(-1);
      if (opening.stage > 0) for (let lane = 0; lane < stage.length; lane++) enter(lane, opening.stage);
    },
    choose(): void {
      if (stages.length === 1) return;
      const open = ledger.open();
      next.fill(0);
      for (let at = 1; at < stages.length; at++) {
        const { fromStep, fromLevel, basis } = stages[at];
        if (economy.step >= fromStep) next.fill(at);
        else if (fromLevel < Infinity) {
          const levels = ledger.level(basis);
          for (const lane of open) if (reaches(levels[lane], fromLevel)) next[lane] = at;
        }
      }
      for (const lane of open) {
        if (since[lane] >= 0) move(lane);
        if (next[lane] > stage[lane]) enter(lane, next[lane]);
      }
    },
  };
}
