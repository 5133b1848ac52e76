import type { KeyPath } from "../../base/errors.js";
import { someOf } from "../../base/format.js";
import { dotted } from "../../base/schema-problems.js";
import type { PlacedNotice } from "../config-error.js";
import { type Edit, isRepeat, layFiles, same, touches } from "../overlays/history.js";
import { replacesWhole } from "../overlays/merge.js";
import { placeOf, type Tree } from "../tree.js";

const MOST_NAMED = 30;

/** Keys that a base takes back when it comes in a second time: all that would differ if each file were laid once. */
export function keysUndone(history: readonly Edit[]): PlacedNotice[] {
  const files = history.filter(({ flag }) => !flag);
  const once = files.filter((edit) => !isRepeat(edit, files));
  if (once.length === files.length) return [];
  const meant = layFiles(once, [])[once.length - 1].after;
  const lost = differences(meant, files[files.length - 1].after, []).flatMap((key) => {
    const writer = once.findLast(({ tree }) => touches(tree, key));
    const base = files.findLast((edit) => !once.includes(edit) && touches(edit.tree, key));
    const settled = history.some(({ flag, tree }) => flag && touches(tree, key));
    return writer && base && !settled ? [{ key, writer, base }] : [];
  });
  return [...new Set(lost.map(({ writer }) => writer))].map((writer) => {
    const own = lost.filter((each) => each.writer === writer);
    const bases = [...new Set(own.map(({ base }) => base.tree.place.source))];
    const turn = files.indexOf(own[0].base);
    const extending = files.slice(turn + 1).filter(({ from }) => from <= turn);
    const both = extending.find(({ from }) => from <= files.indexOf(writer)) ?? files[files.length - 1];
    const second = (extending.find((edit) => once.includes(edit)) ?? both).tree.place.source;
    const keys = own.map(({ key }) => dotted(key));
    const message =
      `${bases.join(" and ")} come${bases.length > 1 ? "" : "s"} in again through the extends of ${second}, which ` +
      `undoes this file's ${someOf(keys, MOST_NAMED)}. Take the base out of the extends of ${second}, or set ` +
      `${keys.length > 1 ? "these keys" : "this key"} in ${both.tree.place.source} to say which is meant`;
    return { code: "keys-undone", place: placeOf(writer.tree, own[0].key), key: [], message };
  });
}

function differences(one: Tree | undefined, other: Tree | undefined, key: KeyPath): KeyPath[] {
  if (one?.kind !== "mapping" || other?.kind !== "mapping" || replacesWhole(one, key) || replacesWhole(other, key)) {
    return same(one, other) ? [] : [key];
  }
  return [...new Set([...one.entries.keys(), ...other.entries.keys()])].flatMap((name) =>
    differences(one.entries.get(name), other.entries.get(name), [...key, name]),
  );
}
