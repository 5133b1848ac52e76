import type { Subject } from "../../evidence.js";

/**
 * What a reader must know of a config's key whose value is not the figure in force.
 * @param path the key's place in the config, such as `["equities", "uk", "riskPremium"]`.
 */
export function remarkOn(subject: Subject, path: readonly string[]): string | undefined {
  const [section] = path;
  const key = path[path.length - 1];
  if (section === "layers") return onLayer(subject, path[1], key);
  const { settings } = subject.config;
  const { measure, views, crashes, uncorrected } = subject.model;
  const isPremium = key === "termPremium" || key === "riskPremium";
  if (measure === "risk-neutral" && (isPremium || section === "views"))
    return "for the real world: not in force in these scenarios";
  const viewed = views?.targets.some(({ of, name }) =>
    of === "equity" ? section === "equities" && name === path[1] : section === (of === "yield" ? "rates" : "inflation"),
  );
  if (isPremium && viewed) return "not in force: the views set it";
  const moves = settings.stress ?? {};
  if (section === "rates" && key === "curve" && moves.rates !== undefined) return BEFORE_STRESS;
  const movesCurves = (moves.rates ?? moves.inflation) !== undefined;
  if (section === "views" && movesCurves && !uncorrected.includes("stressed-views")) return BEFORE_STRESS;
  if (key === "realCurve" && movesCurves) return BEFORE_STRESS;
  if (section === "equities" && key === "volatility" && crashes[measure].intensity > 0) return "between crashes";
  return undefined;
}

const BEFORE_STRESS = "before the stress";

function onLayer({ config: { settings }, sensitivities }: Subject, layer: string, key: string): string | undefined {
  const { stress, spreadMultiple } = settings;
  if (key === "hedge") return sensitivities.has(layer) ? "the swaps alone: see the hedge ratios" : "the swaps alone";
  if (stress && (key === "fundingLevel" || key === "assets")) return BEFORE_STRESS;
  if (["spread", "spreads", "dynamic", "holdings"].includes(key)) {
    if (stress?.spreads !== undefined) return BEFORE_STRESS;
    if (spreadMultiple !== 1) return "before the spread multiple";
  }
  return undefined;
}
