import type { EconomyModel } from "../../../economy/model.js";
import type { Martingale } from "../../claims.js";
import type { CalibrationContext, PlannedLayer } from "../../layer.js";
import { liabilities } from "../liabilities/layer.js";
import { type Holding, MATCHING } from "./allocation.js";
import type { ValuationBasis } from "./bases.js";

/** Gilts, linkers, cash and equities are those at home. A `mix` is of equity and a gilt. */
export type HoldingKind =
  | "cash"
  | "gilts"
  | "linkers"
  | "matching"
  | "corporate bonds"
  | "ladder"
  | "mix"
  | "equities"
  | "foreign cash"
  | "foreign government bonds"
  | "foreign equities";

export const SOURCES = ["rates", "inflation", "equities", "credit", "currencies", "longevity"] as const;
export type Source = (typeof SOURCES)[number];

/**
 * What a holding is, and what moves its return away from that of cash. It is like a `gilt`, perhaps mixed with `equity`,
 * or like `flows`, or it matches `benefits`.
 */
export interface Exposure extends Pick<Martingale, "gilt" | "equity" | "flows" | "giltPart"> {
  readonly kind: HoldingKind;
  /** Liabilities layers, on gilts. */
  readonly benefits?: readonly string[];
  /** The source of whatever those and its currency do not explain. */
  readonly rest: Source;
  /** The currency that it holds unhedged. */
  readonly currency?: string;
  /** The share of its value today that can be posted as collateral, as cash, and gilts and linkers at home, can. */
  readonly posted: number;
}

/** What a fund's holding is exposed to, from what its layer claims of it. @param gilts the fund's benefits, on gilts. */
export function exposureOf(holding: Holding, gilts: ValuationBasis, context: CalibrationContext): Exposure {
  if (holding === MATCHING) return matching(gilts.layers);
  const { column, layer } = holding;
  return layer === undefined ? inEconomy(column, context.model) : inLayer(column, context.layer(layer));
}

function matching(benefits: readonly string[]): Exposure {
  return { kind: "matching", benefits, rest: "inflation", posted: 1 };
}

function inLayer(column: string, { name, type, claims }: PlannedLayer): Exposure {
  if (type === liabilities.type) return matching([name]);
  const own = claims.find((claim) => claim.kind === "martingale" && claim.column === column);
  const abroad = claims.find((claim) => claim.kind === "abroad");
  if (own?.kind !== "martingale" || !(own.gilt || own.flows || (abroad && own.creditFree))) {
    throw new Error(`a layer of type ${type} does not say which gilts its ${column} is like`);
  }
  if (abroad) {
    const currency = column === abroad.unhedged ? abroad.currency : undefined;
    return { kind: "foreign government bonds", rest: "rates", currency, posted: 0 };
  }
  const { gilt, equity, flows, giltPart, riskless, benchmark } = own;
  if (equity) return { kind: "mix", gilt, equity, rest: equity.noisy ? "credit" : "equities", posted: 0 };
  const safe = gilt?.real || flows?.linked.length ? "inflation" : "rates";
  const rest = riskless ? safe : "credit";
  if (flows) return { kind: "ladder", flows, rest, giltPart, posted: giltPart?.share ?? 0 };
  if (benchmark) return { kind: gilt?.real ? "linkers" : "gilts", gilt, rest, posted: 1 };
  return { kind: "corporate bonds", gilt, rest, posted: 0 };
}

function inEconomy(column: string, { currencies }: EconomyModel): Exposure {
  if (column === "cash_index") return { kind: "cash", rest: "rates", posted: 1 };
  for (const { name: currency, equities } of currencies) {
    if (column === `${currency}_cash_index`) return { kind: "foreign cash", rest: "rates", currency, posted: 0 };
    for (const { name } of equities) {
      if (column === `${name}_index`) return { kind: "foreign equities", rest: "equities", currency, posted: 0 };
      if (column === `${name}_hedged_index`) return { kind: "foreign equities", rest: "equities", posted: 0 };
    }
  }
  return { kind: "equities", rest: "equities", posted: 0 };
}
