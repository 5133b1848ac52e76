/** Standard & Poor's and Fitch's letters beside Moody's, best first. */
const LETTERS = [["AAA"], ["AA"], ["A"], ["BBB", "BAA"], ["BB", "BA"], ["B"], ["CCC", "CAA"], ["CC", "CA"], ["C"]];
const NOTCHES: Readonly<Record<string, number>> = { "+": -1, "1": -1, "-": 1, "3": 1 };

/** A grade's place on the agencies' scales, which rises with risk. Undefined for any other name. */
export function ratingRank(grade: string): number | undefined {
  const [, letters, notch] = /^([ABC]+)([-+123]?)(?:[/-]C)?$/.exec(grade.toUpperCase()) ?? [];
  const place = LETTERS.findIndex((names) => names.includes(letters));
  return place < 0 ? undefined : 3 * place + (NOTCHES[notch] ?? 0);
}

/** Agencies' grades by their scale, as tools that write YAML often sort its keys. Other names stay as they are listed. */
export function bestFirst(grades: readonly string[]): string[] {
  const ranks = grades.flatMap((grade) => ratingRank(grade) ?? []);
  if (ranks.length < grades.length) return [...grades];
  return grades.toSorted((one, other) => ranks[grades.indexOf(one)] - ranks[grades.indexOf(other)]);
}
