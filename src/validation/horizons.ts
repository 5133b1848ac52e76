import { logDiscount } from "../curves/curve.js";
import { MAX_TAIL } from "../numerics/tail-mass.js";
import type { Block } from "../sets/block.js";
import { estimateMean } from "../statistics/estimate.js";
import { runningMoments } from "../statistics/running-moments.js";
import {
  type Asset,
  DEFLATOR,
  type Deflator,
  deflatorFor,
  deflatorJump,
  deflatorsOf,
  holdsCredit,
  listAssets,
  methodNote,
  rareLoss,
} from "./assets.js";
import type { Horizons } from "./checks.js";
import { type Examiner, needing, together } from "./examiner.js";
import { claimsOf, type ExpectedSet } from "./expected-set.js";
import { deflatorTail, HEAVY_TAILS, heavier, IN_SIGHT, lognormalTail } from "./tails.js";
import type { Topic, Trial } from "./trial.js";

/** Equal weights in every asset of the set, restored at each row. */
const REBALANCED = "rebalanced";
/** These tests are blunt, and more so with time. But the first must be able to find an error of this share. */
const NEEDED = 0.5;

const MAX_SHOWN = 200;
const TESTED_YEARS = [1, 2, 5, 10, 20, 30, 50, 100];

/** A deflated quantity whose mean is known at every horizon. */
interface Deflated extends Pick<Asset, "riskless" | "suddenLoss" | "inSample"> {
  readonly topic: Topic;
  readonly needs: readonly string[];
  /** Default: the full one. */
  readonly deflator?: Deflator;
  /** Writes its value in each row of a block. */
  paths(block: Block, deflator: Float64Array, out: Float64Array): void;
  expected?(time: number): number;
  allowance?(time: number): number;
}

/**
 * The tests of means at a horizon. A real-world deflator's tail grows with the horizon until most of its mean lies in
 * scenarios that no sample holds, so every horizon is shown, but only those whose tail is in sight are judged.
 */
export function examineHorizons(subject: ExpectedSet): Examiner & { horizons(): Horizons[] } {
  const assets = listAssets(subject);
  const [tested, shown] = [testedRows(subject), shownRows(subject)];
  const { times, model, batches, antithetic } = subject;
  const tails = Object.fromEntries(
    deflatorsOf(subject).map((name) => [
      name,
      tested.map((row) => deflatorTail(model, name, times[row], batches.draws)),
    ]),
  );
  const charts: (() => Horizons)[] = [];
  const logs = new Float64Array(tested.length);
  const paths = subject.panel.vector();

  function examine(deflated: Deflated): Examiner {
    const { topic, deflator = DEFLATOR, expected = () => 1 } = deflated;
    const sums = tested.map(() => batches.sums());
    const ofLogs = runningMoments(tested.length);
    const chart = topic.name === "martingale" ? runningMoments(shown.length, antithetic ? 2 : 1) : undefined;
    if (chart) {
      charts.push(() => ({
        series: topic.series,
        ...(deflator !== DEFLATOR && { deflator }),
        points: shown.map((row, at) => ({
          time: times[row],
          mean: chart.mean(at),
          standardError: chart.standardError(at),
        })),
      }));
    }
    const trialAt = (at: number): Trial => {
      const time = times[tested[at]];
      const { mass } = heavier(tails[deflator][at], lognormalTail(ofLogs.variance(at), batches.draws));
      const mean = expected(time);
      return {
        ...topic,
        time,
        found: estimateMean(batches, sums[at]),
        expected: mean,
        allowance: deflated.allowance?.(time),
        slack: mean * (mass + 10 * subject.rounding),
        rareEvent: Math.max(rareLoss(subject, deflated), mean * deflatorJump(subject)),
        needed: at === 0 ? mean * NEEDED : Number.POSITIVE_INFINITY,
        doubt: mass > (at === 0 ? MAX_TAIL : IN_SIGHT) ? HEAVY_TAILS : undefined,
        note: topic.series === deflator ? undefined : methodNote(deflated, deflator),
      };
    };
    return {
      add(block): void {
        const { columns, scenarios, firstScenario, rowsPerScenario: rows } = block;
        deflated.paths(block, columns[deflator], paths);
        for (let scenario = 0; scenario < scenarios; scenario++) {
          const batch = batches.of(firstScenario + scenario);
          for (let at = 0; at < tested.length; at++) {
            const value = paths[scenario * rows + tested[at]];
            sums[at][batch] += value;
            // A holding that is lost is no sign of a heavy upper tail.
            logs[at] = value > 0 ? Math.log(value) : ofLogs.mean(at);
          }
          ofLogs.add(logs);
        }
        chart?.addMany(paths.subarray(0, scenarios * rows), rows, shown);
      },
      findings(): Trial[] {
        const trials = tested.map((_, at) => trialAt(at));
        const blind = trials.findIndex(({ doubt }) => doubt);
        const inSight = blind < 0 ? trials : trials.slice(0, Math.max(1, blind));
        return chart ? inSight.slice(-1) : inSight;
      },
    };
  }

  const layerOf = (column: string): string | undefined => subject.described.find(({ name }) => name === column)?.layer;
  const indexBeside = (column: string): Asset | undefined =>
    assets.find((asset) => layerOf(asset.column) === layerOf(column));
  const all = [
    ...deflatorsOf(subject).map((deflator) => discount(subject, deflator)),
    ...assets.map((asset) => ({ ...holding(asset, subject), deflator: deflatorFor(subject, asset) })),
    ...(assets.length > 1 ? [rebalanced(assets, subject)] : []),
    ...claimsOf(subject, "pays-its-value").map((claim) => payments(claim, indexBeside(claim.column), subject)),
  ];
  const examiner = together(
    all.map((each) => needing(subject, each.topic, [DEFLATOR, ...each.needs], () => examine(each))),
  );
  return { ...examiner, horizons: () => charts.map((chart) => chart()) };
}

