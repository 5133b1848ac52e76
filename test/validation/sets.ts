import { type Fault, validateInMemory } from "../../scripts/planted-faults.js";
import { loadConfig } from "../../src/config/load.js";
import type { CheckName, Validation } from "../../src/validation/checks.js";
import { ECONOMY, FIRM } from "../support/simulate.js";

export const GILTS = { gilts: { type: "gilt", term: 10 } };
export const MIX = { mix: { type: "equity-gilt-mix", term: 10, equityWeight: "20%" } };
export const GRADED = {
  bonds: { type: "shadow-merton", firm: FIRM, regearing: 0.6, spreads: { AA: { 10: "90bp" }, BBB: { 10: "200bp" } } },
};
export const BASE = { ...ECONOMY, scenarios: 1000, years: 10, layers: { ...GILTS, ...MIX } };

/** Validates the base config with these keys replaced, and these faults planted. */
export const validated = async (keys: object, ...faults: Fault[]) =>
  validateInMemory(await loadConfig({ ...BASE, ...keys }), ...faults);

export function checkOf({ checks }: Validation, name: CheckName, series: string, other?: string) {
  const found = checks.find(
    (each) => each.name === name && each.series === series && (other ?? each.other) === each.other,
  );
  if (!found) throw new Error(`no ${name} check of ${series}`);
  return found;
}

export const notPassed = ({ checks }: Validation) => checks.filter(({ verdict }) => verdict !== "passed");
