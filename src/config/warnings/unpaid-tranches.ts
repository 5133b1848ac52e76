import { isDeepStrictEqual } from "node:util";
import { money, someOf } from "../../base/format.js";
import { type Notice, ofLayer } from "../../base/notices.js";
import type { LayerType } from "../../layers/layer.js";
import type { LayerSettings } from "../../layers/plan-layers.js";
import { fund } from "../../layers/scheme/fund/layer.js";
import { liabilities } from "../../layers/scheme/liabilities/layer.js";
import { sum } from "../../numerics/sums.js";

const MOST_NAMED = 4;

/** Liabilities that no fund pays, in a config that has a fund. */
export function unpaidTranches(layers: ReadonlyMap<string, LayerSettings>): Notice[] {
  const [funds, tranches] = [ofType(layers, fund), ofType(layers, liabilities)];
  if (funds.length === 0) return [];
  const paid = new Set(funds.flatMap(({ keys }) => keys.liabilities));
  // A tranche's index may be there to be held, as an annuity is.
  const held = new Set(
    funds.flatMap(({ keys }) =>
      [keys, ...(keys.stages ?? [])].flatMap(({ allocation = {} }) => Object.keys(allocation)),
    ),
  );
  return tranches.flatMap(({ name, keys }) => {
    if (paid.has(name) || held.has(name)) return [];
    const isOtherBasis = tranches.some(
      (other) =>
        paid.has(other.name) &&
        !isDeepStrictEqual(other.keys.discount, keys.discount) &&
        isDeepStrictEqual(other.keys.cashflows, keys.cashflows),
    );
    if (isOtherBasis) return [];
    const total = money(sum(Object.values(keys.cashflows)));
    const lists = someOf(
      funds.map((each) => `layers.${each.name}.liabilities`),
      MOST_NAMED,
      " or ",
    );
    return ofLayer(
      { name, type: liabilities.type },
      {
        code: "unpaid-tranche",
        key: [],
        message: `no fund pays these benefits, of ${total} in all, so they are in no funding level`,
        remedy: `Add ${name} to ${lists}, as in [${[funds[0].keys.liabilities, name].flat().join(", ")}], or remove the layer`,
      },
    );
  });
}

function ofType<Keys, Plan>(
  layers: ReadonlyMap<string, LayerSettings>,
  { type }: LayerType<Keys, Plan>,
): { name: string; keys: Keys }[] {
  return [...layers].flatMap(([name, layer]) => (layer.type === type ? { name, keys: layer.settings as Keys } : []));
}