function discount({ model, panel }: ExpectedSet, series: Deflator): Deflated {
  return {
    topic: { name: "discount", series },
    deflator: series,
    needs: [],
    riskless: true,
    paths: (_, deflator, out) => panel.multiply(out, deflator, panel.ones),
    expected: (time) => Math.exp(logDiscount(model.curve, time)),
  };
}

function holding({ column, riskless, suddenLoss, inSample, allowance = 0 }: Asset, { panel }: ExpectedSet): Deflated {
  return {
    topic: { name: "martingale", series: column },
    needs: [],
    riskless,
    suddenLoss,
    inSample,
    paths: ({ columns }, deflator, out) => panel.multiply(out, deflator, columns[column]),
    allowance: (time) => Math.expm1(allowance * time),
  };
}

function rebalanced(assets: readonly Asset[], { panel }: ExpectedSet): Deflated {
  const [kept, growth, sum] = [panel.vector(), panel.vector(), panel.vector()];
  const allowance = assets.reduce((sum, asset) => sum + (asset.allowance ?? 0), 0) / assets.length;
  return {
    topic: { name: "martingale", series: REBALANCED },
    needs: [],
    paths({ columns, rowsPerScenario }, deflator, out): void {
      // The share of an asset that has been wiped out keeps its deflated value.
      panel.divide(kept, panel.lagged(deflator), deflator);
      for (const [at, { column }] of assets.entries()) {
        const index = columns[column];
        panel.divide(at === 0 ? sum : growth, index, panel.lagged(index), { least: Number.MIN_VALUE, otherwise: kept });
        if (at > 0) panel.add(sum, sum, growth);
      }
      for (let start = 0; start < deflator.length; start += rowsPerScenario) {
        out[start] = deflator[start];
        for (let at = start + 1, value = 1; at < start + rowsPerScenario; at++) {
          value *= sum[at] / assets.length;
          out[at] = value * deflator[at];
        }
      }
    },
    allowance: (time) => Math.expm1(allowance * time),
  };
}

/** @param index the same layer's, which says whether the payments hold credit. */
function payments(
  { column, paid, allowance = 0 }: { column: string; paid: string; allowance?: number },
  index: Asset | undefined,
  subject: ExpectedSet,
): Deflated {
  return {
    topic: { name: "pays-its-value", series: column, other: paid },
    needs: [column, paid],
    deflator: index && deflatorFor(subject, index),
    riskless: !index || index.riskless || !holdsCredit(index),
    suddenLoss: index?.suddenLoss,
    paths({ columns: { [column]: value, [paid]: flows }, rowsPerScenario }, deflator, out): void {
      for (let start = 0; start < value.length; start += rowsPerScenario) {
        for (let at = start, soFar = 0; at < start + rowsPerScenario; at++) {
          soFar += deflator[at] * flows[at];
          const worth = soFar + deflator[at] * value[at];
          out[at] = worth === value[start] ? 1 : worth / value[start];
        }
      }
    },
    allowance: () => allowance,
  };
}

/** The rows at which long-horizon means are tested: the first, the last, and those nearest some round terms. */
function testedRows({ times, interval }: ExpectedSet): number[] {
  const last = times.length - 1;
  const round = TESTED_YEARS.map((years) => Math.round(years / interval)).filter((row) => row > 0 && row < last);
  return [...new Set([1, ...round, last])];
}

/** The rows at which they are shown: all, or where there are too many, evenly spaced ones that take in whole years. */
function shownRows({ times, every, model }: ExpectedSet): number[] {
  const last = times.length - 1;
  const { stepsPerYear } = model.grid;
  const fitsYears = (rows: number): boolean => stepsPerYear % (rows * every) === 0 || rows * every >= stepsPerYear;
  let stride = Math.ceil(last / MAX_SHOWN);
  while (stride > 1 && !fitsYears(stride)) stride++;
  return times.flatMap((_, row) => (row % stride === 0 || row === last ? [row] : []));
}
