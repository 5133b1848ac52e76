import { type StoredSet, scanSet } from "../sets/read.js";
import { columnOf } from "./funds.js";
import { runningMoments } from "./running-moments.js";

const VALUED = ["contributed", "spent", "released", "assets"] as const;

/** A mean over scenarios, and its standard error. */
interface MarketValue {
  readonly mean: number;
  readonly standardError: number;
}

/**
 * A fund's mean deflated flows over the set's years, and its mean deflated assets at the end. `net` is all that goes out
 * or is left, less what is contributed, and should be its assets today.
 */
export type MarketValues = Readonly<Record<(typeof VALUED)[number] | "net", MarketValue>>;

/** Undefined where the set lacks a column that is needed. */
export async function describeMarketValues(
  set: StoredSet,
  fund: string,
  signal?: AbortSignal,
): Promise<MarketValues | undefined> {
  const { shape } = set.manifest;
  const names = VALUED.flatMap((name) => columnOf(set, fund, name) ?? []);
  if (names.length < VALUED.length || !set.columns.some(({ name }) => name === "deflator")) return undefined;
  const moments = runningMoments(names.length + 1, shape.antithetic ? 2 : 1);
  const values = new Float64Array(names.length + 1);
  for await (const { columns, rowsPerScenario } of scanSet(set, ["deflator", ...names])) {
    signal?.throwIfAborted();
    const [deflators, amounts] = [columns.deflator, names.map((name) => columns[name])];
    for (let end = rowsPerScenario; end <= deflators.length; end += rowsPerScenario) {
      for (const [which, amount] of amounts.entries()) {
        values[which] = 0;
        const from = VALUED[which] === "assets" ? end - 1 : end - rowsPerScenario;
        for (let at = from; at < end; at++) values[which] += deflators[at] * amount[at];
      }
      // The parts move together, so the error of their sum cannot be had from theirs.
      values[names.length] = values[1] + values[2] + values[3] - values[0];
      moments.add(values);
    }
  }
  const [contributed, spent, released, assets, net] = Array.from(values, (_, at) => ({
    mean: moments.mean(at),
    standardError: moments.standardError(at),
  }));
  return { contributed, spent, released, assets, net };
}
