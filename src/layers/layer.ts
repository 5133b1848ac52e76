import type * as z from "zod";
import type { Column } from "../base/columns.js";
import type { Notice } from "../base/notices.js";
import type { TableKind } from "../base/tables.js";
import type { Economy, Reader } from "../economy/economy.js";
import type { Basis } from "../economy/gaussian/bonds.js";
import type { EconomyModel } from "../economy/model.js";
import type { Stress } from "../economy/stress.js";
import type { Claim } from "./claims.js";
import type { Findings } from "./manifest-entry.js";

/**
 * A kind of layer: its keys, its columns, its calibration and its simulation. A layer names its own columns, in all of
 * them, without the `<name>_` that they get in a set.
 */
export interface LayerType<Settings = unknown, Plan = unknown> {
  readonly type: string;
  /** One sentence, for the manual and for editors. */
  readonly summary: string;
  /** A strict object of every key but `type`. Defaults that it fills in are written to a set's config.yaml. */
  readonly schema: z.ZodType<Settings> & Pick<z.ZodObject, "shape">;
  /** The keys that may be given as `{file: ...}`: dotted, with `*` for any name. The schema sees what was read. */
  readonly tables?: Readonly<Record<string, TableKind>>;
  /** Must be quick: the columns are counted, and checked for clashes, before anything is calibrated. */
  columns(settings: Settings): Column[];
  /** The settings with today's spreads multiplied, for a stress. Every layer that takes a spread has this. */
  widen?(settings: Settings, multiple: number): Settings;
  /** Throws an InputError, with a key relative to the layer, for settings that cannot be met. */
  calibrate(settings: Settings, context: CalibrationContext): Calibrated<Plan>;
  simulate(plan: Plan, context: SimulationContext): LayerPaths;
  /**
   * The price of one of its indices after a stress, over its price before. Every layer that has an index has this. It
   * throws an InputError for a stress that it cannot price.
   */
  revalue?(column: string, stress: Revaluation<Plan>): number;
}

/** A layer and its market, on either side of a stress. */
export interface Revaluation<Plan = unknown> {
  readonly name: string;
  readonly stress: Stress;
  /** It is calibrated only if this is called. */
  before(): Calibrated<Plan>;
  readonly after: Calibrated<Plan>;
  /** A zero's price after the stress, over its price before. */
  zero(term: number, basis?: Basis): number;
  warn(notice: Notice): void;
}

/** What layers are calibrated for. */
export interface RunContext {
  readonly model: EconomyModel;
  readonly seed: string;
  /** Of the whole set, even in a shard. Only a calibration on the set itself may depend on it. */
  readonly scenarios: number;
  readonly antithetic: boolean;
  /** YYYY-MM-DD. */
  readonly valuationDate?: string;
  /** Every column of the economy and the layers, under its full name, whether or not it is written. */
  readonly columns: readonly Column[];
}

export interface CalibrationContext extends RunContext {
  readonly name: string;
  /** Another layer, calibrated first. A layer must ask for each one that it will read, so that circles are found. */
  layer(name: string): PlannedLayer;
  /**
   * That layer with some of its checked keys changed, such as liabilities on another basis. It has no columns, and is
   * read by the name that it is given here. An InputError's key is one of that layer's.
   */
  variant(name: string, changes: object): PlannedLayer;
  /** Where the config has a stress. The model and the other layers are then those after it. */
  readonly stressed?: StressContext;
}

export interface StressContext {
  /** The market as it was. */
  readonly before: CalibrationContext;
  /** The price of an index of the economy or of a layer, over its price before. */
  revalue(column: string, layer: string | undefined, warn: Revaluation["warn"]): number;
}

export interface Calibrated<Plan> {
  /** Plain data, which a worker can be sent. */
  readonly plan: Plan;
  readonly findings: Findings;
  /** What `validate` is to test. It tests every index for a free lunch, and that it starts at 1, unasked. */
  readonly claims: readonly Claim[];
  /** Their keys are relative to the layer. */
  readonly warnings?: readonly Notice[];
}

export interface PlannedLayer extends Calibrated<unknown> {
  readonly name: string;
  readonly type: string;
  /** The config has no such layer: another asked for it. */
  readonly isVariant?: boolean;
}

export interface SimulationContext {
  readonly name: string;
  readonly economy: Economy;
  /** One of the economy's columns by its name, or one of another layer's readers, which then steps before this one. */
  read(column: string, layer?: string): Reader;
}

/** A layer in a workspace's scenarios. Its methods are called after the economy's of the same name. */
export interface LayerPaths {
  /** One for each column, and any others that it offers to layers that name it. */
  readonly readers: Readonly<Record<string, Reader>>;
  reset?(): void;
  advance?(): void;
  /** A row has been written, so flows start again from 0. */
  afterRow?(): void;
}
