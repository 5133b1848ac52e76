import { logDiscount } from "../../../curves/curve.js";
import { type Basis, factorLoads } from "../../../economy/gaussian/bonds.js";
import type { EconomyModel } from "../../../economy/model.js";
import { dot } from "../../../numerics/sums.js";
import type { Vector } from "../../../numerics/workspace.js";
import type { SimulationContext } from "../../layer.js";
import type { Flow } from "./cashflows.js";
import { type Discount, logFixedDiscount, spreadShares } from "./discount.js";
import { convexity, factorMoments } from "./factor-moments.js";
import type { Survival } from "./survival.js";

/** A flow's log price at one step: a level, and loads on the factors, on the spreads and on any state of mortality. */
export interface Zero {
  readonly time: number;
  readonly level: number;
  readonly loads: readonly number[];
}

/** Prices flows on one basis, in a workspace's scenarios. */
export interface Pricer {
  /** The flows, each scaled by what today's curves make of it. These are what `zerosAt` takes. */
  weigh<T extends Flow>(flows: readonly T[]): T[];
  zerosAt(step: number): (weighed: Flow) => Zero;
  /** Must come before `add` at each step. */
  readSpreads(): void;
  /** Adds its price to `sum`. @param adjust may change `logPrice` first. */
  add(sum: Vector, zero: Zero, adjust?: () => void): void;
  readonly logPrice: Vector;
}

/** @param linked whether the flows follow prices. Their value is then in units of the price level. */
export function createPricer(
  { economy, read }: SimulationContext,
  discount: Discount,
  linked: boolean,
  survival?: Survival,
): Pricer {
  const { model, workspace } = economy;
  const spreads = discount.spreads.map(({ column, layer }) => ({ read: read(column, layer), now: workspace.vector() }));
  const logPrice = workspace.vector();
  const state = [...economy.factors.now, ...spreads.map(({ now }) => now), ...(survival?.state ?? [])];
  // ln price = its level − Σ B(τ)·z − τ·Σ share·spread − μ·X
  const combine = workspace.combination(state.map((vector) => [0, vector]));
  const { weights } = combine;
  const parts = zeroPowers(discount, linked);
  return {
    logPrice,
    weigh: (flows) =>
      flows.map((flow) => ({ ...flow, amount: flow.amount * Math.exp(logToday(model, discount, linked, flow.time)) })),
    zerosAt(step) {
      const now = step / model.grid.stepsPerYear;
      const moments = factorMoments(model, now);
      const start = logToday(model, discount, linked, now);
      return ({ time, amount }) => {
        const term = time - now;
        let level = Math.log(amount) - start;
        const loads = model.factors.map(() => 0);
        for (const { basis, power } of parts) {
          const own = factorLoads(model, term, basis);
          level += power * convexity(moments, own, basis);
          for (let i = 0; i < own.length; i++) loads[i] += power * own[i];
        }
        for (const share of spreadShares(discount, term)) loads.push(-share * term);
        if (!survival) return { time, level, loads };
        const alive = survival.logMultiple(step, time);
        return { time, level: level + alive.level, loads: [...loads, ...alive.loads] };
      };
    },
    readSpreads(): void {
      for (const { read, now } of spreads) read(now);
    },
    add(sum, { level, loads }, adjust): void {
      for (let k = 0; k < loads.length; k++) weights[k] = loads[k];
      combine(logPrice, level);
      adjust?.();
      workspace.addExp(sum, logPrice);
    },
  };
}

/** The flows, each at its price today. */
export function priceToday(model: EconomyModel, flows: readonly Flow[], discount: Discount, linked: boolean): Flow[] {
  const spreads = discount.spreads.map(({ today }) => today);
  return flows.map(({ time, amount }) => {
    const spread = dot(spreadShares(discount, time), spreads);
    return { time, amount: amount * Math.exp(logToday(model, discount, linked, time) - spread * time) };
  });
}

/** Today's log price of 1 at this time, before any spread. */
function logToday(model: EconomyModel, discount: Discount, linked: boolean, time: number): number {
  return zeroPowers(discount, linked).reduce(
    (sum, { basis, power }) => {
      const curve = basis === "real" ? model.realCurve : model.curve;
      if (!curve) throw new Error("a linked flow needs inflation");
      return sum + power * logDiscount(curve, time);
    },
    logFixedDiscount(discount, time),
  );
}

/** A linked flow is projected at the inflation that gilts price in, which is the real zero over the nominal one. */
function zeroPowers({ gilts }: Discount, linked: boolean): { basis: Basis; power: number }[] {
  const powers = [
    { basis: "nominal" as const, power: Number(gilts) - Number(linked) },
    { basis: "real" as const, power: Number(linked) },
  ];
  return powers.filter(({ power }) => power !== 0);
}
