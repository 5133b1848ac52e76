import { InputError } from "../../base/errors.js";
import { count } from "../../base/format.js";
import { suggest } from "../../base/suggest.js";
import { isRecord } from "../../base/tables.js";
import { type Config, type ConfigSource, variantLoader } from "../../config/load.js";
import { type Change, type Overrides, parseVariation } from "../../config/overrides.js";
import { toPlain } from "../../config/tree.js";
import { fund as fundLayer } from "../../layers/scheme/fund/layer.js";
import { letSignalsIn } from "../../sets/publish/signals.js";
import type { CompareOptions } from "./compare.js";
import { settingsText } from "./text.js";

/** One fund of one config, checked but not yet calibrated. */
export interface ListedVariant {
  readonly fund: string;
  readonly settings: Readonly<Record<string, unknown>>;
  readonly config: Config;
}

const MAX_VARIANTS = 1000;

/** Each fund in each combination of the varied keys' values. */
export async function listVariants(source: ConfigSource, options: CompareOptions): Promise<ListedVariant[]> {
  const variations = (options.vary ?? []).map(parseVariation);
  checkKeys(variations, options);
  checkCount(variations.reduce((product, values) => product * values.length, 1));
  const combinations = variations.reduce<Change[][]>(
    (earlier, values) => earlier.flatMap((changes) => values.map((value) => [...changes, value])),
    [[]],
  );
  const load = variantLoader(source, options);
  const loaded: Omit<ListedVariant, "fund">[] = [];
  for (const changes of combinations) {
    await letSignalsIn();
    options.signal?.throwIfAborted();
    const settings = Object.fromEntries(changes.map((change) => [keyOf(change), plainValue(change)]));
    const config = await load(changes).catch((error: unknown) => {
      throw inVariant(settings, error);
    });
    loaded.push({ settings, config });
  }
  const funds = chooseFunds(loaded, combinations[0], options.fund);
  checkCount(funds.length * loaded.length);
  return funds.flatMap((fund) => loaded.map((each) => ({ fund, ...each })));
}

/** Says which variant an error is in. */
export function inVariant(settings: ListedVariant["settings"], error: unknown): unknown {
  if (!(error instanceof InputError) || Object.keys(settings).length === 0) return error;
  const merged = isRecord(settings[error.key.join(".")]);
  const advice = merged ? " A mapping is laid over the config's, so give null for a key that is to go." : "";
  return new InputError(`With ${settingsText(settings)}: ${error.message}${advice}`, error.key);
}

export function fundsOf({ layers }: Config): string[] {
  return [...layers].flatMap(([name, { type }]) => (type === fundLayer.type ? name : []));
}

function keyOf({ parts }: Change): string {
  return parts.join(".");
}

/** A seed is the text that was typed. */
function plainValue(change: Change): unknown {
  return keyOf(change) === "seed" && change.value.kind === "scalar" ? change.value.text : toPlain(change.value);
}

function checkKeys(variations: readonly Change[][], { seed, scenarios }: Overrides): void {
  const keys = variations.map(([change]) => keyOf(change));
  for (const [at, key] of keys.entries()) {
    if (keys.indexOf(key) < at) throw new InputError(`--vary names ${key} twice. Give all its values at once: a,b,c.`);
    if ((key === "seed" && seed !== undefined) || (key === "scenarios" && scenarios !== undefined)) {
      throw new InputError(`--${key} and --vary ${key} each set it. Keep one.`);
    }
  }
}

function checkCount(variants: number): void {
  if (variants <= MAX_VARIANTS) return;
  throw new InputError(
    `This makes ${count(variants)} variants, over the limit of ${count(MAX_VARIANTS)}. Vary fewer keys or values, or name one --fund.`,
  );
}

function chooseFunds(
  loaded: readonly Omit<ListedVariant, "fund">[],
  changes: readonly Change[],
  asked: CompareOptions["fund"],
): string[] {
  const all = [...new Set(loaded.flatMap(({ config }) => fundsOf(config)))];
  if (all.length === 0) throw new InputError("This config has no fund to compare. Add a layer with type: fund.");
  const varied = all.filter((fund) => changes.some(({ parts }) => parts[0] === "layers" && parts[1] === fund));
  const funds = asked === undefined ? (varied.length > 0 ? varied : all) : [...new Set([asked].flat())];
  if (funds.length === 0) throw new InputError(`--fund names nothing. The funds are ${all.join(", ")}.`);
  for (const fund of funds) {
    if (!all.includes(fund)) throw new InputError(`--fund: this config has no fund ${fund}. ${suggest(fund, all)}`);
    const lacking = loaded.find(({ config }) => !fundsOf(config).includes(fund));
    if (lacking)
      throw inVariant(lacking.settings, new InputError(`there is no fund ${fund}. Name another with --fund.`));
  }
  const idle = varied.find((fund) => !funds.includes(fund));
  if (idle === undefined) return funds;
  throw new InputError(
    `--vary changes ${idle}, which is not compared. Add it to --fund, or vary a key of ${funds[0]}.`,
  );
}
