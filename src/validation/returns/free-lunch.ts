import { dot } from "../../numerics/sums.js";
import { transformed } from "../../statistics/estimate.js";
import { type Asset, CASH } from "../assets.js";
import type { ExpectedSet } from "../expected-set.js";
import { surprise } from "../judge.js";
import type { Trial } from "../trial.js";
import { BLUNT, type DeflatedTrial, SUSPECT, type TrialMaker } from "./deflated-trial.js";

/** An index's deflated returns, and those of the gilts that the stored yields price. */
export interface Measured {
  readonly asset: Asset;
  readonly sums: Float64Array;
  readonly controls: readonly Float64Array[];
  /** Whether its matching gilt is among the controls. */
  readonly matched: boolean;
  /** Of its log return over the first row. */
  readonly logVariance: number;
}

/** An index's test, with the other indices of the set that it was hedged with. */
interface Hedged {
  readonly trial: DeflatedTrial;
  readonly hedges: readonly Measured[];
}

/** A test must be able to find a free lunch of this much a year, or of this share of the index's volatility. */
const NEEDED = { rate: 0.005, ofVolatility: 0.25 };
/** Another index is leant on only if it takes away this share of the variance. */
const WORTHWHILE = 0.2;
/** In squared standard errors: what it costs an account of the evidence to say that one more index is faulty. */
const FAULT = 25;
/** And by how much an account that blames a hedge must beat the one that blames what was hedged. */
const MARGIN = 9;

/**
 * Tests each index for a free lunch. Hedging a bond with the equity takes most of the noise out of its test, but an
 * error in the equity would then show in the bond, or hide one there. So each hedge is tested first, and those found
 * wanting are set aside.
 */
export function freeLunches(subject: ExpectedSet, trialOf: TrialMaker, all: readonly Measured[]): Trial[] {
  function test({ asset, sums, controls, matched, logVariance }: Measured, hedges: readonly Measured[]): DeflatedTrial {
    const ofRisk = NEEDED.ofVolatility * Math.sqrt(logVariance / subject.interval);
    const needed = asset.column === CASH && !matched ? BLUNT : (asset.allowance ?? 0) + Math.max(NEEDED.rate, ofRisk);
    const known = [...controls, ...hedges.map((hedge) => hedge.sums)];
    return trialOf({ name: "free-lunch", series: asset.column }, { ...asset, logVariance }, sums, known, needed);
  }
  const alone = new Map(all.map((each) => [each, test(each, [])]));
  const residuals = (each: Measured): Float64Array => alone.get(each)?.fit.residuals ?? each.sums;

  function hedge(own: Measured, usable: readonly Measured[]): Hedged {
    let best: Hedged = { trial: test(own, []), hedges: [] };
    for (const isCandidate of candidates(own)) {
      const fits = usable
        .filter(isCandidate)
        .map((other) => ({ other, fit: explained(best.trial.fit.residuals, residuals(other)) }));
      const closest = fits.reduce((one, next) => (next.fit > one.fit ? next : one), { other: own, fit: 0 });
      if (closest.other === own) continue;
      const hedges = [...best.hedges, closest.other];
      const trial = test(own, hedges);
      if (trial.fit.standardError ** 2 < (1 - WORTHWHILE) * best.trial.fit.standardError ** 2) best = { trial, hedges };
    }
    return best;
  }

  const references = all.filter(({ asset }) => asset.isEquity || asset.benchmark);
  const first = new Map(all.map((each) => [each, hedge(each, references)]));
  const blamed = new Map(references.map((each) => [each, blame(subject, each, first)]));
  const usable = references.filter((each) => !blamed.get(each) && !isSuspect(first.get(each)?.trial));
  return all.map((each) => {
    const known = usable.length === references.length ? first.get(each) : undefined;
    const { trial, hedges } = known ?? hedge(each, usable);
    return blamed.get(each) ?? withNote(trial, hedges);
  });
}

/** What an index may be hedged with, one from each group. Nothing is hedged with what may be hedged with it. */
function candidates({ asset, matched }: Measured): ((other: Measured) => boolean)[] {
  if (asset.column === CASH) return [];
  const cash = (other: Measured): boolean => other.asset.column === CASH;
  const gilt = (other: Measured): boolean => other.asset.benchmark === true;
  const equity = (other: Measured): boolean => other.asset.isEquity;
  if (asset.benchmark || asset.isEquity) return matched ? [] : [cash];
  return [...(matched ? [] : [gilt, gilt]), ...(asset.riskless ? [] : [equity])];
}

/** The share of one's variance that the other accounts for; 0 if either is not finite. */
function explained(one: Float64Array, other: Float64Array): number {
  return dot(one, other) ** 2 / (dot(one, one) * dot(other, other)) || 0;
}

export function isSuspect(trial?: Trial): boolean {
  return trial !== undefined && surprise(trial) > SUSPECT;
}

/**
 * A drift too small to show in a hedge's own test may still show in what is hedged with it. If one drift in the hedge
 * accounts for the evidence clearly better than faults in those indices do, this is the hedge's test, measured by them.
 */
function blame({ interval }: ExpectedSet, suspect: Measured, tests: ReadonlyMap<Measured, Hedged>): Trial | undefined {
  const own = tests.get(suspect)?.trial;
  const witnesses = [...tests].flatMap(([{ controls }, { trial, hedges }]) => {
    const slope = hedges.includes(suspect) ? trial.fit.slopes[controls.length + hedges.indexOf(suspect)] : 0;
    return slope ? [{ trial, slope }] : [];
  });
  if (!own) return undefined;
  const misfit = (trial: Trial, expected: number): number => Math.min(FAULT, surprise({ ...trial, expected }) ** 2);
  const cost = (drift: number): number =>
    witnesses.reduce((sum, { trial, slope }) => sum + misfit(trial, -slope * drift), misfit(own, drift));
  const driftOf = ({ trial, slope }: (typeof witnesses)[number]): number =>
    Math.log1p(-trial.fit.mean / slope) / interval;
  const [best] = witnesses
    .filter(({ trial }) => isSuspect(trial))
    .sort((one, other) => surprise(other.trial) - surprise(one.trial))
    .filter((witness, rank) => rank < 10 && cost(driftOf(witness)) + FAULT + MARGIN < cost(0));
  if (!best) return undefined;
  const { trial, slope } = best;
  const scaled = (value = 0): number => value / Math.abs(slope);
  return {
    ...own,
    found: transformed(trial.found, driftOf(best), -1 / slope),
    slack: scaled(trial.slack) + scaled(trial.allowance),
    rareEvent: scaled(trial.rareEvent),
    note: `Measured against ${trial.series}, which it hedges.`,
  };
}

function withNote(trial: Trial, hedges: readonly Measured[]): Trial {
  if (hedges.length === 0 || !isSuspect(trial)) return trial;
  const against = `Measured against ${hedges.map(({ asset }) => asset.column).join(" and ")}, in which no fault was found.`;
  return { ...trial, note: trial.note ? `${against} ${trial.note}` : against };
}
