import { InputError } from "../base/errors.js";
import type { ConfigSource } from "../config/load.js";
import { calibrateEconomy } from "../economy/calibrate.js";
import type { EconomyModel, Grid } from "../economy/model.js";

/** The economy of the config that a calibration is meant for. A base with no seed will do. */
export async function economyIn(
  source: ConfigSource,
  grid: Grid = { stepsPerYear: 1, steps: 1, dt: 1 },
): Promise<EconomyModel> {
  const { loadConfig } = await import("../config/load.js");
  const config = await loadConfig(source, { seed: "calibrate" });
  try {
    return calibrateEconomy(config.settings, grid, "real-world");
  } catch (error) {
    if (error instanceof InputError) config.refuse([{ key: error.key, message: error.message }]);
    throw error;
  }
}
