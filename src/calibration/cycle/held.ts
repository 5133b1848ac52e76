import { InputError } from "../../base/errors.js";
import { basisPoints, percent } from "../../base/quantities.js";
import type { EconomyModel } from "../../economy/model.js";
import { flagOf } from "../sources.js";
import { type CycleData, type CycleFit, fitCycle, USUAL_REBOUND } from "./fit.js";
import type { Reasons } from "./snippet.js";
import { type Held, unknownsOf } from "./unknowns.js";

interface Flags extends Partial<Omit<Held, "volatility">> {
  readonly firmVolatility?: number;
}

interface Holding {
  readonly held: Held;
  readonly reasons: Reasons;
  readonly warnings: readonly string[];
}

/** For what the data cannot show, and neither a flag nor the config gives. */
const USUAL = {
  volatility: 0.31,
  bankruptcyCost: 0.45,
  crashExposure: 0,
  rebound: USUAL_REBOUND.value,
  tradingCost: 0,
};
/** A rebound that would rest on the data for less than this share is held instead. */
const LEAST_SHOWN = 0.5;

/** Fits what these data can show, and holds the rest. Whether they show the rebound is known only by trying. */
export function fitWhatShows(flags: Flags, data: CycleData, room: number): Holding & { fit: CycleFit } {
  const attempt = (noRebound: string | false): Holding & { fit: CycleFit } => {
    const holding = heldFor(flags, data, noRebound);
    return { ...holding, fit: fitCycle(data, unknownsOf(holding.held, data.equity, room, data.grades)) };
  };
  const first = attempt(data.defaults.length === 0 && "only --defaults can show it");
  if (1 - first.fit.assumed >= LEAST_SHOWN) return first;
  const second = attempt("these data cannot tell it from the size of the shocks");
  const free = `Its estimate was ${percent(first.fit.settings.rebound, 2)}.`;
  return {
    ...second,
    warnings: second.warnings.map((each) => (each.startsWith("rebound") ? `${each} ${free}` : each)),
  };
}

/** Holds what a flag gives, and what these data cannot show. */
function heldFor(flags: Flags, data: CycleData, noRebound: string | false): Holding {
  const { model, grades } = data;
  const unseen: Record<keyof Held, string | false> = {
    volatility: "spreads show the shocks only in proportion to it",
    bankruptcyCost: "default rates cannot tell it from the rebound",
    crashExposure: model.crashes["real-world"].intensity === 0 && "the config has no crashes",
    rebound: noRebound,
    tradingCost: grades.length === 1 && "only several grades can show it",
  };
  const [values, reasons, warnings]: [Partial<Held>, Record<string, string>, string[]] = [{}, {}, []];
  for (const key of Object.keys(unseen) as (keyof Held)[]) {
    const option = key === "volatility" ? "firmVolatility" : key;
    const [given, flag, inConfig] = [flags[option], flagOf(option), configured(model)?.[key]];
    if (given === undefined && !unseen[key]) continue;
    Object.assign(values, { [key]: given ?? inConfig ?? USUAL[key] });
    const whose = inConfig === undefined ? "" : " at the config's";
    reasons[key] = given === undefined ? `held${whose}, as ${unseen[key]}: set ${flag}` : `held by ${flag}`;
    if (given === undefined && key !== "volatility" && key !== "bankruptcyCost")
      warnings.push(`${key} is not fitted, as ${unseen[key]}. It is held${whose}: set it with ${flag}.`);
  }
  const held = { volatility: USUAL.volatility, bankruptcyCost: USUAL.bankruptcyCost, ...values };
  const tight = grades.find(({ narrowest }) => narrowest <= (held.tradingCost ?? 0));
  if (!tight) return { held, reasons, warnings };
  const narrowest = `${tight.grade}'s narrowest spread, which is ${basisPoints(tight.narrowest)}`;
  throw new InputError(`--trading-cost: must be below ${narrowest}`, ["tradingCost"]);
}

function configured({ cycle }: EconomyModel): Held | undefined {
  return cycle && { ...cycle.settings, ...cycle.firm };
}
