import { basename } from "node:path";
import type { KeyPath } from "../../base/errors.js";
import { dotted } from "../../base/schema-problems.js";
import type { Manifest } from "../../sets/manifest.js";
import { CURVES, valuationDate } from "../schema.js";
import { find, keysLike, type Tree, toPlain } from "../tree.js";
import { type Edit, touches } from "./history.js";

export interface MarketCurve {
  readonly key: KeyPath;
  readonly name: string;
  /** That of its file's rates, if the file has dates. */
  readonly date?: string;
  /** Whether it names the date to take. */
  readonly isPinned: boolean;
}

/** The economy's curves, in a config whose files are not yet inline. */
export function marketCurves(final: Tree, understood: Readonly<Record<string, string>>): MarketCurve[] {
  return CURVES.flatMap(({ key }) => keysLike(final, key))
    .filter((key) => find(final, key))
    .map((key): MarketCurve => {
      const date = /, (\d{4}-\d\d-\d\d): /.exec(understood[dotted(key)] ?? "")?.[1];
      return { key, name: dotted(key), date, isPinned: !!find(final, [...key, "date"]) };
    });
}

/** Where each came from, for the manifest: the name of its data file, or of the config in which it was typed. */
export function curveSources(
  history: readonly Edit[],
  understood: Readonly<Record<string, string>>,
): NonNullable<Manifest["curves"]> {
  const final = history[history.length - 1].after;
  return marketCurves(final, understood).map((curve) => {
    const file = find(final, [...curve.key, "file"]);
    const { flag, tree } = writerOf(curve, history);
    const source =
      file?.kind === "scalar" ? basename(file.text) : flag ? "the command line" : basename(tree.place.source);
    return { key: curve.name, source, date: file ? curve.date : dateOf(curve, history) };
  });
}

export function writerOf({ key }: MarketCurve, history: readonly Edit[]): Edit {
  return history.findLast(({ tree }) => touches(tree, key)) ?? history[0];
}

/** A curve with no date of its own is taken to be of the valuation date for which it was written. */
export function dateOf(curve: MarketCurve, history: readonly Edit[]): string | undefined {
  const written = find(writerOf(curve, history).after, ["valuationDate"]);
  return curve.date ?? valuationDate.safeParse(written && toPlain(written)).data;
}
