import type { KeyPath } from "../../base/errors.js";
import { percent } from "../../base/quantities.js";
import { dotted } from "../../base/schema-problems.js";
import { stressSchema } from "../../economy/stress.js";
import type { PlacedNotice } from "../config-error.js";
import { shippedName } from "../shipped.js";
import { find, fromPlain, type Place, type Tree, toPlain } from "../tree.js";
import { type Edit, numberIn, touches } from "./history.js";
import { merge } from "./merge.js";

// Release 1.0 had no `stress`. Its shipped stresses set rates.shift, inflation.realShift and spreadMultiple, so a config
// resized one by setting those keys again. Such a config must get that one move, and not that move on top of the stress.

/** The shipped stresses that release 1.0 had. */
export const RESIZABLE_STRESSES: readonly string[] = ["rates-up", "rates-down", "inflation-shock", "credit-crisis"];

/** Keys of `stress`, and the keys by which release 1.0 made the same move. */
interface Move {
  /** A shipped stress makes this move if it sets the first. */
  readonly stressKeys: readonly ("rates" | "inflation" | "spreads")[];
  readonly oldKeys: readonly KeyPath[];
  /** What an old key is when it is left out. */
  readonly neutral: number;
  /** The values of the old keys, from those of `stress`. */
  toOld(stress: readonly number[]): number[];
  /** The values of `stress` as they would be typed, from those of the old keys. Null is no key. */
  toStress(old: readonly number[], tree: Tree): (string | number | null)[];
}

const MOVES: readonly Move[] = [
  {
    stressKeys: ["rates", "inflation"],
    oldKeys: [
      ["rates", "shift"],
      ["inflation", "realShift"],
    ],
    neutral: 0,
    toOld: ([rates, inflation]) => [rates, rates - inflation],
    toStress: ([nominal, real], tree) => [
      percent(nominal, 12),
      find(tree, ["inflation"]) && nominal !== real ? percent(nominal - real, 12) : null,
    ],
  },
  {
    stressKeys: ["spreads"],
    oldKeys: [["spreadMultiple"]],
    neutral: 1,
    toOld: (each) => [...each],
    toStress: (each) => [...each],
  },
];

/** The config with each old key that resizes a shipped stress rewritten as that stress's size. */
export function withStressesResized(tree: Tree, history: readonly Edit[], warnings: PlacedNotice[]): Tree {
  return MOVES.reduce((before, move) => resized(before, move, history, warnings), tree);
}

function resized(tree: Tree, move: Move, history: readonly Edit[], warnings: PlacedNotice[]): Tree {
  const { stressKeys, oldKeys, neutral } = move;
  const isShipped = ({ tree: written }: Edit): boolean =>
    !!find(written, ["stress", stressKeys[0]]) && RESIZABLE_STRESSES.includes(shippedName(written.place.source) ?? "");
  const last = history.findLastIndex(isShipped);
  if (last < 0) return tree;
  const shipped = history[last].tree;
  const isSetAfter = (turn: number, name: string, until?: number): boolean =>
    history.slice(turn + 1, until).some((edit) => touches(edit.tree, ["stress", name]));

  const sizes = move.toOld(stressKeys.map((name) => numberIn(find(shipped, ["stress", name]) ?? shipped) ?? 0));
  const resizes: { key: KeyPath; place: Place; turn: number }[] = [];
  let result = tree;
  for (const [at, key] of oldKeys.entries()) {
    const turn = history.findLastIndex((edit) => find(edit.tree, key));
    const written = find(history[turn]?.tree, key);
    const size =
      written &&
      (toPlain(written) === null ? neutral : stressSchema.shape[stressKeys[0]].safeParse(toPlain(written)).data);
    // What is no size at all is left for the schema to refuse.
    if (!written || typeof size !== "number") continue;
    const below = history.slice(0, turn).findLastIndex(isShipped);
    if (below < 0) {
      if (size !== neutral && find(tree, key) && !isSetAfter(last, stressKeys[0]))
        warnings.push(addedTo(written.place, key, shipped));
      continue;
    }
    // A config that has given the stress a size of its own means the old key as another market.
    if (stressKeys.some((name) => isSetAfter(below, name, turn + 1))) continue;
    if (find(result, key)) result = laid(result, key, null, written.place);
    if (below < last) continue;
    sizes[at] = size;
    resizes.push({ key, place: written.place, turn });
  }
  if (resizes.length === 0) return result;

  const [{ key, place, turn }] = resizes.toSorted((one, other) => other.turn - one.turn);
  const values = move.toStress(sizes, tree);
  const kept = stressKeys.flatMap((name, at) => (isSetAfter(turn, name) ? [] : { name, value: values[at] }));
  for (const { name, value } of kept) {
    if (value !== null || find(result, ["stress", name])) result = laid(result, ["stress", name], value, place);
  }
  // A null that takes a shipped stress's move away has done its work.
  const idle = warnings.filter(
    (each) => each.code === "idle-null" && resizes.some((own) => dotted(own.key) === dotted(each.key)),
  );
  for (const each of idle) warnings.splice(warnings.indexOf(each), 1);
  const typed = kept
    .filter(({ name, value }) => value !== null || find(tree, ["stress", name]))
    .map(({ name, value }) => `${name}: ${value}`);
  if (typed.length === 0) return result;
  const message =
    `this resizes the stress of ${shipped.place.source}, as in release 1.0, and does not add to it. ` +
    `Write stress: { ${typed.join(", ")} } in place of ${resizes.map((each) => dotted(each.key)).join(" and ")}`;
  warnings.push({ code: "stress-resized", place, key, message });
  return result;
}

function addedTo(place: Place, key: KeyPath, shipped: Tree): PlacedNotice {
  const message =
    `the stress of ${shipped.place.source} comes on top of this, though in release 1.0 it replaced it. ` +
    "For the stress alone, remove this key";
  return { code: "stress-added", place, key, message };
}

/** The tree with a value at this key, or for null without the key. */
function laid(tree: Tree, key: KeyPath, value: string | number | null, place: Place): Tree {
  const over = key.reduceRight(
    (below: Tree, part, depth): Tree => ({
      kind: "mapping",
      place: find(tree, key.slice(0, depth))?.place ?? place,
      entries: new Map([[String(part), below]]),
    }),
    fromPlain(value, place),
  );
  return merge(tree, over, [], []) ?? tree;
}
