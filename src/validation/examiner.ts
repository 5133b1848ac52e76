import type { Vector } from "../numerics/workspace.js";
import type { Block } from "../sets/block.js";
import type { ExpectedSet } from "./expected-set.js";
import { type Finding, type Topic, untested } from "./trial.js";

/** One family of checks: it is shown each block in turn, and then says what it found. */
export interface Examiner {
  /** The block's columns are the subject's own vectors. */
  add(block: Block): void;
  findings(): Finding[];
}

/** The examiner, if the set has these columns; otherwise one that says which it lacks. */
export function needing(
  subject: ExpectedSet,
  topic: Topic,
  columns: readonly string[],
  start: () => Examiner,
): Examiner {
  const lacking = columns.filter((name) => !subject.has(name));
  if (lacking.length === 0) return start();
  return { add(): void {}, findings: () => [untested(topic, `The set has no ${lacking.join(" or ")} column.`)] };
}

/** Several examiners as one. */
export function together(examiners: readonly Examiner[]): Examiner {
  return {
    add(block): void {
      for (const examiner of examiners) examiner.add(block);
    },
    findings: () => examiners.flatMap((examiner) => examiner.findings()),
  };
}

/** Takes blocks of any size through the subject's panel. */
export async function showBlocks(
  { panel, vectors }: ExpectedSet,
  examiner: Examiner,
  blocks: AsyncIterable<Block> | Iterable<Block>,
  signal?: AbortSignal,
): Promise<Finding[]> {
  for await (const { firstScenario, scenarios, rowsPerScenario, columns: given } of blocks) {
    signal?.throwIfAborted();
    for (let done = 0; done < scenarios; done += panel.room) {
      panel.scenarios = Math.min(panel.room, scenarios - done);
      const [start, length] = [done * rowsPerScenario, panel.scenarios * rowsPerScenario];
      const columns: Block["columns"] = {};
      for (const [name, vector] of Object.entries(vectors)) {
        if (given[name] !== vector) vector.set(given[name].subarray(start, start + length));
        columns[name] = length === vector.length ? vector : vector.subarray(0, length);
      }
      examiner.add({ firstScenario: firstScenario + done, scenarios: panel.scenarios, rowsPerScenario, columns });
    }
  }
  return examiner.findings();
}

/** Adds each scenario's figure to its batch. `figure` is given the place of the scenario's first row. */
export function addScenarios(
  { batches }: ExpectedSet,
  block: Block,
  sums: Float64Array,
  figure: (start: number) => number,
): void {
  for (let scenario = 0; scenario < block.scenarios; scenario++) {
    sums[batches.of(block.firstScenario + scenario)] += figure(scenario * block.rowsPerScenario);
  }
}

/** Adds to each scenario's batch the mean of one vector, or of its product with another, over so many rows after the first. */
export function addMeans(
  { batches, panel }: ExpectedSet,
  { firstScenario, scenarios, rowsPerScenario }: Block,
  sums: Float64Array,
  [one, other = panel.ones]: readonly [Vector, Vector?],
  rows = rowsPerScenario - 1,
): void {
  const found = panel.sumProducts(one, other, rows);
  for (let scenario = 0; scenario < scenarios; scenario++)
    sums[batches.of(firstScenario + scenario)] += found[scenario] / rows;
}
