import { jumpGrowth } from "../credit/merton/jump-mixture.js";
import { crashesFelt } from "../economy/model.js";
import type { Martingale } from "../layers/claims.js";
import { claimsOf, columnsOf, type ExpectedSet } from "./expected-set.js";

/** An index of the set, with what its layer says of it. */
export interface Asset extends Omit<Martingale, "kind"> {
  readonly isEquity: boolean;
}

export const CASH = "cash_index";
export const DEFLATOR = "deflator";
export const PRICES = "price_level";

/** Below this, single precision begins to lose digits, and a value counts as wiped out. */
export const SMALLEST = 1e-36;

/** The deflated loss, as a share of the holding, of the rare default or crash that a sample may have missed. */
const RARE_LOSS = 0.25;

export function listAssets(subject: ExpectedSet): Asset[] {
  const claims = new Map(claimsOf(subject, "martingale").map((claim) => [claim.column, claim]));
  return columnsOf(subject, "index").map(({ name, layer }) => {
    if (name === CASH) return { column: name, isEquity: false, riskless: true, benchmark: true };
    return { ...claims.get(name), column: name, isEquity: layer === undefined };
  });
}

/** How far one rare loss on an asset would move a mean over the set's draws. */
export function rareLoss(
  { model, batches }: ExpectedSet,
  { riskless, suddenLoss = 0 }: Pick<Asset, "riskless" | "suddenLoss">,
): number {
  const { riskAversion, "real-world": real } = model.crashes;
  const jump = model.measure === "real-world" && real.intensity > 0 ? Math.exp(-riskAversion * real.mean) : 1;
  return riskless ? 0 : (Math.max(RARE_LOSS, suddenLoss) * Math.max(1, jump / 2)) / batches.draws;
}

/** How far one crash would move the mean of the deflator over the set's draws, and so of anything deflated. */
export function deflatorJump({ model, batches }: ExpectedSet): number {
  const { riskAversion, "real-world": real } = model.crashes;
  if (model.measure === "risk-neutral" || real.intensity === 0) return 0;
  return Math.abs(jumpGrowth(crashesFelt({ ...real, intensity: 1 }, -riskAversion))) / batches.draws;
}

export function inSampleNote({ inSample }: Pick<Asset, "inSample">): string | undefined {
  return inSample ? "The test is in-sample: the layer was calibrated on this set's own deflators." : undefined;
}
