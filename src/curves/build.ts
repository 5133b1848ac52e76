import { InputError } from "../base/errors.js";
import { percent } from "../base/quantities.js";
import { type AtTerm, termKey } from "../base/terms.js";
import { bootstrap, type Interpolator } from "./bootstrap.js";
import { toContinuous } from "./compounding.js";
import { type CubicShape, type Curve, logDiscount } from "./curve.js";
import { parBond, zeroBond } from "./instruments.js";
import { monotoneCubic } from "./monotone-cubic.js";
import type { Compounding, CurveSpec, QuotedCurveSpec, SmithWilsonSettings } from "./schema.js";
import { smithWilson } from "./smith-wilson.js";

/** The curve through a config's quotes, with `shift` then added to every continuously compounded spot rate. */
export function buildCurve(spec: CurveSpec, shift = 0): Curve {
  return { ...fit(spec), shift };
}

/**
 * The same for a real curve, which below its first quote holds that quote's implied inflation flat.
 *
 * @param nominal the nominal curve before any shift, so that a shift of one curve leaves the other where it was.
 */
export function buildRealCurve(spec: CurveSpec, nominal: Curve, shift = 0): Curve {
  return { ...fit(spec, nominal), shift };
}

function fit(spec: CurveSpec, nominal?: Curve): Curve {
  if (typeof spec === "number") return { shape: monotoneCubic([1], [-spec]), shift: 0 };
  const quotes = liquidQuotes(spec);
  if (quotes.length === 0) {
    throw new InputError("is shorter than every quote. Give a quoted term", ["extrapolation", "lastLiquid"]);
  }
  const finish = (shape: Curve["shape"]): Curve => withShortEnd({ shape, shift: 0 }, quotes[0].term, nominal);
  const interpolate: Interpolator = (terms, logPrices) =>
    finish(monotoneCubic(terms, logPrices, nominal && slopeAtJoin(nominal, terms[0], logPrices[0])));

  const wilson = smithWilsonOf(spec);
  const terms = quotes.map(({ term }) => term);

  if ("par" in spec) {
    const bonds = quotes.map(({ term, value }) => parBond(term, value, spec.frequency));
    return wilson ? smithWilson(bonds, wilson, finish) : withLongEnd(bootstrap(bonds, interpolate), terms, spec);
  }
  const logPrices = logPricesOf(spec, quotes);
  if (!wilson) {
    const curve = "forward" in spec ? finish(flatForwards(terms, logPrices)) : interpolate(terms, logPrices);
    return withLongEnd(curve, terms, spec);
  }
  const zeros = quotes.map(({ term }, i) => zeroBond(term, logPrices[i]));
  return smithWilson(zeros, wilson, finish);
}

function smithWilsonOf({ extrapolation }: QuotedCurveSpec): SmithWilsonSettings | undefined {
  return typeof extrapolation === "object" && "ufr" in extrapolation ? extrapolation : undefined;
}

/** The curve with the forward rate that was asked for beyond its last quote. No price up to that quote changes. */
function withLongEnd(curve: Curve, terms: readonly number[], { extrapolation }: QuotedCurveSpec): Curve {
  if (extrapolation === undefined || extrapolation === "last-slope") return curve;
  const [start, end] = [0, ...terms].slice(-2);
  const logPrice = logDiscount(curve, end);
  const forward =
    typeof extrapolation === "object" && "forward" in extrapolation
      ? extrapolation.forward
      : (logDiscount(curve, start) - logPrice) / (end - start);
  const knots = curve.shape.knots.filter((knot) => knot < end);
  const pieces = [...curve.shape.pieces.slice(0, knots.length), [logPrice, -forward, 0, 0] as const];
  return { ...curve, shape: { kind: "cubic", knots: [...knots, end], pieces } };
}

function liquidQuotes(spec: QuotedCurveSpec): AtTerm<number>[] {
  const lastLiquid = smithWilsonOf(spec)?.lastLiquid ?? Infinity;
  const quotes =
    "par" in spec ? spec.par : "spot" in spec ? spec.spot : "forward" in spec ? spec.forward : spec.discount;
  return quotes.filter(({ term }) => term <= lastLiquid);
}

function logPricesOf(spec: Exclude<QuotedCurveSpec, { par: unknown }>, quotes: readonly AtTerm<number>[]): number[] {
  if ("discount" in spec) return quotes.map(logFactor);
  if ("spot" in spec) return quotes.map((quote) => -quote.term * continuousRate(quote, spec.compounding, "spot"));
  let logPrice = 0;
  return quotes.map((quote, i) => {
    logPrice -= (quote.term - (quotes[i - 1]?.term ?? 0)) * continuousRate(quote, spec.compounding, "forward");
    return logPrice;
  });
}

/** A rate typed for a factor, as 0.04 at one year, would be a yield of over 300%. */
function logFactor({ term, value }: AtTerm<number>): number {
  if (Math.abs(Math.log(value)) <= term) return Math.log(value);
  const problem = `${value} would mean a yield of ${percent(-Math.log(value) / term, 3)}. Give the price of 1 paid at this term`;
  throw new InputError(problem, ["discount", termKey(term)]);
}

/** ln P is straight between the terms, so that each forward rate holds over all its period, and the last for ever. */
function flatForwards(terms: readonly number[], logPrices: readonly number[]): CubicShape {
  const [knots, values] = [
    [0, ...terms.slice(0, -1)],
    [0, ...logPrices],
  ];
  const pieces = knots.map((knot, i) => [values[i], (values[i + 1] - values[i]) / (terms[i] - knot), 0, 0] as const);
  return { kind: "cubic", knots, pieces };
}

function continuousRate({ term, value }: AtTerm<number>, compounding: Compounding, key: string): number {
  const continuous = toContinuous(value, compounding);
  if (Number.isFinite(continuous)) return continuous;
  throw new InputError("must be above -100%", [key, termKey(term)]);
}

function withShortEnd(curve: Curve, until: number, nominal: Curve | undefined): Curve {
  if (!nominal) return curve;
  const inflation = (logDiscount(curve, until) - logDiscount(nominal, until)) / until;
  return { ...curve, shortEnd: { until, nominal, inflation } };
}

/** The slope with which the short end reaches the first quote. The step is small, as the curvature jumps at knots. */
function slopeAtJoin(nominal: Curve, term: number, logPrice: number): number {
  const step = 1e-4;
  const [at, before, earlier] = [0, 1, 2].map((steps) => logDiscount(nominal, term - steps * step));
  return (3 * at - 4 * before + earlier) / (2 * step) + (logPrice - at) / term;
}
