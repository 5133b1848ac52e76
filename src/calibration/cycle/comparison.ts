import { percent } from "../../base/quantities.js";
import { termLabel } from "../../base/terms.js";
import { FIGURES, type Figure } from "./figures.js";
import { type CycleData, type CycleFit, columnOf, freshFigures } from "./fit.js";

/** One figure of one grade: as it was observed, and as the fitted cycle has it. */
export interface Comparison {
  readonly grade: string;
  readonly term: number;
  readonly figure: string;
  readonly unit: Figure["unit"];
  readonly observed: number;
  /** The median over simulated histories of the same span, or the exact chance of default. */
  readonly fitted: number;
  /** The 5% and 95% points of those histories, and the share of them that fall below the observed figure. */
  readonly paths?: { readonly low: number; readonly high: number; readonly rank: number };
}

/** A default rate that is out by more than this multiple is warned of. */
const FAR = 1.5;

export function compareFigures(data: CycleData, fit: CycleFit): Comparison[] {
  const { grades, defaults } = data;
  const simulated = freshFigures(data, fit);
  return grades.flatMap(({ grade, term, figures }, place) => [
    ...FIGURES.map(({ name, unit, inLogs }, at): Comparison => {
      const sorted = columnOf(simulated[place], at).sort((one, other) => one - other);
      const shown = (value: number): number => (inLogs ? Math.exp(value) : value);
      const [low, fitted, high] = [0.05, 0.5, 0.95].map((share) => shown(sorted[Math.floor(share * sorted.length)]));
      const rank = sorted.filter((value) => value < figures[at]).length / sorted.length;
      return { grade, term, figure: name, unit, observed: shown(figures[at]), fitted, paths: { low, high, rank } };
    }),
    ...defaults.flatMap((target, at): Comparison[] => {
      const figure = `defaults in ${termLabel(target.term)}`;
      const row = { grade, term, figure, observed: target.value, fitted: fit.defaultRates[at] };
      return target.grade === place ? [{ ...row, unit: "share" }] : [];
    }),
  ]);
}

/** What the fitted cycle does not reproduce. */
export function misfits(comparisons: readonly Comparison[]): string[] {
  const rare = comparisons.filter(({ paths }) => paths && Math.abs(paths.rank - 0.5) > 0.49);
  const far = comparisons.filter(
    ({ paths, observed, fitted }) =>
      !paths && Math.max(observed, fitted) > Math.max(0.001, FAR * Math.min(observed, fitted)),
  );
  const listed = rare.map(({ grade, figure }) => `${grade}'s ${figure}`).join("; ");
  return [
    ...(rare.length > 0 ? [`history lies outside the middle 98% of the fitted cycle's paths for: ${listed}.`] : []),
    ...far.map(
      ({ grade, figure, observed, fitted }) =>
        `${grade}'s ${figure} are ${percent(fitted, 2)} in the fitted cycle, against ${percent(observed, 2)} in the ` +
        "table. Check the grade and its --term, or try another --bankruptcy-cost or --rebound.",
    ),
  ];
}
