import { type AtTerm, valueAtTerm } from "../base/terms.js";

/** A discount curve, as plain data that a worker can be sent. */
export interface Curve {
  readonly shape: CubicShape | SmithWilsonShape;
  /** Added to every continuously compounded spot rate. */
  readonly shift: number;
  /** Further shifts, each by term. */
  readonly tilts?: readonly (readonly AtTerm<number>[])[];
  /** On a real curve: up to its first quote, it is the nominal curve less a flat rate of inflation. */
  readonly shortEnd?: { readonly until: number; readonly nominal: Curve; readonly inflation: number };
}

/** Four coefficients for each knot, which hold from that knot to the next, and for ever from the last. */
interface Pieces {
  /** Times, rising from 0. */
  readonly knots: readonly number[];
  readonly pieces: readonly (readonly [number, number, number, number])[];
}

/** ln P is a + b·s + c·s² + d·s³, at a time s past the knot. */
export interface CubicShape extends Pieces {
  readonly kind: "cubic";
}

/** P·exp(ωt) is a + b·t + c·exp(-αt) + d·sinh(αt): the sum of Wilson functions, gathered between payment dates. */
export interface SmithWilsonShape extends Pieces {
  readonly kind: "smith-wilson";
  /** ω, the ultimate forward rate, continuously compounded. */
  readonly ultimateForward: number;
  readonly alpha: number;
}

/** ln P(0, time): the log of today's price of 1 paid at `time`. */
export function logDiscount(curve: Curve, time: number): number {
  if (time === 0) return 0;
  let log = logUntilted(curve, time);
  if (curve.tilts) for (const tilt of curve.tilts) log -= valueAtTerm(tilt, time) * time;
  return log;
}

function logUntilted({ shape, shift, shortEnd }: Curve, time: number): number {
  if (shortEnd && time < shortEnd.until) {
    return logDiscount(shortEnd.nominal, time) + (shortEnd.inflation - shift) * time;
  }
  const index = pieceAt(shape.knots, time);
  const piece = shape.pieces[index];
  if (shape.kind === "cubic") {
    const past = time - shape.knots[index];
    return piece[0] + past * (piece[1] + past * (piece[2] + past * piece[3])) - shift * time;
  }
  const decay = shape.alpha * time;
  const rising = piece[3] === 0 ? 0 : piece[3] * Math.sinh(decay);
  const level = piece[0] + piece[1] * time + piece[2] * Math.exp(-decay) + rising;
  return Math.log(level) - (shape.ultimateForward + shift) * time;
}

function pieceAt(knots: readonly number[], time: number): number {
  let low = 0;
  let high = knots.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (knots[middle] <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}
