import type { Block } from "../sets/block.js";
import { type StoredSet, scanSet } from "../sets/read.js";
import { type Accuracy, createDistribution, type Distribution, type Figures } from "./distribution.js";
import type { Quantity } from "./quantities.js";

export interface Point extends Figures {
  readonly time: number;
}

/** Many questions of a set, answered in one pass over it. */
interface Survey {
  /** The list is empty until the survey has run, and then has a point for each row at which the quantity exists. */
  ask(quantity: Quantity | undefined, rows: readonly number[], accuracy: Accuracy): readonly Point[];
  /** Reads the set, and lends each block, with these columns in it too. It has run once they are all taken. */
  run(alsoRead: readonly string[], signal?: AbortSignal): AsyncIterable<Block>;
}

interface Cell {
  readonly quantity: Quantity;
  readonly row: number;
  readonly distribution: Distribution;
  readonly points: Point[];
}

export function createSurvey(set: StoredSet, rounding: number): Survey {
  const cells: Cell[] = [];
  const pooled = set.manifest.shape.antithetic ? 2 : 1;
  return {
    ask(quantity, rows, accuracy): Point[] {
      if (!quantity) return [];
      const points: Point[] = [];
      const sized = { ...accuracy, exactUpTo: Math.min(accuracy.exactUpTo, set.manifest.shape.scenarios) };
      for (const row of rows.filter((each) => each >= quantity.firstRow)) {
        cells.push({ quantity, row, distribution: createDistribution(sized, rounding, pooled), points });
      }
      return points;
    },
    async *run(alsoRead, signal): AsyncIterable<Block> {
      const columns = [...new Set([...cells.flatMap(({ quantity }) => quantity.columns), ...alsoRead])];
      // A column's cells go together, while its numbers are still in the processor's cache.
      cells.sort((one, other) => columns.indexOf(one.quantity.columns[0]) - columns.indexOf(other.quantity.columns[0]));
      for await (const block of scanSet(set, columns)) {
        signal?.throwIfAborted();
        addBlock(cells, block);
        yield block;
      }
      for (const { row, distribution, points } of cells.splice(0)) {
        points.push({ time: set.times[row], ...distribution.figures() });
      }
    },
  };
}

function addBlock(cells: readonly Cell[], block: Block): void {
  const values = new Float64Array(block.scenarios);
  for (const { quantity, row, distribution } of cells) {
    quantity.read(block, row, values);
    distribution.add(values);
  }
}
