import * as z from "zod";
import { count } from "../base/format.js";
import { label } from "../base/names.js";
import { checkSchema, type Problem } from "../base/schema-problems.js";
import { isRecord } from "../base/tables.js";
import { driverProblems, listDrivers } from "../economy/correlations.js";
import type { LayerSettings } from "../layers/plan-layers.js";
import { LAYER_TYPES, layerType } from "../layers/types.js";
import { configSchema, MAX_COLUMNS, type Settings } from "./schema.js";
import { find, namesIn, type Tree, toPlain } from "./tree.js";

export interface CheckedSettings {
  /** Undefined if the keys outside the layers have a problem. */
  readonly settings?: Settings;
  /** The layers that have none. */
  readonly layers: Map<string, LayerSettings>;
  readonly problems: Problem[];
}

const typed = z.looseObject({ type: z.enum(LAYER_TYPES.map(({ type }) => type)), label });

/** Checks every key, and goes on past a problem so that all come at once. */
export function checkSettings(tree: Tree): CheckedSettings {
  const layers = new Map<string, LayerSettings>();
  const crowded = ["equities", "layers"].find((key) => namesIn(tree, [key]).length > MAX_COLUMNS);
  if (crowded) return { layers, problems: [{ key: [crowded], message: tooManyColumns() }] };

  const plain = toPlain(tree);
  const checked = checkSchema(configSchema, plain);
  const problems = [
    ...(checked.ok ? [] : checked.problems),
    ...sizeProblems(plain),
    ...pickProblems(tree, plain),
    ...correlationProblems(tree),
  ];
  const settings = checked.ok && problems.length === 0 ? checked.value : undefined;
  const written = isRecord(plain) && isRecord(plain.layers) ? plain.layers : {};
  for (const [name, given] of Object.entries(written)) {
    const layer = checkLayer(given);
    if (Array.isArray(layer))
      for (const { key, message } of layer) problems.push({ key: ["layers", name, ...key], message });
    else layers.set(name, layer);
  }
  return { settings, layers, problems };
}

export function tooManyColumns(): string {
  return `these make more than the limit of ${count(MAX_COLUMNS)} columns. Use fewer tenors, equities, layers, grades or terms`;
}

function checkLayer(given: unknown): LayerSettings | Problem[] {
  if (isRecord(given) && given.type === undefined) {
    return [{ key: ["type"], message: `is missing. Add one of: ${typed.shape.type.options.join(", ")}` }];
  }
  const layer = checkSchema(typed, given);
  if (!layer.ok) return layer.problems;
  const { type, label, ...keys } = layer.value;
  const checked = checkSchema(layerType(type).schema, keys);
  return checked.ok ? { type, label, settings: checked.value } : checked.problems;
}

const sizeSchema = z.object(
  configSchema.pick({ scenarios: true, years: true, stepsPerYear: true, antithetic: true, output: true }).shape,
);

function sizeProblems(plain: unknown): Problem[] {
  const size = checkSchema(sizeSchema, plain);
  if (!size.ok) return [];
  const { scenarios, antithetic, years, stepsPerYear, output } = size.value;
  const problems: Problem[] = [];
  if (antithetic && scenarios % 2 === 1) {
    const message = `antithetic scenarios come in pairs, so ${scenarios} cannot be odd. Use ${scenarios + 1}`;
    problems.push({ key: ["scenarios"], message });
  }
  const steps = Math.round(years * stepsPerYear);
  if (steps === 0 || Math.abs(years * stepsPerYear - steps) > 5e-3) {
    const message = `${years} years is not a whole number of steps at ${stepsPerYear} a year. Change it, or stepsPerYear`;
    problems.push({ key: ["years"], message });
  } else if (steps % output.every !== 0) {
    const message = `a row every ${output.every} steps would miss the last of the ${steps}. Use a number that divides ${steps}`;
    problems.push({ key: ["output", "every"], message });
  }
  return problems;
}

const pickSchema = z.object(configSchema.pick({ scenarios: true, pick: true }).shape);

function pickProblems(tree: Tree, plain: unknown): Problem[] {
  const checked = checkSchema(pickSchema, plain);
  if (!checked.ok || !checked.value.pick) return [];
  const { scenarios, pick } = checked.value;
  const sourceOf = (key: string): string => find(tree, [key])?.place.source ?? "";
  // These flags would seem to ask for another sample, and get the same list of numbers.
  const flagged = ["scenarios", "seed"].find((key) => sourceOf(key) === `--${key}`);
  if (flagged && !sourceOf("pick").startsWith("--set")) {
    const message =
      "this config has a pick, which was made for its own seed and scenarios. " +
      "Leave this flag out, or add --set pick=null for a random sample";
    return [{ key: [flagged], message }];
  }
  const seen = new Set<number>();
  for (const [at, number] of pick.entries()) {
    if (number > scenarios) {
      const message = `there is no scenario ${number} among ${scenarios}. Set scenarios to the size of the set picked from`;
      return [{ key: ["pick", at], message }];
    }
    if (seen.has(number)) return [{ key: ["pick", at], message: `scenario ${number} is picked twice. List it once` }];
    seen.add(number);
  }
  return [];
}

function correlationProblems(tree: Tree): Problem[] {
  const factorsIn = (...key: string[]): number => {
    const factors = find(tree, [...key, "factors"]);
    return factors?.kind === "list" ? factors.items.length : 2;
  };
  const [equities, currencies] = [namesIn(tree, ["equities"]), namesIn(tree, ["currencies"])];
  const abroad = currencies.map((name) => ({ name, factors: factorsIn("currencies", name), equities: [] }));
  const drivers = listDrivers(factorsIn("rates"), !!find(tree, ["inflation"]), equities, abroad);
  const pairs = namesIn(tree, ["correlations"]).flatMap((one) =>
    namesIn(tree, ["correlations", one]).map((other): [string, string] => [one, other]),
  );
  return driverProblems(drivers, { equities, currencies }, pairs);
}
