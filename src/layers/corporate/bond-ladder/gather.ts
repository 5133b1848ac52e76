import { debtRatio } from "../../../credit/merton/debt-ratio.js";
import { jumpOutcomes, jumpVariance } from "../../../credit/merton/jump-mixture.js";
import { meanShock } from "../../../economy/firm.js";
import type { Basis } from "../../../economy/gaussian/bonds.js";
import { type EconomyModel, largeCrash } from "../../../economy/model.js";
import type { Issuer } from "../../firm/calibrate-pools.js";
import type { Flow } from "../../scheme/liabilities/cashflows.js";
import { driftSoFar } from "./issuer.js";
import { cubicShares, type ShockPrice, shockTable } from "./shock-table.js";

/** A run of flows is priced at this many dates. */
const DATES = 5;
/** A run spans its first flow's term and up to `beyond` years more, but never over `most`. */
const SPAN = { beyond: 2, most: 10 };
const CELLS_PER_DEVIATION = 8;
const WIDEST_CELL = 0.125;
/** A price that would need more cells is all but a step in the shock, and is worked out in full. */
const MOST_CELLS = 4_000;
/** Counts of crashes that are less likely are left out. */
const NEGLIGIBLE = 1e-9;

/** A Merton bond of a large pool of firms. Its cover is the log of their forward value over their debt, today. */
export interface RiskyFlow extends Flow {
  readonly cover: number;
}

/** Flows that stand at one date: their amounts, each times its price over the gilt's, by the common shock so far. */
export interface Gathered extends ShockPrice {
  readonly time: number;
}

export interface Pricing {
  readonly model: EconomyModel;
  readonly issuer: Issuer;
  readonly basis: Basis;
  readonly now: number;
}

/**
 * A few dates that are worth what these flows are, however many there are. A price is smooth in its date and its
 * cover, so each flow is shared among nearby dates, and covers on a lattice, by Lagrange's weights.
 *
 * @param flows in order of time, and none before `now`.
 */
export function gatherFlows(flows: readonly RiskyFlow[], pricing: Pricing): Gathered[] {
  const { now, issuer } = pricing;
  const { volatility, commonVariance } = issuer.firm;
  // The firms' own shocks so far smooth a pool's price, as this much more term would.
  const smoothed = volatility > 0 ? Math.max(0, 1 - commonVariance / volatility ** 2) * now : 0;
  const gathered: Gathered[] = [];
  for (let from = 0, to = 1; from < flows.length; from = to++) {
    const { time } = flows[from];
    const end = time + Math.min(SPAN.most, time - now + Math.min(SPAN.beyond, smoothed));
    while (to < flows.length && flows[to].time <= end) to++;
    for (const each of gatherRun(flows.slice(from, to), pricing)) gathered.push(each);
  }
  return gathered;
}

function gatherRun(run: readonly RiskyFlow[], pricing: Pricing): Gathered[] {
  const { now } = pricing;
  const spacing = Math.min(WIDEST_CELL, Math.sqrt(varianceLeft(run[0].time, pricing)) / CELLS_PER_DEVIATION);
  const least = run.reduce((low, { cover }) => Math.min(low, cover), Infinity);
  const most = run.reduce((high, { cover }) => Math.max(high, cover), -Infinity);
  const reach = shockReach(pricing);
  const fewAndDue = run.length <= 2 && run[run.length - 1].time === now;
  if (fewAndDue || now === 0 || !(2 * reach + most - least < MOST_CELLS * spacing)) {
    return run.map((flow) => inFull(flow, pricing));
  }
  const dates = datesOf(run);
  const scales = dates.map((date) => dates.reduce((all, other) => (other === date ? all : all / (date - other)), 1));
  const amounts = dates.map(() => new Float64Array(Math.floor((most - least) / spacing) + 4));
  const shares = new Float64Array(4);
  for (const { time, amount, cover } of run) {
    const place = (cover - least) / spacing;
    const cell = Math.floor(place);
    cubicShares(place - cell, shares);
    for (let k = 0; k < dates.length; k++) {
      // the date's share = Π (time − other) / (date − other), over the other dates
      let part = amount * scales[k];
      for (let other = 0; other < dates.length; other++) if (other !== k) part *= time - dates[other];
      for (let i = 0; i < 4; i++) amounts[k][cell + i] += part * shares[i];
    }
  }
  return dates.map((time, k) => {
    const lattice = { amounts: amounts[k], first: least - spacing, spacing };
    return { time, ...shockTable(priceAt(time, pricing), lattice, reach) };
  });
}

/** The run's own dates if they are few, and otherwise Chebyshev's nodes. */
function datesOf(run: readonly RiskyFlow[]): number[] {
  const [first, last] = [run[0].time, run[run.length - 1].time];
  const own = [first];
  for (let at = 1; at < run.length && own.length <= DATES; at++) {
    if (run[at].time - own[own.length - 1] > 1e-6) own.push(run[at].time);
  }
  if (own.length <= DATES) return own;
  const angles = Array.from({ length: DATES }, (_, k) => (Math.PI * (k + 0.5)) / DATES);
  return angles.map((angle) => (first + last - (last - first) * Math.cos(angle)) / 2);
}

function inFull({ time, amount, cover }: RiskyFlow, pricing: Pricing): Gathered {
  const price = priceAt(time, pricing);
  return {
    time,
    bytes: 500,
    add(sum, gilt, shock): void {
      let worth = 0;
      for (let lane = 0; lane < sum.length; lane++) {
        if (lane === 0 || shock[lane] !== shock[lane - 1]) worth = amount * price(cover + shock[lane]);
        sum[lane] += gilt[lane] * worth;
      }
    },
  };
}

/** A pool's price over the gilt's, by its first cover plus the common shock so far (Exley & Smith 2002, 5.39). */
function priceAt(time: number, pricing: Pricing): (cover: number) => number {
  const { model, issuer, basis, now } = pricing;
  const { firm, recovery } = issuer;
  const [drift, left] = [driftSoFar(model, firm, now, time, basis), varianceLeft(time, pricing)];
  const outcomes = jumpOutcomes(firm.crashes["risk-neutral"], time - now, NEGLIGIBLE);
  return (cover) => {
    let sum = 0;
    for (const { probability, shift, variance } of outcomes) {
      sum += probability * debtRatio(cover + drift + shift, left + variance, recovery, firm.bankruptcyCost);
    }
    return sum;
  };
}

/** The firms' own shocks are never seen, so all of their variance stays. */
function varianceLeft(time: number, { issuer: { firm }, now }: Pricing): number {
  return Math.max(0, firm.volatility ** 2 * time - firm.commonVariance * now);
}

/** How far from 0 the common shock is at all likely to be by now. */
function shockReach({ model, issuer: { firm }, now }: Pricing): number {
  const crashes = firm.crashes[model.measure];
  // Views do not move a risk-neutral set's shocks.
  const drawn = model.measure === "real-world" ? model : { ...model, ...model.views?.usual, views: undefined };
  const mean = Math.max(
    Math.abs(meanShock(drawn, firm, 0)) / model.grid.dt,
    crashes.intensity * Math.abs(crashes.mean),
  );
  return mean * now + 5 * Math.sqrt((firm.commonVariance + jumpVariance(crashes)) * now) + 2 * largeCrash(crashes, 1);
}
