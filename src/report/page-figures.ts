import { byName } from "../base/tables.js";
import { clearlyDiffer, type Estimate, weighted } from "../decisions/estimates.js";
import { ALL_SOURCES } from "../decisions/risk/sources.js";
import type { HedgeRatio } from "../engine/today/hedge-ratios.js";
import {
  type BalanceSheet,
  fundPlanOf,
  type Holdings,
  openingHoldings,
  stageHoldings,
} from "../engine/today/holdings.js";
import { ratiosHeld } from "../engine/today/sensitivities.js";
import { standings } from "../statistics/balance-sheets.js";
import { journeyOf } from "../statistics/funds.js";
import { findingsOf } from "../statistics/recorded-calibration.js";
import { type Measured, withError } from "./estimates.js";
import type { Subject } from "./evidence.js";
import type { Selection } from "./scope.js";
import type { Dated, Overall, Prospects } from "./study/prospects.js";
import type { Investment, Rate } from "./study/returns-assumed.js";
import { tranchesOf } from "./words/bases.js";

/** The same record, with each estimate as a value and its standard error. */
type AllMeasured<T> = { readonly [Key in keyof T]: NonNullable<T[Key]> extends Estimate ? Measured : T[Key] };

type Sheet = Readonly<Record<"assets" | "liabilities" | "deficit" | "fundingLevel", Measured>>;

/** What a fund holds, as shares of its assets by name, and the hedge ratios that this and its swap give. */
interface Portfolio {
  readonly allocation: Readonly<Record<string, Measured>>;
  readonly hedgeRatio: Readonly<Partial<Record<keyof HedgeRatio, Measured>>>;
}

interface FundFigures {
  readonly fund: string;
  /** What the page calls it. */
  readonly label: string;
  readonly beforeStress?: Sheet;
  /** After any stress, and the rebalancing that follows it. */
  readonly today: Sheet &
    Portfolio & {
      /** The funding level on each further basis. */
      readonly levels: Readonly<Record<string, Measured>>;
      /** As any stress left it. Left out for a fund that needs none. */
      readonly collateral?: Measured;
      /** The rise in yields that would use that up. Left out if 10 points would not. */
      readonly headroom?: Measured;
      readonly recoveryPayment?: Measured;
      /** What the assets and any swap gain if yields fall by 1bp, as any stress left them. */
      readonly pv01: Measured;
    };
  /** The years until the last of its benefits is paid. */
  readonly lastBenefit: Measured;
  /** Each of its `stages`, in today's market. */
  readonly stages: readonly Portfolio[];
  readonly dates: readonly (AllMeasured<Dated> & { readonly time: number })[];
  readonly atHorizon?: AllMeasured<Overall>;
  /** When the years over which today's deficit is spread have passed. */
  readonly afterRecovery?: AllMeasured<NonNullable<Prospects["recovered"]>>;
  /** The value at risk over the first year, and each source's contribution to it. */
  readonly risk?: {
    readonly scenarios: number;
    readonly valueAtRisk: Measured;
    readonly sources: Readonly<Record<string, Measured>>;
  };
}

/** The figures at the horizon of the first fund, less those of the second. Their standard errors are paired. */
interface Differences {
  readonly funds: readonly [string, string];
  readonly atHorizon: Readonly<Record<string, Measured & { readonly aboutTheSame: boolean }>>;
}

/** Every figure that the trustees' page prints, unrounded. A standard error is 0 where no scenario is involved. */
export interface PageFigures {
  readonly scenarios: number;
  /** In years, as every `time` is. */
  readonly horizon: number;
  readonly funds: readonly FundFigures[];
  readonly differences: readonly Differences[];
  readonly benefits: readonly { readonly layer: string; readonly value?: Measured; readonly duration?: Measured }[];
  readonly investments: readonly AllMeasured<Omit<Investment, "layer">>[];
  readonly rates: readonly (AllMeasured<Omit<Rate, "column">> & { readonly column: string })[];
}

