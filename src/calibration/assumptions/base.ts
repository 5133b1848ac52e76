import type { Config } from "../../config/load.js";
import type { EconomyModel } from "../../economy/model.js";
import { layerType } from "../../layers/types.js";
import { cholesky, type Matrix, solveWithRoot } from "../../numerics/cholesky.js";
import { dot } from "../../numerics/sums.js";
import { nested, typedName } from "../snippet.js";
import { entries } from "./nearest-correlation.js";

/** The config that the YAML is to be laid over. */
export interface Base {
  readonly path: string;
  readonly config: Config;
  readonly model: EconomyModel;
}

/** The classes' correlations with the base's other drivers. */
export interface Ties {
  /** Those drivers, the rate factors first. */
  readonly others: readonly string[];
  /** A row for each class. */
  readonly correlations: Matrix;
  /** The share of the base's own correlations that could be kept. */
  readonly kept: number;
}

const RESERVED = ["rates1", "rates2", "inflation", "prices", "crashes", "sector"];

/** A class may take the place of an equity at home. Any other name or column of the base is not to be had. */
export function isTaken({ config, model }: Base, name: string): boolean {
  if (model.equities.some((equity) => equity.name === name)) return false;
  return (
    [...RESERVED, ...model.drivers, ...config.layers.keys()].includes(name) ||
    config.columns.all.some((column) => [name, `${name}_index`].includes(column.name))
  );
}

/**
 * A class that replaces an equity keeps its correlations with the base's other drivers. The other classes have what
 * follows by regression on those that do, which keeps the whole matrix positive; zeros would not.
 */
export function tiesToBase({ model }: Base, names: readonly string[], drivers: Matrix): Ties {
  const others = model.drivers.filter((name) => !names.includes(name));
  const replacing = names.filter((name) => model.drivers.includes(name));
  const inBase = (one: string, other: string): number =>
    model.correlation[model.drivers.indexOf(one)][model.drivers.indexOf(other)];
  const among = (one: string, other: string): number => drivers[names.indexOf(one)][names.indexOf(other)];
  const all = [...others, ...replacing];
  const holds = (share: number): boolean => {
    const matrix = all.map((one, i) =>
      all.map((other, j) => {
        if (i < others.length === j < others.length) return (i < others.length ? inBase : among)(one, other);
        return share * inBase(one, other);
      }),
    );
    // A margin leaves room for rounding.
    return !!cholesky(entries(matrix, (value, i, j) => (i === j && i >= others.length ? 0.998 : value)));
  };
  const kept = [1, 0.8, 0.6, 0.4, 0.2].find(holds) ?? 0;
  const root = cholesky(replacing.map((one) => replacing.map((other) => among(one, other)))) ?? [];
  const correlations = names.map((name) => {
    const covariances = replacing.map((each) => among(name, each));
    const slopes = solveWithRoot(root, covariances) ?? [];
    return others.map((other) => {
      const given = replacing.map((each) => inBase(each, other));
      return Number((kept * dot(slopes, given)).toFixed(5));
    });
  });
  return { others, correlations, kept };
}

/** What an equity of the base has, and the class that replaces it is not to inherit. */
export function droppedKeys({ config }: Base, name: string): string[] {
  const { equities = {} } = config.settings;
  const keys = ["riskPremium", "stochasticVolatility"] as const;
  return Object.hasOwn(equities, name) ? keys.filter((key) => equities[name][key] !== undefined) : [];
}

/** Where the base leaves out `equity` because it has only one, it must now be named. */
export function namingLines({ config, model }: Base): string[] {
  const { creditCycle } = config.settings;
  if (model.equities.length !== 1) return [];
  const naming = `{ equity: ${typedName(model.equities[0].name)} } # it was the only one`;
  if (creditCycle) return creditCycle.equity === undefined ? [`creditCycle: ${naming}`] : [];
  const lines = [...config.layers]
    .filter(
      ([, { type, settings }]) => "equity" in layerType(type).schema.shape && Object(settings).equity === undefined,
    )
    .map(([name]) => `${typedName(name)}: ${naming}`);
  return lines.length > 0 ? nested("layers", lines) : [];
}
