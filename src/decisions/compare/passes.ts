import { count } from "../../base/format.js";
import { type Notice, ofLayer } from "../../base/notices.js";
import type { Problem } from "../../base/schema-problems.js";
import { type Config, settingsOfLayer } from "../../config/load.js";
import type { Job } from "../../engine/job.js";
import { targetOf } from "../../engine/outcomes/follow.js";
import { makePlan, type Plan, samplingOf, shapeOfConfig } from "../../engine/plan.js";
import { breakable } from "../../engine/threads/breakable.js";
import { type HedgeRatio, hedgesIn, type PricedTranches } from "../../engine/today/hedge-ratios.js";
import { hedgingWarnings } from "../../engine/warnings/hedging.js";
import type { PlannedLayer } from "../../layers/layer.js";
import { fund as fundLayer } from "../../layers/scheme/fund/layer.js";
import { reaches } from "../../layers/scheme/fund/ledger.js";
import { sum } from "../../numerics/sums.js";
import { horizonStepIn } from "../../sets/horizon.js";
import { letSignalsIn } from "../../sets/publish/signals.js";
import { premiumsBehind } from "../figures/premiums.js";
import type { Comparison, Variant } from "./compare.js";
import { readingsFor } from "./figures.js";
import { fundsOf, inVariant, type ListedVariant } from "./variants.js";

/** One simulation of an economy and its layers, with some variants of funds on top. */
export interface Pass {
  readonly job: Job;
  /** Their places in the list. The job's readings are those of each in turn, and then one for each premium. */
  readonly variants: readonly number[];
  readonly premiums: readonly Pick<Comparison["premiums"][number], "asset" | "label" | "variant">[];
}

export interface PlannedVariant {
  readonly target: Variant["target"];
  readonly hedgeRatio: HedgeRatio;
  readonly startsOnTarget: boolean;
  /** Variants that differ in nothing but their funds have the same number. */
  readonly market: number;
  /** Those that `run` would give, but for other funds'. */
  readonly notices: readonly Notice[];
}

const MAX_SCENARIOS = 2e6;
/** Scenarios times variants in a pass, unless one variant alone has more. Their outcomes take 72 MB. */
const MAX_KEPT = 1e6;
/** Variants in a pass. Every thread holds the state of each, and a batch of its outcomes. */
const MAX_TOGETHER = 100;

/** Calibrates every variant. Those that differ only in their funds share all else. The first is in the first pass. */
export async function planPasses(
  listed: readonly ListedVariant[],
  horizon: number,
  signal?: AbortSignal,
): Promise<{ passes: Pass[]; planned: PlannedVariant[] }> {
  const markets = new Map<string, number[]>();
  for (const [at, { config }] of listed.entries()) {
    const key = JSON.stringify([
      { ...config.settings, layers: undefined, accept: undefined },
      [...withoutFunds(config)],
    ]);
    markets.set(key, [...(markets.get(key) ?? []), at]);
  }
  const groups = [...markets.values()].map((members) => ({ members, steps: stepsTo(horizon, listed[members[0]]) }));
  const passes: Pass[] = [];
  const priced: PricedTranches = new Map();
  const planned: PlannedVariant[] = [];
  for (const [market, { members, steps }] of groups.entries()) {
    const { config } = listed[members[0]];
    const funds = new Map(members.map((at) => [`${listed[at].fund} (variant ${at + 1})`, listed[at]]));
    const names = [...funds.keys()];
    await letSignalsIn();
    const plan = breakable(signal, () => planTogether(config, funds, priced));
    const hedgesOf = hedgesIn(plan, priced);
    for (const [at, name] of names.entries()) {
      planned[members[at]] = {
        market,
        hedgeRatio: hedgesOf(name).firstStep.ratio,
        ...describe(plan, name, listed[members[at]], names),
      };
    }
    const shape = { ...shapeOfConfig(config), columns: [] };
    const room = Math.min(MAX_TOGETHER, Math.max(1, Math.floor(MAX_KEPT / shape.scenarios)));
    const premiums = premiumsBehind(plan, names, steps);
    for (let from = 0; from < members.length; from += room) {
      const these = names.slice(from, from + room);
      const own = premiums.filter(({ fund }) => these.includes(fund));
      const readings = [
        ...these.flatMap((fund) => readingsFor(fund, { horizon: steps, year: plan.model.grid.stepsPerYear })),
        ...own.map(({ reading }) => reading),
      ];
      const layers = plan.layers.filter(({ name }) => !funds.has(name) || these.includes(name));
      passes.push({
        job: { plan: { ...plan, layers }, shape, readings },
        variants: members.slice(from, from + room),
        premiums: own.map(({ asset, fund }) => ({
          asset,
          label: config.settings.equities?.[asset]?.label,
          variant: members[names.indexOf(fund)] + 1,
        })),
      });
    }
  }
  return { passes, planned };
}

