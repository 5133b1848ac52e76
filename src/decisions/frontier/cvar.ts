import { dot } from "../../numerics/sums.js";
import { type Program, type Risk, unsolved } from "./program.js";
import type { Tails } from "./tails.js";

/** How far a portfolio's CVaR may lie above the proven least, relative to the size of its losses. */
const GAP = 1e-9;
/** Return counts this much against risk: just enough to settle a tie. */
const TIE_BREAK = 1e-8;
/** Keeps that tie-break above the solver's tolerance. */
const COST = 1e3;
/** How far a trial lies from the best portfolio so far toward the program's answer, which jumps about. */
const STRIDE = 0.15;
const MAX_CUTS = 100_000;

/**
 * Conditional value at risk, minimised by cutting planes (Künzi-Bay & Mayer 2006). CVaR is the largest mean loss over
 * all tails, so each tail that is met bounds it from below. The usual linear program (Rockafellar & Uryasev 2000) has
 * the same optimum, but needs a row and a column for every scenario.
 */
export function cvarRisk(tails: Tails): Risk {
  return {
    of: (weights) => dot(weights, tails.losses(weights)),
    minimiser(program) {
      const { rewards } = program;
      program.addColumn();
      program.setCosts([...rewards.map((reward) => -COST * TIE_BREAK * reward), COST]);
      program.addCut([...tails.losses(rewards.map(() => 1)), -1]);
      return () => leastCvar(tails, program);
    },
  };
}

function leastCvar(tails: Tails, { rewards, solve, addCut, dropSlackCuts }: Program): number[] {
  const assets = rewards.length;
  let best: { weights: number[]; cost: number } | undefined;
  const tryOut = (weights: number[]): number[] => {
    const losses = tails.losses(weights);
    const cost = dot(weights, losses) - TIE_BREAK * dot(weights, rewards);
    if (!best || cost < best.cost) best = { weights, cost };
    return losses;
  };
  for (let cuts = 1; cuts <= MAX_CUTS; cuts++) {
    const solution = solve();
    const [weights, bound] = [solution.slice(0, assets), solution[assets]];
    const rulesOut = (losses: number[]): boolean =>
      dot(weights, losses) - bound > GAP * (1 + dot(weights, losses.map(Math.abs)));
    let losses = tryOut(best?.weights.map((weight, at) => weight + STRIDE * (weights[at] - weight)) ?? weights);
    if (!rulesOut(losses)) losses = tryOut(weights);
    if (!rulesOut(losses)) return weights;
    dropSlackCuts();
    addCut([...losses, -1]);
  }
  throw unsolved("it did not converge");
}
