import * as z from "zod";
import { InputError, under } from "../../base/errors.js";
import { rate } from "../../base/quantities.js";
import { likelyMeant } from "../../base/suggest.js";
import { type AtTerm, byTerm, valueAtTerm } from "../../base/terms.js";
import { type Curve, logDiscount } from "../../curves/curve.js";
import type { Matrix } from "../../numerics/cholesky.js";
import { spotColumn } from "../columns.js";
import type { Currency } from "../currencies/calibrate.js";
import { type EconomyModel, type Equity, everyEquity, type RiskPrices } from "../model.js";
import { priceRisks, type WantedDrift } from "../premiums.js";
import { inflationDrifts } from "./inflation.js";
import { followMeans, type Means, meanLogOverCash } from "./means.js";
import { yieldDrifts } from "./yields.js";

const MAX_VIEWS = 200;
/** Two drifts that differ by no more than this are the same. */
export const DRIFT_ROUNDING = 1e-12;

export const viewsSchema = z
  .record(z.string(), byTerm(rate({ above: -1, max: 1, slip: 0.25 })))
  .refine((views) => Object.keys(views).length <= MAX_VIEWS, `the limit is ${MAX_VIEWS} views. Give fewer`);

/** A view, and the part of the economy that carries it. */
export type Target = { readonly name: string; readonly column: string; readonly points: readonly AtTerm<number>[] } & (
  | { readonly of: "yield"; readonly term: number }
  | { readonly of: "inflation" }
  | { readonly of: "equity"; readonly equity: Equity; readonly currency?: Currency }
);

/** Views are met by prices of risk that vary with the date. No price formula changes, so the deflator still holds. */
export interface Views {
  readonly targets: readonly Target[];
  /** For each step, to the horizon or to the last view. */
  readonly steps: readonly RiskPrices[];
  /** Those that the config's premiums alone would give. */
  readonly usual: RiskPrices;
  /** Today's curves in the market where the views hold as they were given: that before any stress. */
  readonly curve: Curve;
  readonly realCurve?: Curve;
}

/**
 * Each step's drifts, found in the drivers' order. Nothing's mean depends on a later driver's drift, so a view on one
 * thing leaves the others met. Undefined where there are no views.
 * @param wanted the drifts that the config's premiums ask for. A view replaces those of its part.
 */
export function meetViews(
  model: EconomyModel,
  given: z.output<typeof viewsSchema>,
  { root, wanted }: { readonly root: Matrix; readonly wanted: readonly WantedDrift[] },
): Views | undefined {
  const targets = Object.entries(given).map(([name, points]) =>
    under(["views", name], () => findTarget(model, name, points)),
  );
  if (targets.length === 0) return undefined;
  const { steps, stepsPerYear } = model.grid;
  const count = Math.max(
    steps,
    ...targets.map(({ points }) => Math.ceil(points[points.length - 1].term * stepsPerYear)),
  );
  const ofYields = yieldDrifts(
    model,
    targets.filter((target) => target.of === "yield"),
  );
  const onInflation = targets.find(({ of }) => of === "inflation");
  const ofInflation =
    onInflation && under(["views", "inflation"], () => inflationDrifts(model, onInflation.points, count));
  const means = followMeans(model);
  const found = Array.from({ length: count }, (_, step) => {
    const drifts = [...wanted];
    for (const [driver, drift] of (ofYields?.(step, means) ?? []).entries()) drifts[driver] = drift;
    if (ofInflation) drifts.splice(model.factors.length - 1, 2, ...ofInflation[step]);
    for (const target of targets) {
      if (target.of === "equity")
        drifts[target.equity.driver] = (earlier) => equityViewDrift(model, target, step, means, earlier);
    }
    const prices = priceWithForeignPremiums(model, root, drifts);
    means.advance(prices.drifts);
    return prices;
  });
  const { curve, realCurve, drifts, riskPrices } = model;
  return { targets, steps: found, usual: { drifts, riskPrices }, curve, realCurve };
}

/**
 * A currency's premium that is left out stays at what the config's premiums imply, so no view drags it. The exception is
 * a driver with no risk of its own: it must follow those that it moves with, or there would be an arbitrage.
 */
