import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Column } from "../base/columns.js";
import type { NoticeRecord } from "../base/notices.js";
import { VERSION } from "../base/version.js";
import type { LayerCalibration } from "../layers/manifest-entry.js";
import { type ArrowChecksums, sha256 } from "./checksums.js";
import { CONFIG_FILE, FORMAT_VERSION, MANIFEST_FILE } from "./format.js";
import { briefly } from "./publish/patience.js";
import type { SetShape } from "./shape.js";

/** What manifest.json holds. */
export interface Manifest {
  readonly formatVersion: number;
  /** What made the numbers. Their last bit may differ with the Node version and the processor. */
  readonly generator: { readonly name: string; readonly version: string; readonly node: string; readonly arch: string };
  readonly name: string;
  readonly seed: string;
  readonly measure: SetShape["measure"];
  readonly shape: {
    /** How many this set holds: for a shard, fewer than `totalScenarios`. */
    readonly scenarios: number;
    readonly firstScenario: number;
    readonly totalScenarios: number;
    readonly years: number;
    readonly stepsPerYear: number;
    /** Steps to a row. */
    readonly every: number;
    readonly rowsPerScenario: number;
    readonly precision: SetShape["precision"];
    readonly antithetic: boolean;
    /** Where the config has a `pick`: how many scenarios these were picked from. They are then no random sample. */
    readonly pickedFrom?: number;
  };
  /** `index` is from 1. */
  readonly shard?: { readonly index: number; readonly count: number };
  readonly columns: readonly Column[];
  /** The files that the config was read from. */
  readonly inputs: readonly { readonly path: string; readonly bytes: number; readonly sha256: string }[];
  /** Where each of the economy's curves came from: a file's name, and the date that goes with it. Release 1.0 has none. */
  readonly curves?: readonly { readonly key: string; readonly source: string; readonly date?: string }[];
  /** What each calibration found, by layer. */
  readonly calibration: Readonly<Record<string, LayerCalibration>>;
  readonly warnings: readonly string[];
  /** The config's warnings with their codes and keys, and those that it accepts. Releases 1.0 and 1.1 have none. */
  readonly notices?: readonly NoticeRecord[];
  readonly checksums: {
    readonly "scenarios.arrow": ArrowChecksums;
    readonly "config.yaml": { readonly bytes: number; readonly sha256: string };
    /** Of the file with these 64 digits set to 0. */
    readonly "manifest.json": { readonly sha256: string };
  };
}

export interface Records
  extends Pick<Manifest, "name" | "shard" | "inputs" | "curves" | "calibration" | "warnings" | "notices">,
    Pick<Manifest["shape"], "years" | "stepsPerYear" | "every" | "antithetic" | "totalScenarios" | "pickedFrom"> {
  readonly shape: SetShape;
  readonly arrow: ArrowChecksums;
  readonly configText: string;
  /** This program, unless the numbers were made earlier. */
  readonly generator?: Manifest["generator"];
}

export const GENERATOR: Manifest["generator"] = {
  name: "almgen",
  version: VERSION,
  node: process.versions.node,
  arch: process.arch,
};

const BLANK = "0".repeat(64);

/** Writes config.yaml and manifest.json beside a finished scenarios.arrow. */
export function writeRecords(staging: string, records: Records): Manifest {
  const blank = `${JSON.stringify(unsealedManifest(records), null, 2)}\n`;
  const text = replaceLast(blank, BLANK, sha256(blank));
  briefly(() => writeFileSync(join(staging, CONFIG_FILE), records.configText));
  briefly(() => writeFileSync(join(staging, MANIFEST_FILE), text));
  return JSON.parse(text);
}

/** Whether these bytes of manifest.json still have the checksum that they give for themselves. */
export function isSealed(bytes: Uint8Array, manifest: Manifest): boolean {
  const seal = manifest.checksums[MANIFEST_FILE].sha256;
  // Latin-1 gives every byte back as it was, even those that are no longer UTF-8.
  return sha256(Buffer.from(replaceLast(Buffer.from(bytes).toString("latin1"), seal, BLANK), "latin1")) === seal;
}

/** The layout of the scenarios.arrow that a manifest describes. */
export function shapeOf({ columns, seed, measure, shape }: Manifest): SetShape {
  const { precision, rowsPerScenario, firstScenario, scenarios } = shape;
  return { columns, precision, rowsPerScenario, firstScenario, scenarios, seed, measure };
}

function unsealedManifest(records: Records): Manifest {
  const { name, shard, inputs, curves, calibration, warnings, notices, configText } = records;
  const { totalScenarios, years, stepsPerYear, every, antithetic, pickedFrom } = records;
  const { seed, measure, columns, scenarios, firstScenario, rowsPerScenario, precision } = records.shape;
  return {
    formatVersion: FORMAT_VERSION,
    generator: records.generator ?? GENERATOR,
    name,
    seed,
    measure,
    shape: {
      scenarios,
      firstScenario,
      totalScenarios,
      years,
      stepsPerYear,
      every,
      rowsPerScenario,
      precision,
      antithetic,
      pickedFrom,
    },
    shard,
    columns: columns.map(({ name, kind, unit, description, storedDescription, layer, term, grade }) => {
      return { name, kind, unit, description, storedDescription, layer, term, grade };
    }),
    inputs: inputs.map(({ path, bytes, sha256 }) => ({ path, bytes, sha256 })),
    curves,
    calibration,
    warnings,
    notices,
    checksums: {
      "scenarios.arrow": records.arrow,
      "config.yaml": { bytes: Buffer.byteLength(configText), sha256: sha256(configText) },
      "manifest.json": { sha256: BLANK },
    },
  };
}

function replaceLast(text: string, old: string, replacement: string): string {
  const at = text.lastIndexOf(old);
  return at < 0 ? text : text.slice(0, at) + replacement + text.slice(at + old.length);
}
