import { EigenvalueDecomposition } from "ml-matrix";
import type { Matrix } from "../../numerics/cholesky.js";
import { dot } from "../../numerics/sums.js";
import type { Risk } from "./program.js";
import { shortestMix } from "./shortest-mix.js";

/** An eigenvalue of the correlations that is this small is rounding: some assets are a mix of the others. */
const NO_RISK = 1e-14;
/** A shortfall in return counts this much against the largest variance: just enough to settle a tie. */
const TIE_BREAK = 1e-12;
/** The size of the costs that the solver is given, which keeps that tie-break above its tolerance. */
const COST = 1e4;

/**
 * Variance, as the squared length of a portfolio's exposures to independent factors, minimised through a series of
 * linear programs. HiGHS's own quadratic solver gives up on some singular covariances, and ours are often singular: a
 * gilt that matures at the horizon has no risk, and a mix of two assets has none of its own.
 */
export function varianceRisk(covariances: Matrix): Risk {
  return {
    of: (weights) => varianceOf(covariances, weights),
    minimiser({ rewards, solve, setCosts }) {
      const factors = [...riskFactors(covariances), rewards.map((reward) => Math.sqrt(TIE_BREAK) * (1 - reward))];
      const cheapest = (costs: readonly number[]): number[] => {
        const size = Math.max(...costs.map(Math.abs)) || 1;
        setCosts(costs.map((cost) => (COST * cost) / size));
        return solve();
      };
      return () => shortestMix(factors, cheapest);
    },
  };
}

export function varianceOf(covariances: Matrix, weights: readonly number[]): number {
  const withPortfolio = covariances.map((row) => dot(row, weights));
  return Math.max(0, dot(weights, withPortfolio));
}

/** Each asset's exposure to each factor, in units of the largest standard deviation. */
function riskFactors(covariances: Matrix): number[][] {
  const deviations = covariances.map((row, asset) => Math.sqrt(row[asset]));
  const largest = Math.max(...deviations);
  // Correlations, so that cash keeps its digits beside an equity.
  const correlations = covariances.map((row, i) => row.map((value, j) => value / (deviations[i] * deviations[j] || 1)));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(correlations, { assumeSymmetric: true });
  return realEigenvalues.flatMap((value, factor) => {
    if (value <= NO_RISK) return [];
    const loadings = eigenvectorMatrix.getColumn(factor);
    return [loadings.map((loading, asset) => (Math.sqrt(value) * loading * deviations[asset]) / largest)];
  });
}
