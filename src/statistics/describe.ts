import type { Column } from "../base/columns.js";
import type { ScenarioSet } from "../sets/read.js";
import { type Correlation, correlationsAt } from "./correlations.js";
import { type Accuracy, FOR_CHARTS, FOR_TABLES } from "./distribution.js";
import { fundQuantities } from "./funds.js";
import { quantityOf } from "./quantities.js";
import { chartRows, rowAt } from "./rows.js";
import { createSurvey, type Point } from "./survey.js";

/** What to describe. Columns, funds and times that the set lacks are passed over, so one scope serves two sets. */
export interface Scope {
  /** Charts end here. */
  readonly years: number;
  readonly charted: readonly Column[];
  readonly tabled: readonly Column[];
  readonly correlated: readonly Column[];
  readonly funds: readonly string[];
  /** The times in tables. Correlations are up to the first. */
  readonly horizons: readonly number[];
  readonly fundHorizons: readonly number[];
}

interface FundPoints {
  readonly fundingLevel: readonly Point[];
  readonly surplus: readonly Point[];
  /** Its share below 0 is the chance of a deficit. */
  readonly margin: readonly Pick<Point, "time" | "shareNegative">[];
}

/** A set's statistics, by the name of the column or the fund. */
export interface Description {
  readonly charts: ReadonlyMap<string, readonly Point[]>;
  readonly tables: ReadonlyMap<string, readonly Point[]>;
  readonly fundCharts: ReadonlyMap<string, FundPoints>;
  readonly fundTables: ReadonlyMap<string, FundPoints>;
  readonly correlation: Correlation;
}

/** What storing and simulating can leave in a number near 1 that should be the same in every scenario. */
const ROUNDING = { float64: 1e-11, float32: 3e-7 };

/** Where only the share below 0 is wanted, which is counted and needs no bins. */
const FOR_SIGNS: Accuracy = { exactUpTo: 1, bits: 0 };

/** Streams a set, and summarises its columns across scenarios. */
export async function describeScenarios(set: ScenarioSet, scope: Scope, signal?: AbortSignal): Promise<Description> {
  const { times, manifest } = set;
  const rounding = ROUNDING[manifest.shape.precision];
  const stored = new Map(set.columns.map(({ name, kind }) => [name, kind]));
  const own = (columns: readonly Column[]): Column[] => columns.filter(({ name, kind }) => stored.get(name) === kind);
  const rowsAt = (wanted: readonly number[]): number[] => wanted.flatMap((time) => rowAt(times, time) ?? []);

  const survey = createSurvey(set, rounding);
  const ofColumns = (columns: readonly Column[], rows: number[], accuracy: Accuracy): Map<string, readonly Point[]> =>
    new Map(own(columns).map((column) => [column.name, survey.ask(quantityOf(column, times), rows, accuracy)]));
  const ofFunds = (rows: number[], near: (focus: number) => Accuracy): Map<string, FundPoints> =>
    new Map(
      scope.funds.map((fund) => {
        const { fundingLevel, surplus, margin } = fundQuantities(set, fund, rounding);
        const points = {
          fundingLevel: survey.ask(fundingLevel, rows, near(1)),
          surplus: survey.ask(surplus, rows, near(0)),
          margin: survey.ask(margin, rows, FOR_SIGNS),
        };
        return [fund, points];
      }),
    );
  const points = {
    charts: ofColumns(scope.charted, chartRows(times, scope.years), FOR_CHARTS),
    tables: ofColumns(scope.tabled, rowsAt(scope.horizons), FOR_TABLES),
    fundCharts: ofFunds(chartRows(times, scope.years), (focus) => ({ ...FOR_CHARTS, focus })),
    fundTables: ofFunds(rowsAt(scope.fundHorizons), () => FOR_TABLES),
  };
  const correlated = own(scope.correlated);
  const blocks = survey.run(
    correlated.map(({ name }) => name),
    signal,
  );
  const row = rowAt(times, scope.horizons[0]);
  if (row !== undefined && correlated.length > 0 && manifest.shape.scenarios > 2) {
    return { ...points, correlation: await correlationsAt(blocks, correlated, row, rounding) };
  }
  for await (const _ of blocks);
  return { ...points, correlation: () => Number.NaN };
}
