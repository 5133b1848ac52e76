import { InputError } from "../base/errors.js";
import { suggest } from "../base/suggest.js";
import { type Config, type ConfigSource, loadConfig } from "../config/load.js";
import type { EconomyModel, Equity, Grid } from "../economy/model.js";
import { economyOf } from "../engine/plan.js";

/** A base need have no seed, and no calibration draws from this one. */
export const ANY_SEED = { seed: "calibrate" };
/** With no config to go by, a firm is left room for an equity as volatile as most configs' is. */
export const USUAL_EQUITY_VOLATILITY = 0.18;

/** The config that a calibration is meant for. */
export function loadBase(source: ConfigSource): Promise<Config> {
  return loadConfig(source, ANY_SEED);
}

export function realWorldOf(config: Config, grid: Grid = { stepsPerYear: 1, steps: 1, dt: 1 }): EconomyModel {
  return economyOf(config, config.settings.stress, grid, "real-world");
}

/** The equity of this name, or with none, the only one. */
export function chooseEquity({ equities }: EconomyModel, name: string | undefined, config: string | undefined): Equity {
  const equity = equities.find((each) => (name === undefined ? equities.length === 1 : each.name === name));
  if (equity) return equity;
  const names = equities.map((each) => each.name);
  throw new InputError(`--name: say which equity of ${config}. ${suggest(name ?? "", names)}`, ["name"]);
}

export function checkNameHasConfig(name: string | undefined, config: string | undefined): void {
  if (name !== undefined && config === undefined)
    throw new InputError("--name picks an equity of --config. Give that too", ["name"]);
}

/** A warning, from the error that a config gave with a calibration's YAML laid over it. */
export function changeNeeded(config: string, error: unknown): string {
  if (!(error instanceof InputError)) throw error;
  return `${config} needs a change before it runs with this YAML:\n${error.message}`;
}
