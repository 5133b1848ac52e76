import type { KeyPath } from "../../base/errors.js";
import type { Notice } from "../../base/notices.js";
import { percent } from "../../base/quantities.js";
import { termLabel } from "../../base/terms.js";
import type { Currency } from "../currencies/calibrate.js";
import { type EconomyModel, viewsMet } from "../model.js";
import type { Target } from "../views/views.js";
import { inflationRange, type Range, yieldRange } from "./ranges.js";

/** Standard deviations that leave 1 scenario in 200 on each side. */
const ONE_IN_200 = 2.5758;
/** Where a rate is usually found. One that starts outside this stretches it. */
const USUAL = { low: 0, high: 0.05 };
/** How far beyond that it is absurd: for the mean, and for 1 scenario in 200. */
const LIMITS = [
  { deviations: 0, below: 0.02, above: 0.1 },
  { deviations: ONE_IN_200, below: 0.1, above: 0.2 },
];
/** Dates that are looked at, besides those of views. */
const DATES = 10;

/** A rate to follow to the horizon, and what to say of each thing that can drive it astray. */
interface Series {
  readonly name: string;
  readonly key: KeyPath;
  readonly firstStep: number;
  readonly rangeAt: (step: number) => Range;
  readonly causes: { readonly curve: string; readonly premium: string; readonly shocks: readonly string[] };
}

/** Yields and inflation that reach absurd levels within the horizon: the worst of each market, and its cause. */
export function levelWarnings(model: EconomyModel): Notice[] {
  const { steps, stepsPerYear } = model.grid;
  const viewed = (viewsMet(model)?.targets ?? []).filter(({ of }) => of !== "equity").flatMap(({ points }) => points);
  const dates = new Set([
    ...Array.from({ length: DATES }, (_, at) => Math.ceil((steps * (at + 1)) / DATES)),
    ...viewed.map(({ term }) => Math.min(steps, Math.round(term * stepsPerYear))),
  ]);
  const markets = [
    yieldsOf(model),
    model.realCurve ? [inflationOf(model)] : [],
    ...model.currencies.map((currency) => yieldsOf(model, currency)),
  ];
  return markets.flatMap((market) => {
    const [worst] = market
      .flatMap((series) => breaches(series, [...dates]))
      .sort((one, other) => other.excess - one.excess);
    if (!worst) return [];
    const { series, step, range, cause } = worst;
    const at = (deviations: number): string => percent(Number(levelOf(range, deviations).toFixed(3)));
    return {
      code: "absurd-levels",
      key: series.key,
      message:
        `${series.name} reaches absurd levels: in year ${Number((step / stepsPerYear).toFixed(2))} its mean is ${at(0)}, ` +
        `and 99% of scenarios lie from ${at(-ONE_IN_200)} to ${at(ONE_IN_200)}. The main cause is ${cause}`,
    };
  });
}

function breaches(
  series: Series,
  dates: readonly number[],
): { series: Series; step: number; range: Range; excess: number; cause: string }[] {
  const { firstStep, rangeAt, causes } = series;
  const today = rangeAt(firstStep).forward;
  return dates
    .filter((step) => step >= firstStep)
    .flatMap((step) => {
      const range = rangeAt(step);
      const sides = LIMITS.flatMap(({ deviations, below, above }) => [
        { deviations, sign: -1, limit: Math.min(today, USUAL.low) - below },
        { deviations, sign: 1, limit: Math.max(today, USUAL.high) + above },
      ]);
      return sides.flatMap(({ deviations, sign, limit }) => {
        const excess = sign * (levelOf(range, sign * deviations) - limit);
        if (!(excess > 0)) return [];
        const { forward, convexity, premium, deviation, variances } = range;
        const parts: [string, number][] = [
          [causes.curve, sign * (forward - today)],
          [causes.premium, sign * premium],
          [causes.shocks[variances.indexOf(Math.max(...variances))], sign * convexity + deviations * deviation],
        ];
        const [[cause]] = parts.sort((one, other) => other[1] - one[1]);
        return { series, step, range, excess, cause };
      });
    });
}

function levelOf({ forward, convexity, premium, deviation }: Range, deviations: number): number {
  return forward + convexity + premium + deviations * deviation;
}

/** The 1-year yield, which cash follows, and the longest that is written. */
function yieldsOf(model: EconomyModel, currency?: Currency): Series[] {
  const key = currency ? `currencies.${currency.name}` : "rates";
  const causes = {
    curve: `the forward rates of ${key}.curve. Check its last quotes, whose slope goes on, or give it an extrapolation`,
    premium: (!currency && viewsOn(model, "yield")) || `${key}.termPremium. Move it towards 0`,
    shocks: (currency?.market ?? model).factors.map((_, at) => calm(`${key}.factors.${at}`)),
  };
  return [...new Set([1, Math.max(1, ...(currency ?? model).tenors)])].map((term) => ({
    name: `The ${termLabel(term)} yield${currency ? ` in ${currency.name}` : ""}`,
    key: key.split("."),
    firstStep: 0,
    rangeAt: (step) => yieldRange(model, term, step, currency),
    causes,
  }));
}

function inflationOf(model: EconomyModel): Series {
  return {
    name: "A year's inflation",
    key: ["inflation"],
    firstStep: model.grid.stepsPerYear,
    rangeAt: (step) => inflationRange(model, step),
    causes: {
      curve:
        "the gap between the forward rates of rates.curve and inflation.realCurve. Check their last quotes, whose " +
        "slopes go on, or give each an extrapolation",
      premium: viewsOn(model, "inflation") || "inflation.riskPremium. Move it towards 0",
      shocks: [calm("inflation"), "inflation.priceVolatility. Lower it"],
    },
  };
}

function calm(factor: string): string {
  return `${factor}.volatility, for its meanReversion. Lower it, or raise ${factor}.meanReversion`;
}

function viewsOn({ views }: EconomyModel, part: Target["of"]): string | false {
  const keys = (views?.targets ?? []).filter(({ of }) => of === part).map(({ name }) => `views.${name}`);
  return keys.length > 0 && `${keys.join(" and ")}. Bring the view nearer to what today's curves imply`;
}
