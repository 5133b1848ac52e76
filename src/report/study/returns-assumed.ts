import type { Column } from "../../base/columns.js";
import type { Estimate } from "../../decisions/estimates.js";
import type { Statistic } from "../../decisions/figures/definitions.js";
import { premiumOf } from "../../decisions/figures/premiums.js";
import type { Later, Projection } from "../../decisions/figures/projection.js";
import type { Return } from "../../engine/outcomes/returns.js";
import type { Plan } from "../../engine/plan.js";
import { fundPlanOf, nameOf, openingHoldings, type Position, stageHoldings } from "../../engine/today/holdings.js";
import { type Holding, MATCHING } from "../../layers/scheme/fund/allocation.js";

/** What an asset earns in the scenarios. Rates are a year. */
export interface Investment extends Pick<Position, "asset" | "kind" | "layer"> {
  /** The first of the funds that holds it, or whose benefits it matches. */
  readonly fund: string;
  /** Its mean return over cash, up to the horizon. */
  readonly premium: Estimate;
  /** The same over the first `EARLY_YEARS`, where the horizon is later. */
  readonly earlyPremium?: Estimate;
  /** Of a matching portfolio: the parts of `premium` that hedging interest rates, and hedging inflation, earn. */
  readonly ratesLeg?: Estimate;
  readonly inflationLeg?: Estimate;
  /** The median of its compound return up to the horizon. */
  readonly medianReturn: Estimate;
  /** The 5th percentile of its return in the first year. */
  readonly lowReturn: Estimate;
}

/** A yield, or the mean inflation since today: its median after a year, and its range at the horizon. */
export interface Rate {
  readonly column: Column;
  readonly firstMedian: Estimate;
  readonly median: Estimate;
  readonly low: Estimate;
  readonly high: Estimate;
}

/** What the scenarios themselves show of markets, so that it is true whatever keys brought it about. */
export interface ReturnsAssumed {
  /** The portfolios that match the funds' benefits, and then all else that they hold now or may hold later. */
  readonly investments: readonly Investment[];
  readonly rates: readonly Rate[];
}

export const EARLY_YEARS = 10;
/** The yield that is quoted is the one nearest this term. */
const QUOTED_TERM = 20;

/** Asks a projection what these funds' assets earn, and what yields and prices do, up to the step of the horizon. */
export function askReturns(
  projection: Projection,
  plan: Plan,
  { columns, funds, step }: { columns: readonly Column[]; funds: readonly string[]; step: number },
): Later<ReturnsAssumed> {
  const { stepsPerYear } = plan.model.grid;
  const [first, early] = [Math.min(step, stepsPerYear), EARLY_YEARS * stepsPerYear];
  /** No rate compounds to less than nothing, and a part of a year is not annualised. */
  const yearly = (at: number) => (growth: number) => Math.max(0, growth) ** Math.min(1, stepsPerYear / at) - 1;

  const investments = heldBy(plan, funds).map(({ fund, holding, position: { asset, kind, layer } }) => {
    const premiumTo = (at: number, measure?: Return): Later<Estimate> => {
      const reading = premiumOf(plan, fund, holding, at, measure);
      return projection.statistic(reading.series, reading.step, "mean");
    };
    const returnTo = (at: number, statistic: Statistic): Later<Estimate> =>
      projection.statistic({ fund, holding, measure: "growth" }, at, statistic, yearly(at));
    const [premium, earlyPremium] = [premiumTo(step), early < step ? premiumTo(early) : undefined];
    const [median, low] = [returnTo(step, "median"), returnTo(first, "p5")];
    const legs = holding === MATCHING ? [premiumTo(step, "ratesLeg"), premiumTo(step, "inflationLeg")] : [];
    return (): Investment => ({
      ...{ asset, kind, layer, fund, ratesLeg: legs.at(0)?.(), inflationLeg: legs.at(1)?.() },
      ...{ premium: premium(), earlyPremium: earlyPremium?.(), medianReturn: median(), lowReturn: low() },
    });
  });

  const distance = ({ term = 0 }: Column): number => Math.abs(term - QUOTED_TERM);
  const yields = columns.filter(({ kind }) => kind === "spot").sort((a, b) => distance(a) - distance(b));
  const prices = columns.filter(({ kind }) => kind === "price-level");
  const rates = [...yields.slice(0, 1), ...prices].map((column) => {
    const ask = (at: number, statistic: Statistic): Later<Estimate> =>
      projection.statistic({ column: column.name }, at, statistic, column.kind === "spot" ? undefined : yearly(at));
    const [soon, median, low, high] = [ask(first, "median"), ask(step, "median"), ask(step, "p5"), ask(step, "p95")];
    return (): Rate => ({ column, firstMedian: soon(), median: median(), low: low(), high: high() });
  });
  return () => ({ investments: investments.map((find) => find()), rates: rates.map((find) => find()) });
}

interface Held {
  readonly fund: string;
  readonly holding: Holding;
  readonly position: Pick<Position, "asset" | "kind" | "layer">;
}

/** Each matching portfolio, held or not, and each asset that has a weight in a stage that is not already behind a fund. */
function heldBy(plan: Plan, funds: readonly string[]): Held[] {
  const found = new Map<string, Held>();
  const add = (key: unknown, held: Held): void => {
    if (!found.has(JSON.stringify(key))) found.set(JSON.stringify(key), held);
  };
  const matching = { asset: MATCHING, kind: "matching" } as const;
  for (const fund of funds) add(fundPlanOf(plan, fund).gilts.layers, { fund, holding: MATCHING, position: matching });
  for (const fund of funds) {
    const { holdings, stages } = fundPlanOf(plan, fund);
    const { stage, heldStage } = openingHoldings(plan, fund);
    const ahead = [...stages.keys()].filter((at) => at === heldStage || at >= stage);
    for (const position of ahead.flatMap((at) => stageHoldings(plan, fund, at).holdings)) {
      const holding = holdings.find((each) => nameOf(each) === position.asset);
      if (holding && holding !== MATCHING) add(holding, { fund, holding, position });
    }
  }
  return [...found.values()];
}
