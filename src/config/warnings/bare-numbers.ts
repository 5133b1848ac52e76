import type { KeyPath } from "../../base/errors.js";
import { basisPoints, parseRate, percent } from "../../base/quantities.js";
import { dotted } from "../../base/schema-problems.js";
import type { PlacedNotice } from "../config-error.js";
import { find, type Scalar, type Tree, toPlain } from "../tree.js";

/**
 * The size from which a bare number is doubted, by its dotted key. The first to match holds. The schema refuses what
 * can only be a slip, which is larger.
 */
const LIMITS: readonly (readonly [RegExp, number])[] = [
  // Moves in yields, margins over them, and their premiums and volatilities
  [/^(rates\.shift|inflation\.realShift|stress\.(rates|inflation)(\..+)?)$/, 0.05],
  [/^(inflation\.indices\.\w+|layers\..+\.(discount|indexation))\.margin(\..+)?$/, 0.05],
  [/^(rates|currencies\.\w+)\.(termPremium|factors\.\d\.volatility)$/, 0.05],
  [/^inflation\.(riskPremium|priceVolatility|(indices\.\w+\.)?volatility)$/, 0.05],
  // Yields, inflation and spreads
  [/\.(curve|realCurve)(\.(spot|par)\..+|\.extrapolation\.(ufr|forward))?$/, 0.1],
  [/^views\.(inflation|spot_\w+)\./, 0.1],
  [/^layers\..+\.(discount\.rate|indexation\.(assumed|floor))$/, 0.1],
  [/^layers\.\w+\.(spreads|longRunSpreads)\.(?!(file|sheet|column|member)$)/, 0.1],
  [/^layers\.\w+\.(dynamic\.|holdings\.\d+\.|grades\..+\.)?(spread|minimumSpread|longRun)$/, 0.1],
  [/^layers\..+\.(coupon|indexation\.cap)$/, 0.15],
  // Returns
  [/^(currencies|layers)\.\w+\.riskPremium$/, 0.1],
  [/^equities\.\w+\.riskPremium$/, 0.15],
  [/^views\./, 0.2],
  [/^stress\.(equities|currencies|mortality)\b/, 1],
  // A scheme's costs and risks
  [/^layers\.\w+\.expenses\.assets$/, 0.05],
  [/^layers\.\w+\.sponsor\.defaultRate$/, 0.1],
  [/^layers\.\w+\.bases\.\w+\.loading$/, 0.5],
  [/^layers\..+\.allocation\.\w+$/, 3],
  [/^longevity\.volatility$/, 0.1],
  [/^longevity\.trendVolatility$/, 0.01],
  // The volatilities of assets
  [/^layers\.\w+\.noise$/, 0.25],
  [/^currencies\.\w+\.volatility$/, 0.5],
  [/^((equities|layers)\.\w+|crashes|.+\.firm)\.(volatility|sectorVolatility)$/, 1],
  // Speeds, a year
  [/^(crashes\.intensity|(inflation|.+\.factors\.\d)\.meanReversion|(creditCycle|layers\.\w+)\.regearing)$/, 5],
];

/** A spread process's volatility is in the units of its process. */
const BY_PROCESS: Readonly<Record<string, number>> = {
  "random-walk": 0.05,
  "mean-reverting": 0.05,
  "square-root": 0.5,
};

/** Numbers with no unit that are too large for their keys, as when a batch file drops a `%`. One for each table. */
export function bareNumbers(tree: Tree): PlacedNotice[] {
  const found = new Map<string, { key: KeyPath; scalar: Scalar; value: number; others: number }>();
  for (const { key, scalar } of scalarsIn(tree, [])) {
    const { value = 0, bare } = parseRate(String(scalar.value)) ?? {};
    if (!bare || Math.abs(value) < limitOf(tree, key)) continue;
    const table = `${scalar.place.source} ${dotted(key.map((part) => (/^\d/.test(String(part)) ? "*" : part)))}`;
    const first = found.get(table);
    if (first) first.others++;
    else found.set(table, { key, scalar, value, others: 0 });
  }
  return [...found.values()].map(({ key, scalar: { place }, value, others }) => {
    const likewise = others > 0 ? `, and ${others} more in this table are like it` : "";
    const batch = place.source.startsWith("--") ? ". A batch file drops a % unless it is doubled" : "";
    const message =
      `${value} has no unit, so it means ${percent(value)}${likewise}. If you mean ${value}%, write that or ` +
      `${basisPoints(value / 100, 6)}. If you mean ${percent(value)}, write that${batch}`;
    return { code: "bare-number", place, key, message };
  });
}

function limitOf(tree: Tree, key: KeyPath): number {
  const name = dotted(key);
  const process = /^layers\.\w+\.grades\..+\.volatility$/.test(name) && find(tree, ["layers", key[1], "process"]);
  const limit = process ? BY_PROCESS[String(toPlain(process))] : LIMITS.find(([like]) => like.test(name))?.[1];
  return limit ?? Number.POSITIVE_INFINITY;
}

function scalarsIn(tree: Tree, key: KeyPath): { key: KeyPath; scalar: Scalar }[] {
  if (tree.kind === "scalar") return [{ key, scalar: tree }];
  const below = tree.kind === "list" ? [...tree.items.entries()] : [...tree.entries];
  return below.flatMap(([name, value]) => scalarsIn(value, [...key, name]));
}
