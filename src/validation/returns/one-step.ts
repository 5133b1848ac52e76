import { logZeroLevel } from "../../economy/gaussian/bonds.js";
import { rateFactors } from "../../economy/model.js";
import type { MatchingGilt } from "../../layers/claims.js";
import type { Vector } from "../../numerics/workspace.js";
import type { Block } from "../../sets/block.js";
import { runningMoments } from "../../statistics/running-moments.js";
import {
  type Asset,
  DEFLATOR,
  type Deflator,
  deflatorFor,
  deflatorsOf,
  listAssets,
  MARKET_DEFLATOR,
  SMALLEST,
  WIPED_OUT,
} from "../assets.js";
import { addMeans, type Examiner } from "../examiner.js";
import { claimsOf, columnsOf, type ExpectedSet } from "../expected-set.js";
import { surprise } from "../judge.js";
import { type Finding, type Trial, untested } from "../trial.js";
import { examineAttribution } from "./attribution.js";
import { basisOf, readCurves } from "./curves.js";
import { BLUNT, deflatedTrial } from "./deflated-trial.js";
import { freeLunches, isSuspect, type Measured } from "./free-lunch.js";
import { type GiltReturns, giltKey, giltReturns } from "./gilt-returns.js";
import { examineWideSpreads } from "./wide-spreads.js";

/** The term of the zeros that take each index's rate and inflation risk out of its test. */
const HEDGE_TERM = 15;
/** An allowance this small, a year, is for rounding and not for a bias. */
const NEGLIGIBLE = 1e-6;
/** One this small is for tables and quadrature, and is no larger where spreads are wide. */
const NUMERICAL = 1e-5;

/** For each deflator that is used, the mean over rows of a deflated return, less 1, summed in each batch. */
type Sums = Readonly<Record<Deflator, Float64Array>>;

interface Tracked extends GiltReturns {
  readonly sums: Sums;
}

/**
 * The tests of returns from one row to the next. Deflated, each has a mean of 1 whatever went before, and has none of
 * the heavy tail that compounding gives the deflator.
 */
