import { type Column, RATES } from "../base/columns.js";
import { assetOf } from "../base/names.js";
import type { Batch } from "../sets/arrow/batch.js";
import type { SetShape } from "../sets/shape.js";
import type { Plan } from "./plan.js";

/** A set's headline figures, over all of its scenarios. Rates are decimals a year. */
export interface Summary {
  /** From returns over about a year, as near as the rows allow. */
  readonly assets: readonly { readonly asset: string; readonly meanReturn: number; readonly volatility: number }[];
  /** The mean rise in the price level, if that is written. */
  readonly inflation?: number;
  /** Yields and spreads: today's, and their mean and standard deviation in `year`. */
  readonly rates: readonly {
    readonly column: string;
    readonly today: number;
    /** The horizon; or if its bond is replaced then, a row from the middle of that bond's life, where there is one. */
    readonly year: number;
    /** Its bond is replaced at the horizon, by one whose spread is the same in every scenario. */
    readonly rollsOver: boolean;
    readonly mean: number;
    readonly deviation: number;
  }[];
}

/** For each column: its value today, the sum of what is summarised, and the sum of its squares. */
export type Sums = Float64Array;

const GROWING: readonly Column["kind"][] = ["index", "price-level"];

export function sumBatch(plan: Plan, shape: SetShape, { columns }: Batch): Sums {
  const rows = shape.rowsPerScenario;
  const stride = rowsInPeriod(plan, shape);
  const lives = livesEndingAtHorizon(plan);
  const rowOf = (name: string): number => summarisedRow(plan, lives.get(name));
  const sums = new Float64Array(3 * columns.length);
  for (const [at, { name, kind }] of shape.columns.entries()) {
    const values = columns[at];
    if (GROWING.includes(kind)) sums.set([values[0], ...sumReturns(values, rows, stride)], 3 * at);
    else if (RATES.includes(kind)) sums.set([values[0], ...sumChanges(values, rows, rowOf(name))], 3 * at);
  }
  return sums;
}

export function addSums(total: Sums | undefined, sums: Sums): Sums {
  return total ? total.map((value, at) => (at % 3 === 0 ? value : value + sums[at])) : sums;
}

export function summarise(plan: Plan, shape: SetShape, sums: Sums): Summary {
  const stride = rowsInPeriod(plan, shape);
  const years = (stride * plan.every) / plan.model.grid.stepsPerYear;
  const periods = Math.floor((shape.rowsPerScenario - 1) / stride);
  const moments = shape.columns.map((column, at) => {
    const draws = shape.scenarios * (GROWING.includes(column.kind) ? periods : 1);
    const mean = sums[3 * at + 1] / draws;
    return { ...column, today: sums[3 * at], mean, variance: Math.max(0, sums[3 * at + 2] / draws - mean * mean) };
  });
  const yearly = (mean: number): number => Math.expm1(Math.log1p(mean) / years);
  const lives = livesEndingAtHorizon(plan);
  const prices = moments.find(({ name }) => name === "price_level");
  return {
    assets: moments
      .filter(({ kind }) => kind === "index")
      .map(({ name, mean, variance }) => ({
        asset: assetOf(name),
        meanReturn: yearly(mean),
        volatility: (1 + yearly(mean)) * Math.sqrt(Math.expm1(Math.log1p(variance / (1 + mean) ** 2) / years)),
      })),
    inflation: prices && yearly(prices.mean),
    rates: moments
      .filter(({ kind }) => RATES.includes(kind))
      .map(({ name, today, mean, variance }) => ({
        column: name,
        today,
        year: (summarisedRow(plan, lives.get(name)) * plan.every) / plan.model.grid.stepsPerYear,
        rollsOver: lives.has(name),
        mean: today + mean,
        deviation: Math.sqrt(variance),
      })),
  };
}

function rowsInPeriod({ every, model }: Plan, { rowsPerScenario }: SetShape): number {
  return Math.min(rowsPerScenario - 1, Math.max(1, Math.floor(model.grid.stepsPerYear / every)));
}

/** By the name of its spread's column, the life in steps of each bond that matures at the horizon. */
function livesEndingAtHorizon({ layers, model: { grid } }: Plan): Map<string, number> {
  const lives = new Map<string, number>();
  for (const { name, claims } of layers) {
    for (const claim of claims) {
      if (claim.kind !== "explained" || !claim.gilt.heldToMaturity || typeof claim.spread !== "string") continue;
      const life = Math.round(claim.gilt.term * grid.stepsPerYear);
      if (grid.steps % life === 0) lives.set(`${name}_${claim.spread}`, life);
    }
  }
  return lives;
}

/** The last row; or the middle of a life that ends there, unless every row falls on a maturity. */
function summarisedRow({ every, model }: Plan, life?: number): number {
  const last = model.grid.steps / every;
  return life === undefined || every % life === 0 ? last : last - Math.max(1, Math.floor(life / 2 / every));
}

function sumReturns(values: Batch["columns"][number], rows: number, stride: number): [number, number] {
  let sum = 0;
  let squares = 0;
  for (let start = 0; start < values.length; start += rows) {
    for (let at = start + stride; at < start + rows; at += stride) {
      const before = values[at - stride];
      // An index that has lost everything earns nothing more.
      const gain = before === 0 ? 0 : values[at] / before - 1;
      sum += gain;
      squares += gain * gain;
    }
  }
  return [sum, squares];
}

/** Of the changes from today to a row, whose squares keep more digits than the levels' would. */
function sumChanges(values: Batch["columns"][number], rows: number, row: number): [number, number] {
  let sum = 0;
  let squares = 0;
  for (let at = row; at < values.length; at += rows) {
    sum += values[at] - values[0];
    squares += (values[at] - values[0]) ** 2;
  }
  return [sum, squares];
}
