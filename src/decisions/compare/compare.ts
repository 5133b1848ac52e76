import type { NoticeRecord } from "../../base/notices.js";
import type { ConfigSource } from "../../config/load.js";
import type { Overrides } from "../../config/overrides.js";
import { samplingOf } from "../../engine/plan.js";
import { createWorkers } from "../../engine/threads/workers.js";
import { sum } from "../../numerics/sums.js";
import { byFigure, type Estimates, estimateFigures, type Figures, pairedErrors } from "./figures.js";
import { type Pass, planPasses } from "./passes.js";
import { roomFor, simulatePass } from "./simulate.js";
import { listVariants } from "./variants.js";
import { comparisonNotices, comparisonWarnings } from "./warnings.js";

export interface CompareOptions extends Overrides {
  /** In years: the time of one of the rows that `run` would write. */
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
  /** Each varied key's value. */
  readonly settings: Readonly<Record<string, unknown>>;
  /** The funding level of `targetChance`. A basis that is left out is the liabilities' own. */
  readonly target: { readonly level: number; readonly basis?: string };
  /** For the first variant, those of its figures. For any other, those of its differences from the first, paired. */
  readonly standardErrors: Figures;
  /** False where another is as good on chance, deficit and contributions, and better on one of them. */
  readonly efficient: boolean;
}

export interface Comparison {
  /** From here to `scenarios`, these are the first variant's. */
  readonly name: string;
  readonly title?: string;
  readonly caveat?: string;
  readonly seed: string;
  readonly scenarios: number;
  readonly horizon: number;
  readonly variants: Variant[];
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
    const room = roomFor(passes);
    let done = 0;
    let first: Estimates | undefined;
    const found: Pick<Variant, keyof Figures | "standardErrors">[] = [];
    for (const pass of passes) {
      const outcomes = await simulatePass(pass, room, workers, signal, (scenarios) => {
        done += scenarios * pass.variants.length;
        onProgress?.(done, total);
      });
      for (const [at, variant] of pass.variants.entries()) {
        const estimates = estimateFigures(outcomes[at], prepared[variant].sampling.antithetic);
        found[variant] = {
          ...byFigure((name) => estimates[name].value),
          standardErrors: pairedErrors(estimates, first),
        };
        first ??= estimates;
      }
    }
    const variants = prepared.map(({ fund, settings, target }, at) => ({
      ...{ fund, settings, target, ...found[at] },
      efficient: !found.some((other) => beats(other, found[at])),
    }));
    return { ...about, variants, warnings };
  } finally {
    await workers.close();
  }
}

/** All that is wanted of the variants' configs, which at 100 kB each are not kept while they are simulated. */
interface Preparation {
  readonly passes: readonly Pass[];
  readonly prepared: readonly (Pick<Variant, "fund" | "settings" | "target"> & {
    readonly sampling: ReturnType<typeof samplingOf>;
  })[];
  readonly about: Omit<Comparison, "variants" | "warnings">;
  readonly warnings: string[];
}

async function prepare(source: ConfigSource, options: CompareOptions): Promise<Preparation> {
  const { horizon, signal } = options;
  const listed = await listVariants(source, options);
  const { passes, planned } = await planPasses(listed, horizon, signal);
  const prepared = listed.map(({ fund, settings, config }, at) => {
    return { fund, settings, target: planned[at].target, sampling: samplingOf(config) };
  });
  const { name, title, caveat, seed } = listed[0].config.settings;
  const notices = comparisonNotices(listed, planned);
  const about = { notices, name, title, caveat, seed, scenarios: prepared[0].sampling.totalScenarios, horizon };
  return { passes, prepared, about, warnings: comparisonWarnings(listed, planned) };
}

/** A tie does not save a variant, since funds with fixed contributions always tie on those. */
function beats(one: Figures, other: Figures): boolean {
  const gains = [
    one.targetChance - other.targetChance,
    other.deficit - one.deficit,
    other.contributions - one.contributions,
  ];
  return gains.every((gain) => gain >= 0) && gains.some((gain) => gain > 0);
}
