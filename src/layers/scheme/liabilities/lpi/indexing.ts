import type { SimulationContext } from "../../../layer.js";
import { dueBy, type Flow } from "../cashflows.js";
import type { Discount } from "../discount.js";
import type { Indexing, Valuer, Window } from "../indexing.js";
import { createPricer, type Zero } from "../pricer.js";
import { cacheByStep } from "../step-cache.js";
import type { Survival } from "../survival.js";
import type { LpiPlan } from "./calibrate.js";
import { type Granted, simulateGranted } from "./granted.js";
import { expectedIncrease, type Increase, increaseOver } from "./increase.js";
import { inflationFactor, type PriceGrowth, priceGrowth } from "./inflation-law.js";
import { type Uplifts, upliftsByStep } from "./uplifts.js";

/** What is needed to price flows at one step. */
interface Prepared {
  /** Those due by the next anniversary, which have only this year's increase to come. */
  readonly soon: readonly { zero: Zero; increase: Increase; growth: PriceGrowth }[];
  readonly later: readonly { zero: Zero; addUplift: () => void }[];
  readonly uplifts?: Uplifts;
}

/** Flows whose yearly increases have a margin, a floor or a cap. A window past the next anniversary takes all after. */
export function lpiIndexing(context: SimulationContext, flows: readonly Flow[], plan: LpiPlan): Indexing {
  const granted = simulateGranted(context.economy, plan.lpi);
  return {
    uplift: granted.uplift,
    granted: (out) => out.set(granted.past),
    reset: granted.reset,
    advance: granted.advance,
    valuer: (discount, window, survival) => lpiValuer(context, flows, plan, granted, { discount, window, survival }),
  };
}

function lpiValuer(
  context: SimulationContext,
  flows: readonly Flow[],
  plan: LpiPlan,
  { accrued, past }: Granted,
  { discount, window, survival }: { discount: Discount; window: Window; survival?: Survival },
): Valuer {
  const { economy } = context;
  const { model, workspace } = economy;
  const pricer = createPricer(context, discount, false, survival);
  const [weighed, tabulated] = [pricer.weigh(flows), pricer.weigh(plan.tabulated)];
  const upliftsAt = upliftsByStep(economy, plan, accrued, pricer.logPrice);
  const factor = economy.factors.now[inflationFactor(model)];
  const price = workspace.vector();

  function prepare(step: number): Prepared {
    const now = step / model.grid.stepsPerYear;
    const year = Math.floor(now);
    const [from, to] = window(step);
    const zeroOf = pricer.zerosAt(step);
    const anniversary = Math.min(to, dueBy(flows, year + 1));
    const soon = weighed.slice(from, anniversary).map((flow) => ({
      zero: zeroOf(flow),
      increase: increaseOver(plan.lpi, flow.time - year),
      growth: priceGrowth(model, now, flow.time - now, plan.lpi.index),
    }));
    if (anniversary === to) return { soon, later: [] };
    const uplifts = upliftsAt(step);
    const later = tabulated.slice(dueBy(tabulated, year + 1));
    return { soon, uplifts, later: later.map((flow) => ({ zero: zeroOf(flow), addUplift: uplifts.of(flow) })) };
  }

  const preparedAt = cacheByStep(prepare, ({ soon, later }) => 2 * (soon.length + later.length));
  return (out, witness) => {
    const { soon, later, uplifts } = preparedAt(economy.step);
    pricer.readSpreads();
    // value = the increases so far · Σ amount·P(t, T)·E[increases to come]
    out.fill(0);
    for (const { zero, increase, growth } of soon) {
      const { level, load, deviation } = growth;
      pricer.add(price.fill(0), zero);
      for (let lane = 0; lane < out.length; lane++) {
        price[lane] *= expectedIncrease(increase, accrued[lane] + level + load * factor[lane], deviation);
        out[lane] += price[lane];
      }
      witness?.(zero.time, price.map(Math.log));
    }
    uplifts?.start();
    for (const { zero, addUplift } of later) {
      pricer.add(out, zero, addUplift);
      witness?.(zero.time, pricer.logPrice);
    }
    for (let lane = 0; lane < out.length; lane++) out[lane] *= past[lane];
  };
}
