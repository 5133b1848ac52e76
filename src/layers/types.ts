import { bondLadder } from "./corporate/bond-ladder/layer.js";
import { bondPortfolio } from "./corporate/bond-portfolio/layer.js";
import { constantSpread } from "./corporate/constant-spread.js";
import { equityGiltMix } from "./corporate/equity-gilt-mix/layer.js";
import { fixedSpread } from "./corporate/fixed-spread.js";
import { margrabe } from "./corporate/margrabe/layer.js";
import { ratingMigration } from "./corporate/rating-migration/layer.js";
import { shadowMerton } from "./corporate/shadow-merton.js";
import { spreadProcess } from "./corporate/spread-process/layer.js";
import { gilt, indexLinkedGilt } from "./gilts.js";
import type { LayerType } from "./layer.js";
import { fund } from "./scheme/fund/layer.js";
import { liabilities } from "./scheme/liabilities/layer.js";

/** Every type of layer. Nothing else need know of a new one. */
export const LAYER_TYPES: readonly LayerType[] = [
  gilt,
  indexLinkedGilt,
  fixedSpread,
  equityGiltMix,
  constantSpread,
  margrabe,
  shadowMerton,
  liabilities,
  fund,
  bondPortfolio,
  ratingMigration,
  spreadProcess,
  bondLadder,
];

/** The type of a layer whose config has been checked. */
export function layerType(type: string): LayerType {
  const found = LAYER_TYPES.find((each) => each.type === type);
  if (!found) throw new Error(`there is no type of layer ${type}`);
  return found;
}
