import type { Column } from "../base/columns.js";
import type { Config } from "../config/load.js";
import type { EconomyModel } from "../economy/model.js";
import { everyEquity } from "../economy/model.js";
import { type Plan, samplingOf } from "../engine/plan.js";
import type { Claim } from "../layers/claims.js";
import { abroadIn } from "../layers/claims.js";
import type { Block } from "../sets/block.js";
import { type Batches, dealBatches } from "../statistics/batches.js";
import { type Finding, type Topic, untested } from "./trial.js";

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
}

/** One family of checks: it is shown each block in turn, and then says what it found. */
export interface Examiner {
  add(block: Block): void;
  findings(): Finding[];
}

/** The examiner, if the set has these columns; otherwise one that says which it lacks. */
export function needing(
  subject: ExpectedSet,
  topic: Topic,
  columns: readonly string[],
  start: () => Examiner,
): Examiner {
  const lacking = columns.filter((name) => !subject.has(name));
  if (lacking.length === 0) return start();
  return { add(): void {}, findings: () => [untested(topic, `The set has no ${lacking.join(" or ")} column.`)] };
}

const ROUNDING = { float64: 1e-10, float32: 2e-7 };

export function describeSubject(config: Config, plan: Plan, extent: Extent): ExpectedSet {
  return subjectOf(expectationsOf(config, plan, extent));
}

export function subjectOf(expected: Expectations): ExpectedSet {
  const { columns, firstScenario, scenarios, antithetic } = expected;
  const names = new Set(columns.map(({ name }) => name));
  return { ...expected, has: (name) => names.has(name), batches: dealBatches(firstScenario, scenarios, antithetic) };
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

/** Several examiners as one. */
export function together(examiners: readonly Examiner[]): Examiner {
  return {
    add(block): void {
      for (const examiner of examiners) examiner.add(block);
    },
    findings: () => examiners.flatMap((examiner) => examiner.findings()),
  };
}

export async function showBlocks(
  examiner: Examiner,
  blocks: AsyncIterable<Block> | Iterable<Block>,
  signal?: AbortSignal,
): Promise<Finding[]> {
  for await (const block of blocks) {
    signal?.throwIfAborted();
    examiner.add(block);
  }
  return examiner.findings();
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
