import { basisPoints, parseRate, percent } from "../base/quantities.js";
import { describeConfig, describeLayer, type JsonSchema } from "../config/json-schema.js";
import { layerType } from "../layers/types.js";
import type { Subject } from "./evidence.js";
import { entriesOf, type Setting, settingsOf } from "./settings.js";
import type { Unit } from "./units.js";

/** These take a rate's notations, but are read as plain numbers. */
const PLAIN = /^(meanReversion|regearing|correlations?|alpha|equityBeta|intensity)$/;
/** These say nothing when they are 0. */
const IDLE = /^(shift|realShift|offset|margin|loading)$/;
/** These hold money, by time or as one amount. */
const FLOWS = /^(cashflows|contributions)$/;
const AMOUNTS = /^(assets|amount|cap|nominal)$/;
const FIGURES = 3;

/** A config's keys as a reader wants them: rates as percentages, money in short, and no long run of digits. */
export function roundedSettings({ set, wording }: Subject): ReadonlyMap<string, Setting> {
  const round = (setting: Setting, schemas: readonly JsonSchema[], path: readonly string[]): Setting => {
    if (typeof setting === "string") return rounded(setting, schemas, path, wording.money);
    const entries = entriesOf(setting);
    const type = path.length === 2 && path[0] === "layers" && new Map(entries).get("type");
    const forms = (typeof type === "string" ? [describeLayer(layerType(type))] : schemas).flatMap(formsOf);
    const kept = entries
      .filter(([key, value]) => !(IDLE.test(key) && value === "0"))
      .map(
        ([key, value]) =>
          [
            shortKey(key),
            round(
              value,
              forms.flatMap((form) => below(form, key)),
              [...path, key],
            ),
          ] as const,
      );
    return Array.isArray(setting) ? kept.map(([, value]) => value) : new Map(kept);
  };
  return new Map(entriesOf(round(settingsOf(set), [describeConfig()], [])));
}

function rounded(text: string, schemas: readonly JsonSchema[], path: readonly string[], money: Unit): string {
  // A rate is a number or its text, in that order. A name is text or a number, and a maturity is a number or a date.
  const types = schemas.flatMap(formsOf).map(({ type }) => String(type));
  const parsed = parseRate(text);
  const takesRate = types.includes("number,string");
  if (!parsed || path.length === 1 || !(takesRate || types.includes("number") || types.includes("integer")))
    return text;
  // What a user has named, such as a layer, says nothing of its keys.
  const keys = path.slice(/^(layers|equities|currencies)$/.test(path[0]) ? 2 : 0);
  const isMoney = FLOWS.test(keys[0]) || (AMOUNTS.test(keys[keys.length - 1]) && Math.abs(parsed.value) >= 1e4);
  if (isMoney && !takesRate) return money.text(parsed.value);
  const isRate = takesRate && (keys.includes("allocation") || !keys.some((key) => PLAIN.test(key)));
  if (/bp/i.test(text)) return basisPoints(parsed.value, FIGURES);
  // A funding level of 99.96% is not 100%.
  return isRate || !parsed.bare
    ? percent(parsed.value, Math.abs(parsed.value) < 0.1 ? FIGURES : FIGURES + 1)
    : shortKey(text);
}

function shortKey(key: string): string {
  return /^\d+\.\d{5,}$/.test(key) ? `${Number(Number(key).toFixed(4))}` : key;
}

function formsOf(schema: JsonSchema): JsonSchema[] {
  return schema.anyOf?.flatMap(formsOf) ?? [schema];
}

function below({ properties = {}, additionalProperties, items }: JsonSchema, key: string): JsonSchema[] {
  const found = Object.hasOwn(properties, key) ? properties[key] : (items ?? additionalProperties);
  return typeof found === "object" && !Array.isArray(found) ? [found] : [];
}
