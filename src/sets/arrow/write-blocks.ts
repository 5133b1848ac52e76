import type { Block } from "../block.js";
import type { ArrowChecksums } from "../checksums.js";
import { batchCount, type SetShape } from "../shape.js";
import { batchRoom, layBatch } from "./batch.js";
import { writeBody } from "./write-body.js";
import { createArrowFile } from "./writer.js";

/** Writes scenarios.arrow from blocks of any size, in order, cutting them into the batches that a run would write. */
export async function writeBlocks(
  path: string,
  shape: SetShape,
  blocks: AsyncIterable<Block> | Iterable<Block>,
): Promise<ArrowChecksums> {
  const file = createArrowFile(path, shape);
  const room = new Uint8Array(batchRoom(shape));
  let [index, filled] = [0, 0];
  let batch = layBatch(shape, index, room);
  try {
    for await (const block of blocks) {
      const rows = block.scenarios * shape.rowsPerScenario;
      for (let row = 0; row < rows; ) {
        if (index === batchCount(shape)) throw new Error("there are more scenarios than the set has room for");
        const wanted = batch.scenarios * shape.rowsPerScenario;
        const taken = Math.min(rows - row, wanted - filled);
        for (const [column, { name }] of shape.columns.entries()) {
          batch.columns[column].set(block.columns[name].subarray(row, row + taken), filled);
        }
        row += taken;
        filled += taken;
        if (filled < wanted) continue;
        file.record(index, writeBody(file.fd, batch.body, file.bodyPosition(index)));
        filled = 0;
        if (++index < batchCount(shape)) batch = layBatch(shape, index, room);
      }
    }
    return file.finish();
  } finally {
    file.close();
  }
}
