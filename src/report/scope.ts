import type { Column, ColumnKind } from "../base/columns.js";
import { stepTimes } from "../sets/horizon.js";
import type { ScenarioSet } from "../sets/read.js";
import type { Scope } from "../statistics/describe.js";
import { fundNames } from "../statistics/funds.js";
import { nearestTimes } from "../statistics/rows.js";
import type { Dates } from "./study/prospects.js";

/** Those of a group that the page has room for, and all of them. */
export interface Choice<T = Column> {
  readonly shown: readonly T[];
  readonly all: readonly T[];
}

/** What the page shows, chosen before the set is read. */
export interface Selection {
  readonly scope: Scope;
  readonly funds: Choice<string>;
  readonly dates: Dates;
  readonly charts: Readonly<Record<"yields" | "returns" | "spreads" | "abroad" | "others", Choice>>;
  readonly tables: Readonly<Record<"yields" | "returns" | "spreads", Choice>>;
  readonly matrix: Choice;
  /** The equity that credit is correlated with. */
  readonly equity?: Column;
  /** Whether what only the reviewer sees is wanted: journeys, market values, and spreads beside history. */
  readonly forReviewer: boolean;
}

const HORIZONS = [1, 5, 10, 20];
const FUND_HORIZONS = [0, 1, 3, 5, 10, 15, 20, 30, 40, 50];
/** Funds are set side by side this far ahead, unless another horizon is asked for. */
export const YEARS_AHEAD = 20;
const MOST_FUNDS = 8;
const MOST_CHARTS = { yields: 12, returns: 28, spreads: 20, abroad: 16, others: 16 };
const MOST_ROWS = { yields: 20, returns: 48, spreads: 30 };
const MOST_CORRELATED = { returns: 15, spreads: 2 };
/** The yield in the correlation matrix is the one nearest this term. */
const BENCHMARK_TERM = 10;

export function select(set: ScenarioSet): Selection {
  const ofKind = (...kinds: ColumnKind[]): Column[] => set.columns.filter(({ kind }) => kinds.includes(kind));
  const allFunds = fundNames(set);
  const funds = { shown: allFunds.slice(0, MOST_FUNDS), all: allFunds };
  const [yields, returns, spreads] = [ofKind("spot", "real-spot", "price-level"), ofKind("index"), ofKind("spread")];
  const others = ofKind("value", "flow", "ratio").filter(
    ({ kind, layer }) => kind !== "ratio" || !funds.shown.some((fund) => fund === layer),
  );
  const charts = {
    yields: choose(yields, MOST_CHARTS.yields),
    returns: choose(returns, MOST_CHARTS.returns),
    spreads: choose(spreads, MOST_CHARTS.spreads),
    abroad: choose(ofKind("foreign-spot", "level"), MOST_CHARTS.abroad),
    others: choose(others, MOST_CHARTS.others),
  };
  const tables = {
    yields: choose(yields, MOST_ROWS.yields),
    returns: choose(returns, MOST_ROWS.returns),
    spreads: choose(spreads, MOST_ROWS.spreads),
  };
  // A grade's spread keeps its term, and so is the one to set beside a market index.
  const graded = spreads.filter(({ grade }) => grade !== undefined);
  const matrix = {
    shown: [
      ...choose(returns, MOST_CORRELATED.returns).shown,
      ...benchmark(ofKind("spot")),
      ...benchmark(ofKind("real-spot")),
      ...ofKind("price-level").filter(({ name }) => name === "price_level"),
      ...choose(graded.length > 0 ? graded : spreads, MOST_CORRELATED.spreads).shown,
    ],
    all: [...returns, ...yields, ...spreads],
  };
  const equity = returns.find((column) => isEquity(column) && !column.name.endsWith("_cash_index"));
  const scope: Scope = {
    years: set.times[set.times.length - 1],
    // A table of yields or spreads takes today's figure from the first point of the column's chart.
    charted: [...new Set([...Object.values(charts), tables.yields, tables.spreads].flatMap(({ shown }) => shown))],
    tabled: Object.values(tables).flatMap(({ shown }) => shown),
    correlated: [...new Set([...tables.returns.shown, ...matrix.shown, ...(equity ? [equity] : [])])],
    horizons: nearestTimes(set.times, HORIZONS),
  };
  const steps = stepTimes(set.manifest.shape);
  const [horizon] = nearestTimes(steps, [YEARS_AHEAD]);
  const dates = { years: scope.years, times: nearestTimes(steps, FUND_HORIZONS), horizon };
  return { scope, funds, dates, charts, tables, matrix, equity, forReviewer: true };
}

/** At most so many columns, in their order. Layers take turns, and each spreads its turns over its own columns. */
export function choose(all: readonly Column[], most: number): Choice {
  const groups = new Map<string, Column[]>();
  for (const column of all) {
    const key = column.layer ?? (isEquity(column) ? "the equities" : `the economy's ${column.kind}`);
    groups.set(key, [...(groups.get(key) ?? []), column]);
  }
  const turns = [...groups.values()]
    .flatMap((group) => group.map((_, round) => ({ group, round })))
    .sort((one, other) => one.round - other.round)
    .slice(0, most);
  const chosen = new Set(
    turns.map(({ group, round }) => {
      const share = turns.filter((turn) => turn.group === group).length;
      return group[Math.round((round * (group.length - 1)) / Math.max(1, share - 1))];
    }),
  );
  return { shown: all.filter((column) => chosen.has(column)), all };
}

function isEquity({ kind, layer, name }: Column): boolean {
  return kind === "index" && layer === undefined && name !== "cash_index";
}

function benchmark(yields: readonly Column[]): Column[] {
  const distance = ({ term = 0 }: Column): number => Math.abs(term - BENCHMARK_TERM);
  return yields.toSorted((one, other) => distance(one) - distance(other)).slice(0, 1);
}
