import type { Notice } from "../../base/notices.js";
import { percent } from "../../base/quantities.js";
import { dotted } from "../../base/schema-problems.js";
import { type Config, settingsOfLayer } from "../../config/load.js";
import { longEndGap, longEndOf, longEndWarnings } from "../../curves/long-end.js";
import type { EconomyModel } from "../../economy/model.js";
import { gilt } from "../../layers/gilts.js";
import type { PlannedLayer } from "../../layers/layer.js";
import type { Flow } from "../../layers/scheme/liabilities/cashflows.js";
import { benefitsAmong } from "../../layers/scheme/liabilities/layer.js";

/** The inflation that goes on for ever is doubted if it is this far from that of the curves' last segments. */
const FAR_INFLATION = 0.004;

/** The market's curves whose long ends are far from their last segments, where the set prices something that far out. */
export function marketLongEnds(config: Config, model: EconomyModel, layers: readonly PlannedLayer[]): Notice[] {
  const { years, rates, inflation, currencies = {} } = config.settings;
  const { curve, realCurve } = model;
  const reach = reachAtHome(years, model, layers);
  const gaps = [
    longEndGap(rates.curve, curve),
    inflation && realCurve ? longEndGap(inflation.realCurve, realCurve) : 0,
  ];
  const ofInflation = (own: 0 | 1): Parameters<typeof longEndWarnings>[4] => {
    if (!realCurve) return undefined;
    const [nominal, real] = [curve, realCurve].map((each) => longEndOf(each).forward);
    return {
      sentence: `The inflation priced in ends at ${percent(Number((nominal - real).toFixed(4)))} a year`,
      // The curve that strays more is the one to blame.
      isFar: Math.abs(gaps[0] - gaps[1]) >= FAR_INFLATION && Math.abs(gaps[own]) > Math.abs(gaps[1 - own]),
    };
  };
  const abroad = model.currencies.flatMap(({ name, market, tenors }) => {
    const held = [...config.layers.keys()].flatMap((layer) => {
      const settings = settingsOfLayer(config, layer, gilt);
      return settings?.currency === name ? settings.term : [];
    });
    const last = years + Math.max(0, ...tenors, ...held);
    return longEndWarnings(["currencies", name, "curve"], currencies[name].curve, market.curve, last);
  });
  return [
    ...longEndWarnings(["rates", "curve"], rates.curve, curve, reach.nominal, ofInflation(0)),
    ...(inflation && realCurve
      ? longEndWarnings(["inflation", "realCurve"], inflation.realCurve, realCurve, reach.real, ofInflation(1))
      : []),
    ...abroad,
  ].map((notice) => ({ ...notice, where: dotted(notice.key) }));
}

/** The year of the latest payment that any row of the set prices on each curve. */
function reachAtHome(
  years: number,
  model: EconomyModel,
  layers: readonly PlannedLayer[],
): Record<"nominal" | "real", number> {
  const reach = { nominal: years + Math.max(0, ...model.tenors), real: years + Math.max(0, ...model.realTenors) };
  const extend = (basis: keyof typeof reach, year: number): void => {
    reach[basis] = Math.max(reach[basis], year);
  };
  const lastOf = (flows: readonly Flow[] = []): number => flows.at(-1)?.time ?? 0;
  for (const claim of layers.flatMap(({ claims }) => claims)) {
    if (claim.kind !== "martingale") continue;
    const { term, heldToMaturity, real } = claim.gilt ?? {};
    if (term) extend(real ? "real" : "nominal", heldToMaturity ? term * Math.ceil(years / term) : years + term);
    extend("nominal", lastOf(claim.flows?.level));
    extend("real", lastOf(claim.flows?.linked));
  }
  for (const { plan } of benefitsAmong(layers)) {
    const { flows, indexation, discount } = plan;
    // Full indexation that is discounted on gilts needs only real prices. Any other needs both curves.
    if (indexation !== "none") extend("real", lastOf(flows));
    if (discount.gilts ? indexation !== "prices" : indexation !== "none") extend("nominal", lastOf(flows));
  }
  return reach;
}
