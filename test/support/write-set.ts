import { join } from "node:path";
import type { Column } from "../../src/base/columns.js";
import { writeBlocks } from "../../src/sets/arrow/write-blocks.js";
import { fileBytes } from "../../src/sets/arrow/writer.js";
import { type Records, writeRecords } from "../../src/sets/manifest.js";
import { publishSet } from "../../src/sets/publish/publish.js";
import type { SetShape } from "../../src/sets/shape.js";

/** A value, given its scenario (from 1) and its row (from 0). It is called in the file's row order. */
type Values = (scenario: number, row: number) => number;

export interface GivenSet extends Partial<Omit<Records, "shape" | "arrow">> {
  scenarios: number;
  years: number;
  /** A column's kind is read from its name, unless it is given. */
  columns: Record<string, Values | (Partial<Column> & { values: Values })>;
  firstScenario?: number;
  precision?: SetShape["precision"];
  measure?: SetShape["measure"];
  seed?: string;
  force?: boolean;
}

const KINDS: [RegExp, Column["kind"]][] = [
  [/^deflator$/, "deflator"],
  [/_index$/, "index"],
  [/^spot_/, "spot"],
  [/^real_spot_/, "real-spot"],
  [/^price_level$/, "price-level"],
  [/_spread$/, "spread"],
  [/_(loss|paid|defaults)$/, "flow"],
];

/** Writes a whole set from given numbers, and returns its folder. */
export async function writeSet(folder: string, given: GivenSet) {
  const { scenarios, years, stepsPerYear = 1, every = 1, firstScenario = 1, force = false } = given;
  const rowsPerScenario = Math.round((years * stepsPerYear) / every) + 1;
  const all: GivenSet["columns"] = {
    scenario: { kind: "scenario", values: (scenario) => scenario },
    step: { kind: "step", values: (_, row) => row * every },
    time: { kind: "time", values: (_, row) => (row * every) / stepsPerYear },
    ...given.columns,
  };
  const numbers: Record<string, Float64Array> = {};
  const columns = Object.entries(all).map(([name, column]): Column => {
    const { values, ...rest } = typeof column === "function" ? { values: column } : column;
    numbers[name] = new Float64Array(scenarios * rowsPerScenario).map((_, at) =>
      values(firstScenario + Math.floor(at / rowsPerScenario), at % rowsPerScenario),
    );
    const kind = KINDS.find(([pattern]) => pattern.test(name))?.[1] ?? "value";
    return { name, kind, unit: "1", description: `The ${name}`, ...rest };
  });
  const { precision = "float64", measure = "real-world", seed = "1" } = given;
  const shape = { columns, precision, rowsPerScenario, firstScenario, scenarios, seed, measure };
  await publishSet(folder, { force, bytes: fileBytes(shape) }, async (staging) => {
    const arrow = await writeBlocks(join(staging, "scenarios.arrow"), shape, [{ ...shape, columns: numbers }]);
    const defaults = { name: "given", antithetic: false, totalScenarios: scenarios, configText: `seed: ${seed}\n` };
    const none = { inputs: [], calibration: {}, warnings: [] };
    writeRecords(staging, { ...defaults, ...none, ...given, stepsPerYear, every, shape, arrow });
  });
  return folder;
}
