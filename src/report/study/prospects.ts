import { byName } from "../../base/tables.js";
import { type Estimate, ratioOf } from "../../decisions/estimates.js";
import type { FigureName } from "../../decisions/figures/definitions.js";
import type { Later, Projection } from "../../decisions/figures/projection.js";
import type { Outcome } from "../../engine/outcomes/follow.js";
import type { Plan } from "../../engine/plan.js";
import { fundPlanOf } from "../../engine/today/holdings.js";
import { chartRows, rowAt } from "../../statistics/rows.js";
import type { Point } from "../../statistics/survey.js";

/** When a page looks at its funds, in years. A time that is not one of a set's steps is passed over. */
export interface Dates {
  /** Charts end here. */
  readonly years: number;
  /** The times in tables. */
  readonly times: readonly number[];
  /** The time by which strategies are judged. */
  readonly horizon: number;
}

/** The figures that tables give for several dates. */
const DATED = [
  "fundedChance",
  "targetChance",
  "boughtOutChance",
  "deficitChance",
  "tailDeficit",
  "deficit",
  "medianDeficit",
  "medianFundingLevel",
  "lowFundingLevel",
  "meanYearlyPayment",
  "highYearlyPayment",
] as const satisfies FigureName[];

/** The figures that are given for the horizon alone. */
const OVERALL = [
  "worstDeficit",
  "collateralChance",
  "failureChance",
  "ranOutChance",
  "contributions",
  "released",
  "netCost",
  "meanPaidIn",
  "highPaidIn",
  "largestYearlyPayment",
  "meanPaidOut",
  "meanPaidOutOnFailure",
] as const satisfies FigureName[];

export type Dated = Readonly<Record<(typeof DATED)[number], Estimate>>;

export interface Overall extends Dated, Readonly<Record<(typeof OVERALL)[number], Estimate>> {
  /** Where the sponsor fails, the mean share of the buy-out price that the assets cover. Left out if it never does. */
  readonly coveredOnFailure?: Estimate;
  /** The years until the target has been reached in half of the scenarios. Left out if that is beyond the horizon. */
  readonly yearsToEvenChance?: Estimate;
  /** Over the first year. Left out for a set that is shorter. */
  readonly valueAtRisk?: Estimate;
}

const CHARTED = ["level", "surplus", "inDeficit", "funded", "paidInYear"] as const satisfies Outcome[];

/** What becomes of a fund. Nothing here depends on the rows or the columns that its set kept. */
export interface Prospects {
  readonly dated: ReadonlyMap<number, Dated>;
  /** Left out where the set has no step at the horizon. */
  readonly overall?: Overall;
  /** When the years over which today's deficit is spread have passed, if that is within the horizon. */
  readonly recovered?: Pick<Dated, "deficitChance" | "medianDeficit"> & { readonly time: number };
  readonly charts: Readonly<Record<(typeof CHARTED)[number], readonly Point[]>>;
}

/** Asks a projection for all that the pages say of a fund. @param times those of the set's steps. */
export function askProspects(
  projection: Projection,
  plan: Plan,
  fund: string,
  { times, dates }: { times: readonly number[]; dates: Dates },
): Later<Prospects> {
  function figures<Name extends FigureName>(names: readonly Name[], step: number): Later<Record<Name, Estimate>> {
    const asked = byName(names, (name) => projection.figure(fund, name, step));
    return () => byName(names, (name) => asked[name]());
  }
  function overallAt(step: number): Later<Overall> {
    const named = figures([...DATED, ...OVERALL], step);
    const covered = projection.statistic({ fund, outcome: "covered" }, step, "mean");
    const wait = projection.statistic({ fund, outcome: "stepsToTarget" }, step, "median");
    const risk = ifStep(1, (year) => projection.figure(fund, "valueAtRisk", year));
    return () => {
      const found = named();
      const { value, errors } = wait();
      // A median that falls between two steps is the later one, but for rounding.
      const even = Math.max(0, Math.ceil(value - 0.01));
      return {
        ...found,
        valueAtRisk: risk?.(),
        coveredOnFailure: found.failureChance.value > 0 ? ratioOf(covered(), found.failureChance) : undefined,
        yearsToEvenChance:
          even <= step ? { value: times[even], errors: errors.map((error) => error * times[1]) } : undefined,
      };
    };
  }
  const ifStep = <T>(time: number, ask: (step: number) => T): T | undefined => {
    const step = rowAt(times, time);
    return step === undefined ? undefined : ask(step);
  };

  const dated = dates.times.map((time) => ({ time, found: ifStep(time, (step) => figures(DATED, step)) }));
  const overall = ifStep(dates.horizon, overallAt);
  const { years: time = Number.POSITIVE_INFINITY } = fundPlanOf(plan, fund).recovery ?? {};
  const recovered =
    time <= dates.horizon ? ifStep(time, (step) => figures(["deficitChance", "medianDeficit"], step)) : undefined;
  const steps = chartRows(times, dates.years);
  const yearEnds = steps.filter((step) => step > 0 && step % plan.model.grid.stepsPerYear === 0);
  const charts = byName(CHARTED, (outcome) =>
    projection.points({ fund, outcome }, outcome === "paidInYear" ? yearEnds : steps, FOCUS[outcome]),
  );
  return () => ({
    dated: new Map(dated.flatMap(({ time, found }) => (found ? [[time, found()]] : []))),
    overall: overall?.(),
    recovered: recovered && { time, ...recovered() },
    charts: byName(CHARTED, (outcome) => charts[outcome]()),
  });
}

/** The levels that charts look at most closely. */
const FOCUS: Partial<Record<Outcome, number>> = { level: 1, surplus: 0 };
