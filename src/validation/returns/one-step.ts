import { logZeroLevel } from "../../economy/bonds.js";
import type { MatchingGilt } from "../../layers/claims.js";
import type { Block } from "../../sets/block.js";
import { runningMoments } from "../../statistics/running-moments.js";
import { type Asset, DEFLATOR, listAssets, SMALLEST } from "../assets.js";
import { claimsOf, columnsOf, type Examiner, type ExpectedSet } from "../expected-set.js";
import { surprise } from "../judge.js";
import { type Finding, type Trial, untested } from "../trial.js";
import { examineAttribution } from "./attribution.js";
import { basisOf, readCurves } from "./curves.js";
import { BLUNT, deflatedTrial, SUSPECT } from "./deflated-trial.js";
import { freeLunches, type Measured } from "./free-lunch.js";
import { type GiltReturns, giltKey, giltReturns } from "./gilt-returns.js";

/** The term of the zeros that take each index's rate and inflation risk out of its test. */
const HEDGE_TERM = 15;
/** An allowance this small, a year, is for rounding and not for a bias. */
const NEGLIGIBLE = 1e-6;

interface Tracked extends GiltReturns {
  /** The mean over rows of its deflated return, less 1, summed in each batch. */
  readonly sums: Float64Array;
  readonly readers: ((block: Block, returns: Float64Array) => void)[];
}

/**
 * The tests of returns from one row to the next. Deflated, each has a mean of 1 whatever went before, and has none of
 * the heavy tail that compounding gives the deflator.
 */
export function examineSteps(subject: ExpectedSet): Examiner {
  const { batches, interval } = subject;
  const curves = readCurves(subject);
  const gilts = new Map<string, Tracked | undefined>();
  function track(gilt: MatchingGilt): Tracked | undefined {
    const key = giltKey(gilt);
    if (!gilts.has(key)) {
      const returns = giltReturns(subject, curves, gilt);
      gilts.set(key, returns && { ...returns, sums: batches.sums(), readers: [] });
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
    sums: batches.sums(),
    // An allowance is for a bias on average. In the states that a rule picks out, the bias may be larger.
    timed: rule && (asset.allowance ?? 0) < NEGLIGIBLE ? batches.sums() : undefined,
    firstStep: runningMoments(1),
  }));
  const attributions = claimsOf(subject, "explained").flatMap((claim) => {
    const gilt = track(claim.gilt);
    const examiner = gilt && examineAttribution(subject, claim);
    if (examiner) gilt.readers.push(examiner.add);
    return examiner ?? [];
  });

  let [deflation, returns] = [new Float64Array(0), new Float64Array(0)];
  function add(block: Block): void {
    const size = block.scenarios * block.rowsPerScenario;
    if (returns.length !== size) [deflation, returns] = [new Float64Array(size), new Float64Array(size)];
    curves.add(block);
    if (subject.has(DEFLATOR)) growth(block.columns[DEFLATOR], deflation);
    for (const gilt of gilts.values()) {
      if (!gilt) continue;
      gilt.returns(block, returns);
      addDeflated(subject, block, deflation, returns, gilt.sums);
      for (const read of gilt.readers) read(block, returns);
    }
    const positions = rule?.(block);
    for (const { asset, sums, timed, firstStep } of assets) {
      growth(block.columns[asset.column], returns);
      addDeflated(subject, block, deflation, returns, sums);
      if (timed) addDeflated(subject, block, deflation, returns, timed, positions);
      for (let at = 1; at < size; at += block.rowsPerScenario)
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

    const trialOf = deflatedTrial(subject);
    const ofZero = (series: string, { sums }: Tracked, controls: Float64Array[]): Trial =>
      trialOf({ name: "zero-return", series }, { riskless: true }, sums, controls, BLUNT);
    const ofZeros = deposit
      ? [ofZero(DEFLATOR, deposit, []), ...zeros.map(({ name, gilt }) => ofZero(name, gilt, [deposit.sums]))]
      : [];
    // Gilts priced from the yields serve as controls only while nothing is found wrong with them.
    const trusted = curves.sound && !ofZeros.some((trial) => surprise(trial) > SUSPECT);
    const sumsOf = (gilt?: Tracked): Float64Array[] =>
      trusted && gilt?.sums.every(Number.isFinite) ? [gilt.sums] : [];
    const measured = assets.map(
      ({ asset, gilt, sums, firstStep }): Measured => ({
        asset,
        sums,
        matched: sumsOf(gilt).length > 0,
        controls: [...new Set([gilt, ...hedges])].flatMap(sumsOf),
        logVariance: firstStep.variance(0) || 0,
      }),
    );
    const timings = assets.flatMap(({ asset, timed, firstStep }) => {
      const holding = { ...asset, logVariance: firstStep.variance(0) || 0 };
      const needed = BLUNT + Math.sqrt(holding.logVariance / interval);
      return timed ? [trialOf({ name: "timing", series: asset.column }, holding, timed, [], needed)] : [];
    });
    return [...exact, ...ofZeros.map(onCurves), ...timings, ...freeLunches(subject, measured)];
  }
  return { add, findings };
}

function undeflated({ column }: Asset): Finding {
  return untested({ name: "free-lunch", series: column }, `The set has no ${DEFLATOR} column.`);
}

/** Each row over the one before; -1 once the value has been wiped out, and has no return. */
function growth(values: Float64Array, out: Float64Array): void {
  for (let at = 1; at < out.length; at++)
    out[at] = Math.abs(values[at - 1]) < SMALLEST ? -1 : values[at] / values[at - 1];
}

function addDeflated(
  { batches }: ExpectedSet,
  block: Block,
  deflation: Float64Array,
  returns: Float64Array,
  sums: Float64Array,
  positions?: Int8Array,
): void {
  const { scenarios, rowsPerScenario, firstScenario } = block;
  for (let scenario = 0; scenario < scenarios; scenario++) {
    let sum = 0;
    for (let at = scenario * rowsPerScenario + 1, end = at + rowsPerScenario - 1; at < end; at++) {
      if (deflation[at] !== -1 && returns[at] !== -1)
        sum += (positions ? positions[at] : 1) * (deflation[at] * returns[at] - 1);
    }
    sums[batches.of(firstScenario + scenario)] += sum / (rowsPerScenario - 1);
  }
}

/**
 * The position, in each row of a block, of an investor who buys when the shortest yield was high at the row before,
 * and sells short when it was low. No such rule can profit from a martingale. An index that belongs to another scenario
 * fails it, though its mean may be right, since it earns that scenario's interest. Undefined if no stored yield moves.
 */
function timingRule(subject: ExpectedSet): ((block: Block) => Int8Array) | undefined {
  const [shortest] = columnsOf(subject, "spot").sort((one, other) => (one.term ?? 0) - (other.term ?? 0));
  const term = shortest?.term;
  const moves = subject.model.factors.some(({ drives, volatility }) => drives === "rates" && volatility > 0);
  if (term === undefined || !moves || subject.times.length < 3) return undefined;
  const levels = subject.times.map((time) => -logZeroLevel(subject.model, time, term) / term);
  return ({ columns }) => {
    const yields = columns[shortest.name];
    const positions = new Int8Array(yields.length);
    for (let start = 0; start < yields.length; start += levels.length) {
      for (let row = 1; row < levels.length - 1; row++)
        positions[start + row + 1] = yields[start + row] > levels[row] ? 1 : -1;
    }
    return positions;
  };
}