export function figuresOf(subject: Subject, { dates }: Selection): PageFigures {
  const { set, prospects, returns } = subject;
  const funds = [...prospects.keys()];
  return {
    scenarios: set.manifest.shape.scenarios,
    horizon: dates.horizon,
    funds: [...prospects].flatMap(([fund, found]) => fundFigures(subject, fund, found, dates.times) ?? []),
    differences: funds.flatMap((one, at) => funds.slice(at + 1).map((other) => differencesOf(subject, one, other))),
    benefits: tranchesOf(subject, funds).map((layer) => {
      const { value, duration } = findingsOf(set, layer);
      return { layer, value: ifAny(value), duration: ifAny(duration) };
    }),
    investments: returns.investments.map(({ layer, ...investment }) => allMeasured(investment)),
    rates: returns.rates.map(({ column, ...rate }) => ({ column: column.name, ...allMeasured(rate) })),
  };
}

function fundFigures(
  subject: Subject,
  fund: string,
  found: Prospects,
  times: readonly number[],
): FundFigures | undefined {
  const { set, plan, wording, risks } = subject;
  const standing = standings(set.manifest.calibration).find((each) => each.fund === fund);
  const sensitivities = subject.sensitivities.get(fund);
  if (!standing || !sensitivities) return undefined;
  const { bases, recoveryPayment } = journeyOf(set, fund);
  const { stages, collateral } = sensitivities;
  const risk = typeof risks === "string" ? undefined : risks.get(fund);
  return {
    fund,
    label: wording.name(fund),
    beforeStress: standing.before && sheetOf(standing.before),
    today: {
      ...sheetOf(standing.now),
      ...portfolioOf(openingHoldings(plan, fund), ratiosHeld(sensitivities)),
      levels: byName(Object.keys(bases), (basis) => exactly(standing.now.assets / bases[basis])),
      collateral: ifAny(collateral?.available),
      headroom: ifAny(collateral?.headroom),
      recoveryPayment: ifAny(recoveryPayment),
      pv01: exactly(sensitivities.pv01.assets),
    },
    lastBenefit: exactly(fundPlanOf(plan, fund).lastBenefit),
    stages: stages.map((ratio, at) => portfolioOf(stageHoldings(plan, fund, at + 1), ratio)),
    dates: [...found.dated].flatMap(([time, dated]) => (times.includes(time) ? { time, ...allMeasured(dated) } : [])),
    atHorizon: found.overall && allMeasured(found.overall),
    afterRecovery: found.recovered && allMeasured(found.recovered),
    risk: risk && {
      scenarios: risk.scenarios,
      valueAtRisk: { value: risk.valueAtRisk, standardError: risk.standardErrors.valueAtRisk },
      sources: byName(ALL_SOURCES, (source) => ({
        value: risk.sources[source].contribution,
        standardError: risk.standardErrors.sources[source].contribution,
      })),
    },
  };
}

function differencesOf({ prospects }: Subject, one: string, other: string): Differences {
  const [first, second] = [one, other].map(
    (fund) => new Map<string, Estimate | undefined>(Object.entries(prospects.get(fund)?.overall ?? {})),
  );
  const entries = [...first].flatMap(([name, own]) => {
    const less = second.get(name);
    if (!own || !less) return [];
    return [[name, { ...withError(weighted([1, own], [-1, less])), aboutTheSame: !clearlyDiffer(own, less) }]];
  });
  return { funds: [one, other], atHorizon: Object.fromEntries(entries) };
}

function sheetOf({ assets, liabilities }: BalanceSheet): Sheet {
  return {
    assets: exactly(assets),
    liabilities: exactly(liabilities),
    deficit: exactly(liabilities - assets),
    fundingLevel: exactly(assets / liabilities),
  };
}

function portfolioOf({ holdings }: Holdings, { rates, inflation }: HedgeRatio): Portfolio {
  return {
    allocation: Object.fromEntries(holdings.map(({ asset, weight }) => [asset, exactly(weight)])),
    hedgeRatio: { rates: ifAny(rates), inflation: ifAny(inflation) },
  };
}

function allMeasured<T extends object>(record: T): AllMeasured<T> {
  const entries = Object.entries(record).map(([key, each]) => [key, each?.errors ? withError(each) : each]);
  return Object.fromEntries(entries) as AllMeasured<T>;
}

function exactly(value: number): Measured {
  return { value, standardError: 0 };
}

function ifAny(value: number | null | undefined): Measured | undefined {
  return typeof value === "number" ? exactly(value) : undefined;
}
