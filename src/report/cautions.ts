import { count, several } from "../base/format.js";
import type { ScenarioSet } from "../sets/read.js";
import { setWarnings } from "../sets/warnings.js";

/** With fewer, a 1-in-20 figure rests on fewer than 50 scenarios. */
const ENOUGH_SCENARIOS = 1000;

/** What a reader must know of a set before trusting the page's figures. */
export function cautionsOf(set: ScenarioSet): string[] {
  const { measure, shape, warnings } = set.manifest;
  const riskNeutral =
    "This set is risk-neutral. It is for valuing cash flows: its returns hold no risk premiums, and its ranges and " +
    "chances are not forecasts.";
  const few =
    `The set has only ${several(shape.scenarios, "scenario")}, so its figures for the tails are rough. ` +
    `Run ${count(ENOUGH_SCENARIOS)} or more before relying on them.`;
  return [
    ...(measure === "risk-neutral" ? [riskNeutral] : []),
    ...setWarnings(set),
    ...(shape.scenarios < ENOUGH_SCENARIOS && shape.pickedFrom === undefined ? [few] : []),
    ...warnings,
  ];
}

/** Those that bear on the trustees' page, which uses no deflator. */
export function trusteesCautionsOf(set: ScenarioSet): string[] {
  const ofDeflator = set.manifest.notices?.find(({ code }) => code === "heavy-deflator");
  return cautionsOf(set).filter((text) => text !== ofDeflator?.text);
}
