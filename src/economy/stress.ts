import * as z from "zod";
import { InputError } from "../base/errors.js";
import { assetOf } from "../base/names.js";
import { rate } from "../base/quantities.js";
import { suggest } from "../base/suggest.js";
import { byTerm } from "../base/terms.js";
import type { Curve } from "../curves/curve.js";
import { type Basis, logZeroLevel } from "./gaussian/bonds.js";
import type { EconomyModel } from "./model.js";
import type { EconomySettings } from "./schema.js";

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
    .describe("Simple returns, each in its own currency: by equity, or one figure for all."),
  currencies: z
    .union([gain, z.record(z.string(), gain)], { error: "expected a return such as -10%, or { usd: -10% }" })
    .optional()
    .describe("The change in what each foreign currency is worth at home, or one figure for all."),
  mortality: gain
    .optional()
    .describe("The change in the force of mortality at all ages, for liabilities with longevity."),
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

/** An equity's price after the stress, over its price before, in its own currency. */
export function equityMultiple({ equities }: Stress, name: string): number {
  return multipleIn(equities, name);
}

/** The same at home, for an asset whose price in this currency is multiplied by `local`. */
export function foreignMultiple({ currencies }: Stress, currency: string, local: number, hedged: boolean): number {
  const exchange = multipleIn(currencies, currency);
  return local * exchange + (hedged ? 1 - exchange : 0);
}

/** The same for any of the economy's indices. */
export function indexMultiple(model: EconomyModel, stress: Stress, column: string): number {
  for (const { name, equities } of model.currencies) {
    if (column === `${name}_cash_index`) return foreignMultiple(stress, name, 1, false);
    const equity = equities.find((each) => [`${each.name}_index`, `${each.name}_hedged_index`].includes(column));
    if (equity)
      return foreignMultiple(stress, name, equityMultiple(stress, equity.name), column !== `${equity.name}_index`);
  }
  return column === "cash_index" ? 1 : equityMultiple(stress, assetOf(column));
}

/** The same for a zero. */
export function zeroMultiple(before: EconomyModel, after: EconomyModel, term: number, basis: Basis): number {
  return Math.exp(logZeroLevel(after, 0, term, basis) - logZeroLevel(before, 0, term, basis));
}

export function checkStressedNames({ stress = {}, equities = {}, currencies = {} }: EconomySettings): void {
  for (const [key, thing, known] of [
    ["equities", "equity", equities],
    ["currencies", "currency", currencies],
  ] as const) {
    const given = stress[key];
    const unknown =
      typeof given === "object" ? Object.keys(given).find((name) => !Object.hasOwn(known, name)) : undefined;
    if (unknown === undefined) continue;
    throw new InputError(`there is no ${thing} ${unknown}. ${suggest(unknown, Object.keys(known))}`, [
      "stress",
      key,
      unknown,
    ]);
  }
}

function multipleIn(gains: Stress["equities"] = 0, name: string): number {
  if (typeof gains === "number") return 1 + gains;
  return Object.hasOwn(gains, name) ? 1 + gains[name] : 1;
}
