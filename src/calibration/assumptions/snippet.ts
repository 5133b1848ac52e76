import { percent } from "../../base/quantities.js";
import { mean } from "../../numerics/sums.js";
import { comments, inPercent, nested, typedName } from "../snippet.js";
import { type Base, droppedKeys, namingLines, type Ties } from "./base.js";
import type { Fit, FittedClass, Problem } from "./fit.js";
import type { Named } from "./labels.js";
import { drag } from "./moments.js";

/** How far a year's mean return may stray from the table's between the dates of a view. */
const MEAN_TOLERANCE = 2e-4;
const PAIRS_TO_A_LINE = 3;

/** The `equities`, `correlations` and `views`, and what else the base needs in order to run with them. */
export function snippetLines(base: Base, named: readonly Named[], problem: Problem, fit: Fit, ties: Ties): string[] {
  const equities = named.flatMap(({ name, label }, at) => {
    const { volatility, crashExposure, growth, wholeVolatility } = fit.classes[at];
    const keys = [
      `volatility: ${inPercent(volatility)}`,
      `crashExposure: ${crashExposure}`,
      ...droppedKeys(base, name).map((key) => `${key}: null`),
    ];
    const figures = [growth - 1, compoundReturn(problem, fit.classes[at]), wholeVolatility].map(
      (value) => `${(value * 100).toFixed(2)}%`,
    );
    return [
      ...comments(`${label}: arithmetic ${figures[0]}, compound ${figures[1]}, volatility ${figures[2]}`),
      `${typedName(name)}: { ${keys.join(", ")} }${base.model.drivers.includes(name) ? " # in place of the base's" : ""}`,
    ];
  });
  const views = named.map(({ name }, at) => `${typedName(name)}: { ${viewOf(problem, fit, at).join(", ")} }`);
  const names = named.map(({ name }) => name);
  return [
    ...nested("equities", equities),
    ...correlationLines(base, names, fit, ties),
    ...nested("views", views),
    ...namingLines(base),
  ];
}

export function compoundReturn({ backdrop }: Problem, fitted: FittedClass): number {
  return fitted.growth * Math.exp(-drag(backdrop, fitted)) - 1;
}

/** Cash grows more variable with the years, so a level arithmetic return is a compound return that falls a little. */
function viewOf({ backdrop, returnType, classes }: Problem, fit: Fit, at: number): string[] {
  if (returnType === "compound") return [`1: ${percent(classes[at].mean)}`];
  const fitted = fit.classes[at];
  const logs = backdrop.cashVariances.map((variance) => Math.log(fitted.growth) - drag(backdrop, fitted, variance));
  const ends: number[] = [];
  for (let year = 1; year <= logs.length; year++) {
    const period = logs.slice(ends.at(-1) ?? 0, year + 1);
    if (year === logs.length || Math.max(...period) - Math.min(...period) > MEAN_TOLERANCE) ends.push(year);
  }
  return ends.map((year) => `${year}: ${Number((100 * Math.expm1(mean(logs.slice(0, year)))).toFixed(4))}%`);
}

/** A pair may be given only once, so one that the base has is written the same way round. */
function correlationLines({ config }: Base, names: readonly string[], { drivers }: Fit, ties: Ties): string[] {
  const { correlations = {} } = config.settings;
  const inBase = (one: string, other: string): boolean =>
    Object.hasOwn(correlations, one) && Object.hasOwn(correlations[one], other);
  const rows = new Map<string, string[]>();
  const add = (one: string, other: string, value: number): void => {
    const [outer, inner] = inBase(other, one) ? [other, one] : [one, other];
    rows.set(outer, [...(rows.get(outer) ?? []), `${typedName(inner)}: ${value}`]);
  };
  for (const [i, name] of names.entries()) {
    for (let j = i + 1; j < names.length; j++) add(name, names[j], drivers[i][j]);
    for (const [j, other] of ties.others.entries()) {
      if (ties.correlations[i][j] !== 0 || inBase(name, other) || inBase(other, name))
        add(name, other, ties.correlations[i][j]);
    }
  }
  const lines = [...rows].flatMap(([name, pairs]) => {
    if (pairs.length <= PAIRS_TO_A_LINE) return `${typedName(name)}: { ${pairs.join(", ")} }`;
    const wrapped = pairs.flatMap((_, at) =>
      at % PAIRS_TO_A_LINE === 0 ? `  ${pairs.slice(at, at + PAIRS_TO_A_LINE).join(", ")},` : [],
    );
    return [`${typedName(name)}: {`, ...wrapped.slice(0, -1), wrapped[wrapped.length - 1].replace(/,$/, " }")];
  });
  return lines.length > 0 ? nested("correlations", lines) : [];
}
