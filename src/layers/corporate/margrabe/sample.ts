import { jumpOutcomes } from "../../../credit/merton/jump-mixture.js";
import { pricedCrashes, type RelativeStep, sampleEquityAgainstGilt } from "../../../economy/equity-against-gilt.js";
import type { EconomyModel, Measure } from "../../../economy/model.js";
import { createWorkspace, type Workspace } from "../../../numerics/workspace.js";
import type { CalibrationContext } from "../../layer.js";
import type { Bond, StepLaw } from "./bond.js";

/** Counts of crashes less likely than this in a step move a price by under 0.001 bp a year. */
export const NEGLIGIBLE = 1e-9;

/** Antithetic paths of equity against a bond's gilt, on streams that no scenario uses. */
export interface Sample {
  /** Its lanes are the paths. */
  readonly workspace: Workspace;
  /** Takes the next step, and overwrites the last. */
  next(): RelativeStep;
}

export function drawSample(
  { equity, life, term }: Bond,
  { model, seed, name }: CalibrationContext,
  measure: Measure | "forward",
  paths: number,
): Sample {
  const workspace = createWorkspace({ lanes: paths, seed, antithetic: true });
  const take = sampleEquityAgainstGilt(model, equity, measure, workspace, `layer:${name}:${measure}`);
  let step = 0;
  return { workspace, next: () => take((term * (life - (step++ % life))) / life) };
}

export function pricedLaw({ equity }: Bond, model: EconomyModel): StepLaw {
  return { outcomes: jumpOutcomes(pricedCrashes(model, equity), model.grid.dt, NEGLIGIBLE), growth: 0 };
}
