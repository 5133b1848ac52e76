/** The tables that a config may give either inline or as `{file: ...}`. */
export type TableKind =
  "nominal-curve" | "real-curve" | "term-spreads" | "grade-spreads" | "matrix" | "cashflows" | "holdings";

/** The most bonds in one table of holdings. */
export const MAX_HOLDINGS = 5_000;

/** As Object.fromEntries, but in the order given. A plain object lists whole numbers first: 1, 3, 2a. */
export function inOrder<T>(entries: readonly (readonly [string, T])[]): Record<string, T> {
  const plain = Object.fromEntries(entries);
  const keys = [...new Set(entries.map(([key]) => key))];
  if (Object.keys(plain).every((key, at) => key === keys[at])) return plain;
  return new Proxy(Object.freeze(plain), { ownKeys: () => keys });
}

/** The keys whose own keys may be grades, which run from best to worst. */
export const BY_GRADE: readonly string[] = ["grades", "matrix", "spreads", "volatilities"];

/** A checked value, with its grades back in the order in which they were written. */
export function withGradeOrder<T>(checked: T, written: unknown): T {
  if (!isRecord(checked) || !isRecord(written)) return checked;
  const ordered = BY_GRADE.flatMap((key) => {
    const [values, typed] = [checked[key], written[key]];
    if (!isRecord(values) || !isRecord(typed) || !Object.keys(values).every((name) => name in typed)) return [];
    return [[key, inOrder(Object.keys(typed).map((name) => [name, values[name]]))]];
  });
  return ordered.length > 0 ? { ...checked, ...Object.fromEntries(ordered) } : checked;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A record with a value for each of these names. */
export function byName<Name extends string, Value>(
  names: readonly Name[],
  find: (name: Name) => Value,
): Record<Name, Value> {
  return Object.fromEntries(names.map((name) => [name, find(name)])) as Record<Name, Value>;
}
