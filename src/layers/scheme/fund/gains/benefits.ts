import type { Vector } from "../../../../numerics/workspace.js";
import type { Martingale } from "../../../claims.js";
import type { SimulationContext } from "../../../layer.js";
import { GILTS } from "../../liabilities/discount.js";
import { simulateLiabilities } from "../../liabilities/simulate.js";

/** The order in which a step's news is let into the value of some flows. */
export const NEWS = ["rates", "credit", "inflation", "longevity"] as const;

/** Some flows over the last step. */
export interface Revalued {
  /** Their value at its start. */
  readonly before: Vector;
  /** Their value at its end with what they paid, given the news of each source and of those before it. */
  readonly after: Readonly<Record<(typeof NEWS)[number], Vector>>;
  reset(): void;
  advance(): void;
}

/** The sum of these liabilities layers. */
export function followBenefits(layers: readonly string[], { economy, read }: SimulationContext): Revalued {
  const { workspace } = economy;
  const [before, value, part, rates, credit, inflation, longevity] = Array.from({ length: 7 }, workspace.vector);
  const [addValue, addDue, addUnwidened, addProjected, addUncovered] = [
    "value",
    "due",
    "unwidened",
    "projected",
    "uncovered",
  ].map((column) => {
    const readers = layers.map((layer) => read(column, layer));
    return (total: Vector, sign = 1): void => {
      for (const reader of readers) {
        reader(part);
        for (let lane = 0; lane < total.length; lane++) total[lane] += sign * part[lane];
      }
    };
  });
  return {
    before,
    after: { rates, credit, inflation, longevity },
    reset: () => addValue(value.fill(0)),
    advance(): void {
      before.set(value);
      addValue(value.fill(0));
      addUnwidened(rates.fill(0));
      addProjected(credit.fill(0));
      longevity.set(value);
      addDue(longevity);
      inflation.set(longevity);
      addUncovered(inflation, -1);
    },
  };
}

/** The same for gilts that no layer holds. */
export function followGilts(given: NonNullable<Martingale["flows"]>, context: SimulationContext): Revalued {
  const books = [
    { flows: given.level, indexation: "none" as const },
    { flows: given.linked, indexation: "prices" as const },
  ]
    .filter(({ flows }) => flows.length > 0)
    .map((book) => simulateLiabilities({ ...book, discount: GILTS }, context));
  const read: SimulationContext["read"] = (column, book) => books[Number(book)].readers[column];
  const revalued = followBenefits(Object.keys(books), { ...context, read });
  return {
    ...revalued,
    reset(): void {
      for (const part of [...books, revalued]) part.reset?.();
    },
    advance(): void {
      for (const part of [...books, revalued]) part.advance?.();
    },
  };
}
