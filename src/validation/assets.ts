import { jumpGrowth } from "../credit/merton/jump-mixture.js";
import { crashesFelt } from "../economy/model.js";
import { type Martingale, suddenLossOn } from "../layers/claims.js";
import { claimsOf, columnsOf, type ExpectedSet } from "./expected-set.js";

/** An index of the set, with what its layer says of it. */
export interface Asset extends Omit<Martingale, "kind"> {
  readonly isEquity: boolean;
}

export const CASH = "cash_index";
export const DEFLATOR = "deflator";
export const MARKET_DEFLATOR = "market_deflator";
export const PRICES = "price_level";

export type Deflator = typeof DEFLATOR | typeof MARKET_DEFLATOR;

/** Below this, single precision begins to lose digits, and a value counts as wiped out. */
export const SMALLEST = 1e-36;
/** Stands for the gross return on such a value, which has none. */
export const WIPED_OUT = -1;

/** The deflated loss, as a share of the holding, of the rare default or crash that a sample may have missed. */
const RARE_LOSS = 0.25;

export function listAssets(subject: ExpectedSet): Asset[] {
  const claims = new Map(claimsOf(subject, "martingale").map((claim) => [claim.column, claim]));
  const { cycle } = subject.model;
  return columnsOf(subject, "index").map(({ name, layer }) => {
    if (name === CASH) return { column: name, isEquity: false, riskless: true, benchmark: true };
    const asset = { ...claims.get(name), column: name, isEquity: layer === undefined };
    if (!cycle || !holdsCredit(asset)) return asset;
    // Whatever holds credit may stand on the cycle's firm, though its layer does not say so.
    return { ...asset, suddenLoss: Math.max(asset.suddenLoss ?? 0, suddenLossOn(cycle.firm)) };
  });
}

/** Any index of a layer is taken to, unless the layer says otherwise. */
export function holdsCredit({ isEquity, benchmark, creditFree }: Asset): boolean {
  return !(isEquity || benchmark || creditFree);
}

/** The set's deflators. The last has the least noise, and values whatever holds no credit. */
export function deflatorsOf(subject: ExpectedSet): Deflator[] {
  return subject.has(MARKET_DEFLATOR) ? [DEFLATOR, MARKET_DEFLATOR] : [DEFLATOR];
}

/** The deflator that gives the sharpest test of an asset. */
export function deflatorFor(subject: ExpectedSet, asset: Asset): Deflator {
  return subject.has(MARKET_DEFLATOR) && !holdsCredit(asset) ? MARKET_DEFLATOR : DEFLATOR;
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

export const IN_SAMPLE = "The test is in-sample: the layer was calibrated on this set's own deflators.";

/** What a reader should know of how a deflated test was made, if it is not plain. */
export function methodNote({ inSample }: Pick<Asset, "inSample">, deflator: Deflator): string | undefined {
  if (inSample) return IN_SAMPLE;
  return deflator === DEFLATOR ? undefined : `Deflated by ${deflator}.`;
}
