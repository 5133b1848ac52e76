import type { Column } from "../base/columns.js";
import type { KeyPath } from "../base/errors.js";
import { termLabel } from "../base/terms.js";
import type { Vector } from "../numerics/workspace.js";
import { currencyColumns, currencyReaders, foreignColumns } from "./currencies/columns.js";
import type { Economy, MarketPaths, Reader } from "./economy.js";
import type { Basis } from "./gaussian/bonds.js";
import { logZero } from "./gaussian/zeros.js";
import type { EconomySettings } from "./schema.js";

const FROM_ONE = "from 1";
const YIELD = "decimal a year, continuously compounded";

/** The economy's columns, each with the config key that it comes from. */
export function economyColumns({
  rates,
  inflation,
  equities = {},
  currencies = {},
  creditCycle,
}: EconomySettings): { column: Column; key: KeyPath }[] {
  const fixed = (
    name: string,
    kind: Column["kind"],
    description: string,
    key: KeyPath = [],
  ): { column: Column; key: KeyPath } => ({
    column: { name, kind, unit: FROM_ONE, description },
    key,
  });
  return [
    fixed("deflator", "deflator", "State-price deflator"),
    ...(creditCycle?.rebound
      ? [fixed("market_deflator", "deflator", "The deflator less the credit cycle's factor: for what holds no credit")]
      : []),
    fixed("cash_index", "index", "The money account"),
    ...rates.tenors.map((term, index) => ({ column: spotColumn(term, "nominal"), key: ["rates", "tenors", index] })),
    ...(inflation?.tenors ?? []).map((term, index) => ({
      column: spotColumn(term, "real"),
      key: ["inflation", "tenors", index],
    })),
    ...(inflation ? [fixed("price_level", "price-level", "The inflation index")] : []),
    ...Object.keys(inflation?.indices ?? {}).map((name) =>
      fixed(`${name}_level`, "price-level", `The price index ${name}`, ["inflation", "indices", name]),
    ),
    ...Object.entries(currencies).flatMap(([name, { tenors }]) =>
      currencyColumns(name, tenors).map((column) => ({ column, key: ["currencies", name] })),
    ),
    ...Object.entries(equities).flatMap(([name, { currency }]) => {
      const [what, key] = [`the equity ${name}`, ["equities", name]];
      if (currency === undefined) return [fixed(`${name}_index`, "index", `Total return on ${what}`, key)];
      return foreignColumns(what, currency).map((column) => ({
        column: { ...column, name: `${name}_${column.name}` },
        key,
      }));
    }),
  ];
}

/** How to make a reader for each of the economy's columns, by name. Only those that are wanted need be made. */
export function economyReaders(economy: Economy): Map<string, () => Reader> {
  const { model, workspace, factors, cashLevels } = economy;
  const readers = new Map<string, () => Reader>([
    ["deflator", () => exponential(economy, economy.logDeflator)],
    ["market_deflator", () => exponential(economy, economy.logMarketDeflator)],
    ["cash_index", () => exponential(economy, economy.logCash)],
    ["price_level", () => exponential(economy, economy.logPriceLevel)],
    ...model.currencies.flatMap((currency) => currencyReaders(economy, currency)),
  ]);
  for (const index of model.priceIndices)
    readers.set(`${index.name}_level`, () => exponential(economy, economy.logLevel(index)));
  for (const term of model.tenors)
    readers.set(spotColumn(term, "nominal").name, () => spotReader(economy, term, "nominal"));
  for (const term of model.realTenors)
    readers.set(spotColumn(term, "real").name, () => spotReader(economy, term, "real"));
  for (const equity of model.equities) {
    // ln index = ln cash + ln(index / cash)
    const logIndex = workspace.combination([
      [1, factors.cashArea],
      [1, economy.equity(equity).logOverCash],
    ]);
    readers.set(`${equity.name}_index`, () => exponential(economy, (out) => logIndex(out, cashLevels[economy.step])));
  }
  return readers;
}

export function spotReader(market: MarketPaths, term: number, basis: Basis): Reader {
  const [readPrice, logPrice] = [logZero(market, term, basis), market.workspace.vector()];
  // spot = −ln P(t, t+τ) / τ
  const toYield = market.workspace.combination([[-1 / term, logPrice]]);
  return (out) => {
    readPrice(logPrice);
    toYield(out);
  };
}

/** The exponential of the sum of these logs, each a reader or a vector. */
export function exponential({ workspace }: MarketPaths, ...logs: readonly (Reader | Vector)[]): Reader {
  const parts = logs.map((log) =>
    typeof log === "function" ? { read: log, vector: workspace.vector() } : { vector: log },
  );
  // exp(Σ logs)
  const add = workspace.combination(parts.map(({ vector }) => [1, vector]));
  return (out) => {
    for (const { read, vector } of parts) read?.(vector);
    add(out);
    workspace.exp(out, out);
  };
}

export function spotColumn(term: number, basis: Basis): Column {
  const label = termLabel(term);
  return basis === "nominal"
    ? { name: `spot_${label}`, kind: "spot", unit: YIELD, description: `Nominal zero yield for ${label}`, term }
    : { name: `real_spot_${label}`, kind: "real-spot", unit: YIELD, description: `Real zero yield for ${label}`, term };
}
