import { InputError, under } from "../../base/errors.js";
import { normalCdf } from "../../numerics/normal.js";
import { requireFinite, requirePositive, requireWithin } from "../checks.js";

export interface DefaultFrequencyInputs {
  readonly distanceToDefault: number;
  /** `{distance: frequency}`, observed over the horizon of the distance. */
  readonly table: Readonly<Record<number, number>>;
  /** For a distance beyond the table: `refuse` (the default), or `hold` the nearest frequency. */
  readonly beyond?: "refuse" | "hold";
}

export interface DefaultFrequencyResult {
  readonly distanceToDefault: number;
  readonly defaultFrequency: number;
  /** What the normal distribution would say. */
  readonly defaultProbability: number;
}

/**
 * The observed frequency of default at a distance (Exley & Smith 2002, 4.10-4.11). It is interpolated in its
 * logarithm, as frequencies fall by orders of magnitude and a straight line would overstate them.
 */
export function defaultFrequency(inputs: DefaultFrequencyInputs): DefaultFrequencyResult {
  const { distanceToDefault, beyond = "refuse" } = inputs;
  requireFinite({ distanceToDefault });
  const points = under(["table"], () => checkedPoints(inputs.table));
  const [first, last] = [points[0].distance, points[points.length - 1].distance];
  const distance = Math.min(last, Math.max(first, distanceToDefault));
  if (distance !== distanceToDefault && beyond !== "hold") {
    throw new InputError(
      `a distance to default of ${Number(distanceToDefault.toPrecision(6))} is beyond the table, which runs from ` +
        `${first} to ${last}. Extend the table, or set beyond to hold`,
    );
  }
  const next = points.findIndex((point, index) => index > 0 && point.distance >= distance);
  const [near, far] = [points[next - 1], points[next]];
  const along = (distance - near.distance) / (far.distance - near.distance);
  return {
    distanceToDefault,
    defaultFrequency: near.frequency ** (1 - along) * far.frequency ** along,
    defaultProbability: normalCdf(-distanceToDefault),
  };
}

function checkedPoints(table: DefaultFrequencyInputs["table"]): { distance: number; frequency: number }[] {
  const points = Object.entries(table)
    .map(([key, frequency]) => ({ distance: Number(key), frequency }))
    .sort((one, other) => one.distance - other.distance);
  if (points.length < 2) throw new InputError("give at least two distances, as in { 1: 15%, 4: 0.5% }");
  for (const [index, { distance, frequency }] of points.entries()) {
    requireFinite({ distance });
    requirePositive({ frequency });
    requireWithin({ frequency }, 0, 1);
    if (index === 0) continue;
    if (distance === points[index - 1].distance) throw new InputError(`${distance} is given twice. Keep one`);
    if (frequency > points[index - 1].frequency) {
      throw new InputError(`the frequency rises at a distance of ${distance}. Smooth the table so that it falls`);
    }
  }
  return points;
}
