import { WIDE_SHARE } from "../../layers/claims.js";
import { sum } from "../../numerics/sums.js";
import type { Block } from "../../sets/block.js";
import { type Asset, DEFLATOR, type Deflator, holdsCredit, MARKET_DEFLATOR, SMALLEST, WIPED_OUT } from "../assets.js";
import { pricedCycle } from "../cycle-law.js";
import type { ExpectedSet } from "../expected-set.js";
import { DRAWS_TO_PASS } from "../judge.js";
import type { Trial } from "../trial.js";
import { creditState, type Returns } from "./credit-state.js";
import type { TrialMaker } from "./deflated-trial.js";
import { closestEquity, edgeOfWidest, PILOT } from "./pilot.js";

export interface WideSpreads {
  /** The gilts must hold this block's returns. `deflation` is each deflator's growth. */
  add(block: Block, deflation: Readonly<Record<Deflator, Float64Array>>): void;
  /** Undefined if the set holds too few such states. `trusted` is of the gilts, and `suspects` are indices. */
  trial(trialOf: TrialMaker, trusted: boolean, suspects: ReadonlySet<string>): Trial | undefined;
}

/** In each row of a block. */
interface Paths {
  readonly index: Float64Array;
  /** The index of the equity that hedges it. */
  readonly shares?: Float64Array;
  readonly states: Float64Array;
  readonly deflation: Float64Array;
  /** The market deflator's growth, where a cycle is priced. */
  readonly market?: Float64Array;
}

/** With wide spreads in fewer batches than this, a standard error is too rough. */
const FEWEST_BATCHES = 64;

/**
 * The free lunch in the tenth of states with the widest spreads, where a bias can hide from the average. Whether a row
 * counts is known at its start, so its deflated return still has a mean of 1, as have those of the controls.
 * Undefined for an index that holds no credit risk.
 *
 * @param gilts the controls: the matching gilt or the deposit first, and then the other zeros.
 */
export function examineWideSpreads(
  subject: ExpectedSet,
  asset: Asset,
  gilts: readonly Returns[],
  matching?: Returns,
): WideSpreads | undefined {
  if (!holdsCredit(asset) || asset.riskless || !subject.has(DEFLATOR)) return undefined;
  const { model, batches, times, every } = subject;
  const rows = times.length - 1;
  const state = creditState(subject, asset, matching ? [matching] : asset.gilt ? gilts.slice(0, 1) : gilts);
  const [edge, equity] = [edgeOfWidest(rows), closestEquity(subject, asset.column, gilts.at(0))];
  const hasFactor = pricedCycle(model) !== undefined && subject.has(MARKET_DEFLATOR);
  const [counts, own, ofFactor, ofEquity, ofGeared] = Array.from({ length: 5 }, batches.sums);
  const ofGilts = gilts.map(batches.sums);
  let first: number | undefined;

  function addScenario({ index, shares, states, deflation, market }: Paths, start: number, batch: number): void {
    const { level } = edge;
    const share = 1 / rows;
    for (let at = start + 1, end = start + rows; at <= end; at++) {
      const above = states[at - 1] - level;
      if (!(above > 0)) continue;
      const deflated = deflation[at];
      if (deflated === WIPED_OUT || index[at - 1] < SMALLEST) continue;
      counts[batch] += share;
      own[batch] += ((deflated * index[at]) / index[at - 1] - 1) * share;
      for (let gilt = 0; gilt < gilts.length; gilt++)
        ofGilts[gilt][batch] += (deflated * gilts[gilt].latest[at] - 1) * share;
      // The cycle's factor moves with the sector shock, which no other control holds.
      if (market && market[at] > 0) ofFactor[batch] += (deflated / market[at] - 1) * share;
      if (!shares || shares[at - 1] < SMALLEST) continue;
      const gain = (deflated * shares[at]) / shares[at - 1] - 1;
      ofEquity[batch] += gain * share;
      // A bond is more like equity the wider its spread. This weight rises from 0 at the edge towards 1.
      const weight = above / (above + Math.abs(level));
      if (gilts.length > 0) ofGeared[batch] += weight * (gain - (deflated * gilts[0].latest[at] - 1)) * share;
    }
  }

  function allowanceIn(share: number): number | undefined {
    const { stateBias, allowance } = asset;
    if (!stateBias) return allowance;
    // Within a row of several steps a bond leaves the state that it was picked for, and its spread may not be stored.
    const inTenth = every === 1 && state.spread ? stateBias.widest : stateBias.worst;
    // Where spreads tie at the edge, fewer states are picked, and may hold all of the tenth's bias.
    return inTenth * Math.max(1, WIDE_SHARE / share);
  }

  return {
    add(block, deflation): void {
      const { columns, firstScenario, scenarios } = block;
      // Counted from the start of a pair, so that no scenario is tested on what its twin taught.
      first ??= firstScenario - ((firstScenario - 1) % 2);
      const earlier = firstScenario - first;
      const pilots = Math.min(scenarios, Math.max(0, PILOT - earlier));
      for (let scenario = 0; scenario < pilots; scenario++) equity.learn(columns, scenario * times.length);
      const hedge = equity.column();
      const paths = {
        index: columns[asset.column],
        shares: hedge === undefined ? undefined : columns[hedge],
        states: state.read(block, pilots),
        deflation: deflation[DEFLATOR],
        market: hasFactor ? deflation[MARKET_DEFLATOR] : undefined,
      };
      for (let scenario = 0, start = 0; scenario < scenarios; scenario++, start += times.length) {
        if (scenario >= pilots) addScenario(paths, start, batches.of(firstScenario + scenario));
        edge.learn(paths.states, start, earlier + scenario);
      }
    },
    trial(trialOf, trusted, suspects): Trial | undefined {
      if (batches.draws < DRAWS_TO_PASS || counts.filter(Boolean).length < FEWEST_BATCHES) return undefined;
      const hedged = !suspects.has(equity.column() ?? "");
      const controls = [
        ...(trusted ? [...ofGilts, ofFactor] : []),
        ...(hedged ? [ofEquity] : []),
        ...(trusted && hedged ? [ofGeared] : []),
      ];
      const share = sum(counts) / batches.scenarios;
      const finite = controls.filter((sums) => sums.every(Number.isFinite));
      const topic = { name: "wide-spreads", series: asset.column } as const;
      const trial = trialOf(
        topic,
        { ...asset, allowance: allowanceIn(share) },
        own,
        finite,
        Number.POSITIVE_INFINITY,
        share,
      );
      return trial.doubt ? undefined : { ...trial, approximation: asset.stateBias?.cause };
    },
  };
}
