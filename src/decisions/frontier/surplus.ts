import type { Column } from "../../base/columns.js";
import { InputError } from "../../base/errors.js";
import { count } from "../../base/format.js";
import { percent } from "../../base/quantities.js";
import { suggest } from "../../base/suggest.js";
import type { Block } from "../../sets/block.js";
import type { ScenarioSet } from "../../sets/read.js";
import type { Returns } from "../../sets/returns.js";

/** A liabilities layer's columns. It has `paid` or `index`, or both. */
export interface Tranche {
  readonly value: string;
  readonly paid?: string;
  /** Its matching portfolio. */
  readonly index?: string;
}

/** Funds that each hold one asset, and pay the same benefits from it until a row. */
export interface Scheme {
  readonly tranches: readonly Tranche[];
  readonly fundingLevel: number;
  readonly assets: readonly Column[];
  readonly row: number;
}

/** Assets this far below 0, as a share of today's liabilities, are more than rounding. */
const SPENT = 1e-5;
/** A fund that runs out less often than this hardly moves the figures. */
const RARELY = 0.01;

export function findTranches(set: ScenarioSet, layers: readonly string[]): Tranche[] {
  if (layers.length === 0) throw new InputError("--liabilities names nothing. Give a liabilities layer's name.");
  const repeated = layers.find((layer, at) => layers.indexOf(layer) < at);
  if (repeated) throw new InputError(`--liabilities names ${repeated} twice, which would pay it twice. Keep one.`);
  return layers.map((layer) => findTranche(set, layer));
}

/**
 * Each fund's surplus, as a share of today's liabilities. Benefits are paid in proportion to the opening weights, which
 * add up to 1, so a portfolio's surplus is the weighted sum of these.
 */
export async function* streamSurplus(set: ScenarioSet, scheme: Scheme): AsyncIterable<Returns> {
  for await (const block of blocksFor(set, scheme)) {
    const { held, owed } = project(block, scheme);
    yield held.map((assets) => assets.map((value, scenario) => value - owed[scenario]));
  }
}

/** Where the frontier's surplus is not that of a `fund`. */
export async function surplusWarnings(
  set: ScenarioSet,
  scheme: Scheme,
  portfolios: readonly (readonly number[])[],
): Promise<string[]> {
  const { every, scenarios } = set.manifest.shape;
  const spent = portfolios.map(() => 0);
  for await (const block of blocksFor(set, scheme)) {
    const { held } = project(block, scheme);
    for (const [at, weights] of portfolios.entries()) {
      for (let scenario = 0; scenario < block.scenarios; scenario++) {
        let assets = 0;
        for (let asset = 0; asset < held.length; asset++) assets += weights[asset] * held[asset][scenario];
        if (assets < -SPENT) spent[at]++;
      }
    }
  }
  const most = Math.max(...spent);
  return [
    every > 1 &&
      `This set has a row every ${every} steps, so each row's benefits leave the assets at its end, later than a ` +
        "fund would pay them. Run it with output.every: 1 to pay them at each step.",
    most >= RARELY * scenarios &&
      `Portfolio ${spent.indexOf(most) + 1} has run out of assets in ${percent(most / scenarios, 2)} of scenarios. ` +
        "It then sells its holdings short, where a fund would borrow cash. Give a shorter --horizon, or use almgen compare.",
  ].filter((warning) => warning !== false);
}

function findTranche({ columns, folder, manifest }: ScenarioSet, layer: string): Tranche {
  const find = (ending: string): string | undefined => columns.find(({ name }) => name === `${layer}_${ending}`)?.name;
  const [value, paid, index] = ["value", "paid", "index"].map(find);
  if (value && (paid || index)) return { value, paid, index };
  const layers = new Set([
    ...Object.keys(manifest.calibration).filter((name) => manifest.calibration[name].duration !== undefined),
    ...columns.flatMap((column) => (column.name === `${column.layer}_value` && column.layer) || []),
  ]);
  if (layers.has(layer)) {
    const lacking = [value ? [] : `${layer}_value`, paid || index ? [] : `${layer}_paid`].flat().join(" and ");
    throw new InputError(`The set ${folder} lacks ${lacking}. Run it again with ${lacking} in output.columns.`);
  }
  const advice = layers.size > 0 ? suggest(layer, [...layers]) : "Add one under layers, with type: liabilities.";
  throw new InputError(`The set ${folder} has no liabilities layer called ${layer}. ${advice}`);
}

function blocksFor(set: ScenarioSet, { assets, tranches }: Scheme): AsyncIterable<Block> {
  const names = [
    ...assets.map(({ name }) => name),
    ...tranches.flatMap(({ value, paid, index }) => [value, paid, index]),
  ];
  return set.blocks({ columns: [...new Set(names.filter((name) => name !== undefined))] });
}

/** Each fund's assets at the row, and the liabilities, as shares of today's liabilities. */
function project(block: Block, { tranches, fundingLevel, assets, row }: Scheme): { held: Returns; owed: Float64Array } {
  const { columns, rowsPerScenario: rows } = block;
  const byScenario = (find: (start: number, scenario: number) => number): Float64Array =>
    new Float64Array(block.scenarios).map((_, scenario) => find(scenario * rows, scenario));
  const valueAt = (at: number): number => tranches.reduce((total, { value }) => total + columns[value][at], 0);
  const today = byScenario(valueAt);
  const held = assets.map(({ name }) => {
    const index = columns[name];
    const benefits = tranches.map((tranche) => benefitsFrom(block, tranche, name));
    return byScenario((start, scenario) => {
      // assets′ = assets·index′ / index − benefits
      let value = fundingLevel * today[scenario];
      for (let at = start + 1; at <= start + row; at++) {
        value *= index[at] / index[at - 1];
        for (const paid of benefits) value -= paid[at];
      }
      if (Number.isFinite(value)) return value / today[scenario];
      throw new InputError(
        `${name} has no finite return in scenario ${count(block.firstScenario + scenario)}. Leave it out with --columns.`,
      );
    });
  });
  return { held, owed: byScenario((start, scenario) => valueAt(start + row) / today[scenario]) };
}

/**
 * What each row's benefits take from an asset at the row's end. `paid` carries them there at cash. The matching portfolio
 * carries them at its own return, so it stays a match on rows of several steps. On rows of one step the two are the same.
 */
function benefitsFrom({ columns }: Block, { value, paid, index }: Tranche, asset: string): Float64Array {
  if (paid && index !== asset) return columns[paid];
  const [values, matching] = [columns[value], columns[index ?? asset]];
  // benefits = value·index′ / index − value′
  return values.map((after, at) => (at > 0 ? (values[at - 1] * matching[at]) / matching[at - 1] - after : 0));
}
