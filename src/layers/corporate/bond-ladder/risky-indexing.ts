import type { Reader } from "../../../economy/economy.js";
import type { Vector } from "../../../numerics/workspace.js";
import type { Issuer } from "../../firm/calibrate-pools.js";
import type { SimulationContext } from "../../layer.js";
import { dueBy, totalOf } from "../../scheme/liabilities/cashflows.js";
import { GILTS } from "../../scheme/liabilities/discount.js";
import { type Indexing, plainIndexing, type Window } from "../../scheme/liabilities/indexing.js";
import { createPricer } from "../../scheme/liabilities/pricer.js";
import { cacheByStep } from "../../scheme/liabilities/step-cache.js";
import { gatherFlows, type RiskyFlow } from "./gather.js";

/** `cacheByStep` counts its room in zeros, which take about this much each. */
const BYTES_OF_A_ZERO = 240;

/**
 * Flows that are cut by defaults, in the form in which a scheme's are increased, so that they are paid in the same way.
 *
 * @param shock the firms' common shock so far, with no drift.
 */
export function riskyIndexing(
  context: SimulationContext,
  flows: readonly RiskyFlow[],
  linked: boolean,
  issuer: Issuer,
  shock: Vector,
): Pick<Indexing, "uplift" | "valuer"> {
  const { economy } = context;
  const { model, workspace } = economy;
  const [gilt, priceLevel] = [workspace.vector(), workspace.vector()];
  const pricer = createPricer(context, GILTS, linked);
  const weighed = pricer.weigh(flows);
  const readPriceLevel = plainIndexing(context, [], linked).uplift;
  const timeOf = (step: number): number => step / model.grid.stepsPerYear;

  /** @param flowsAt scaled as `Pricer.weigh` scales them. */
  function worthOf(flowsAt: (step: number) => readonly RiskyFlow[]): Reader {
    const partsAt = cacheByStep(
      (step) => {
        const zeroOf = pricer.zerosAt(step);
        const pricing = { model, issuer, basis: linked ? "real" : "nominal", now: timeOf(step) } as const;
        return gatherFlows(flowsAt(step), pricing).map((part) => ({ part, zero: zeroOf({ ...part, amount: 1 }) }));
      },
      (parts) => parts.reduce((sum, { part }) => sum + part.bytes, 0) / BYTES_OF_A_ZERO,
    );
    return (out) => {
      // worth = Σ amount·P(t, T)·f(cover + shock + drift, T − t), times the price level if the flows are linked
      out.fill(0);
      for (const { part, zero } of partsAt(economy.step)) {
        pricer.add(gilt.fill(0), zero);
        part.add(out, gilt, shock);
      }
      readPriceLevel(priceLevel);
      // Some of Lagrange's weights are negative, which could take a pool that is wiped out a little below 0.
      for (let lane = 0; lane < out.length; lane++) out[lane] = Math.max(0, out[lane]) * priceLevel[lane];
    };
  }

  const onStep: Window = (step) => {
    const to = dueBy(flows, timeOf(step));
    let from = to;
    while (from > 0 && flows[from - 1].time === timeOf(step)) from--;
    return [from, to];
  };
  const readPaid = worthOf((step) => weighed.slice(...onStep(step)));
  return {
    uplift(out): void {
      readPaid(out);
      const promised = totalOf(flows.slice(...onStep(economy.step)));
      for (let lane = 0; lane < out.length; lane++) out[lane] = Math.min(priceLevel[lane], out[lane] / promised);
    },
    valuer: (_, window) => worthOf((step) => weighed.slice(...window(step))),
  };
}
