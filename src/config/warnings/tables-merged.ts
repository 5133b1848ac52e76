import type { KeyPath } from "../../base/errors.js";
import { someOf } from "../../base/format.js";
import { REST } from "../../layers/scheme/fund/allocation.js";
import { sum } from "../../numerics/sums.js";
import type { PlacedNotice } from "../config-error.js";
import { type Edit, entriesInWords, isRepeat, MOST_LISTED, numberIn } from "../overlays/history.js";
import { isLike } from "../overlays/merge.js";
import { find, type Mapping, type Tree, toPlain } from "../tree.js";

type Entry = readonly [string, Tree];

/** A published row of probabilities is rounded. */
const NEARLY = 1e-3;

/** The tables that merge, and how to tell that one was written as a whole. `*` is any name. */
const TABLES: readonly { readonly keys: readonly string[]; isWhole(own: Mapping, kept: readonly Entry[]): boolean }[] =
  [
    { keys: ["layers.*.cashflows", "layers.*.contributions"], isWhole: () => true },
    { keys: ["layers.*.allocation", "layers.*.matrix.*"], isWhole: addsUp },
    { keys: ["layers.*.spreads", "layers.*.spreads.*", "layers.*.longRunSpreads.*"], isWhole: interleaves },
    // Only a flag reaches these.
    {
      keys: [
        "*.curve",
        "*.realCurve",
        "currencies.*.curve",
        "layers.*.discount.curve",
        "layers.*.bases.*.discount.curve",
      ].flatMap((curve) => ["spot", "par", "forward", "discount"].map((quote) => `${curve}.${quote}`)),
      isWhole: ({ entries }) => entries.size > 1,
    },
  ];
const PATTERNS = TABLES.flatMap(({ keys, isWhole }) => keys.map((key) => ({ like: key.split("."), isWhole })));

/** Tables that look to have been written in place of an earlier one, and that keep some of its entries. */
export function tablesMerged(history: readonly Edit[]): PlacedNotice[] {
  const final = history[history.length - 1].after;
  // A variant's mapping has a warning of its own.
  const edits = history.slice(1).filter((edit) => !isRepeat(edit, history) && edit.tree.place.source !== "--vary");
  return edits.flatMap(({ tree, before, flag = [] }) =>
    mappingsIn(find(tree, flag), flag).flatMap(({ key, own }) => {
      const [table, earlier] = [PATTERNS.find(({ like }) => isLike(key, like)), find(before, key)];
      if (!table || earlier?.kind !== "mapping" || earlier.entries.has("file")) return [];
      // Whoever drops an entry knows that the rest stay.
      if (own.entries.size === 0 || [...own.entries.values()].some((value) => toPlain(value) === null)) return [];
      const kept = [...earlier.entries].filter(
        ([name, value]) => find(final, [...key, name]) === value && numberIn(value) !== 0,
      );
      if (kept.length === 0 || !table.isWhole(own, kept)) return [];
      const nulls = kept.map(([name]) => `${name}: null`);
      const message =
        `this merges with what it inherits, and does not replace it, so it keeps ${entriesInWords(kept)}. ` +
        `To drop what is kept, add ${someOf(nulls, MOST_LISTED)}. To keep it, state it again here`;
      return [{ code: "table-merged", place: own.place, key, message }];
    }),
  );
}

function mappingsIn(own: Tree | undefined, key: KeyPath): { key: KeyPath; own: Mapping }[] {
  if (own?.kind !== "mapping") return [];
  return [{ key, own }, ...[...own.entries].flatMap(([name, value]) => mappingsIn(value, [...key, name]))];
}

/** Shares that make 100% by themselves. An inherited rest then has nothing left to it. */
function addsUp({ entries }: Mapping, kept: readonly Entry[]): boolean {
  const shares = [...entries.values()];
  if (shares.some((share) => toPlain(share) === REST)) return true;
  const total = sum(shares.map((share) => numberIn(share) ?? 0));
  return Math.abs(total - 1) < NEARLY && kept.some(([, share]) => toPlain(share) !== REST);
}

/** Terms that lie among those kept. One more point, or a longer end, is an addition. */
function interleaves({ entries }: Mapping, kept: readonly Entry[]): boolean {
  const [own, others] = [[...entries.keys()].map(Number), kept.map(([term]) => Number(term))];
  return own.length > 1 && Math.min(...own) < Math.max(...others) && Math.min(...others) < Math.max(...own);
}
