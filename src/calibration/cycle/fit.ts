import type { AtTerm } from "../../base/terms.js";
import type { EconomyModel, Equity } from "../../economy/model.js";
import type { Matrix } from "../../numerics/cholesky.js";
import { dot, mean, standardDeviation, sum } from "../../numerics/sums.js";
import { isAtLimit, jacobian, leastSquares, minimise } from "../minimise.js";
import { crossProducts, invert } from "../regression.js";
import type { StandardError } from "../snippet.js";
import { FIGURES } from "./figures.js";
import type { Grade } from "./histories.js";
import { type CycleSettings, createSimulator, defaultRate, monthsOf, type Simulator } from "./paths.js";
import type { EquityHistory } from "./shocks.js";
import { estimateOf, type Fitted, type Unknowns } from "./unknowns.js";

/** The table's default rate for the grade that has this place among the histories. */
export interface DefaultTarget extends AtTerm<number> {
  readonly grade: number;
}

export interface CycleData {
  readonly model: EconomyModel;
  readonly equity: Equity;
  readonly history: EquityHistory;
  readonly grades: readonly Grade[];
  readonly defaults: readonly DefaultTarget[];
}

export interface CycleFit {
  readonly settings: CycleSettings;
  readonly longRunSpreads: readonly number[];
  /** Of each key that was fitted. */
  readonly errors: Partial<Record<Fitted, StandardError>>;
  readonly longRunErrors: readonly StandardError[];
  /** The share of a fitted rebound that rests on `USUAL_REBOUND`, and not on the data. */
  readonly assumed: number;
  readonly atLimit: readonly Fitted[];
  readonly defaultRates: readonly number[];
}

/** The months to simulate, over all histories, and the fewest histories: in the search, and to judge its result. */
const SEARCH = { months: 72_000, least: 60 };
const JUDGE = { months: 360_000, least: 200 };
/** An agency's rates come from a few cycles. They are taken as good to this proportion, with half its variance shared. */
const DEFAULTS_ERROR = 0.2;
/** Added to default rates before their logs are compared, as one of a few basis points rests on a default or two. */
const FEW_DEFAULTS = 0.001;
/**
 * A larger rebound and smaller shocks give much the same figures, so left alone the rebound often runs to 0 or 1. It is
 * drawn to this, as if by one more figure, whose error is about that of a value known only to lie between the two.
 */
export const USUAL_REBOUND = { value: 0.6, error: 0.3 };
/** The search ends when a step gains less than this share of the misfit. */
const SETTLED = 1e-4;

/**
 * The method of simulated moments (Duffie & Singleton 1993). Real grades do not move as one, as the model's do, so a
 * likelihood or a full matrix of weights would be ruled by their differences. Each figure has a weight of its own.
 * The equity follows its own history in the search. Otherwise one with no crashes would seem to show that they do no harm.
 */
