import type { NoticeRecord } from "../../base/notices.js";
import { byName } from "../../base/tables.js";
import type { ConfigSource } from "../../config/load.js";
import type { Overrides } from "../../config/overrides.js";
import { samplingOf } from "../../engine/plan.js";
import { createWorkers } from "../../engine/threads/workers.js";
import type { HedgeRatio } from "../../engine/today/hedge-ratios.js";
import { sum } from "../../numerics/sums.js";
import { meanOf, standardError } from "../estimates.js";
import { gather, sizeOf } from "../figures/readings.js";
import { beats, type Merits, meritsOf } from "./efficient.js";
import { COMPARED, type Estimates, estimateFigures, type Figures, pairedErrors, READINGS } from "./figures.js";
import { type Pass, planPasses } from "./passes.js";
import { listVariants } from "./variants.js";
import { comparisonNotices, comparisonWarnings } from "./warnings.js";

export interface CompareOptions extends Overrides {
  /** In years: the time of one of the config's steps. */
  readonly horizon: number;
  /** Default: the funds whose keys vary, or else all of them. */
  readonly fund?: string | readonly string[];
  /** Each as `dotted.key=a,b,c`, with values in YAML, as for `set`. Every combination is run, the last key fastest. */
  readonly vary?: readonly string[];
  /** Default: all cores. The numbers do not depend on it. */
  readonly threads?: number;
  readonly signal?: AbortSignal;
  /** Called with the scenarios simulated so far and in all, counting each variant's. */
  readonly onProgress?: (done: number, total: number) => void;
}

export interface Variant extends Figures {
  readonly fund: string;
  /** The fund's, where it has one. */
  readonly label?: string;
  /** Each varied key's value. */
  readonly settings: Readonly<Record<string, unknown>>;
  /** The funding level of both chances. A basis that is left out is the liabilities' own. */
  readonly target: { readonly level: number; readonly basis?: string; readonly label?: string };
  /** As `risk` defines it, for what the fund holds over the first step. */
  readonly hedgeRatio: HedgeRatio;
  /** For the first variant, those of its figures. For any other, those of its differences from the first, paired. */
  readonly standardErrors: Figures;
  /** The standard errors of its own figures. */
  readonly ownErrors: Figures;
  /**
   * False where another is better on one of `fundedChance`, `tailDeficit` and `netCost`, and worse on none. A
   * difference within two of its standard errors counts as none.
   */
  readonly efficient: boolean;
}

/** What an asset earns over cash up to the horizon: the mean over the steps and the scenarios, as a rate a year. */
interface Premium {
  /**
   * An equity's name; `matching` for the portfolio that matches the benefits, whose premium a full hedge earns; or
   * `hedge.rates` and `hedge.inflation` for the parts of that premium that the hedge's two legs earn.
   */
  readonly asset: string;
  readonly label?: string;
  /** The number, from 1, of the first variant that has this asset in this market. */
  readonly variant: number;
  readonly value: number;
  readonly standardError: number;
}

export interface Comparison {
  /** From here to `scenarios`, these are the first variant's. */
  readonly name: string;
  readonly title?: string;
  readonly caveat?: string;
  readonly money?: string;
  readonly seed: string;
  readonly scenarios: number;
  readonly horizon: number;
  readonly variants: Variant[];
  readonly premiums: Premium[];
  readonly warnings: string[];
  /** The configs' warnings with their codes and keys, and those that they accept, with the reasons. */
  readonly notices: readonly NoticeRecord[];
}

/** Runs variants of a config's funds on the same draws, and writes nothing. All are checked before any is simulated. */
export async function compare(source: ConfigSource, options: CompareOptions): Promise<Comparison> {
  const { signal, onProgress } = options;
  const workers = createWorkers(options.threads);
  try {
    const { passes, prepared, about, warnings } = await prepare(source, options);
    const total = sum(prepared.map(({ sampling }) => sampling.totalScenarios));
    const room = new Float64Array(Math.max(...passes.map(({ job }) => sizeOf(job))));
    let done = 0;
    let first: Estimates | undefined;
    const found: Pick<Variant, keyof Figures | "standardErrors" | "ownErrors">[] = [];
    const merits: Merits[] = [];
    const premiums: Premium[] = [];
    for (const pass of passes) {
      const onBatch = (scenarios: number): void => {
        done += scenarios * pass.variants.length;
        onProgress?.(done, total);
      };
      const readings = await gather(pass.job, workers, { room, signal, onBatch });
      const { antithetic } = prepared[pass.variants[0]].sampling;
      for (const variant of pass.variants) {
        const estimates = estimateFigures(readings.splice(0, READINGS), antithetic);
        found[variant] = {
          ...byName(COMPARED, (name) => estimates[name].value),
          standardErrors: pairedErrors(estimates, first),
          ownErrors: pairedErrors(estimates),
        };
        merits[variant] = meritsOf(estimates, prepared.length);
        first ??= estimates;
      }
      for (const [at, premium] of pass.premiums.entries()) {
        const mean = meanOf(readings[at], antithetic ? 2 : 1);
        premiums.push({ ...premium, value: mean.value, standardError: standardError(mean) });
      }
    }
    const variants = prepared.map(({ sampling, ...variant }, at) => ({
      ...{ ...variant, ...found[at] },
      efficient: !merits.some((other) => beats(other, merits[at])),
    }));
    return { ...about, variants, premiums, warnings };
  } finally {
    await workers.close();
  }
}

/** All that is wanted of the variants' configs, which at 100 kB each are not kept while they are simulated. */
interface Preparation {
  readonly passes: readonly Pass[];
  readonly prepared: readonly (Pick<Variant, "fund" | "label" | "settings" | "target" | "hedgeRatio"> & {
    readonly sampling: ReturnType<typeof samplingOf>;
  })[];
  readonly about: Omit<Comparison, "variants" | "premiums" | "warnings">;
  readonly warnings: string[];
}

async function prepare(source: ConfigSource, options: CompareOptions): Promise<Preparation> {
  const { horizon, signal } = options;
  const listed = await listVariants(source, options);
  const { passes, planned } = await planPasses(listed, horizon, signal);
  const prepared = listed.map(({ fund, settings, config }, at) => {
    const { label } = config.layers.get(fund) ?? {};
    const { target, hedgeRatio } = planned[at];
    return { fund, label, settings, target, hedgeRatio, sampling: samplingOf(config) };
  });
  const { name, title, caveat, money, seed } = listed[0].config.settings;
  const notices = comparisonNotices(listed, planned);
  const about = { notices, name, title, caveat, money, seed, scenarios: prepared[0].sampling.totalScenarios, horizon };
  return { passes, prepared, about, warnings: comparisonWarnings(listed, planned) };
}
