import { InputError, type KeyPath } from "../../base/errors.js";
import { percent } from "../../base/quantities.js";
import { dotted } from "../../base/schema-problems.js";
import { logDiscount } from "../../curves/curve.js";
import { curves } from "../../economy/calibrate.js";
import type { PlacedNotice } from "../config-error.js";
import { type Edit, same, touches } from "../overlays/history.js";
import { dateOf, type MarketCurve, marketCurves, writerOf } from "../overlays/market-curves.js";
import type { Settings } from "../schema.js";
import { find, placeOf, type Tree, toPlain } from "../tree.js";

const DATE: KeyPath = ["valuationDate"];
const REAL = "inflation.realCurve";
/** A flag that sets one of these gives another curve. One that sets a point, or a convention, adjusts the same curve. */
const QUOTES: readonly unknown[] = ["file", "date", "spot", "par", "forward", "discount"];

/** The edit that left something behind, and the keys that it changed. */
interface Cause {
  readonly edit: Edit;
  readonly changed: readonly KeyPath[];
}

/** Curves that are not of one market on one day: left behind by a new curve or date, or from files of different dates. */
export function curvesAstray(
  history: readonly Edit[],
  settings: Settings,
  understood: Readonly<Record<string, string>>,
): PlacedNotice[] {
  const final = history[history.length - 1].after;
  const market = marketCurves(final, understood);
  return [...curvesKept(history, market, settings), ...datesApart(final, market, settings)];
}

function curvesKept(history: readonly Edit[], market: readonly MarketCurve[], settings: Settings): PlacedNotice[] {
  const behind = leftBehind(history, market);
  const isStale = (curve: MarketCurve, { changed }: Cause): boolean => {
    const date = dateOf(curve, history);
    return changed.some((key) => {
      // A file with dates follows the valuation date, or its reader says that it cannot.
      if (key === DATE) return date !== settings.valuationDate && (!curve.date || curve.isPinned);
      const other = market.find((each) => each.key === key)?.date;
      return !other || (!curve.date && other !== date);
    });
  };
  return [...new Set(behind.values())].flatMap((cause) => {
    const kept = market.filter((curve) => behind.get(curve.key) === cause && isStale(curve, cause));
    if (kept.length === 0) return [];
    const { edit, changed } = cause;
    const [first, ...others] = changed;
    const whence = kept.map((curve) => `${curve.name} is still that of ${writerOf(curve, history).tree.place.source}`);
    const earlier = find(edit.before, DATE);
    const what = first === DATE && earlier ? `this was ${toPlain(earlier)}` : "this curve is replaced";
    const also = others.length > 0 ? `, and there is a new ${others.map(dotted).join(" and ")}` : "";
    const named = [...changed.map(dotted), ...kept.map(({ name }) => name)];
    const message =
      `${what}${also}, but ${whence.join(", and ")}. ${named.includes(REAL) ? pricedIn(settings) : ""}` +
      `Give ${kept.map(({ name }) => name).join(" and ")} for the same date, or state ` +
      `${kept.length > 1 ? "them again if they are" : "it again if it is"} meant`;
    return [{ code: "curve-left-behind", place: placeOf(edit.tree, first), key: first, message }];
  });
}

/** What has not been written since the date or another curve was changed. Catching up leaves nothing behind. */
function leftBehind(history: readonly Edit[], market: readonly MarketCurve[]): Map<KeyPath, Cause> {
  const keys = [DATE, ...market.map(({ key }) => key)];
  const behind = new Map<KeyPath, Cause>();
  for (const edit of history) {
    const changed = keys.filter((key) => changes(edit, key));
    const cause = changed.some((key) => !behind.has(key)) && { edit, changed };
    // A file that extends the one with the date gives its curves for that date.
    const keepsDate =
      !edit.flag && history.slice(edit.from, history.indexOf(edit)).some(({ tree }) => find(tree, DATE));
    for (const key of keys) {
      if (touches(edit.tree, key)) behind.delete(key);
      else if (cause && find(edit.after, key) && !behind.has(key) && !(key === DATE && keepsDate))
        behind.set(key, cause);
    }
  }
  return behind;
}

function changes({ before, after, flag = [] }: Edit, key: KeyPath): boolean {
  const [old, now, within] = [find(before, key), find(after, key), flag.slice(key.length)];
  if (within.length > 1 || (within.length === 1 && !QUOTES.includes(within[0]))) return false;
  return !!old && !!now && !same(old, now);
}

function datesApart(tree: Tree, market: readonly MarketCurve[], settings: Settings): PlacedNotice[] {
  const { valuationDate } = settings;
  // The reader has warned of a file that strays from the valuation date unasked.
  const dated = market.filter(({ date, isPinned }) => date && (isPinned || date === (valuationDate ?? date)));
  const odd = dated.find(({ date }) => date !== dated[0].date);
  if (!odd || (valuationDate && dated.every(({ isPinned }) => isPinned))) return [];
  const message =
    `the curves are of different dates: ${dated.map(({ name, date }) => `${name} of ${date}`).join(", ")}. ` +
    `${dated.some(({ name }) => name === REAL) ? pricedIn(settings) : ""}Take all from one date. ` +
    `If they are meant to differ, give ${valuationDate ? "" : "a valuationDate, and "}each file its date`;
  return [{ code: "curve-dates", place: placeOf(tree, odd.key), key: odd.key, message }];
}

/** A sentence on the inflation that the two curves imply, which shows whether they belong together. */
function pricedIn(settings: Settings): string {
  try {
    const { curve, realCurve } = curves(settings);
    if (!realCurve) return "";
    const over = (term: number): string => percent((logDiscount(realCurve, term) - logDiscount(curve, term)) / term, 3);
    return `The inflation priced in is ${over(10)} a year over 10 years, and ${over(30)} over 30. `;
  } catch (error) {
    // The plan refuses a curve that cannot be built.
    if (error instanceof InputError) return "";
    throw error;
  }
}
