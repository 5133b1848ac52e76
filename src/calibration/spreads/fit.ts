import { InputError } from "../../base/errors.js";
import { type Jumps, jumpOutcomes } from "../../credit/merton/jump-mixture.js";
import { duration } from "../../economy/gaussian/decay.js";
import { crashesFelt } from "../../economy/model.js";
import { coverFor } from "../../layers/bonds/cover.js";
import { logPriceOf } from "../../layers/firm/pool-prices.js";
import { interpolate, tabulate } from "../../numerics/look-up-table.js";
import { dot, mean } from "../../numerics/sums.js";
import { jacobian } from "../minimise.js";
import { regress } from "../regression.js";

/** One period of history. */
export interface SpreadMove {
  readonly before: number;
  readonly after: number;
  /** The equity's log return. */
  readonly equity: number;
}

/** What turns a spread into the firm's cover, and cannot itself be told from one history. */
export interface PricingBasis {
  readonly term: number;
  readonly firmVolatility: number;
  /** Of the Brownian part. */
  readonly equityVolatility: number;
  /** The equity's crashes, as the market prices them. */
  readonly crashes: Jumps;
  readonly recovery?: number;
}

export interface SpreadEstimates<T> {
  readonly regearing: T;
  readonly equityBeta: T;
  readonly sectorVolatility: T;
  /** Left out where spreads show no pull to any level. */
  readonly longRunSpread?: T;
}

export interface SpreadFit {
  readonly estimates: SpreadEstimates<number>;
  readonly errors: SpreadEstimates<number>;
  /** Dickey and Fuller's (1979) statistic: the further below 0, the surer it is that spreads revert. */
  readonly reversion: number;
  /** How much of the estimated common shocks the firm has room for: 1, unless they exceed its whole volatility. */
  readonly share: number;
}

const TABLE_CELLS = 200;
const MAX_PASSES = 100;
/** Cover that keeps less than this of its deviation over a period has, for all that data can show, kept none. */
const LEAST_RETAINED = 0.02;

/**
 * Turns each spread into the shadow firm's cover, which then follows a first-order autoregression with the equity's
 * return as a regressor. The firm's share of the crashes bears on that turning, so the two are repeated until they agree.
 */
export function fitSpreads(moves: readonly SpreadMove[], dt: number, basis: PricingBasis): SpreadFit {
  for (let pass = 0, beta = 1; pass < MAX_PASSES; pass++) {
    const fit = fitGiven(beta, moves, dt, basis);
    const next = fit.share * fit.estimates.equityBeta;
    if (basis.crashes.intensity === 0 || Math.abs(next - beta) < 1e-5) return fit;
    beta = next;
  }
  throw new InputError("no equityBeta fits both these spreads and the config's crashes. Try a shorter --term", [
    "config",
  ]);
}

function fitGiven(beta: number, moves: readonly SpreadMove[], dt: number, basis: PricingBasis): SpreadFit {
  const { term, firmVolatility, crashes, recovery } = basis;
  const logPrice = logPriceOf({
    variance: firmVolatility ** 2 * term,
    outcomes: jumpOutcomes(crashesFelt(crashes, beta), term),
    recovery,
  });
  const cover = coverOfSpread(
    logPrice,
    term,
    moves.flatMap(({ before, after }) => [before, after]),
  );
  const drift = mean(moves.map(({ equity }) => equity));
  const fit = regress(
    moves.map(({ before, equity }) => [1, cover(before), equity - drift]),
    moves.map(({ after }) => cover(after)),
  );
  if (!fit)
    throw new InputError("the spreads or the equity returns never vary, so nothing can be fitted. Check the columns", [
      "spreads",
    ]);
  const point = [...fit.coefficients, fit.deviation];
  if (point[1] < LEAST_RETAINED) {
    throw new InputError(
      "each spread says nothing of the next, so regearing is too fast to measure. Use monthly data, or the constant-spread layer",
      ["spreads"],
    );
  }

  const reverts = point[1] < 1;
  const parametersAt = ([constant, retained, slope, deviation]: readonly number[]): number[] => {
    const regearing = -Math.log(retained) / dt;
    const scale = reverts ? Math.sqrt(duration(2 * regearing, dt) / dt) : 1;
    const longRun = reverts ? [-logPrice(constant / (1 - retained)) / term] : [];
    return [regearing, slope / scale, deviation / scale / Math.sqrt(dt), ...longRun];
  };
  // The delta method.
  const slopes = jacobian(
    parametersAt,
    point.map(() => ({ min: -Infinity, max: Infinity, scale: 0.01 })),
    point,
  );
  const errors = slopes.map((row) =>
    Math.sqrt(
      dot(
        row,
        fit.covariance.map((each) => dot(each, row)),
      ),
    ),
  );
  const estimates = named(parametersAt(point));
  const common = Math.hypot(estimates.equityBeta * basis.equityVolatility, estimates.sectorVolatility);
  return {
    // A hair is left for rounding.
    share: Math.min(1, (0.999 * firmVolatility) / common),
    estimates: reverts ? estimates : { ...estimates, regearing: 0 },
    errors: named(errors),
    reversion: (point[1] - 1) / Math.sqrt(fit.covariance[1][1]),
  };
}

/** Cover is smooth in the log of the spread, so a short table saves solving for every month. */
function coverOfSpread(
  logPrice: (cover: number) => number,
  term: number,
  spreads: readonly number[],
): (spread: number) => number {
  const exact = (logSpread: number): number => coverFor(logPrice, Math.exp(logSpread), term, ["spreads"]);
  const [least, most] = [Math.min(...spreads), Math.max(...spreads)].map(Math.log);
  const table = tabulate(exact, least, (most - least) / TABLE_CELLS, most > least ? TABLE_CELLS : 0);
  return (spread) => interpolate(table, exact, Math.log(spread));
}

function named([regearing, equityBeta, sectorVolatility, longRunSpread]: readonly number[]): SpreadEstimates<number> {
  return { regearing, equityBeta, sectorVolatility, longRunSpread };
}
