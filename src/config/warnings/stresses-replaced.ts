import type { KeyPath } from "../../base/errors.js";
import { dotted } from "../../base/schema-problems.js";
import type { PlacedNotice } from "../config-error.js";
import type { Edit } from "../overlays/history.js";
import { find, namesIn, type Tree, toPlain } from "../tree.js";

/** Keys that gave a stress before `stress` did. */
const SHIFTS: readonly KeyPath[] = [["rates", "shift"], ["inflation", "realShift"], ["spreadMultiple"]];

/** Stresses that a file replaces unawares, since it does not extend the file that set them. They do not add up. */
export function stressesReplaced(history: readonly Edit[]): PlacedNotice[] {
  return history.flatMap(({ tree, from }, at) => {
    const stresses = namesIn(tree, ["stress"]).flatMap((name): KeyPath[] => {
      const each = name === "equities" || name === "currencies" ? namesIn(tree, ["stress", name]) : [];
      return each.length > 0 ? each.map((equity) => ["stress", name, equity]) : [["stress", name]];
    });
    return [...stresses, ...SHIFTS].flatMap((key) => {
      const last = history.slice(0, at).findLastIndex((edit) => setIn(edit.tree, key));
      const [own, earlier] = [find(tree, key), last < 0 ? undefined : setIn(history[last].tree, key)];
      if (!own || !earlier || last >= from || own === earlier || !toPlain(earlier)) return [];
      const message =
        `this replaces the ${earlier.kind === "scalar" ? earlier.text : "figures"} of ${earlier.place.source}, and ` +
        `does not add to it. Set ${dotted(key)} in the file that extends both, to say which is meant`;
      // A file that extends both, and sets it, has settled the matter.
      const settled = history.slice(at + 1).some((later) => later.from <= last && setIn(later.tree, key));
      return settled ? [] : [{ code: "stress-replaced", place: own.place, key, message }];
    });
  });
}

/** What a file sets this key to. One figure for all equities or currencies sets each. */
function setIn(tree: Tree, key: KeyPath): Tree | undefined {
  const above = key.length > 2 ? find(tree, key.slice(0, 2)) : undefined;
  return above?.kind === "scalar" ? above : find(tree, key);
}
