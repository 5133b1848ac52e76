import type { Column } from "../base/columns.js";
import type { Config } from "../config/load.js";
import { type EconomyModel, everyEquity } from "../economy/model.js";
import { type Plan, samplingOf } from "../engine/plan.js";
import { abroadIn, type Claim } from "../layers/claims.js";
import { createPanel, type Panel } from "../numerics/panel.js";
import type { Vector } from "../numerics/workspace.js";
import { type Batches, dealBatches } from "../statistics/batches.js";

/** The scenarios that are to be tested. */
interface Extent {
  readonly firstScenario: number;
  readonly scenarios: number;
  readonly columns: readonly { readonly name: string }[];
}

/** What a set ought to be, by its config, and which part of that is there to test. It is plain data. */
export interface Expectations extends Omit<Extent, "columns"> {
  readonly model: EconomyModel;
  readonly antithetic: boolean;
  /** How many scenarios these were picked from, if they are no random sample. */
  readonly pickedFrom?: number;
  /** Steps to a row. */
  readonly every: number;
  /** Years to a row. */
  readonly interval: number;
  /** Each row's time. */
  readonly times: readonly number[];
  readonly years: number;
  /** Every column that the config makes, written or not. */
  readonly described: readonly Column[];
  /** Those that are there. */
  readonly columns: readonly Column[];
  /** Of the layers that have any column here, under the columns' full names. */
  readonly claims: readonly Claim[];
  /** The relative error that storage, and the arithmetic before it, may leave in a value. */
  readonly rounding: number;
}

export interface ExpectedSet extends Expectations {
  has(column: string): boolean;
  readonly batches: Batches;
  readonly panel: Panel;
  /** Each column, in the block that is being examined. */
  readonly vectors: Readonly<Record<string, Vector>>;
}

/** So many rows of the vectors that a check is at stay in the processor's cache. */
const ROWS_AT_ONCE = 4096;

const ROUNDING = { float64: 1e-10, float32: 2e-7 };

export function describeSubject(config: Config, plan: Plan, extent: Extent): ExpectedSet {
  return subjectOf(expectationsOf(config, plan, extent));
}

export function subjectOf(expected: Expectations): ExpectedSet {
  const { columns, firstScenario, scenarios, antithetic, times } = expected;
  const panel = createPanel(times.length, Math.min(scenarios, Math.ceil(ROWS_AT_ONCE / times.length)));
  const vectors = Object.fromEntries(columns.map(({ name }) => [name, panel.vector()]));
  const batches = dealBatches(firstScenario, scenarios, antithetic);
  return { ...expected, has: (name) => Object.hasOwn(vectors, name), batches, panel, vectors };
}

export function expectationsOf(config: Config, { model, layers, every }: Plan, extent: Extent): Expectations {
  const { steps, stepsPerYear } = model.grid;
  const { antithetic, pickedFrom } = samplingOf(config);
  const present = new Set(extent.columns.map(({ name }) => name));
  const columns = config.columns.written.filter(({ name }) => present.has(name));
  return {
    firstScenario: extent.firstScenario,
    scenarios: extent.scenarios,
    model,
    antithetic,
    pickedFrom,
    every,
    interval: every / stepsPerYear,
    times: Array.from({ length: steps / every + 1 }, (_, row) => (row * every) / stepsPerYear),
    years: steps / stepsPerYear,
    described: config.columns.all,
    columns,
    claims: [
      ...layers
        .filter(({ name }) => columns.some(({ layer }) => layer === name))
        .flatMap(({ name, claims }) => claims.map((claim) => inFull(claim, name))),
      ...everyEquity(model).flatMap(({ equity, currency }) =>
        currency ? inFull(abroadIn(currency.name), equity.name) : [],
      ),
    ],
    rounding: ROUNDING[config.settings.output.precision],
  };
}

export function claimsOf<Kind extends Claim["kind"]>(
  { claims }: ExpectedSet,
  kind: Kind,
): Extract<Claim, { kind: Kind }>[] {
  return claims.filter((claim): claim is Extract<Claim, { kind: Kind }> => claim.kind === kind);
}

export function columnsOf({ columns }: ExpectedSet, ...kinds: readonly Column["kind"][]): Column[] {
  return columns.filter(({ kind }) => kinds.includes(kind));
}

function inFull(claim: Claim, layer: string): Claim {
  const full = (column: string): string => `${layer}_${column}`;
  const column = full(claim.column);
  if (claim.kind === "not-below") return { ...claim, column, other: full(claim.other) };
  if (claim.kind === "pays-its-value") return { ...claim, column, paid: full(claim.paid) };
  if (claim.kind === "self-financing") {
    return { ...claim, column, paidIn: full(claim.paidIn), paidOut: claim.paidOut.map(full), stage: full(claim.stage) };
  }
  if (claim.kind === "abroad") return { ...claim, column, unhedged: full(claim.unhedged), hedged: full(claim.hedged) };
  if (claim.kind === "longevity") return { ...claim, column, paid: full(claim.paid), index: full(claim.index) };
  if (claim.kind === "explained") {
    const { spread, loss } = claim;
    return { ...claim, column, spread: typeof spread === "string" ? full(spread) : spread, loss: loss && full(loss) };
  }
  return { ...claim, column };
}
