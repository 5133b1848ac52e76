import * as z from "zod";
import { InputError, under } from "../../base/errors.js";
import { rate, rateVolatility } from "../../base/quantities.js";
import type { AtTerm } from "../../base/terms.js";
import { byTime, inOrderOfTime } from "../../base/times.js";
import { sum } from "../../numerics/sums.js";
import type { Vector, Workspace } from "../../numerics/workspace.js";
import { byStep } from "../economy.js";
import type { EconomyModel } from "../model.js";

const margin = rate({ min: -0.2, max: 0.2, slip: 0.1 });

export const priceIndexSchema = z.strictObject({
  margin: z
    .union([margin, byTime(margin)], {
      error: "expected a rate such as -0.9%, or one by time as in { 0: -0.9%, 2030-02-01: 0% }",
    })
    .prefault(0)
    .describe(
      "Its inflation less that of price_level, continuous. By years from now or by date, each holds until the next.",
    ),
  volatility: rateVolatility.prefault(0).describe("Of its own shock, which is unpriced and has a mean of 1."),
});

/** The price level, times exp(∫margin), times a shock of its own. */
export interface PriceIndex {
  readonly name: string;
  /** Each from its time until the next. The first has begun by today. */
  readonly margins: readonly AtTerm<number>[];
  readonly volatility: number;
}

export function calibratePriceIndices(
  given: Readonly<Record<string, z.output<typeof priceIndexSchema>>>,
  valuationDate: string | undefined,
): PriceIndex[] {
  return Object.entries(given).map(([name, { margin, volatility }]) => {
    const key = [name, "margin"];
    const margins =
      typeof margin === "number"
        ? [{ term: 0, value: margin }]
        : under(key, () => inOrderOfTime(margin, valuationDate));
    if (margins[0].term <= 0) return { name, margins, volatility };
    throw new InputError(
      "this says nothing of the time before its first. Add the margin from today, as in { 0: -0.9% }",
      key,
    );
  });
}

/** ∫margin, from one time to another. */
export function marginOver({ margins }: PriceIndex, from: number, to: number): number {
  return sum(
    margins.map(
      ({ term, value }, at) => value * Math.max(0, Math.min(to, margins[at + 1]?.term ?? to) - Math.max(from, term)),
    ),
  );
}

/** `log` is that of the index over the price level. */
export function simulatePriceIndex(
  index: PriceIndex,
  model: EconomyModel,
  workspace: Workspace,
): { log: Vector; reset(): void; advance(step: number): void } {
  const { name, volatility } = index;
  const { dt } = model.grid;
  const stream = workspace.stream(`prices:${name}`);
  const [log, shock] = [workspace.vector(), workspace.vector()];
  const drifts = byStep(model, (time) => marginOver(index, time - dt, time) - (volatility ** 2 * dt) / 2);
  // Δ ln(index / price level) = ∫margin + σ·√Δ·Z − σ²·Δ/2
  const move = workspace.combination([
    [1, log],
    [volatility * Math.sqrt(dt), shock],
  ]);
  return {
    log,
    reset: () => void log.fill(0),
    advance(step): void {
      if (volatility > 0) stream.normals(shock);
      move(log, drifts[step]);
    },
  };
}
