import { estimateLine, inPercent, nested, plain, unpinned } from "../snippet.js";
import type { RatesFit } from "./swaptions-fit.js";

type Fit = Pick<RatesFit, "estimates" | "errors" | "atLimit">;

const PARAMETERS = [
  ["rates1's meanReversion", plain],
  ["rates1's volatility", inPercent],
  ["rates2's meanReversion", plain],
  ["rates2's volatility", inPercent],
  ["the correlation", plain],
] as const;

export function factorDoubts({ estimates, errors, atLimit }: Fit): string[] {
  const each = estimates.flatMap((value, at) => {
    const [name, format] = PARAMETERS[at];
    if (!atLimit[at]) return unpinned([[name, value, errors[at], format]]);
    return `the data cannot pin down ${name}: the fit ran to the end of its range, ${format(value)}.`;
  });
  if (estimates[4] < -0.95 && estimates[2] < 2 * estimates[0] + 0.01) {
    each.push("the two factors all but cancel, so neither's volatility means much alone. Try --factors 1.");
  }
  if (Math.abs(estimates[4]) > 0.85) {
    each.push(
      "with factors so closely tied, whatever your config correlates with rates1 needs a correlation with rates2 too.",
    );
  }
  return each;
}

export function factorLines({ estimates, errors }: Fit): string[] {
  const line = (key: string, at: number): string => estimateLine(key, estimates[at], errors[at], PARAMETERS[at][1]);
  const factor = (at: number): string[] => [`- ${line("meanReversion", at)}`, `  ${line("volatility", at + 1)}`];
  if (estimates.length === 2)
    return [
      ...nested("rates", nested("factors", factor(0))),
      ...nested("correlations", nested("rates1", ["rates2: null # take out any other correlation with rates2 too"])),
    ];
  return [
    ...nested("rates", nested("factors", [0, 2].flatMap(factor))),
    ...nested("correlations", nested("rates1", [line("rates2", 4)])),
  ];
}
