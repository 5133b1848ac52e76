import { mean } from "../../numerics/sums.js";
import { only, type Series, YEAR } from "./series.js";

const MIN_REFITS = 12;

/**
 * Standard errors by the moving-block jackknife: the figures are found again with one stretch of years after another
 * left out. Changes that overlap share most of their months, and wild years come together, so errors that took the
 * months to be independent would be about a third of the truth.
 *
 * @param series the samples that the figures rest on. The shortest sets the length of a stretch.
 * @param estimate finds the figures, from whatever `cut` leaves of each series.
 */
export function jackknife(
  series: readonly Series[],
  estimate: (cut: (series: Series) => Series) => readonly number[],
): number[] {
  const { first, span } = extentOf(series);
  const shortest = Math.min(...series.map((each) => extentOf([each]).span));
  // Three years of 8, and five of 30. Shorter stretches understate the errors, and longer ones leave too few.
  const block = YEAR * Math.round(1.5 * Math.cbrt(shortest / YEAR));
  const refits = Math.max(MIN_REFITS, Math.ceil((2 * span) / block));
  const found = Array.from({ length: refits }, (_, at) => {
    const start = first + Math.round((at * span) / refits);
    // A stretch that runs off the end goes on at the start, so that each month is left out as often.
    return estimate((each) => only(each, (month) => (month - start + span) % span >= block));
  });
  const widening = studentsWidening(shortest / block - 1);
  return found[0].map((_, figure) => {
    const centre = mean(found.map((each) => each[figure]));
    return widening * Math.sqrt(((span - block) / block) * mean(found.map((each) => (each[figure] - centre) ** 2)));
  });
}

/**
 * An error from so few stretches is itself uncertain, and two of them would hold the truth only about 85% of the time.
 * This is Student's t at the normal's 2, over 2 (Abramowitz & Stegun 26.7.5), which brings that back to 95%.
 */
function studentsWidening(freedom: number): number {
  return 1 + 5 / (4 * freedom) + 49 / (32 * freedom ** 2) + 183 / (128 * freedom ** 3);
}

function extentOf(series: readonly Series[]): { first: number; span: number } {
  const months = series.flatMap((each) => [...each.keys()]);
  const first = months.reduce((least, month) => Math.min(least, month));
  return { first, span: months.reduce((most, month) => Math.max(most, month)) - first + 1 };
}
