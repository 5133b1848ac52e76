import * as z from "zod";
import { several } from "../../base/format.js";
import { MAX_YEARS } from "../../base/terms.js";
import type { Matrix } from "../../numerics/cholesky.js";
import { loadBase, realWorldOf } from "../base-config.js";
import { comments } from "../snippet.js";
import { type Calibration, checkOptions, decimalMark, source, unit } from "../sources.js";
import { type Base, tiesToBase } from "./base.js";
import { fitClasses, type Problem } from "./fit.js";
import { RETURN_KINDS, type ReturnKind } from "./headings.js";
import type { Named } from "./labels.js";
import { backdropOf } from "./moments.js";
import { leastEigenvalue, nearestCorrelation } from "./nearest-correlation.js";
import { compoundReturn, snippetLines } from "./snippet.js";
import { readTables } from "./tables.js";
import {
  baseWarnings,
  bondWarnings,
  describeChange,
  fitWarnings,
  type PairChange,
  premiumWarnings,
} from "./warnings.js";

const schema = z.strictObject({
  returns: source,
  correlations: source,
  config: source,
  assets: z.union([z.string().transform((list) => [list]), z.array(z.string())]).optional(),
  returnType: z.enum(RETURN_KINDS).optional(),
  years: z.number().int().min(1).max(MAX_YEARS).optional(),
  unit,
  decimalMark,
});
export type AssumptionsOptions = z.input<typeof schema>;

/** The figures of a class's yearly returns under the YAML. */
interface Figures {
  readonly arithmeticReturn: number;
  readonly compoundReturn: number;
  readonly volatility: number;
  /** With each class, in order. */
  readonly correlations: readonly number[];
}

export interface AssumptionsCalibration extends Calibration {
  readonly assets: readonly Named[];
  /** In the order of `assets`. */
  readonly fitted: readonly Figures[];
  readonly returnType: ReturnKind;
  /** Volatilities and correlations are those of this many years' returns, taken together. */
  readonly years: number;
  /** The largest change that made the table's matrix positive semi-definite, if it was not. */
  readonly repair?: PairChange;
  /** The correlation of yearly returns that is furthest from the table's. */
  readonly largestMiss?: PairChange;
}

const USUAL_YEARS = 10;
/** Arithmetic returns are held level for at least this long, since a config may run for longer than its base. */
const LEAST_HORIZON = 50;

/** Fits equities, correlations and views whose yearly returns have a table's means, volatilities and correlations. */
export async function calibrateAssumptions(options: AssumptionsOptions): Promise<AssumptionsCalibration> {
  const settings = checkOptions(schema, options);
  const base = await baseAt(settings.config);
  const table = await readTables(settings, base);
  const { classes, returnType } = table;
  const assets = classes.map(({ name, label }) => ({ name, label }));
  const names = assets.map(({ name }) => name);

  const least = leastEigenvalue(table.correlations);
  const correlations = nearestCorrelation(table.correlations);
  const [repair] = correlations === table.correlations ? [] : changes(names, table.correlations, correlations);
  const baseYears = Math.ceil(base.config.settings.years);
  const years = settings.years ?? Math.min(USUAL_YEARS, baseYears);
  const problem: Problem = {
    backdrop: backdropOf(base.model, years, Math.max(years, baseYears, LEAST_HORIZON)),
    ...{ returnType, classes, correlations, market: table.market },
    withBase: (drivers) => tiesToBase(base, names, drivers).correlations,
  };
  const fit = fitClasses(problem);
  const ties = tiesToBase(base, names, fit.drivers);
  const misses = changes(names, table.correlations, fit.correlations);

  const repaired = repair
    ? [
        `the matrix is not positive semi-definite (its least eigenvalue is ${least.toPrecision(2)}), and was repaired to the ` +
          `nearest that is. The largest change is ${Math.abs(repair.to - repair.from).toPrecision(2)}: ${describeChange(repair)}.`,
      ]
    : [];
  const yaml = [
    ...comments(
      ...table.understood,
      ...repaired.map((text) => text.replace("the", "The")),
      `For the rates and crashes of ${base.path}. List it after that in extends, and fit again if they change.`,
      `Each class's comment gives its yearly returns over the first ${several(years, "year")}, cash and crashes included.`,
      ...misses.slice(0, 1).map((miss) => `Their correlation furthest from the table's: ${describeChange(miss)}.`),
    ),
    ...snippetLines(base, assets, problem, fit, ties),
  ].join("\n");
  const warnings = [
    ...table.warnings,
    ...repaired,
    ...fitWarnings(assets, problem, fit, misses, { years, baseYears }),
    ...bondWarnings(classes),
    ...baseWarnings(base, names, ties),
    ...(await premiumWarnings(base, yaml, names)),
  ];
  const fitted = fit.classes.map((each, at) => ({
    arithmeticReturn: each.growth - 1,
    compoundReturn: compoundReturn(problem, each),
    volatility: each.wholeVolatility,
    correlations: fit.correlations[at],
  }));
  const { understood } = table;
  return { yaml, assets, fitted, returnType, years, repair, largestMiss: misses[0], understood, warnings };
}

async function baseAt(path: string): Promise<Base> {
  const config = await loadBase(path);
  return { path, config, model: realWorldOf(config) };
}

/** Every pair, the most changed first. */
function changes(names: readonly string[], before: Matrix, after: Matrix): PairChange[] {
  return names
    .flatMap((one, i) =>
      names.slice(0, i).map((other, j): PairChange => ({ names: [other, one], from: before[i][j], to: after[i][j] })),
    )
    .sort((one, other) => Math.abs(other.to - other.from) - Math.abs(one.to - one.from));
}
