import * as z from "zod";
import { InputError, type KeyPath } from "../base/errors.js";
import { type AtTerm, termLabel } from "../base/terms.js";
import type { EconomyModel } from "../economy/model.js";

/** One of the grades of a table. YAML reads the name of a numbered grade as a number. */
export const chosenGrade = z.union([z.string(), z.int().transform(String)], {
  error: "expected the name of a grade, such as AA",
});

export const equityKey = z
  .string()
  .optional()
  .describe("The equity that drives it. Default: the credit cycle's, or the only one.");

/** Refuses a bond that would mature within a step. */
export function checkTerm({ grid }: EconomyModel, term: number, key: KeyPath = ["term"]): void {
  if (term * grid.stepsPerYear > 1 - 1e-9) return;
  const needed = Math.ceil(1 / term - 1e-9);
  throw new InputError(
    `a term of ${termLabel(term)} is shorter than a step. Lengthen it, or raise stepsPerYear to ${needed}`,
    key,
  );
}

/** The steps in the life of a bond that is held to maturity, which must fall on a step. */
export function lifeInSteps(model: EconomyModel, term: number, key: KeyPath = ["term"]): number {
  checkTerm(model, term, key);
  const steps = term * model.grid.stepsPerYear;
  if (Math.abs(steps - Math.round(steps)) < 1e-9) return Math.round(steps);
  throw new InputError(
    `a bond held for ${termLabel(term)} would mature between steps. Use a whole number of steps, or stepsPerYear: 12`,
    key,
  );
}

export function widenSpread<Settings extends { spread: number }>(settings: Settings, multiple: number): Settings {
  return { ...settings, spread: multiple * settings.spread };
}

export function widenTerms(spreads: readonly AtTerm<number>[], multiple: number): AtTerm<number>[] {
  return spreads.map(({ term, value }) => ({ term, value: multiple * value }));
}
