import type { Notice } from "../../base/notices.js";
import type { Config } from "../../config/load.js";
import type { PlannedLayer } from "../../layers/layer.js";
import { liabilities } from "../../layers/scheme/liabilities/layer.js";
import { layerType } from "../../layers/types.js";

/** Keys that a user may take for a stress on a fund and are not one, and stresses that have nothing to move. */
export function stressWarnings({ settings }: Config, layers: readonly PlannedLayer[]): Notice[] {
  const { rates, inflation, equities = {}, currencies = {}, spreadMultiple, stress = {} } = settings;
  const hasFund = layers.some(({ findings }) => findings.liabilities);
  const hasSpreads = layers.some(
    ({ type, findings }) => layerType(type).widen && findings.bonds?.[0]?.spread !== undefined,
  );
  const owed = layers.filter(({ type, isVariant }) => type === liabilities.type && !isVariant).map(({ name }) => name);
  const mortal = layers
    .filter(({ name, findings }) => owed.includes(name) && findings.lifeExpectancy)
    .map(({ name }) => name);
  const otherMarket = (key: string, instead: string): Notice => ({
    code: "not-a-stress",
    key: key.split("."),
    message: `${key} gives another market, in which a fund starts afresh: what it holds is not revalued`,
    remedy: `To stress its assets as well as its liabilities, use ${instead}`,
  });
  const idle = (key: string, message: string, remedy?: string): Notice => ({
    code: "idle-stress",
    key: ["stress", key],
    message,
    remedy,
  });
  return [
    hasFund && rates.shift !== 0 && otherMarket("rates.shift", "stress.rates"),
    hasFund && !!inflation?.realShift && otherMarket("inflation.realShift", "stress.rates or stress.inflation"),
    hasFund && spreadMultiple !== 1 && otherMarket("spreadMultiple", "stress.spreads"),
    !!stress.inflation &&
      !inflation &&
      idle("inflation", "stress.inflation: this config has no inflation, so there is no real curve to shift"),
    (stress.spreads ?? 1) !== 1 &&
      !hasSpreads &&
      !settings.creditCycle &&
      idle("spreads", "stress.spreads: no layer is given a spread, so there is none to widen"),
    !!stress.equities &&
      !(hasFund && Object.keys(equities).length > 0) &&
      idle("equities", "stress.equities changes no number: indices start at 1, and no fund holds an equity"),
    !!stress.currencies &&
      !(hasFund && Object.keys(currencies).length > 0) &&
      idle(
        "currencies",
        "stress.currencies changes no number: exchange rates start at 1, and no fund holds a foreign asset",
      ),
    !!stress.mortality &&
      (mortal.length === 0 || mortal.length < owed.length) &&
      idle(
        "mortality",
        `stress.mortality moves only liabilities that have longevity, ${
          mortal.length === 0
            ? "and there are none"
            : `which leaves out ${owed.filter((name) => !mortal.includes(name)).join(", ")}`
        }`,
        "Give their members' ages, as in longevity: { age: 74 }",
      ),
  ].filter((warning) => warning !== false);
}
