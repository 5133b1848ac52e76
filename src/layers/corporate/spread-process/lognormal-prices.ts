import { duration } from "../../../economy/gaussian/decay.js";
import { interpolate, type Table, tabulate } from "../../../numerics/look-up-table.js";
import { normalDensity } from "../../../numerics/normal.js";
import { integrate } from "../../../numerics/quadrature.js";
import type { Gap } from "./process.js";

// A lognormal gap's state is its log. Prices are tabulated as ln(-ln price), which is almost straight in the state.

const MONTH = 1 / 12;
const SPACING = 1 / 16;
/** Tables run from a gap of 4e-11 to one of 400 a year. */
const [LOWEST, CELLS] = [-24, 480];
/** Of a standard normal, in deviations. */
const REACH = 7;

/** Nodes and weights for a mean over a standard normal. */
export interface NormalRule {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

/** For each term, ln(-ln E[exp(-∫gap)]) by today's state. Undefined for a term of 0, at which the price is 1. */
export function priceTables(gap: Gap, terms: readonly number[]): (Table | undefined)[] {
  const months = terms.map((term) => Math.floor(term / MONTH + 1e-9));
  const monthEarlier = stepBack(gap, MONTH);
  const tables = new Array<Table | undefined>(terms.length);
  let table: Table | undefined;
  for (let month = 0; month <= Math.max(...months); month++) {
    if (month > 0) table = monthEarlier(table);
    for (const [at, term] of terms.entries()) {
      const rest = term - month * MONTH;
      if (months[at] === month) tables[at] = rest < 1e-9 ? table : stepBack(gap, rest)(table);
    }
  }
  return tables;
}

/** A table of `priceTables` as a function, which runs straight on beyond the table's ends. */
export function logDiscountOf(table: Table): (state: number) => number {
  const { low, scale, cells, coefficients } = table;
  const [first, second, last, end] = [1, 2, cells - 1, cells].map((cell) => coefficients[4 * cell]);
  const beyond = (state: number): number => {
    const place = (state - low) * scale;
    return place < 1 ? first + place * (second - first) : end + (place - cells + 1) * (end - last);
  };
  return (state) => interpolate(table, beyond, state);
}

export function logPriceOf(table: Table | undefined): (state: number) => number {
  if (!table) return () => 0;
  const logDiscount = logDiscountOf(table);
  return (state) => -Math.exp(logDiscount(state));
}

/** Tabulates a function of the state, with today's state on a node. */
export function tabulateStates(gap: Gap, f: (state: number) => number, coarseness = 1): Table {
  return tabulate(f, lowestState(gap), SPACING * coarseness, CELLS / coarseness);
}

/** The mean of the state this many years on, by the state now. */
export function meanState({ level, meanReversion }: Gap, years: number): (state: number) => number {
  const [logLevel, pull] = [Math.log(level), -Math.expm1(-meanReversion * years)];
  return (state) => state + pull * (logLevel - state);
}

export function stateDeviation({ meanReversion, volatility }: Gap, years: number): number {
  return volatility * Math.sqrt(duration(2 * meanReversion, years));
}

/** At `time` into a step, given its end: the state's load on the step's surprise, and the variance that is left. */
export function bridge(gap: Gap, time: number, step: number): { load: number; variance: number } {
  const { meanReversion } = gap;
  const decay = Math.exp(-meanReversion * (step - time));
  const load = (decay * duration(2 * meanReversion, time)) / duration(2 * meanReversion, step);
  return { load, variance: stateDeviation(gap, time) ** 2 * (1 - decay * load) };
}

/**
 * The trapezoidal rule, for functions like exp(-exp(deviation·z)). Its error falls as exp(-π²/(deviation·spacing)),
 * where Gauss-Hermite's stalls as the deviation grows.
 */
export function normalRule(deviation: number): NormalRule {
  const spacing = Math.min(1, 0.4 / deviation);
  const half = deviation === 0 ? 0 : Math.ceil(REACH / spacing);
  const nodes = Array.from({ length: 2 * half + 1 }, (_, node) => (node - half) * spacing);
  const total = nodes.reduce((sum, node) => sum + normalDensity(node), 0);
  return { nodes, weights: nodes.map((node) => normalDensity(node) / total) };
}

/** ln Σ weight·exp(value), which neither overflows nor loses the digits of values near 0. */
export function logMean(weights: readonly number[], values: Float64Array): number {
  let most = -Infinity;
  for (let node = 0; node < weights.length; node++) most = Math.max(most, values[node]);
  let sum = 0;
  for (let node = 0; node < weights.length; node++) sum += weights[node] * Math.expm1(values[node] - most);
  return most + Math.log1p(Math.max(sum, weights[0] - 1));
}

/**
 * Takes prices a short step further from maturity (Exley & Smith 2002, 5.28). The state moves by its exact law, and
 * the gap's integral is its mean given both ends, so the step is exact at zero volatility and needs no boundary.
 */
function stepBack(gap: Gap, step: number): (later: Table | undefined) => Table {
  const deviation = stateDeviation(gap, step);
  const { nodes, weights } = normalRule(deviation);
  const [low, meanAfter] = [lowestState(gap), meanState(gap, step)];
  const integrals = Array.from({ length: CELLS + 3 }, (_, at) =>
    nodes.map((node) => meanIntegral(gap, low + (at - 1) * SPACING, deviation * node, step)),
  );
  const values = new Float64Array(nodes.length);
  return (later) => {
    const logPrice = logPriceOf(later);
    return tabulateStates(gap, (state) => {
      const [mean, spent] = [meanAfter(state), integrals[Math.round((state - low) / SPACING) + 1]];
      for (let at = 0; at < nodes.length; at++) values[at] = logPrice(mean + deviation * nodes[at]) - spent[at];
      return Math.log(-logMean(weights, values));
    });
  };
}

function meanIntegral(gap: Gap, state: number, surprise: number, step: number): number {
  const meanGap = (time: number): number => {
    const { load, variance } = bridge(gap, time, step);
    return Math.exp(meanState(gap, time)(state) + load * surprise + variance / 2);
  };
  return integrate(meanGap, 0, step);
}

function lowestState({ start }: Gap): number {
  return Math.log(start) - Math.round(Math.log(start) - LOWEST);
}
