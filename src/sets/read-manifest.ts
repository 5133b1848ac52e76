import * as z from "zod";
import type { ColumnKind } from "../base/columns.js";
import { InputError } from "../base/errors.js";
import { checkSchema, dotted } from "../base/schema-problems.js";
import type { LayerCalibration } from "../layers/manifest-entry.js";
import { DamagedSetError } from "./damage.js";
import { FORMAT_VERSION, MANIFEST_FILE } from "./format.js";
import { isSealed, type Manifest } from "./manifest.js";
import { readSetFile } from "./set-file.js";

/** Reads manifest.json. `sealed` says whether it still has its own checksum. */
export function readManifest(folder: string): { manifest: Manifest; sealed: boolean } {
  const bytes = readSetFile(folder, MANIFEST_FILE);
  const damaged = (problem: string): DamagedSetError => new DamagedSetError(folder, MANIFEST_FILE, problem);
  const data = parsed(bytes);
  if (data === undefined) throw damaged("is cut off, or is no longer JSON");
  const version = checkSchema(z.object({ formatVersion: z.number() }), data);
  if (version.ok && version.value.formatVersion > FORMAT_VERSION) {
    if (isOfThisFormat(bytes)) throw damaged(`has a fault at formatVersion, which was written as ${FORMAT_VERSION}`);
    throw new InputError(
      `The set ${folder} has format version ${version.value.formatVersion} in its ${MANIFEST_FILE}, which is newer ` +
        `than this almgen reads (${FORMAT_VERSION}). Upgrade almgen, or if this one wrote the set, copy the set again.`,
    );
  }
  const checked = checkSchema(manifestSchema, data);
  if (!checked.ok) throw damaged(`has a fault at ${dotted(checked.problems[0].key) || "its top level"}`);
  // The schema only checks, since its output would put the keys in another order.
  const manifest = data as Manifest;
  return { manifest, sealed: isSealed(bytes, manifest) };
}

/** Whether the manifest's own checksum comes right once its version is put back, as that of a newer set cannot. */
function isOfThisFormat(bytes: Buffer): boolean {
  const text = bytes.toString("latin1").replace(/"formatVersion":[^,]*/, `"formatVersion": ${FORMAT_VERSION}`);
  const mended = Buffer.from(text, "latin1");
  const checked = checkSchema(manifestSchema, parsed(mended));
  return checked.ok && isSealed(mended, checked.value);
}

function parsed(bytes: Buffer): unknown {
  try {
    return JSON.parse(bytes.toString().replace(/^\uFEFF/, ""));
  } catch {
    return undefined;
  }
}

const KINDS: { readonly [Kind in ColumnKind]: Kind } = {
  scenario: "scenario",
  step: "step",
  time: "time",
  deflator: "deflator",
  index: "index",
  spot: "spot",
  "real-spot": "real-spot",
  "foreign-spot": "foreign-spot",
  "price-level": "price-level",
  level: "level",
  spread: "spread",
  flow: "flow",
  ratio: "ratio",
  value: "value",
};

const positive = z.int().min(1);
const bytes = z.int().min(0);
const crc32 = z.string().regex(/^[0-9a-f]{8}$/);
const sha256 = z.string().regex(/^[0-9a-f]{64}$/);

const column = z.object({
  name: z.string().min(1),
  kind: z.enum(KINDS),
  unit: z.string(),
  description: z.string(),
  storedDescription: z.string().optional(),
  layer: z.string().optional(),
  term: z.number().optional(),
  grade: z.string().optional(),
});

const part = z.object({
  offset: bytes,
  bytes,
  crc32,
  firstScenario: positive.optional(),
  lastScenario: positive.optional(),
});

const manifestSchema: z.ZodType<Manifest> = z.object({
  formatVersion: z.literal(FORMAT_VERSION),
  generator: z.object({ name: z.string(), version: z.string(), node: z.string(), arch: z.string() }),
  name: z.string(),
  seed: z.string(),
  measure: z.enum(["real-world", "risk-neutral"]),
  shape: z.object({
    scenarios: positive,
    firstScenario: positive,
    totalScenarios: positive,
    years: z.number().positive(),
    stepsPerYear: positive,
    every: positive,
    rowsPerScenario: positive,
    precision: z.enum(["float64", "float32"]),
    antithetic: z.boolean(),
    pickedFrom: positive.optional(),
  }),
  shard: z.object({ index: positive, count: positive }).optional(),
  columns: z.array(column).min(3),
  inputs: z.array(z.object({ path: z.string(), bytes, sha256: z.string() })),
  curves: z.array(z.object({ key: z.string(), source: z.string(), date: z.iso.date().optional() })).optional(),
  calibration: z.record(
    z.string(),
    z.custom<LayerCalibration>((found) => found instanceof Object),
  ),
  warnings: z.array(z.string()),
  notices: z
    .array(z.object({ code: z.string(), key: z.string(), text: z.string(), accepted: z.string().optional() }))
    .optional(),
  checksums: z.object({
    "scenarios.arrow": z.object({ bytes, crc32, parts: z.array(part).max(64) }),
    "config.yaml": z.object({ bytes, sha256 }),
    "manifest.json": z.object({ sha256 }),
  }),
});