function withoutFunds(config: Config): Config["layers"] {
  const funds = fundsOf(config);
  return new Map([...config.layers].filter(([name]) => !funds.includes(name)));
}

/** The steps to the horizon, in a config whose size allows a comparison. */
function stepsTo(horizon: number, { config, settings }: ListedVariant): number {
  const { years } = config.settings;
  const { totalScenarios: scenarios, antithetic } = samplingOf(config);
  const refuse = (key: string, message: string): void => config.refuse([{ key: [key], message }]);
  try {
    if (scenarios > MAX_SCENARIOS)
      refuse("scenarios", `this is over compare's limit of ${count(MAX_SCENARIOS)}. Lower it`);
    if (scenarios <= (antithetic ? 2 : 1)) refuse("scenarios", "one draw has no standard error. Run more");
    if (years < 1) refuse("years", "value at risk is over the first year. Give 1 or more");
    return horizonStepIn("This config", config.settings, horizon);
  } catch (error) {
    throw inVariant(settings, error);
  }
}

/** One plan, with these funds in place of the config's own. A problem is reported as that of the variant that has it. */
function planTogether(config: Config, funds: ReadonlyMap<string, ListedVariant>, priced: PricedTranches): Plan {
  const layers = new Map(withoutFunds(config));
  for (const [name, variant] of funds) {
    const layer = variant.config.layers.get(variant.fund);
    if (layer) layers.set(name, layer);
  }
  const ownerOf = ({ key }: Problem): ListedVariant | undefined =>
    key[0] === "layers" ? funds.get(String(key[1])) : undefined;
  const [first] = funds.values();

  function refuse(problems: readonly Problem[]): void {
    const variant = problems.map(ownerOf).find(Boolean) ?? first;
    const own = problems.flatMap((problem) => {
      const owner = ownerOf(problem);
      if (!owner) return problem;
      return owner === variant ? { ...problem, key: problem.key.with(1, owner.fund) } : [];
    });
    try {
      variant.config.refuse(own);
    } catch (error) {
      throw inVariant(variant.settings, error);
    }
  }

  const plan = makePlan({ ...config, layers, notices: [], refuse });
  return { ...plan, notices: [...plan.notices, ...hedgingWarnings(plan, priced)] };
}

function describe(
  plan: Plan,
  name: string,
  { fund, config }: ListedVariant,
  names: readonly string[],
): Omit<PlannedVariant, "market" | "hedgeRatio"> {
  const find = (wanted: string): PlannedLayer => plan.layers.filter((layer) => layer.name === wanted)[0];
  const layer = find(name);
  const aim = targetOf(layer);
  const label =
    aim.basis === undefined ? undefined : settingsOfLayer(config, fund, fundLayer)?.bases?.[aim.basis].label;
  const target = label === undefined ? aim : { ...aim, label };
  const { value = 0, liabilities = [], journey } = layer.findings;
  const owed =
    target.basis === undefined
      ? sum(liabilities.map((tranche) => Number(find(tranche).findings.value)))
      : Number(journey?.bases[target.basis]);
  const notices = plan.notices.flatMap((notice) => {
    const [section, owner, ...key] = notice.key;
    if (section !== "layers" || !names.includes(String(owner))) return notice;
    return owner === name ? ofLayer({ name: fund, type: layer.type }, { ...notice, key }) : [];
  });
  return { target, startsOnTarget: reaches(value / owed, target.level), notices: [...config.notices, ...notices] };
}
