import * as z from "zod";
import { InputError } from "../base/errors.js";
import { rate } from "../base/quantities.js";
import { suggest } from "../base/suggest.js";
import { byTerm } from "../base/terms.js";
import type { Curve } from "../curves/curve.js";
import type { Basis } from "./bonds.js";
import { logZeroLevel } from "./bonds.js";
import type { EconomyModel } from "./model.js";

const move = rate({ min: -1, max: 1, slip: 0.2 });
const shift = z.union([move, byTerm(move)], { error: "expected a rate such as -1%, or one by term as in { 10: -1% }" });
const gain = rate({ above: -1, max: 10, slip: 1 });

export const stressSchema = z.strictObject({
  rates: shift
    .optional()
    .describe(
      "Added to nominal and real spot rates, continuous: one figure, or by term, linear between and level beyond.",
    ),
  inflation: shift.optional().describe("Added to the inflation priced in, so real yields fall by it. Or by term."),
  spreads: z.number().positive().max(100).optional().describe("A multiple of today's spreads. Long-run spreads stay."),
  equities: z
    .union([gain, z.record(z.string(), gain)], { error: "expected a return such as -30%, or { uk: -30% }" })
    .optional()
    .describe("Simple returns: by equity, or one figure for all."),
});

/** A move in the market, an instant after the valuation date. */
export type Stress = z.output<typeof stressSchema>;

/** The curve, with a move added to its spot rates, or with a `sign` of -1 taken from them. */
export function moved(curve: Curve, given: Stress["rates"] = 0, sign: 1 | -1 = 1): Curve {
  if (given === 0) return curve;
  // Decimals that were typed add up as decimals: 0.5% less 1.5% is the very same double as -1%.
  if (typeof given === "number") return { ...curve, shift: Number((curve.shift + sign * given).toPrecision(15)) };
  const tilt = given.map(({ term, value }) => ({ term, value: sign * value }));
  return { ...curve, tilts: [...(curve.tilts ?? []), tilt] };
}

/** An equity's price after the stress, over its price before. */
export function equityMultiple({ equities = 0 }: Stress, name: string): number {
  if (typeof equities === "number") return 1 + equities;
  return Object.hasOwn(equities, name) ? 1 + equities[name] : 1;
}

/** The same for a zero. */
export function zeroMultiple(before: EconomyModel, after: EconomyModel, term: number, basis: Basis): number {
  return Math.exp(logZeroLevel(after, 0, term, basis) - logZeroLevel(before, 0, term, basis));
}

export function checkStressedEquities({ equities }: Stress, known: readonly string[]): void {
  const unknown =
    typeof equities === "object" ? Object.keys(equities).find((name) => !known.includes(name)) : undefined;
  if (unknown === undefined) return;
  throw new InputError(`there is no equity ${unknown}. ${suggest(unknown, known)}`, ["stress", "equities", unknown]);
}
