import { basisPoints } from "../../base/quantities.js";
import { termKey } from "../../base/terms.js";
import { estimateLine, inPercent, nested, plain, typedName } from "../snippet.js";
import type { SpreadFit } from "./fit.js";

/** The keys of the layer that the user gives. */
interface Given {
  readonly name?: string;
  readonly grade: string;
  readonly term: number;
  readonly firmVolatility: number;
  readonly recovery?: number;
  /** Whether the config has a credit cycle, whose trading cost the layer would take. */
  readonly hasCycle?: boolean;
}

/** A fitted shadow-merton layer's keys, with `today` for its spread. */
export function layerLines({ estimates, errors, share }: SpreadFit, settings: Given, today: string): string[] {
  const shock = (key: "equityBeta" | "sectorVolatility", format: typeof plain): string =>
    share < 1
      ? `${key}: ${format(share * estimates[key])} # cut from ${format(estimates[key])}`
      : estimateLine(key, estimates[key], errors[key], format);
  const byGrade = (key: string, line: string): string[] => nested(key, nested(typedName(settings.grade), [line]));
  const years = termKey(settings.term);
  return [
    "type: shadow-merton",
    ...(settings.name === undefined ? [] : [`equity: ${typedName(settings.name)}`]),
    ...nested("firm", [
      `volatility: ${inPercent(settings.firmVolatility)}`,
      shock("equityBeta", plain),
      shock("sectorVolatility", inPercent),
    ]),
    estimateLine("regearing", estimates.regearing, errors.regearing, plain),
    ...(settings.recovery === undefined ? [] : [`recovery: ${inPercent(settings.recovery)}`]),
    ...(settings.hasCycle ? ["tradingCost: 0 # as was fitted, in place of the credit cycle's"] : []),
    ...byGrade("spreads", `${years}: ${today}`),
    ...(estimates.longRunSpread === undefined
      ? []
      : byGrade(
          "longRunSpreads",
          estimateLine(years, estimates.longRunSpread, errors.longRunSpread ?? null, basisPoints),
        )),
  ];
}
