import { listed } from "./format.js";

/** Advice for a name that is none of the known ones: the likely slip, or else the choices. */
export function suggest(written: string, known: readonly string[]): string {
  if (known.length === 0) return "There are none to choose from";
  const meant = likelyMeant(written, known);
  return meant === undefined ? `Choose from: ${listed(known, 30)}` : `Did you mean ${meant}?`;
}

/** The known name of which this one is likely to be a slip, if there is one. */
export function likelyMeant(written: string, known: readonly string[]): string | undefined {
  const typed = plain(written).slice(0, 60);
  const nearest = known
    .map((name) => ({ name, distance: editDistance(typed, plain(name)) }))
    .sort((one, other) => one.distance - other.distance)
    .at(0);
  return nearest && nearest.distance <= Math.min(3, typed.length / 3) ? nearest.name : undefined;
}

function plain(name: string): string {
  return name.toLowerCase().replace(/[-_ ]/g, "");
}

/** Levenshtein distance, with a swap of neighbours counted as one edit. */
function editDistance(one: string, other: string): number {
  const rows = [Array.from({ length: other.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= one.length; i++) {
    const row = [i];
    for (let j = 1; j <= other.length; j++) {
      const swapped = i > 1 && j > 1 && one[i - 1] === other[j - 2] && one[i - 2] === other[j - 1];
      const replaced = rows[i - 1][j - 1] + (one[i - 1] === other[j - 1] ? 0 : 1);
      row.push(Math.min(replaced, rows[i - 1][j] + 1, row[j - 1] + 1, swapped ? rows[i - 2][j - 2] + 1 : Infinity));
    }
    rows.push(row);
  }
  return rows[one.length][other.length];
}
