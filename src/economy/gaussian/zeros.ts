import type { Term, Vector } from "../../numerics/workspace.js";
import { byStep, type Economy, type MarketPaths, type Reader } from "../economy.js";
import { rateFactors } from "../model.js";
import { type Basis, factorLoads, logZeroLevel } from "./bonds.js";

/** A term in years, or the term at each step of a bond that ages. */
export type TermByStep = number | ((step: number) => number);

/** The log price of a zero. */
export function logZero(economy: MarketPaths, term: TermByStep, basis: Basis = "nominal"): Reader {
  const { model, factors } = economy;
  const termAt = typeof term === "number" ? () => term : term;
  // ln P(t, t+τ) = its level − Σ B(τ)·z(t)
  return linearByStep(economy, factors.now, (time, step) => ({
    level: logZeroLevel(model, time, termAt(step), basis),
    weights: factorLoads(model, termAt(step), basis),
  }));
}

/** The last step's log return over cash on a nominal zero that had this term at the step's start. */
export function zeroExcessReturn(economy: Economy, term: TermByStep): Reader {
  const { model, factors, cashLevels } = economy;
  const termAt = typeof term === "number" ? () => term : term;
  const rates = rateFactors(model).length;
  // ln P(t+Δ, t+τ) − ln P(t, t+τ) − Δ ln cash = a level − Σ ∫z − Σ B(τ−Δ)·z′ + Σ B(τ)·z
  const vectors = [factors.stepArea, ...factors.now.slice(0, rates), ...factors.before.slice(0, rates)];
  return linearByStep(economy, vectors, (_, step) => {
    if (step === 0) return { level: 0, weights: vectors.map(() => 0) };
    const { level, sold, bought } = holding(economy, step, termAt(step - 1), "nominal");
    return {
      level: level - (cashLevels[step] - cashLevels[step - 1]),
      weights: [-1, ...sold.slice(0, rates), ...bought.slice(0, rates).map((load) => -load)],
    };
  });
}

/**
 * The log index of a zero of constant term, rolled each step; a real one's is in units of the price level. Its steps'
 * returns add up to a linear function of the factors' running sums, so it costs nothing between rows.
 */
export function logRolledZero(economy: MarketPaths, term: number, basis: Basis = "nominal"): Reader {
  const { model, factors, workspace } = economy;
  let total = 0;
  const levels = byStep(model, (_, step) => {
    if (step > 0) total += holding(economy, step, term, basis).level;
    return total;
  });
  const { sold, bought } = holding(economy, 1, term, basis);
  // ln index = the steps' levels − Σ B(τ−Δ)·z(t) + Σ [B(τ) − B(τ−Δ)]·(z summed over the steps' starts)
  const combine = workspace.combination(
    sold.flatMap((load, i): Term[] => [
      [load, factors.now[i]],
      [load - bought[i], factors.summed[i]],
    ]),
  );
  return (out) => combine(out, levels[economy.step]);
}

/** The level, and the loads on the factors, of buying a zero at a step's start and selling it at the step's end. */
function holding(
  { model }: MarketPaths,
  step: number,
  term: number,
  basis: Basis,
): { level: number; sold: number[]; bought: number[] } {
  const { dt, stepsPerYear } = model.grid;
  const left = Math.max(0, term - dt);
  const level =
    logZeroLevel(model, step / stepsPerYear, left, basis) - logZeroLevel(model, (step - 1) / stepsPerYear, term, basis);
  return { level, sold: factorLoads(model, left, basis), bought: factorLoads(model, term, basis) };
}

/** A combination whose level and weights depend on the step. Each step's are worked out when first wanted. */
function linearByStep(
  economy: MarketPaths,
  vectors: readonly Vector[],
  formula: (time: number, step: number) => { level: number; weights: readonly number[] },
): Reader {
  const { steps, stepsPerYear } = economy.model.grid;
  const combine = economy.workspace.combination(vectors.map((vector) => [0, vector]));
  const size = vectors.length + 1;
  const known = new Uint8Array(steps + 1);
  const found = new Float64Array((steps + 1) * size);
  return (out) => {
    const { step } = economy;
    if (!known[step]) {
      const { level, weights } = formula(step / stepsPerYear, step);
      found.set([level, ...weights], step * size);
      known[step] = 1;
    }
    for (let k = 1; k < size; k++) combine.weights[k - 1] = found[step * size + k];
    combine(out, found[step * size]);
  };
}
