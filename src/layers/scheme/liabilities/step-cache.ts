/** Some 60 MB of zeros: enough for a century of monthly flows over 50 years of monthly steps. */
const MOST_REMEMBERED = 250_000;

/**
 * Keeps what is worked out for each step, since every batch of scenarios needs the same. Steps that do not fit, as
 * with centuries of daily steps, are worked out again each time, to the same numbers.
 */
export function cacheByStep<T>(workOut: (step: number) => T, sizeOf: (found: T) => number): (step: number) => T {
  const known = new Map<number, T>();
  let room = MOST_REMEMBERED;
  return (step) => {
    const kept = known.get(step);
    if (kept !== undefined) return kept;
    const found = workOut(step);
    room -= 1 + sizeOf(found);
    if (room >= 0) known.set(step, found);
    return found;
  };
}
