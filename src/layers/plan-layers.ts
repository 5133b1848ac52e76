import { InputError } from "../base/errors.js";
import type { Problem } from "../base/schema-problems.js";
import { suggest } from "../base/suggest.js";
import type { Basis } from "../economy/gaussian/bonds.js";
import type { EconomyModel } from "../economy/model.js";
import { indexMultiple, type Stress, zeroMultiple } from "../economy/stress.js";
import type { CalibrationContext, PlannedLayer, RunContext, StressContext } from "./layer.js";
import { layerType } from "./types.js";

/** A layer of a config, checked against its type's schema. */
export interface LayerSettings {
  readonly type: string;
  readonly label?: string;
  readonly settings: unknown;
}

/** A layer that another needs has failed, and its problem has been noted. */
class Skipped extends Error {}

/** A stress, and the economy as it was before it. */
export interface StressedRun {
  readonly stress: Stress;
  readonly before: EconomyModel;
}

interface Planner {
  /** Undefined for a layer that has a problem. */
  plan(name: string): PlannedLayer | undefined;
  readonly planned: ReadonlyMap<string, PlannedLayer | undefined>;
  contextOf(name: string): CalibrationContext;
  /** Those that have been asked for. */
  variants(): PlannedLayer[];
}

interface Variant {
  readonly of: string;
  readonly changes: object;
}

/** Calibrates each layer that is wanted after those that it names, and lists the problems of all that fail. */
export function planLayers(
  written: ReadonlyMap<string, LayerSettings>,
  run: RunContext,
  spreadMultiple: number,
  stressed?: StressedRun,
  wanted: readonly string[] = [...written.keys()],
): { layers: PlannedLayer[]; problems: Problem[] } {
  const problems: Problem[] = [];
  const given = widened(written, spreadMultiple);
  const shared = { problems, variants: new Map<string, Variant>() };
  const before = createPlanner(given, { ...run, model: stressed?.before ?? run.model }, shared);
  const planner = stressed
    ? createPlanner(widened(given, stressed.stress.spreads), run, shared, (after) =>
        stressContext(stressed.stress, before.contextOf(after.name), after),
      )
    : before;
  for (const name of wanted) planner.plan(name);
  const layers = [...given.keys()].flatMap((name) => planner.planned.get(name) ?? []);
  return { layers: [...layers, ...planner.variants()], problems };
}

function createPlanner(
  given: ReadonlyMap<string, LayerSettings>,
  run: RunContext,
  { problems, variants }: { problems: Problem[]; variants: Map<string, Variant> },
  stressOf?: (after: CalibrationContext) => StressContext,
): Planner {
  const planned = new Map<string, PlannedLayer | undefined>();
  const waiting: string[] = [];

  function settingsOf(name: string): LayerSettings {
    const wanted = given.get(name);
    if (wanted) return wanted;
    throw new InputError(`there is no layer ${name}. ${suggest(name, [...given.keys()])}`);
  }

  function needed(name: string): PlannedLayer {
    if (waiting.includes(name)) {
      const circle = [...waiting.slice(waiting.indexOf(name)), name].join(" needs ");
      throw new InputError(`layers name each other in a circle: ${circle}. Remove one of the links`);
    }
    const layer = plan(name);
    if (!layer) throw new Skipped();
    return layer;
  }

  function variant(of: string, changes: object): PlannedLayer {
    const own = settingsOf(of).settings;
    if (JSON.stringify(Object.assign({}, own, changes)) === JSON.stringify(own)) return needed(of);
    const name = `${of} with ${JSON.stringify(changes)}`;
    variants.set(name, { of, changes });
    return needed(name);
  }

  function planVariant(name: string, { of, changes }: Variant): PlannedLayer {
    const { type, settings } = settingsOf(of);
    const { plan, findings } = layerType(type).calibrate(Object.assign({}, settings, changes), contextOf(name));
    const layer = { name, type, plan, findings, claims: [], isVariant: true };
    planned.set(name, layer);
    return layer;
  }

  function contextOf(name: string): CalibrationContext {
    const context = { ...run, name, layer: needed, variant };
    return { ...context, stressed: stressOf?.(context) };
  }

  function plan(name: string): PlannedLayer | undefined {
    if (planned.has(name)) return planned.get(name);
    const asked = variants.get(name);
    if (asked) return planVariant(name, asked);
    const { type, settings } = settingsOf(name);
    waiting.push(name);
    try {
      planned.set(name, { name, type, ...layerType(type).calibrate(settings, contextOf(name)) });
    } catch (error) {
      if (error instanceof InputError) problems.push({ key: ["layers", name, ...error.key], message: error.message });
      else if (!(error instanceof Skipped)) throw error;
      planned.set(name, undefined);
    }
    waiting.pop();
    return planned.get(name);
  }

  return {
    plan,
    planned,
    contextOf,
    variants: () => [...planned.values()].flatMap((layer) => (layer?.isVariant ? layer : [])),
  };
}

function widened(layers: ReadonlyMap<string, LayerSettings>, multiple = 1): ReadonlyMap<string, LayerSettings> {
  if (multiple === 1) return layers;
  const widen = ({ type, settings }: LayerSettings): unknown => layerType(type).widen?.(settings, multiple) ?? settings;
  return new Map([...layers].map(([name, layer]) => [name, { ...layer, settings: widen(layer) }]));
}

function stressContext(
  stress: Stress,
  before: CalibrationContext,
  { model, layer }: CalibrationContext,
): StressContext {
  return {
    before,
    revalue(column, name, warn) {
      if (name === undefined) return indexMultiple(model, stress, column);
      const after = layer(name);
      const { revalue } = layerType(after.type);
      if (!revalue) throw new InputError(`a layer of type ${after.type} has no price in a stress. Hold another asset`);
      const zero = (term: number, basis: Basis = "nominal"): number => zeroMultiple(before.model, model, term, basis);
      return revalue(column, { name, stress, before: () => before.layer(name), after, zero, warn });
    },
  };
}
