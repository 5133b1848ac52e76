import { InputError } from "../../base/errors.js";
import { percent } from "../../base/quantities.js";
import type { EconomyModel, Equity } from "../../economy/model.js";
import { checkNameHasConfig, chooseEquity, loadBase, realWorldOf, USUAL_EQUITY_VOLATILITY } from "../base-config.js";
import { comments, inPercent } from "../snippet.js";
import { DT, type EquityHistory } from "./shocks.js";

/** The economy in which the cycle is fitted. Its premiums and crashes bear on spreads and on default rates. */
export interface Market {
  readonly model: EconomyModel;
  readonly equity: Equity;
  /** The equity volatility for which the firm must have room. */
  readonly room: number;
  /** What the YAML needs beside the cycle. */
  readonly lines: readonly string[];
  readonly warnings: readonly string[];
}

const MONTHLY = { stepsPerYear: 12, steps: 1, dt: DT };
const USUAL = {
  rates: { curve: "4%", factors: [{ meanReversion: 0.05, volatility: "0.8%" }] },
  equities: { uk: { volatility: "14%", riskPremium: "4%" } },
  crashes: { intensity: 0.085, mean: "-22%", volatility: "15%", riskAversion: 0.8 },
};

export async function marketOf(config: string | undefined, name: string | undefined): Promise<Market> {
  checkNameHasConfig(name, config);
  const model = realWorldOf(await loadBase(config ?? USUAL), MONTHLY);
  const equity = chooseEquity(model, name ?? model.cycle?.firm.equity.name, config);
  if (equity.volatility === 0)
    throw new InputError(`--config: ${equity.name} has no volatility, so it can drive no cycle. Give it one`, [
      "config",
    ]);
  const described = `an equity of volatility ${inPercent(equity.volatility)} and premium ${inPercent(equity.riskPremium)}`;
  if (config === undefined) {
    const crashes = Object.entries(USUAL.crashes).map(([key, value]) => `${key}: ${value}`);
    return {
      model,
      equity,
      room: USUAL_EQUITY_VOLATILITY,
      lines: [...comments(`For ${described}, and these crashes.`), `crashes: { ${crashes.join(", ")} } # assumed`],
      warnings: [
        `with no --config, the fit is for ${described}, and the YAML sets the crashes. Give --config to fit to yours.`,
      ],
    };
  }
  const steady = `${equity.name}'s stochasticVolatility is left out of the fit, so its correlation with spreads will be weaker than is shown.`;
  return {
    model,
    equity,
    room: equity.volatility,
    lines: comments(`For ${equity.name}, ${described}, and the crashes of ${config}. Fit again if they change.`),
    warnings: equity.stochasticVolatility ? [steady] : [],
  };
}

/** The history is read as the config's equity, so the two must be about as volatile in usual times. */
export function unlikeEquity({ equity }: Market, { step, periods }: EquityHistory): string[] {
  const sizes = periods.map(({ surprise }) => Math.abs(surprise)).sort((one, other) => one - other);
  // Half of a normal variable's draws lie within 0.6745 deviations of its median.
  const measured = sizes[sizes.length >> 1] / 0.6745 / Math.sqrt(step * DT);
  if (Math.abs(Math.log(measured / equity.volatility)) < Math.log(1.4)) return [];
  return [
    `--equity has a volatility of ${percent(measured, 2)} in usual times, but the fit takes it for an equity of ` +
      `${inPercent(equity.volatility)}, which distorts equityBeta and crashExposure. Give a --config with a like equity.`,
  ];
}