export function fitCycle(data: CycleData, unknowns: Unknowns): CycleFit {
  const { model, equity, history, grades, defaults } = data;
  const { names, parameters, start, settingsAt, longRunAt } = unknowns;
  const simulateAt = (simulate: Simulator, point: readonly number[]): Matrix[] =>
    longRunAt(point).map((spread, grade) => simulate(settingsAt(point), grade, spread));
  const search = createSimulator(model, equity, grades, { paths: pathsFor(grades, SEARCH), seed: "search", history });
  // A grade's typical spread is held close, or its long-run spread would bend to suit the default rates.
  const tolerances = [
    ...simulateAt(search, start).flatMap((paths) =>
      FIGURES.map(({ allowance }, at) => Math.hypot(allowance, at === 0 ? 0 : standardDeviation(columnOf(paths, at)))),
    ),
    ...defaults.map(() => DEFAULTS_ERROR),
    USUAL_REBOUND.error,
  ];
  const missesAt = missesOf(data, search);
  const rebound = names.indexOf("rebound");
  const drawn = (point: readonly number[]): number => (rebound < 0 ? 0 : point[rebound] - USUAL_REBOUND.value);
  const residuals = (point: readonly number[]): number[] =>
    [...missesAt(settingsAt(point), longRunAt(point)), drawn(point)].map((miss, at) => miss / tolerances[at]);
  const { point } = minimise(leastSquares(residuals, parameters), parameters, [start], SETTLED);

  const [settings, longRunSpreads] = [settingsAt(point), longRunAt(point)];
  const estimatesAt = (at: readonly number[]): number[] => [
    ...names.map((name) => estimateOf(settingsAt(at), name)),
    ...longRunAt(at),
  ];
  const slopes = jacobian(residuals, parameters, point);
  const inverse = invert(crossProducts(slopes));
  const searched = simulateAt(search, point);
  const misses = missesAt(settings, longRunSpreads);
  // The delta method: an estimate moves by its own slope times (JᵀJ)⁻¹Jᵀ for each unit of a residual.
  const errors = jacobian(estimatesAt, parameters, point).map((slope) => {
    const lever = inverse?.map((row) => dot(row, slope));
    if (!lever) return null;
    const influence = slopes.map((row, at) => dot(row, lever) / tolerances[at]);
    const ofAssumption = (influence.pop() ?? 0) * USUAL_REBOUND.error;
    return Math.hypot(errorOf(influence, searched, misses), ofAssumption);
  });
  return {
    settings,
    longRunSpreads,
    errors: Object.fromEntries(names.map((name, at) => [name, errors[at]])),
    longRunErrors: errors.slice(names.length),
    assumed: rebound < 0 ? 0 : (inverse?.[rebound][rebound] ?? USUAL_REBOUND.error ** 2) / USUAL_REBOUND.error ** 2,
    atLimit: names.filter((_, at) => isAtLimit(point[at], parameters[at])),
    defaultRates: defaults.map(({ grade, term }) => defaultRate(model, settings, longRunSpreads[grade], term)),
  };
}

/** By grade, the figures of histories that the search did not see, in which the equity too is simulated. */
export function freshFigures({ model, equity, grades }: CycleData, { settings, longRunSpreads }: CycleFit): Matrix[] {
  const simulate = createSimulator(model, equity, grades, { paths: pathsFor(grades, JUDGE), seed: "judge" });
  return longRunSpreads.map((spread, grade) => simulate(settings, grade, spread));
}

function pathsFor(grades: readonly Grade[], { months, least }: typeof SEARCH): number {
  return Math.max(least, Math.ceil(months / monthsOf(grades)));
}

export function columnOf(rows: Matrix, at: number): number[] {
  return rows.map((row) => row[at]);
}

/** Model less observed: each grade's figures, and then the default rates. */
function missesOf(
  { model, grades, defaults }: CycleData,
  simulate: Simulator,
): (settings: CycleSettings, longRunSpreads: readonly number[]) => number[] {
  // Most steps of a derivative move one grade, or only the default rates.
  const known = new Map<string, number[]>();
  const once = (key: unknown, work: () => number[]): number[] => {
    const text = JSON.stringify(key);
    const result = known.get(text) ?? work();
    known.set(text, result);
    return result;
  };
  return (settings, longRunSpreads) => [
    ...grades.flatMap(({ figures }, grade) =>
      once([grade, longRunSpreads[grade], { ...settings, rebound: 0 }], () => {
        const paths = simulate(settings, grade, longRunSpreads[grade]);
        return figures.map((observed, at) => mean(columnOf(paths, at)) - observed);
      }),
    ),
    ...defaults.flatMap(({ grade, term, value }) =>
      once([grade, longRunSpreads[grade], settings, term], () => [
        Math.log((defaultRate(model, settings, longRunSpreads[grade], term) + FEW_DEFAULTS) / (value + FEW_DEFAULTS)),
      ]),
    ),
  ];
}

/**
 * Of an estimate that moves by `influence` with each figure. It has three parts: how figures vary from one history to
 * another, the table's own error, and what the model still misses, each miss being taken as an error of its own.
 */
function errorOf(influence: number[], simulated: readonly Matrix[], misses: number[]): number {
  const byHistory = simulated[0].map((_, path) => simulated.flatMap((paths) => paths[path]));
  const ofHistory =
    standardDeviation(byHistory.map((figures) => dot(figures, influence))) ** 2 * (1 + 1 / byHistory.length);
  const ofRates = influence.slice(simulated.length * FIGURES.length);
  const ofTable = (DEFAULTS_ERROR ** 2 * (dot(ofRates, ofRates) + sum(ofRates) ** 2)) / 2;
  return Math.sqrt(ofHistory + ofTable + sum(misses.map((miss, at) => (miss * influence[at]) ** 2)));
}