export function examineSteps(subject: ExpectedSet): Examiner {
  const { batches, interval, panel, vectors } = subject;
  const [returns, gains] = [panel.vector(), panel.vector()];
  const curves = readCurves(subject);
  const deflators = deflatorsOf(subject);
  const newSums = (): Sums => ({ [DEFLATOR]: batches.sums(), [MARKET_DEFLATOR]: batches.sums() });
  const gilts = new Map<string, Tracked | undefined>();
  function track(gilt: MatchingGilt): Tracked | undefined {
    const key = giltKey(gilt);
    if (!gilts.has(key)) {
      const returns = giltReturns(subject, curves, gilt);
      gilts.set(key, returns && { ...returns, sums: newSums() });
    }
    return gilts.get(key);
  }

  const deposit = track({ term: subject.model.grid.dt });
  const hedges = [
    deposit,
    track({ term: HEDGE_TERM }),
    subject.model.realCurve && track({ term: HEDGE_TERM, real: true }),
  ];
  const zeros = columnsOf(subject, "spot", "real-spot").flatMap((column) => {
    const { name, term = 0 } = column;
    const gilt = term > interval ? track({ term, real: basisOf(column) === "real" }) : undefined;
    return gilt ? [{ name, gilt }] : [];
  });
  const rule = timingRule(subject);
  const assets = listAssets(subject).map((asset) => ({
    asset,
    gilt: asset.gilt ? track(asset.gilt) : deposit,
    deflator: deflatorFor(subject, asset),
    sums: newSums(),
    // An allowance is for a bias on average. In the states that a rule picks out, the bias may be larger.
    timed: rule && (asset.allowance ?? 0) < NEGLIGIBLE ? batches.sums() : undefined,
    firstStep: runningMoments(1),
  }));
  const attributions = claimsOf(subject, "explained").flatMap((claim) => {
    const gilt = track(claim.gilt);
    return (gilt && examineAttribution(subject, claim, gilt.latest, [returns, gains])) ?? [];
  });

  const wide = assets.flatMap(({ asset, gilt }) => {
    const controls = [...new Set([gilt, ...hedges])].flatMap((each) => each ?? []);
    const tested = (asset.allowance ?? 0) <= NUMERICAL || asset.stateBias;
    return (tested && examineWideSpreads(subject, asset, controls, asset.gilt ? gilt : undefined)) || [];
  });

  const deflation = { [DEFLATOR]: panel.vector(), [MARKET_DEFLATOR]: panel.vector() };
  const guard = { least: SMALLEST, otherwise: panel.vector().fill(WIPED_OUT) };
  const grow = (out: Vector, column: string): void =>
    panel.divide(out, vectors[column], panel.lagged(vectors[column]), guard);
  /** It leaves the deflated gains in `gains`. */
  function addDeflated(block: Block, gross: Vector, by: Deflator, sums: Sums): void {
    panel.gain(gains, deflation[by], gross, WIPED_OUT);
    addMeans(subject, block, sums[by], [gains]);
  }
  function add(block: Block): void {
    curves.add(block);
    for (const name of deflators) if (subject.has(name)) grow(deflation[name], name);
    for (const gilt of gilts.values()) {
      if (!gilt) continue;
      gilt.update();
      for (const name of deflators) addDeflated(block, gilt.latest, name, gilt.sums);
    }
    for (const each of attributions) each.add(block);
    for (const each of wide) each.add(block, deflation);
    const positions = rule?.(block);
    for (const { asset, deflator, sums, timed, firstStep } of assets) {
      grow(returns, asset.column);
      if (deflator !== DEFLATOR) addDeflated(block, returns, DEFLATOR, sums);
      addDeflated(block, returns, deflator, sums);
      if (timed) addMeans(subject, block, timed, [gains, positions]);
      for (let at = 1; at < block.scenarios * block.rowsPerScenario; at += block.rowsPerScenario)
        if (returns[at] > 0) firstStep.add([Math.log(returns[at])]);
    }
  }

  function findings(): Finding[] {
    const onCurves = (finding: Finding): Finding =>
      curves.sound
        ? finding
        : untested({ name: finding.name, series: finding.series }, "It rests on yields that have failed.");
    const exact = [...curves.findings(), ...attributions.flatMap((each) => each.findings()).map(onCurves)];
    if (!subject.has(DEFLATOR)) return [...exact, ...assets.map(({ asset }) => undeflated(asset))];

    const quietest = deflators[deflators.length - 1];
    const trialOf = Object.fromEntries(deflators.map((name) => [name, deflatedTrial(subject, name)]));
    const ofZero = (series: string, by: Deflator, { sums }: Tracked, controls: Float64Array[]): Trial =>
      trialOf[by]({ name: "zero-return", series }, { riskless: true }, sums[by], controls, BLUNT);
    const ofZeros = deposit
      ? [
          ...deflators.map((name) => ofZero(name, name, deposit, [])),
          ...zeros.map(({ name, gilt }) => ofZero(name, quietest, gilt, [deposit.sums[quietest]])),
        ]
      : [];
    // Gilts priced from the yields serve as controls only while nothing is found wrong with them.
    const trusted = curves.sound && !ofZeros.some(isSuspect);
    const [byDeflator, byMarket = []] = deflators.map((by) => {
      const sumsOf = (gilt?: Tracked): Float64Array[] =>
        trusted && gilt?.sums[by].every(Number.isFinite) ? [gilt.sums[by]] : [];
      const valued = assets.filter(({ deflator }) => by === DEFLATOR || by === deflator);
      const measured = valued.map(
        ({ asset, gilt, sums, firstStep }): Measured => ({
          asset,
          sums: sums[by],
          matched: sumsOf(gilt).length > 0,
          controls: [...new Set([gilt, ...hedges])].flatMap(sumsOf),
          logVariance: firstStep.variance(0) || 0,
        }),
      );
      return freeLunches(subject, trialOf[by], measured);
    });
    // What holds no credit must be fair by both deflators. The sharper test is the one shown, unless the other is suspect.
    const lunches = byDeflator.map((trial) => {
      const sharper = byMarket.find(({ series }) => series === trial.series) ?? trial;
      return isSuspect(trial) && surprise(trial) > surprise(sharper) ? trial : sharper;
    });
    const timings = assets.flatMap(({ asset, deflator, timed, firstStep }) => {
      const holding = { ...asset, logVariance: firstStep.variance(0) || 0 };
      const needed = BLUNT + Math.sqrt(holding.logVariance / interval);
      return timed ? [trialOf[deflator]({ name: "timing", series: asset.column }, holding, timed, [], needed)] : [];
    });
    const suspects = new Set(lunches.filter(isSuspect).map(({ series }) => series));
    const inWideStates = wide.flatMap((each) => each.trial(trialOf[DEFLATOR], trusted, suspects) ?? []);
    return [...exact, ...ofZeros.map(onCurves), ...timings, ...lunches, ...inWideStates];
  }
  return { add, findings };
}

function undeflated({ column }: Asset): Finding {
  return untested({ name: "free-lunch", series: column }, `The set has no ${DEFLATOR} column.`);
}

/**
 * The position, in each row of a block, of an investor who buys when the shortest yield was high at the row before,
 * and sells short when it was low. No such rule can profit from a martingale. An index that belongs to another scenario
 * fails it, though its mean may be right, since it earns that scenario's interest. Undefined if no stored yield moves.
 */
function timingRule(subject: ExpectedSet): ((block: Block) => Vector) | undefined {
  const [shortest] = columnsOf(subject, "spot").sort((one, other) => (one.term ?? 0) - (other.term ?? 0));
  const term = shortest?.term;
  const moves = rateFactors(subject.model).some(({ volatility }) => volatility > 0);
  if (term === undefined || !moves || subject.times.length < 3) return undefined;
  const levels = subject.times.map((time) => -logZeroLevel(subject.model, time, term) / term);
  const positions = subject.panel.vector();
  return ({ columns }) => {
    const yields = columns[shortest.name];
    for (let start = 0; start < yields.length; start += levels.length) {
      for (let row = 1; row < levels.length - 1; row++)
        positions[start + row + 1] = 2 * Number(yields[start + row] > levels[row]) - 1;
    }
    return positions;
  };
}
