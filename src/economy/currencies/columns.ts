import type { Column } from "../../base/columns.js";
import { termLabel } from "../../base/terms.js";
import { exponential, spotColumn, spotReader } from "../columns.js";
import type { Economy, Reader } from "../economy.js";
import { type Currency, FOREIGN } from "./calibrate.js";
import type { CurrencyPaths } from "./paths.js";

/** A currency's own columns. */
export function currencyColumns(name: string, tenors: readonly number[]): Column[] {
  return [
    { name: `${name}_fx`, kind: "level", unit: "from 1", description: `Home money for a unit of ${name}` },
    ...tenors.map(
      (term): Column => ({
        ...spotColumn(term, "nominal"),
        name: `${name}_spot_${termLabel(term)}`,
        kind: "foreign-spot",
        description: `Zero yield in ${name} for ${termLabel(term)}`,
      }),
    ),
    {
      name: `${name}_cash_index`,
      kind: "index",
      unit: "from 1",
      description: `The money account in ${name}, in home money, unhedged`,
    },
  ];
}

/** The columns of an asset in a currency, without its name. @param what as in "the equity us". */
export function foreignColumns(what: string, currency: string, term?: number): Column[] {
  const column = (name: string, kind: Column["kind"], how: string): Column => ({
    ...{ name, kind, unit: "from 1", term },
    description: `Total return on ${what}, ${how}`,
  });
  return [
    column("index", "index", `in home money, with its ${currency} unhedged`),
    column("hedged_index", "index", `in home money, with its opening value in ${currency} sold forward each step`),
    column("local", "level", `in ${currency}`),
  ];
}

/** How to make a reader for each of `foreignColumns`. */
export function foreignReaders(
  paths: CurrencyPaths,
  logLocal: Reader,
): Record<"index" | "hedged_index" | "local", () => Reader> {
  return {
    index: () => exponential(paths, logLocal, paths.logExchangeRate),
    hedged_index: () => paths.hedged(logLocal),
    local: () => exponential(paths, logLocal),
  };
}

/** The same for a currency's own columns and its equities', by their full names. */
export function currencyReaders(economy: Economy, { name, tenors, equities }: Currency): [string, () => Reader][] {
  const paths = economy.currency(name);
  return [
    [`${name}_fx`, () => exponential(paths, paths.logExchangeRate)],
    ...tenors.map((term): [string, () => Reader] => [
      `${name}_spot_${termLabel(term)}`,
      () => spotReader(paths, term, FOREIGN),
    ]),
    [`${name}_cash_index`, foreignReaders(paths, paths.logCash).index],
    ...equities.flatMap((equity) =>
      Object.entries(foreignReaders(paths, paths.logLocal(equity))).map(([ending, make]): [string, () => Reader] => [
        `${equity.name}_${ending}`,
        make,
      ]),
    ),
  ];
}
