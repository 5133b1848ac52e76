import { debtRatio } from "../../../credit/merton/debt-ratio.js";
import type { Variance } from "../../../numerics/puts.js";
import type { Vector, Workspace } from "../../../numerics/workspace.js";
import { type Bond, type BondOption, type StepLaw, varianceAt } from "./bond.js";
import { mixtureGain, mixturePrices } from "./mixture.js";

/**
 * It pays min(1, S/K) at maturity, and before that is worth Margrabe's (1978) formula on equity against the gilt
 * (Exley & Smith 2002, 5.35). Its state is the log of the equity's forward value over K.
 */
export function toMaturity(bond: Bond, workspace: Workspace): BondOption {
  const { crashes, life } = bond;
  const varianceLeft = (step: number): number => (step % life === 0 ? 0 : varianceAt(bond, step));
  const mixture = crashes && mixturePrices(bond, crashes);
  const puts = workspace.puts();
  const [now, later] = [workspace.vector(), expectedPuts(workspace)];
  return (covers, step) => {
    let pricedAt: number | undefined;
    const putsAt = (variance: number): Vector => {
      if (variance === pricedAt) return now;
      pricedAt = variance;
      puts.on(covers);
      puts.add(now.fill(0), 1, variance);
      return now;
    };
    return {
      logPrices(out): void {
        const [age, variance] = [step % life, varianceLeft(step)];
        if (mixture && age > 0) for (let lane = 0; lane < out.length; lane++) out[lane] = mixture(covers[lane], age);
        else logDebtRatios(out, putsAt(variance), covers, variance);
      },
      move: (out, logReturn) => addLanes(out, covers, 1, logReturn),
      gains(out, law, variance): void {
        const after = varianceLeft(step + 1);
        if (crashes) {
          // A mixture's volatility is constant, so every path has the same variance.
          const gain = mixtureGain(bond, crashes, step, law, Number(variance) + after);
          for (let lane = 0; lane < out.length; lane++) out[lane] = gain(covers[lane]);
          return;
        }
        addLanes(out, putsAt(varianceAt(bond, step)), -1, later(covers, law, variance, after));
      },
    };
  };
}

/** Gives the mean of the lenders' put after a step, given the variance of that step and of all that come after. */
export function expectedPuts(
  workspace: Workspace,
): (covers: Vector, law: StepLaw, variance: Variance, after: number) => Vector {
  const puts = workspace.puts();
  const [means, grown, variances] = [workspace.vector(), workspace.vector(), workspace.vector()];
  return (covers, { outcomes, growth }, variance, after) => {
    puts.shift(grown, covers, growth);
    if (typeof variance !== "number") puts.shift(variances, variance, after);
    const left = typeof variance === "number" ? variance + after : variances;
    means.fill(0);
    for (const each of outcomes) {
      puts.on(grown, each.shift);
      puts.add(means, each.probability, left, each.variance);
    }
    return means;
  };
}

/** `logDebtRatio`, from the puts. */
function logDebtRatios(out: Vector, puts: Vector, covers: Vector, variance: number): void {
  for (let lane = 0; lane < out.length; lane++) {
    out[lane] = puts[lane] < 0.5 ? Math.log1p(-puts[lane]) : Math.log(debtRatio(covers[lane], variance));
  }
}

function addLanes(out: Vector, one: Vector, sign: number, other: Vector): void {
  for (let lane = 0; lane < out.length; lane++) out[lane] = one[lane] + sign * other[lane];
}
