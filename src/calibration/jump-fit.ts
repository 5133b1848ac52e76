import { jumpOutcomes } from "../credit/merton/jump-mixture.js";
import { mean, standardDeviation } from "../numerics/sums.js";
import { jacobian, likelihood, minimise, type Parameter, standardErrors } from "./minimise.js";

export interface ReturnFit {
  /** The premium and the Brownian volatility, and then any crashes' intensity, mean and volatility. */
  readonly estimates: readonly number[];
  readonly errors: readonly (number | null)[];
  readonly logLikelihood: number;
}

/** The maximum-likelihood normal law of log returns over cash, each over `dt` years. */
export function fitWithoutCrashes(returns: readonly number[], dt: number): ReturnFit {
  const size = returns.length;
  const variance = (standardDeviation(returns) ** 2 * (size - 1)) / size / dt;
  return {
    estimates: [mean(returns) / dt + variance / 2, Math.sqrt(variance)],
    errors: [Math.sqrt(variance / (size * dt) + variance ** 2 / (2 * size)), Math.sqrt(variance / (2 * size))],
    logLikelihood: (-size * (Math.log(2 * Math.PI * variance * dt) + 1)) / 2,
  };
}

/**
 * The same for Merton's (1976) mixture. Its likelihood has no bound as the Brownian volatility goes to 0 (Honoré 1998),
 * so that is kept to a quarter of the total or more, and crashes to one in every two periods.
 */
export function fitWithCrashes(returns: readonly number[], dt: number): ReturnFit {
  const [premium, total] = fitWithoutCrashes(returns, dt).estimates;
  const step = total * Math.sqrt(dt);
  const parameters: Parameter[] = [
    { min: -Infinity, max: Infinity, scale: total },
    { min: total / 4, max: 2 * total, scale: total },
    { min: 1e-4, max: 0.5 / dt, scale: 0.1 },
    { min: -5, max: 5, scale: step },
    { min: 0, max: 3, scale: step },
  ];
  const objective = likelihood((point) => logDensities(returns, dt, point), parameters);
  const starts = [
    [premium, 0.9 * total, 0.01 / dt, -4 * step, 2 * step],
    [premium, 0.8 * total, 0.05 / dt, -2 * step, step],
    [premium, 0.7 * total, 0.25 / dt, -0.5 * step, step],
  ];
  const { point, value } = minimise(objective, parameters, starts);
  const information = jacobian((at) => objective.shape(at).slope, parameters, point, 1e-3);
  return { estimates: point, errors: standardErrors(information, parameters, point), logLikelihood: -value };
}

function logDensities(returns: readonly number[], dt: number, point: readonly number[]): number[] {
  const [premium, volatility, intensity, size, spread] = point;
  const jumps = { intensity, mean: size, volatility: spread };
  const normals = jumpOutcomes(jumps, dt, 1e-12).map(({ probability, shift, variance: ofJumps }) => {
    const variance = volatility ** 2 * dt + ofJumps;
    return {
      height: probability / Math.sqrt(2 * Math.PI * variance),
      centre: premium * dt + shift - variance / 2,
      variance,
    };
  });
  return returns.map((each) => {
    let density = Number.MIN_VALUE;
    for (const { height, centre, variance } of normals)
      density += height * Math.exp((each - centre) ** 2 / (-2 * variance));
    return Math.log(density);
  });
}
