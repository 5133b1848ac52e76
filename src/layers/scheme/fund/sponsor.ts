import { InputError } from "../../../base/errors.js";
import { jumpGrowth, jumpOutcomes } from "../../../credit/merton/jump-mixture.js";
import type { Economy } from "../../../economy/economy.js";
import { commonSurprise, type Firm, meanShock, ownVariance } from "../../../economy/firm.js";
import type { EconomyModel } from "../../../economy/model.js";
import { normalCdf } from "../../../numerics/normal.js";
import { findRootNear } from "../../../numerics/roots.js";
import { sum } from "../../../numerics/sums.js";
import type { Vector } from "../../../numerics/workspace.js";
import { calibrateFirm } from "../../firm/firm.js";
import type { FundSettings } from "./schema.js";

/** A shadow firm: a pension promise is its sponsor's debt (Exley & Smith 2002, 2.32). */
export interface Sponsor {
  readonly firm: Firm;
  /** It fails in a step whose shock, common and own, is this far from its real-world mean, or further below. */
  readonly threshold: number;
}

/** Finds the threshold that gives the default rate in the real world. Undefined for a sponsor that cannot fail. */
export function calibrateSponsor(
  model: EconomyModel,
  settings: NonNullable<FundSettings["sponsor"]>,
): Sponsor | undefined {
  const firm = calibrateFirm(model, settings);
  if (settings.defaultRate === 0) return undefined;
  if (firm.volatility === 0) {
    throw new InputError("a sponsor with no volatility has no threshold to fall below. Give it one", [
      "firm",
      "volatility",
    ]);
  }
  const { dt } = model.grid;
  const crashes = firm.crashes["real-world"];
  const chance = failureChance(settings.defaultRate, dt);
  // Given the number of crashes, the shock is normal. An outcome's shift is compensated, and is the log of a mean.
  const outcomes = jumpOutcomes(crashes, dt).map(({ probability, shift, variance }) => ({
    probability,
    mean: shift - variance / 2 + (jumpGrowth(crashes) - crashes.intensity * crashes.mean) * dt,
    deviation: Math.sqrt(firm.volatility ** 2 * dt + variance),
  }));
  const below = (level: number): number =>
    sum(outcomes.map(({ probability, mean, deviation }) => probability * normalCdf((level - mean) / deviation)));
  const threshold = findRootNear((level) => below(level) - chance, 0, 1);
  if (threshold !== undefined) return { firm, threshold };
  throw new InputError("no threshold gives this rate. Move it away from 0% and 100%", ["defaultRate"]);
}

/** The real-world chance that a step has a crash, and the share of the sponsor's failures that fall in such steps. */
export function failuresInCrashes(
  { firm, threshold }: Sponsor,
  defaultRate: number,
  dt: number,
): { steps: number; failures: number } {
  const { intensity, mean } = firm.crashes["real-world"];
  const calm = Math.exp(-intensity * dt);
  // With no crash, the shock is normal, and above its mean by the crashes' expected fall.
  const inCalm = calm * normalCdf((threshold + intensity * mean * dt) / (firm.volatility * Math.sqrt(dt)));
  return { steps: 1 - calm, failures: 1 - inCalm / failureChance(defaultRate, dt) };
}

/** The chance of failing within some years. */
export function failureChance(defaultRate: number, years: number): number {
  return -Math.expm1(years * Math.log1p(-defaultRate));
}

/** Gives a function that draws the last step's shock less the threshold: below 0, the sponsor has failed. */
export function simulateSponsor({ firm, threshold }: Sponsor, economy: Economy): () => Vector {
  const { workspace, model } = economy;
  // Every fund has the same draws, so that two strategies for one scheme meet the same failures.
  const stream = workspace.stream("fund:sponsor");
  const headroom = workspace.vector();
  const variance = ownVariance(firm) * model.grid.dt;
  // shock = the common shock + own volatility·√Δ·Z
  const shock = workspace.combination([[Math.sqrt(variance), headroom], ...commonSurprise(economy, firm)]);
  return () => {
    stream.normals(headroom);
    shock(headroom, -meanShock(model, firm, economy.step - 1) - threshold);
    return headroom;
  };
}
