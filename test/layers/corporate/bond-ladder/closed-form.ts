import { parseRate, type Rate } from "../../../../src/base/quantities.js";
import { loadConfig } from "../../../../src/config/load.js";
import { logDiscount } from "../../../../src/curves/curve.js";
import { makePlan } from "../../../../src/engine/plan.js";

export type Bond = {
  maturity: number;
  coupon: Rate;
  nominal: number;
  frequency?: number;
  spread?: Rate;
  linked?: boolean;
};

const decimal = (rate: Rate = 0) => Number(parseRate(rate)?.value);

export function flowsOf({ maturity, coupon, nominal, frequency = 2, spread, linked = false }: Bond) {
  const flows = [];
  for (let back = 0; maturity - back / frequency > 1e-9; back++) {
    const amount = (nominal * decimal(coupon)) / frequency + (back === 0 ? nominal : 0);
    const time = Number((maturity - back / frequency).toFixed(12));
    if (amount > 0) flows.push({ time, amount, spread: decimal(spread), linked });
  }
  return flows;
}

/** A ladder's flows on the config's unstressed curves, each moved by the stress by hand. */
export async function ladderValue(config: { layers: object }, layer: string, stress: Record<string, number> = {}) {
  const { rates = 0, inflation = 0, spreads = 1 } = stress;
  const { curve, realCurve = curve } = makePlan(await loadConfig({ ...config, layers: {} })).model;
  const { holdings } = (config.layers as Record<string, { holdings: Bond[] }>)[layer];
  return holdings.flatMap(flowsOf).reduce((sum, { time, amount, spread, linked }) => {
    const margin = rates - (linked ? inflation : 0) + spreads * spread;
    return sum + amount * Math.exp(logDiscount(linked ? realCurve : curve, time) - margin * time);
  }, 0);
}
