import type { Column } from "../base/columns.js";
import { type StoredSet, scanSet } from "../sets/read.js";
import { type Correlation, correlationsAt, NO_CORRELATION } from "./correlations.js";
import { type Accuracy, FOR_CHARTS, FOR_TABLES } from "./distribution.js";
import { quantityOf } from "./quantities.js";
import { chartRows, rowAt } from "./rows.js";
import { createSurvey, type Point } from "./survey.js";

/** What to describe. Columns and times that the set lacks are passed over, so one scope serves two sets. */
export interface Scope {
  /** Charts end here. */
  readonly years: number;
  readonly charted: readonly Column[];
  readonly tabled: readonly Column[];
  readonly correlated: readonly Column[];
  /** The times in tables. Correlations are up to the first. */
  readonly horizons: readonly number[];
}

/** A set's statistics, by the name of the column. */
export interface Points {
  readonly charts: ReadonlyMap<string, readonly Point[]>;
  readonly tables: ReadonlyMap<string, readonly Point[]>;
}

export interface Description extends Points {
  readonly correlation: Correlation;
}

/** What storing and simulating can leave in a number near 1 that should be the same in every scenario. */
const ROUNDING = { float64: 1e-11, float32: 3e-7 };

/** Streams a set, and summarises its columns across scenarios. */
export async function describePoints(set: StoredSet, scope: Scope, signal?: AbortSignal): Promise<Points> {
  const { times, manifest } = set;
  const rounding = ROUNDING[manifest.shape.precision];
  const rowsAt = (wanted: readonly number[]): number[] => wanted.flatMap((time) => rowAt(times, time) ?? []);

  const survey = createSurvey(set, rounding);
  const ofColumns = (columns: readonly Column[], rows: number[], accuracy: Accuracy): Map<string, readonly Point[]> =>
    new Map(
      storedIn(set, columns).map((column) => [column.name, survey.ask(quantityOf(column, times), rows, accuracy)]),
    );
  const points = {
    charts: ofColumns(scope.charted, chartRows(times, scope.years), FOR_CHARTS),
    tables: ofColumns(scope.tabled, rowsAt(scope.horizons), FOR_TABLES),
  };
  for await (const _ of survey.run([], signal));
  return points;
}

/** A scope for each column. Alone, a column's bins stay in the processor's cache. */
export function partsOf(scope: Scope): Scope[] {
  const none = { ...scope, charted: [], tabled: [], correlated: [] };
  const names = new Set([...scope.charted, ...scope.tabled].map(({ name }) => name));
  const only = (name: string, columns: readonly Column[]): Column[] => columns.filter((each) => each.name === name);
  return [...names].map((name) => ({ ...none, charted: only(name, scope.charted), tabled: only(name, scope.tabled) }));
}

export function joinPoints(parts: readonly Points[]): Points {
  return {
    charts: new Map(parts.flatMap(({ charts }) => [...charts])),
    tables: new Map(parts.flatMap(({ tables }) => [...tables])),
  };
}

export async function describeCorrelations(set: StoredSet, scope: Scope, signal?: AbortSignal): Promise<Correlation> {
  const { scenarios, precision, antithetic } = set.manifest.shape;
  const [columns, row] = [storedIn(set, scope.correlated), rowAt(set.times, scope.horizons[0])];
  if (row === undefined || columns.length === 0 || scenarios <= 2) return () => NO_CORRELATION;
  const blocks = scanSet(
    set,
    columns.map(({ name }) => name),
  );
  return correlationsAt(
    blocks,
    columns,
    row,
    { rounding: ROUNDING[precision], draws: scenarios / (antithetic ? 2 : 1) },
    signal,
  );
}

function storedIn(set: StoredSet, columns: readonly Column[]): Column[] {
  const stored = new Map(set.columns.map(({ name, kind }) => [name, kind]));
  return columns.filter(({ name, kind }) => stored.get(name) === kind);
}
