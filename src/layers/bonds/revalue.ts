import { assetOf } from "../../base/names.js";
import type { Calibrated, Revaluation } from "../layer.js";
import type { BondFindings } from "../manifest-entry.js";

/** A bond that is quoted by its spread: its gilt's multiple, times exp(-term × the rise in that spread). */
export function revalueBond(column: string, stress: Revaluation): number {
  return stress.zero(bondIn(stress.after, stress.name, column).term) * wideningMultiple(column, stress);
}

/** What the rise in its spread alone does to its price. */
export function wideningMultiple(column: string, { name, stress, before, after }: Revaluation): number {
  if (stress.spreads === undefined) return 1;
  const [{ term, spread: now = 0 }, { spread: was = 0 }] = [after, before()].map((each) => bondIn(each, name, column));
  return Math.exp((was - now) * term);
}

function bondIn({ findings }: Calibrated<unknown>, layer: string, column: string): BondFindings {
  const bond = findings.bonds?.find(({ asset }) => asset === assetOf(`${layer}_${column}`));
  if (!bond) throw new Error(`${layer} has no bond behind ${column}`);
  return bond;
}
