import { ByteWriter, ParquetWriter, type SchemaElement } from "hyparquet-writer";
import type { Column } from "../../base/columns.js";
import { VERSION } from "../../base/version.js";
import { isKey } from "../choose-columns.js";
import type { Pieces } from "../publish/publish-file.js";
import type { ScenarioSet } from "../read.js";
import { storedType } from "../shape.js";

const TYPES = { int32: "INT32", float32: "FLOAT", float64: "DOUBLE" } as const;

/** The rows and types of scenarios.arrow, with a row group for each block. */
export async function* parquetPieces(set: ScenarioSet, columns: readonly Column[]): Pieces {
  const { seed, measure, shape } = set.manifest;
  const fields = columns.map(
    (column): SchemaElement => ({
      name: column.name,
      type: TYPES[storedType(column, shape.precision)],
      repetition_type: "REQUIRED",
    }),
  );
  const bytes = new ByteWriter();
  const writer = new ParquetWriter({
    writer: bytes,
    schema: [{ name: "root", num_children: fields.length }, ...fields],
    kvMetadata: Object.entries({ seed, measure, columns: JSON.stringify(columns) }).map(([key, value]) => ({
      key,
      value,
    })),
    createdBy: `almgen version ${VERSION}`,
  });
  // The library's own file writer empties its buffer in just this way, while `offset` goes on counting.
  const drain = (): Uint8Array => {
    const written = new Uint8Array(bytes.buffer, 0, bytes.index);
    bytes.index = 0;
    return written;
  };
  for await (const block of set.blocks({ columns: columns.map((column) => column.name) })) {
    // Random numbers do not compress, and nobody picks row groups by their range.
    const columnData = columns.map((column) => ({
      name: column.name,
      data: block.columns[column.name],
      offsetIndex: false,
      ...(isKey(column) ? {} : ({ encoding: "PLAIN", codec: "UNCOMPRESSED", statistics: false } as const)),
    }));
    await writer.write({ columnData, rowGroupSize: block.scenarios * block.rowsPerScenario });
    yield drain();
  }
  await writer.finish();
  yield drain();
}