function priceWithForeignPremiums(model: EconomyModel, root: Matrix, wanted: readonly WantedDrift[]): RiskPrices {
  const dragged = priceRisks(root, wanted);
  if (model.uncorrected.includes("foreign-premiums")) return dragged;
  const held = wanted.map((want, at) => want ?? (root[at][at] === 0 ? undefined : model.drifts[at]));
  const isDragged = (drift: number, at: number): boolean =>
    held[at] !== wanted[at] && Math.abs(drift - model.drifts[at]) > DRIFT_ROUNDING;
  return dragged.drifts.some(isDragged) ? priceRisks(root, held) : dragged;
}

/**
 * What a stress adds to the mean of a view's figure, which is what it adds to today's forward rate for it. For a yield,
 * that is the yield's at `time`. For the log of an index or of prices, it is the rate a year from `from` to `time`.
 */
export function movedByStress(model: EconomyModel, target: Target, from: number, time: number): number {
  const [start, end] = target.of === "yield" ? [time, time + target.term] : [from, time];
  const over = (curve: Curve): number => (logDiscount(curve, start) - logDiscount(curve, end)) / (end - start);
  const forward = ({ curve, realCurve = curve }: Pick<Views, "curve" | "realCurve">): number =>
    over(curve) - (target.of === "inflation" ? over(realCurve) : 0);
  return forward(model) - forward(model.views ?? model);
}

/** The log of an equity's index that its view expects: each compound return, and a level forward return between. */
export function viewedLogIndex(points: readonly AtTerm<number>[], time: number): number {
  const logs = [{ term: 0, value: 0 }, ...points.map(({ term, value }) => ({ term, value: term * Math.log1p(value) }))];
  const [before, last] = logs.slice(-2);
  return (
    valueAtTerm(logs, time) + (Math.max(0, time - last.term) * (last.value - before.value)) / (last.term - before.term)
  );
}

/** Sets the step's mean log return in home money. */
function equityViewDrift(
  model: EconomyModel,
  { equity, currency, points }: Extract<Target, { of: "equity" }>,
  step: number,
  means: Means,
  earlier: readonly number[],
): number {
  const { dt } = model.grid;
  const wanted = viewedLogIndex(points, (step + 1) * dt) - viewedLogIndex(points, step * dt);
  const ofExchange = currency ? meanLogOverCash(model, currency.exchange, step, earlier[currency.exchange.driver]) : 0;
  const undrifted = means.logCashOverStep(earlier) + ofExchange + meanLogOverCash(model, equity, step, 0, currency);
  return (wanted - undrifted) / equity.volatility / dt;
}

function findTarget(model: EconomyModel, name: string, points: readonly AtTerm<number>[]): Target {
  const term = model.tenors.find((each) => spotColumn(each, "nominal").name === name);
  if (term !== undefined) return { name, column: name, points, of: "yield", term };
  if (name === "inflation") {
    if (model.realCurve) return { name, column: "price_level", points, of: "inflation" };
    throw new InputError("a view on inflation needs an inflation section. Add one");
  }
  const equities = everyEquity(model);
  const found = equities.find(({ equity }) => equity.name === name);
  if (found?.equity.volatility === 0) {
    throw new InputError(
      `${name} has no volatility, and a premium with no risk is an arbitrage. Give it one, or remove this`,
    );
  }
  if (found) return { name, column: `${name}_index`, points, of: "equity", ...found };
  const known = [
    ...model.tenors.map((each) => spotColumn(each, "nominal").name),
    ...(model.realCurve ? ["inflation"] : []),
    ...equities.map(({ equity }) => equity.name),
  ];
  throw new InputError(
    `${name} cannot carry a view. ${advice(model, name, known)}. A view may be on ${known.slice(0, 30).join(", ")}`,
  );
}

function advice({ currencies, priceIndices }: EconomyModel, name: string, known: readonly string[]): string {
  const stem = name.replace(/_(index|level)$/, "");
  if (known.includes(stem)) return `Write ${stem}`;
  if (stem === "price") return "Write inflation";
  if (/^spot_/.test(name)) return "Add its term to rates.tenors";
  if (/^real_spot_/.test(name)) return "Real yields follow from views on nominal yields and on inflation";
  if (priceIndices.some((index) => index.name === stem))
    return `Give a view on inflation, and set inflation.indices.${stem}.margin`;
  const currency = currencies.find((each) => name === each.name || name.startsWith(`${each.name}_`));
  if (currency) return `Set currencies.${currency.name}.riskPremium or termPremium`;
  const meant = likelyMeant(name, known);
  return meant ? `Write ${meant}` : "The returns of cash and of bonds follow from yields, and from their spreads";
}
