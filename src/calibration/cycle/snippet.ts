import { basisPoints } from "../../base/quantities.js";
import { termKey } from "../../base/terms.js";
import { estimateLine, inPercent, nested, plain, typedName } from "../snippet.js";
import { type CycleFit, USUAL_REBOUND } from "./fit.js";
import type { Grade } from "./histories.js";
import type { Today } from "./today.js";
import { estimateOf, type Fitted, type Held } from "./unknowns.js";

export const FORMATS: Readonly<Record<Fitted, (value: number) => string>> = {
  equityBeta: plain,
  sectorVolatility: inPercent,
  crashExposure: plain,
  regearing: plain,
  rebound: inPercent,
  tradingCost: basisPoints,
};

/** Why each key that was not fitted was held. */
export type Reasons = Readonly<Partial<Record<keyof Held | Fitted, string>>>;

/** The keys of `creditCycle`. */
export function cycleLines({ settings, errors }: CycleFit, held: Held, reasons: Reasons, today: Today): string[] {
  const line = (name: Fitted): string => {
    const [value, error] = [estimateOf(settings, name), errors[name]];
    if (error === undefined) return `${name}: ${FORMATS[name](value)} # ${reasons[name]}`;
    const drawn = name === "rebound" ? `; drawn towards ${inPercent(USUAL_REBOUND.value)}` : "";
    return estimateLine(name, value, error, FORMATS[name]) + drawn;
  };
  return [
    ...nested("firm", [
      `volatility: ${inPercent(held.volatility)} # ${reasons.volatility}`,
      ...(["equityBeta", "sectorVolatility", "crashExposure"] as const).map(line),
      `bankruptcyCost: ${inPercent(held.bankruptcyCost)} # ${reasons.bankruptcyCost}`,
    ]),
    ...(["regearing", "rebound", "tradingCost"] as const).map(line),
    `position: ${plain(today.position)} # at ${today.date}: move it with today's spreads`,
  ];
}

/** A shadow-merton layer's keys. It takes the rest from the cycle. */
export function layerLines(grades: readonly Grade[], fit: CycleFit, today: Today): string[] {
  const byGrade = (key: string, line: (years: string, at: number) => string): string[] =>
    nested(
      key,
      [...new Set(grades.map(({ grade }) => grade))].flatMap((name) =>
        nested(
          typedName(name),
          grades.flatMap(({ grade, term }, at) => (grade === name ? line(termKey(term), at) : [])),
        ),
      ),
    );
  return [
    "type: shadow-merton",
    ...byGrade("spreads", (years, at) => {
      const { spread, observed } = today.spreads[at];
      return `${years}: ${basisPoints(spread)} # ${observed ? "" : "the model's "}at ${today.date}: put today's here`;
    }),
    ...byGrade("longRunSpreads", (years, at) =>
      estimateLine(years, fit.longRunSpreads[at], fit.longRunErrors[at], basisPoints),
    ),
  ];
}
