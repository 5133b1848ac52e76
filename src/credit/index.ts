export { type BarrierDebtInputs, type BarrierDebtResult, barrierDebt } from "./barrier/barrier-debt.js";
export { type DecomposeInputs, type DecomposeResult, decompose } from "./barrier/decompose.js";
export { type FirstPassageInputs, type FirstPassageResult, firstPassage } from "./barrier/first-passage.js";
export { type LelandToftInputs, type LelandToftResult, lelandToft } from "./barrier/leland-toft.js";
export {
  type LongstaffSchwartzInputs,
  type LongstaffSchwartzResult,
  longstaffSchwartz,
} from "./barrier/longstaff-schwartz.js";
export { type BondInputs, type BondResult, bond } from "./bonds/bond.js";
export { type ConvertibleInputs, type ConvertibleResult, convertible } from "./bonds/convertible.js";
export { type CevInputs, type CevResult, cev } from "./merton/cev.js";
export {
  type DefaultFrequencyInputs,
  type DefaultFrequencyResult,
  defaultFrequency,
} from "./merton/default-frequency.js";
export { type EarningsValueInputs, type EarningsValueResult, earningsValue } from "./merton/earnings-value.js";
export { type JumpDebtInputs, type JumpDebtResult, jumpDebt } from "./merton/jump-debt.js";
export { type MixtureInputs, type MixtureResult, mixture } from "./merton/lognormal-mixture.js";
export { type MargrabeInputs, type MargrabeResult, margrabe } from "./merton/margrabe.js";
export { type MertonInputs, type MertonResult, merton } from "./merton/merton.js";
export { type MertonImpliedInputs, type MertonImpliedResult, mertonImplied } from "./merton/merton-implied.js";
export {
  type JarrowLandoTurnbullInputs,
  type JarrowLandoTurnbullResult,
  jarrowLandoTurnbull,
} from "./ratings/jarrow-lando-turnbull.js";
export { type JarrowTurnbullInputs, type JarrowTurnbullResult, jarrowTurnbull } from "./ratings/jarrow-turnbull.js";
export { type RatingLinkedInputs, type RatingLinkedResult, ratingLinked } from "./ratings/rating-linked/value.js";
export { type TransitionInputs, type TransitionResult, transition } from "./ratings/transition.js";
