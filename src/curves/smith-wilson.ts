import { InputError } from "../base/errors.js";
import { cholesky, solveWithRoot } from "../numerics/cholesky.js";
import { dot } from "../numerics/sums.js";
import { type Curve, logDiscount, type SmithWilsonShape } from "./curve.js";
import { type Instrument, mispricing, REPRICING_TOLERANCE } from "./instruments.js";
import type { SmithWilsonSettings } from "./schema.js";

const MAX_PASSES = 100;
const SETTLED = 1e-14;

/**
 * The Smith-Wilson curve that prices each instrument at 1, in the form that EIOPA uses:
 * P(t) = exp(-ωt)·(1 + Σ q_j·H(t, u_j)) over the payment dates u_j, with ω = ln(1 + UFR).
 *
 * @param finish makes the curve from its shape. The linear system is solved again for what that curve leaves over,
 *   which removes rounding, and allows for the short end of a real curve.
 */
export function smithWilson(
  instruments: readonly Instrument[],
  { ufr, alpha }: SmithWilsonSettings,
  finish: (shape: SmithWilsonShape) => Curve,
): Curve {
  const ultimateForward = Math.log1p(ufr);
  const dates = [...new Set(instruments.flatMap(({ payments }) => payments.map(({ time }) => time)))];
  dates.sort((one, other) => one - other);
  const flows = instruments.map(({ payments }) => {
    const amounts = new Map(payments.map(({ time, amount }) => [time, amount]));
    return dates.map((date) => (amounts.get(date) ?? 0) * Math.exp(-ultimateForward * date));
  });
  const kernel = dates.map((time) => dates.map((date) => wilson(time, date, alpha)));
  const responses = flows.map((flow) => kernel.map((row) => dot(row, flow)));
  const root = cholesky(flows.map((flow) => responses.map((response) => dot(flow, response))));

  const weights = dates.map(() => 0);
  let errors = flows.map((flow) => flow.reduce((sum, value) => sum + value, -1));
  let curve: Curve | undefined;
  for (let pass = 0; pass < MAX_PASSES && !(curve && within(errors, SETTLED)); pass++) {
    const steps = root && solveWithRoot(root, errors);
    if (!steps) break;
    for (const [i, flow] of flows.entries()) for (const j of dates.keys()) weights[j] -= steps[i] * flow[j];
    const next = finish({ kind: "smith-wilson", ultimateForward, alpha, ...gather(dates, weights, alpha) });
    errors = instruments.map((instrument) => mispricing(next, instrument));
    curve = next;
    if (within(errors, REPRICING_TOLERANCE) && pass > 3) break;
  }
  if (curve && within(errors, REPRICING_TOLERANCE) && staysPositive(curve)) return curve;
  throw new InputError(
    "no Smith-Wilson curve with positive discount factors goes from these quotes to this ufr. Raise alpha, bring the " +
      "ufr nearer to the last forward rate, or check the last liquid quotes",
    ["extrapolation"],
  );
}

/** H(t, u) = α·min - exp(-α·max)·sinh(α·min). */
function wilson(time: number, date: number, alpha: number): number {
  const [near, far] = [alpha * Math.min(time, date), alpha * Math.max(time, date)];
  return near - Math.exp(-far) * Math.sinh(near);
}

/** Between two dates, each H(t, u) has one form in t, so the sum comes down to four coefficients. */
function gather(dates: number[], weights: number[], alpha: number): Pick<SmithWilsonShape, "knots" | "pieces"> {
  const knots = [0, ...dates];
  const pieces = knots.map((_, passed) => {
    const piece: [number, number, number, number] = [1, 0, 0, 0];
    for (const [j, date] of dates.entries()) {
      if (j < passed) {
        piece[0] += weights[j] * alpha * date;
        piece[2] -= weights[j] * Math.sinh(alpha * date);
      } else {
        piece[1] += weights[j] * alpha;
        piece[3] -= weights[j] * Math.exp(-alpha * date);
      }
    }
    return piece;
  });
  return { knots, pieces };
}

function within(errors: readonly number[], tolerance: number): boolean {
  return errors.every((error) => Math.abs(error) <= tolerance);
}

/** Looks at each month up to the last date. After it P·exp(ωt) moves one way, to the last piece's constant. */
function staysPositive(curve: Curve): boolean {
  const { knots, pieces } = curve.shape;
  const last = knots.length - 1;
  for (let month = 1; month <= knots[last] * 12; month++) {
    if (!Number.isFinite(logDiscount(curve, month / 12))) return false;
  }
  return pieces[last][0] > 0;
}
