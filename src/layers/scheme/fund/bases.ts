import { InputError, type KeyPath, under } from "../../../base/errors.js";
import { suggest } from "../../../base/suggest.js";
import { sum } from "../../../numerics/sums.js";
import type { Vector } from "../../../numerics/workspace.js";
import type { CalibrationContext, PlannedLayer, SimulationContext } from "../../layer.js";
import { totalOf } from "../liabilities/cashflows.js";
import type { DiscountSettings } from "../liabilities/discount.js";
import { liabilities, MONEY } from "../liabilities/layer.js";
import type { LiabilitiesPlan } from "../liabilities/simulate.js";
import { shared } from "./once-a-step.js";
import type { FundSettings } from "./schema.js";
import type { FundPlan } from "./simulate.js";

/** A way to value a fund's benefits. */
export interface ValuationBasis {
  /** Left out for the liabilities' own. */
  readonly name?: string;
  /** The tranches, or their variants on this basis. */
  readonly layers: readonly string[];
  /** 1, plus the loading. */
  readonly multiple: number;
  /** The benefits' value, with the loading. */
  readonly today: number;
  /** The same but for any stress on mortality, which no portfolio or hedge covers. */
  readonly covered: number;
  /** Whether news of mortality moves it. */
  readonly mortal: boolean;
}

/** The liabilities' own basis, and then the fund's others. */
export function calibrateBases(
  { liabilities, bases = {} }: FundSettings,
  context: CalibrationContext,
): ValuationBasis[] {
  const names = [liabilities].flat();
  const own = under(["liabilities"], () =>
    names.map((name, at) => findTranche(name, names.indexOf(name) < at, context)),
  );
  const others = Object.entries(bases).map(([name, { discount, loading }]) => ({
    name,
    ...under(["bases", name], () => basisOn(names, discount, context, loading)),
  }));
  return [basisOf(own, 0), ...others];
}

/** These tranches, discounted in another way. */
export function basisOn(
  tranches: readonly string[],
  discount: DiscountSettings,
  context: CalibrationContext,
  loading = 0,
): ValuationBasis {
  return basisOf(
    tranches.map((name) => context.variant(name, { discount })),
    loading,
  );
}

/** The place in the list of the basis that a rule names. */
export function findBasis(bases: readonly ValuationBasis[], name: string | undefined, rule: KeyPath): number {
  const at = bases.findIndex((basis) => basis.name === name);
  if (at >= 0) return at;
  const known = bases.flatMap((basis) => basis.name ?? []);
  const advice =
    known.length > 0
      ? suggest(String(name), known)
      : `Add it, as in bases: { ${name}: { discount: gilts, loading: 5% } }, or remove this for the liabilities' own`;
  throw new InputError(`the fund has no basis ${name}. ${advice}`, [...rule, "basis"]);
}

/** The plans of a basis's tranches. */
export function tranchesOf({ layers }: Pick<ValuationBasis, "layers">, context: CalibrationContext): LiabilitiesPlan[] {
  return layers.map((name) => context.layer(name).plan as LiabilitiesPlan);
}

/** The sum over a basis's tranches of one of their readers, with the loading. */
export function totalOn(
  { economy, read }: Pick<SimulationContext, "economy" | "read">,
  { layers, multiple }: Pick<ValuationBasis, "layers" | "multiple">,
  column: string,
): () => Vector {
  return shared(economy, ["total", column, layers, multiple], () => {
    const total = economy.workspace.vector();
    const parts = layers.map((layer) => ({ read: read(column, layer), vector: economy.workspace.vector() }));
    const add = economy.workspace.combination(parts.map(({ vector }) => [multiple, vector]));
    return () => {
      for (const { read, vector } of parts) read(vector);
      add(total);
      return total;
    };
  });
}

/** Gives a function for what the matching portfolio paid in the last step: the benefits, less what it does not cover. */
export function matchingIncome(
  context: SimulationContext,
  { bases, gilts }: Pick<FundPlan, "bases" | "gilts">,
): () => Vector {
  const readBenefits = totalOn(context, bases[0], "due");
  if (!gilts.mortal) return readBenefits;
  const [readUncovered, income] = [totalOn(context, gilts, "uncovered"), context.economy.workspace.vector()];
  return () => {
    const [benefits, uncovered] = [readBenefits(), readUncovered()];
    for (let lane = 0; lane < income.length; lane++) income[lane] = benefits[lane] - uncovered[lane];
    return income;
  };
}

function basisOf(tranches: readonly PlannedLayer[], loading: number): ValuationBasis {
  const value = sum(tranches.map(({ findings }) => findings.value ?? Number.NaN));
  const plans = tranches.map(({ plan }) => plan as LiabilitiesPlan);
  return {
    layers: tranches.map(({ name }) => name),
    multiple: 1 + loading,
    today: (1 + loading) * value,
    covered: (1 + loading) * sum(plans.map(({ covered }) => totalOf(covered))),
    mortal: plans.some(({ lives }) => lives),
  };
}

function findTranche(name: string, repeated: boolean, context: CalibrationContext): PlannedLayer {
  if (repeated) throw new InputError(`${name} is named twice, which would pay it twice. Keep one`);
  const layer = context.layer(name);
  if (layer.type === liabilities.type) return layer;
  const known = context.columns.flatMap(({ name, layer, unit }) =>
    layer && name === `${layer}_paid` && unit === MONEY ? layer : [],
  );
  throw new InputError(`${name} is a layer of type ${layer.type}, not liabilities. ${suggest(name, known)}`);
}
