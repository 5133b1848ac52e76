import * as z from "zod";
import { InputError } from "../../../base/errors.js";
import { grade } from "../../../base/names.js";
import type { Notice } from "../../../base/notices.js";
import { basisPoints, correlation, interestRate, percent, rate, speed } from "../../../base/quantities.js";
import { inOrder } from "../../../base/tables.js";
import { term } from "../../../base/terms.js";
import { findEquity } from "../../../economy/equities.js";
import type { EconomyModel } from "../../../economy/model.js";
import { bestFirst } from "../../bonds/rating-scale.js";
import { checkTerm } from "../../settings.js";
import { stateDeviation } from "./lognormal-prices.js";
import type { Gap, Process, Stack } from "./process.js";

/** A half-life of five days. */
const MAX_MEAN_REVERSION = 50;
/** A Gaussian spread that moves by more than this a year was probably given a relative volatility. */
const LIKELY_VOLATILITY = 0.05;

const gradeKeys = z.strictObject({
  spread: interestRate.describe(
    "Today's short spread over gilts, in total. The spread for each term follows from it and the process.",
  ),
  longRun: interestRate
    .optional()
    .describe("The total to which the short spread reverts, risk-neutrally; a median if lognormal. Default: spread."),
  meanReversion: speed
    .refine((value) => value <= MAX_MEAN_REVERSION, `must be at most ${MAX_MEAN_REVERSION} a year`)
    .optional()
    .describe("How fast its gap over the grade above reverts, a year. May be 0. Required but for a random walk."),
  volatility: rate({ min: 0, max: 3, slip: 2 }).describe(
    "Of that gap: in the spread's units (random-walk, mean-reverting), times the gap's square root (square-root), " +
      "or of its log (lognormal).",
  ),
});

export const schema = z.strictObject({
  process: z
    .enum(["random-walk", "mean-reverting", "square-root", "lognormal"])
    .describe("The law of each grade's gap over the grade above. The first two let spreads go negative and cross."),
  equity: z
    .string()
    .optional()
    .describe("The equity that it is correlated with. May be left out if there is one, or if the correlation is 0."),
  correlation: correlation
    .prefault(0)
    .describe("Of each gap's shock with the equity's Brownian shock. Below 0, spreads widen as equities fall."),
  terms: z
    .array(term)
    .min(1, "give at least one term, as in [5, 10]")
    .refine((terms) => new Set(terms).size === terms.length, "a term is given twice. Keep one")
    .describe("The bonds' terms in years, which stay the same."),
  grades: z
    .record(grade, gradeKeys)
    .refine((grades) => Object.keys(grades).length > 0, "give at least one grade, with its spread and volatility")
    .describe("Each grade is stacked on the one above. List them best first, unless they are an agency's."),
});
export type Settings = z.output<typeof schema>;

/** Turns the grades' totals into gaps, each over the grade above. */
export function stackOf(model: EconomyModel, settings: Settings, { bound }: Process): Stack {
  const { process, terms, correlation, grades } = settings;
  for (const [at, each] of terms.entries()) checkTerm(model, each, ["terms", at]);
  const equity = correlation === 0 && settings.equity === undefined ? undefined : findEquity(model, settings.equity);
  const names = bestFirst(Object.keys(grades));
  const above = { spread: 0, longRun: 0 };
  const gaps = names.map((name, at): Gap => {
    const { spread, longRun = spread, volatility } = grades[name];
    const meanReversion = meanReversionOf(process, grades[name]);
    if (meanReversion === undefined) {
      const key = ["grades", name, "meanReversion"];
      throw new InputError(`is missing. A ${process} process needs one, such as 0.3`, key);
    }
    const gapTo = (key: keyof typeof above, total: number): number => {
      const gap = total - above[key];
      if (bound === undefined || gap > 0 || (gap === 0 && bound === "at least 0")) return gap;
      const least = at === 0 ? "0" : `${names[at - 1]}'s, which is ${basisPoints(above[key])}`;
      throw new InputError(
        `must be ${bound === "above 0" ? "above" : "at least"} ${least}: a ${process} process keeps each grade's ` +
          `gap over the one before ${bound}. Give totals, best grade first`,
        ["grades", name, key],
      );
    };
    const start = gapTo("spread", spread);
    const level = meanReversion === 0 ? start : gapTo("longRun", longRun);
    above.spread = spread;
    // A gap that does not revert stays where it is, whatever its longRun says.
    above.longRun = meanReversion === 0 ? above.longRun + start : longRun;
    return { grade: name, start, level, meanReversion, volatility };
  });
  return { gaps, terms, correlation, equity: correlation === 0 ? undefined : equity };
}

/** A stress moves today's short spreads, which then revert to where they would have gone without it. */
export function widen(settings: Settings, multiple: number): Settings {
  const grades = Object.entries(settings.grades).map(([name, keys]) => {
    const spread = multiple * keys.spread;
    const longRun = keys.longRun ?? (meanReversionOf(settings.process, keys) === 0 ? undefined : keys.spread);
    return [name, { ...keys, spread, longRun }] as const;
  });
  return { ...settings, grades: inOrder(grades) };
}

export function warningsOf({ grid }: EconomyModel, { process, grades }: Settings, { gaps }: Stack): Notice[] {
  return gaps.flatMap((gap) => {
    const { spread, longRun = spread, meanReversion = 0, volatility } = grades[gap.grade];
    const warnings: Notice[] = [];
    const key = ["grades", gap.grade];
    if (process === "random-walk" && (meanReversion > 0 || longRun !== spread)) {
      warnings.push({
        code: "unused-key",
        key,
        message: `a random walk does not revert, so ${gap.grade}'s meanReversion and longRun are not used`,
      });
    } else if (meanReversion === 0 && longRun !== spread) {
      warnings.push({
        code: "unused-key",
        key,
        message: `with a meanReversion of 0, ${gap.grade}'s longRun is not used`,
      });
    }
    if ((process === "random-walk" || process === "mean-reverting") && volatility > LIKELY_VOLATILITY) {
      warnings.push({
        code: "extreme-spread",
        key,
        message: `${gap.grade}'s volatility of ${percent(volatility)} moves its spread by ${basisPoints(volatility)} a year`,
        remedy: "For a volatility in proportion to the spread, use lognormal",
      });
    }
    if (process === "lognormal" && Math.log(gap.level) + 3 * stateDeviation(gap, grid.steps * grid.dt) > 0) {
      warnings.push({
        code: "extreme-spread",
        key,
        message: `${gap.grade}'s short spread will pass 100% a year in more than one scenario in 1,000, and can take its indices to 0`,
        remedy: "Raise its meanReversion, or lower its volatility",
      });
    }
    return warnings;
  });
}

function meanReversionOf(
  process: Settings["process"],
  { meanReversion }: Settings["grades"][string],
): number | undefined {
  return process === "random-walk" ? 0 : meanReversion;
}
