import { InputError } from "../base/errors.js";
import { byteSize } from "../base/format.js";
import { type Notice, ofLayer } from "../base/notices.js";
import type { Config } from "../config/load.js";
import { calibrateEconomy, economyWarnings } from "../economy/calibrate.js";
import type { EconomyModel, Grid } from "../economy/model.js";
import type { Stress } from "../economy/stress.js";
import type { PlannedLayer } from "../layers/layer.js";
import type { LayerCalibration } from "../layers/manifest-entry.js";
import { planLayers } from "../layers/plan-layers.js";
import type { Draws } from "../numerics/random.js";
import type { Manifest } from "../sets/manifest.js";
import { bodyLayout, type SetShape } from "../sets/shape.js";
import { creditWarnings } from "./warnings/credit.js";
import { marketLongEnds } from "./warnings/long-end.js";
import { stressWarnings } from "./warnings/stress.js";

/** Everything calibrated, as plain data that a worker can be sent. */
export interface Plan extends Draws {
  /** Steps to a row. */
  readonly every: number;
  readonly model: EconomyModel;
  readonly layers: readonly PlannedLayer[];
  /** The config's and the calibration's, whether or not the config accepts them. `warningsOf` in `warnings/all.ts` finds more. */
  readonly notices: readonly Notice[];
}

/** A batch holds whole scenarios, so this bounds each thread's memory. */
const MAX_SCENARIO_BYTES = 100e6;

/** @param wanted the only layers to calibrate, with those that they name. Default: all. */
export function makePlan(config: Config, wanted?: readonly string[]): Plan {
  const { seed, scenarios, antithetic, valuationDate, spreadMultiple, stress, output } = config.settings;
  const model = modelOf(config);
  const stressed = stress && { stress, before: economyOf(config, undefined) };
  const run = { model, seed, scenarios, antithetic, valuationDate, columns: config.columns.all };
  const { layers, problems } = planLayers(config.layers, run, spreadMultiple, stressed, wanted);
  config.refuse(problems);
  const notices = [
    ...config.notices,
    ...economyWarnings(config.settings, model),
    ...marketLongEnds(config, model, layers),
    ...stressWarnings(config, layers),
    ...layers.flatMap((layer) => (layer.warnings ?? []).map((notice) => ofLayer(layer, notice))),
    ...creditWarnings(config, layers),
  ];
  return { seed, antithetic, pick: config.settings.pick, every: output.every, model, layers, notices };
}

/** The layout of the whole set. */
export function shapeOfConfig(config: Config): SetShape {
  const { seed, measure, output } = config.settings;
  const scenarios = samplingOf(config).totalScenarios;
  const rowsPerScenario = gridOf(config).steps / output.every + 1;
  const { written: columns } = config.columns;
  const shape = { columns, precision: output.precision, rowsPerScenario, firstScenario: 1, scenarios, seed, measure };
  const { bytes } = bodyLayout(shape, 1);
  if (bytes <= MAX_SCENARIO_BYTES) return shape;
  const message =
    `one scenario would take ${byteSize(bytes)}, over the limit of ${byteSize(MAX_SCENARIO_BYTES)}. ` +
    "Raise output.every, or list fewer output.columns";
  config.refuse([{ key: ["output"], message }]);
  return shape;
}

/** How many scenarios the whole set has, and how they were come by. A `pick` breaks up antithetic pairs. */
export function samplingOf({
  settings,
}: Config): Pick<Manifest["shape"], "totalScenarios" | "antithetic" | "pickedFrom"> {
  const { scenarios, antithetic, pick } = settings;
  return pick
    ? { totalScenarios: pick.length, antithetic: false, pickedFrom: scenarios }
    : { totalScenarios: scenarios, antithetic };
}

export function calibrationOf({ layers }: Plan): Record<string, LayerCalibration> {
  return Object.fromEntries(
    layers.filter(({ isVariant }) => !isVariant).map(({ name, type, findings }) => [name, { type, ...findings }]),
  );
}

function gridOf({ settings: { years, stepsPerYear } }: Config): Grid {
  return { stepsPerYear, steps: Math.round(years * stepsPerYear), dt: 1 / stepsPerYear };
}

/** The economy alone, after any stress. */
export function modelOf(config: Config): EconomyModel {
  return economyOf(config, config.settings.stress);
}

/** The economy under a stress or none, by default on the config's own grid and in its own measure. */
export function economyOf(
  config: Config,
  stress: Stress | undefined,
  grid = gridOf(config),
  measure = config.settings.measure,
): EconomyModel {
  try {
    return calibrateEconomy({ ...config.settings, stress }, grid, measure, config.uncorrected);
  } catch (error) {
    if (error instanceof InputError) config.refuse([{ key: error.key, message: error.message }]);
    throw error;
  }
}
