import { InputError } from "../base/errors.js";

/** Inputs by name. */
type Named = Readonly<Record<string, number | undefined>>;

export function requireFinite(values: Named): void {
  requireEach(values, () => true, "a finite number");
}

export function requirePositive(values: Named): void {
  requireEach(values, (value) => value > 0, "above 0");
}

export function requireWithin(values: Named, low: number, high = Infinity): void {
  const wanted = high === Infinity ? `${low} or more` : `from ${low} to ${high}`;
  requireEach(values, (value) => value >= low && value <= high, wanted);
}

export function requireWhole(values: Named, low: number, high: number): void {
  const allowed = (value: number): boolean => Number.isInteger(value) && value >= low && value <= high;
  requireEach(values, allowed, `a whole number from ${low} to ${high}`);
}

export function requireAboveBarrier(assetValue: number, barrier: number): void {
  if (barrier < assetValue) return;
  throw new InputError("barrier must be below assetValue, or the firm has defaulted", ["barrier"]);
}

/** The one of these inputs that was given. */
export function exactlyOne<Key extends string>(values: Record<Key, number | undefined>): [Key, number] {
  const given = Object.entries(values).filter((entry): entry is [Key, number] => entry[1] !== undefined);
  if (given.length === 1) return given[0];
  const clash = given.length > 0 ? `, not ${given.map(([key]) => key).join(" and ")} together` : "";
  throw new InputError(`give one of ${Object.keys(values).join(", ")}${clash}`);
}

/** A model's result, unless a figure in it has overflowed or lost its meaning. */
export function finite<Result extends object>(result: Result): Result {
  const key = notFinite(result);
  if (key === undefined) return result;
  throw new InputError(`these inputs are too extreme for ${key} to be a finite number. Check their sizes and units`);
}

function notFinite(result: object): string | undefined {
  for (const key in result) {
    const value: unknown = Reflect.get(result, key);
    if (typeof value === "number" ? !Number.isFinite(value) : typeof value === "object" && value && notFinite(value))
      return key;
  }
  return undefined;
}

function requireEach(values: Named, allowed: (value: number) => boolean, wanted: string): void {
  for (const key in values) {
    const value = values[key];
    if (value === undefined) throw new InputError(`${key} is missing. Add it`, [key]);
    if (!(Number.isFinite(value) && allowed(value))) {
      throw new InputError(`${key} must be ${wanted}, not ${value}`, [key]);
    }
  }
}
