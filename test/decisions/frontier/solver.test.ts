import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { cvarRisk } from "../../../src/decisions/frontier/cvar.js";
import { gatherTails } from "../../../src/decisions/frontier/tails.js";
import { traceFrontier } from "../../../src/decisions/frontier/trace.js";
import { varianceRisk } from "../../../src/decisions/frontier/variance.js";
import { dot } from "../../../src/numerics/sums.js";
import { momentsOf } from "../../../src/sets/moments.js";
import { describePython, python } from "../../support/python.js";

/** Skewed, correlated returns. An awkward market also has riskless assets, near copies and exact mixes. */
function market(seed: number, assets: number, scenarios: number, awkward: boolean) {
  const uniform = seedrandom(`${seed}`);
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const [first, second] = [0, 1].map(() => new Float64Array(scenarios).map(normal));
  const returns: Float64Array[] = [];
  for (let at = 0; at < assets; at++) {
    const kind = awkward && at > 1 ? Math.floor(8 * uniform()) : -1;
    const [size, one, other] = [0.02 + 0.2 * uniform(), uniform(), normal() / 2];
    const own = (s: number) => Math.expm1(0.03 + size * (0.2 + one * first[s] + other * second[s] + normal() / 3));
    const draw = [
      () => 0.03 + size / 100,
      (s: number) => returns[at - 1][s] * 1.001 + 0.001,
      (s: number) => one * returns[at - 1][s] + (1 - one) * returns[at - 2][s],
    ][kind];
    returns.push(first.map((_, scenario) => (draw ?? own)(scenario)));
  }
  return returns;
}

async function frontier(returns: Float64Array[], measure: string, [least, most]: number[]) {
  const { means, covariances } = await momentsOf([returns]);
  const tails = await gatherTails([returns], returns[0].length, returns.length, 0.95);
  const risk = measure === "cvar" ? cvarRisk(tails) : varianceRisk(covariances);
  const found = await traceFrontier({ means, lower: means.map(() => least), upper: means.map(() => most) }, risk, 5);
  return found.map((weights) => ({ weights, mean: dot(weights, means), risk: risk.of(weights) }));
}

// Variance by SLSQP, and CVaR by the full linear program of Rockafellar & Uryasev (2000).
const SCIPY = `import json, sys, warnings, numpy as np
from scipy.optimize import linprog, minimize
warnings.filterwarnings("ignore", "Values in x were outside bounds")
def least(returns, measure, limits, target):
    r = np.array(returns).T; n, m = r.shape; mean = r.mean(0)
    if measure == "variance":
        c = 100 * np.cov(r.T)
        rules = [{"type": "eq", "fun": lambda w: w.sum() - 1}, {"type": "ineq", "fun": lambda w: 100 * (w @ mean - target)}]
        return minimize(lambda w: w @ c @ w, np.ones(m) / m, jac=lambda w: 2 * c @ w, method="SLSQP", bounds=[limits] * m,
                        constraints=rules, options={"ftol": 1e-14, "maxiter": 2000}).fun / 100
    rows = np.vstack([np.hstack([-r, -np.ones((n, 1)), -np.eye(n)]), np.r_[-mean, np.zeros(n + 1)]])
    return linprog(np.r_[np.zeros(m), 1, np.full(n, 20 / n)], rows, np.r_[np.zeros(n), -target],
                   [np.r_[np.ones(m), np.zeros(n + 1)]], [1], [limits] * m + [(None, None)] + [(0, None)] * n).fun
print(json.dumps([[least(*case[:3], target) for target in case[3]] for case in json.load(sys.stdin)]))`;

describePython(["numpy", "scipy"], "against SciPy", () => {
  test.each(["variance", "cvar"])("each portfolio has the least %s for its return", async (measure) => {
    const cases = [];
    const risks = [];
    for (let seed = 0; seed < 6; seed++) {
      const [returns, limits] = [market(seed, 12, 410, seed >= 3), seed % 2 ? [0.01, 0.3] : [0, 1]];
      const found = await frontier(returns, measure, limits);
      const targets = found.map(({ mean }, point) => (point === 0 ? -1 : mean - 1e-13));
      cases.push([returns.map((values) => [...values]), measure, limits, targets]);
      risks.push(found.map(({ risk }) => expect.closeTo(risk, 8)));
    }
    expect(python(SCIPY, cases)).toEqual(risks);
  });
});

test.each(["variance", "cvar"])(
  "%s is solved in singular markets, even with fewer scenarios than assets",
  async (measure) => {
    for (let seed = 0; seed < 30; seed++) {
      const most = seed % 2 ? 0.4 : 1;
      const found = await frontier(market(seed, 3 + seed, [2, 10, 200][seed % 3], true), measure, [0, most]);
      for (const [point, { weights, risk }] of found.entries()) {
        expect(weights.reduce((sum, weight) => sum + weight)).toBeCloseTo(1, 8);
        expect(weights.every((weight) => weight >= 0 && weight <= most)).toBe(true);
        if (point > 0) expect(risk).toBeGreaterThan(found[point - 1].risk - 1e-9);
      }
    }
  },
);
