import type { RandomStream } from "../numerics/random.js";
import { dot } from "../numerics/sums.js";
import type { Term, Vector, Workspace } from "../numerics/workspace.js";
import { simulateCrashes } from "./crashes.js";
import { simulateCycle } from "./credit-cycle.js";
import { type CurrencyPaths, simulateCurrency } from "./currencies/paths.js";
import { type EquityPaths, simulateEquity } from "./equities.js";
import { logCashAtHome, logPricesAtHome } from "./gaussian/bonds.js";
import { type FactorPaths, simulateFactors } from "./gaussian/factors.js";
import { listShocks, realWorldMeans, shockOf } from "./gaussian/step-law.js";
import { type PriceIndex, simulatePriceIndex } from "./inflation/price-indices.js";
import { type EconomyModel, type Equity, type Market, riskPricesAt } from "./model.js";

/** Writes a quantity's value at the present step into `out`. It changes nothing else, so it need not be called. */
export type Reader = (out: Vector) => void;

/** All that a market's zeros are priced from. */
export interface MarketPaths {
  readonly model: Market;
  readonly workspace: Workspace;
  /** The step that has just ended; 0 is today. */
  readonly step: number;
  readonly factors: FactorPaths;
}

/** The economy in a workspace's scenarios, at one step. Layers read it, and change nothing. */
export interface Economy extends MarketPaths {
  readonly model: EconomyModel;
  equity(equity: Equity): EquityPaths;
  currency(name: string): CurrencyPaths;
  /** The log level of one of the further price indices. */
  logLevel(index: PriceIndex): Reader;
  /** The summed log sizes of the last step's crashes. */
  readonly crashShock: Vector;
  /** The last step's shock that every credit layer shares: a risk-neutral standard normal. Ask before the first step. */
  sectorShock(): Vector;
  /** The same, as a standard normal in the real world. The two differ only where a credit cycle has a rebound. */
  sectorSurprise(): Vector;
  /** The log of cash at each step, less its random part `factors.cashArea`. */
  readonly cashLevels: Float64Array;
  readonly logCash: Reader;
  readonly logPriceLevel: Reader;
  readonly logDeflator: Reader;
  /** Without the credit cycle's factor. It values anything that holds no credit. */
  readonly logMarketDeflator: Reader;
  /** Goes back to today. The workspace's streams must have been rewound. */
  reset(): void;
  advance(): void;
}

export function simulateEconomy(model: EconomyModel, workspace: Workspace): Economy {
  // A driver's stream has the driver's name, and an equity may have been given one of these.
  const streamOf = (name: string): RandomStream =>
    workspace.stream(
      model.drivers.includes(name) && !model.uncorrected.includes("equity-draws") ? `shock:${name}` : name,
    );
  const { shocks, draw } = simulateShocks(model, workspace);
  const factors = simulateFactors(model, shocks, workspace);
  const crashes = simulateCrashes(model.crashes[model.measure], workspace, streamOf("crashes"));
  const equities = model.equities.map((equity) =>
    simulateEquity(model, equity, shocks[shockOf(model, equity.driver)], crashes.shock, workspace),
  );
  const currencies = model.currencies.map((currency) =>
    simulateCurrency(currency, model, { shocks, crashes: crashes.shock, factors }, workspace),
  );
  const priceIndices = model.priceIndices.map((index) => simulatePriceIndex(index, model, workspace));
  const density = simulateDensity(model, shocks, crashes.shock, workspace);
  const parts = [...equities, ...currencies, ...priceIndices, density];
  const sector = workspace.vector();
  const sectorStream = streamOf("sector");
  let sectorWanted = false;
  const cycle =
    model.cycle && model.cycle.pricePerMove !== 0
      ? simulateCycle(
          model,
          model.cycle,
          {
            market: shocks[shockOf(model, model.cycle.firm.equity.driver)],
            crashes: crashes.shock,
            stream: sectorStream,
          },
          workspace,
        )
      : undefined;
  const sectorOr = (priced?: Vector): Vector => {
    sectorWanted = !priced;
    return priced ?? sector;
  };

  const { cashLevels, priceLevels } = levels(model);
  // ln cash = −ln P(0, t) + V(t)/2 + Σ ∫z
  const cash = workspace.combination([[1, factors.cashArea]]);
  // ln price level = ∫z + σ·W, for expected inflation and the price shock, plus the level that fits the real curve
  const prices = workspace.combination([[1, factors.priceArea]]);
  // ln deflator = ln density − ln cash
  const ofMarket: Term[] = [
    [-1, factors.cashArea],
    [1, density.log],
  ];
  const marketDeflator = workspace.combination(ofMarket);
  const deflator = cycle ? workspace.combination([...ofMarket, [1, cycle.logDensity]]) : marketDeflator;

  const economy = {
    model,
    workspace,
    step: 0,
    factors,
    equity: ({ name }: Equity): EquityPaths => equities[model.equities.findIndex((each) => each.name === name)],
    currency: (name: string): CurrencyPaths => currencies[model.currencies.findIndex((each) => each.name === name)],
    logLevel({ name }: PriceIndex): Reader {
      const overPrices = priceIndices[model.priceIndices.findIndex((each) => each.name === name)].log;
      // ln level = ln price level + ln(level / price level)
      const add = workspace.combination([factors.priceArea, overPrices].map((vector) => [1, vector]));
      return (out) => add(out, priceLevels[economy.step]);
    },
    crashShock: crashes.shock,
    cashLevels,
    sectorShock: (): Vector => sectorOr(cycle?.shock),
    sectorSurprise: (): Vector => sectorOr(cycle?.surprise),
    logCash: (out: Vector): void => cash(out, cashLevels[economy.step]),
    logPriceLevel: (out: Vector): void => prices(out, priceLevels[economy.step]),
    logDeflator: (out: Vector): void => deflator(out, -cashLevels[economy.step]),
    logMarketDeflator: (out: Vector): void => marketDeflator(out, -cashLevels[economy.step]),
    reset(): void {
      economy.step = 0;
      cycle?.reset();
      density.log.fill(0);
      for (const part of [factors, crashes, ...equities, ...currencies, ...priceIndices]) part.reset();
    },
    advance(): void {
      economy.step++;
      draw(economy.step);
      crashes.advanceTo(economy.step / model.grid.stepsPerYear);
      if (sectorWanted) sectorStream.normals(sector);
      cycle?.advance(economy.step);
      factors.advance();
      for (const part of parts) part.advance(economy.step);
    },
  };
  return economy;
}

/** A value for each step, today's included. */
export function byStep({ grid }: Market, value: (time: number, step: number) => number): Float64Array {
  return new Float64Array(grid.steps + 1).map((_, step) => value(step / grid.stepsPerYear, step));
}

/** The parts of log cash and the log price level that make deflated zeros average to today's prices. */
function levels(model: EconomyModel): { cashLevels: Float64Array; priceLevels: Float64Array } {
  const cashLevels = byStep(model, (time) => logCashAtHome(model, time));
  const priceLevels = byStep(model, (time) => logPricesAtHome(model, time));
  return { cashLevels, priceLevels };
}

/** The log of the risk-neutral measure's density in the set's own: Girsanov for the drivers, Esscher for the crashes. */
function simulateDensity(
  model: EconomyModel,
  shocks: readonly Vector[],
  crashShock: Vector,
  workspace: Workspace,
): { log: Vector; advance(step: number): void } {
  const { riskPrices, crashes } = model;
  const log = workspace.vector();
  // Δ ln density = −Σ price of risk·ΔW − γ·ΣJ + (Σ price of risk·drift / 2 + real intensity − priced intensity)·Δ
  const move = workspace.combination([
    [1, log],
    ...riskPrices.map((price, driver): Term => [-price, shocks[shockOf(model, driver)]]),
    [-crashes.riskAversion, crashShock],
  ]);
  return {
    log,
    advance(step): void {
      if (model.measure !== "real-world") return;
      const { riskPrices, drifts } = riskPricesAt(model, step - 1);
      if (model.views) for (const [driver, price] of riskPrices.entries()) move.weights[1 + driver] = -price;
      const drift = dot(riskPrices, drifts) / 2 + crashes["real-world"].intensity - crashes["risk-neutral"].intensity;
      move(log, drift * model.grid.dt);
    },
  };
}

/** Draws a step's Gaussian shocks into `shocks`. Each driver has its own stream, so a new one disturbs no other. */
function simulateShocks(model: EconomyModel, workspace: Workspace): { shocks: Vector[]; draw(step: number): void } {
  const streams = model.drivers.map((name) => workspace.stream(name));
  const sources = listShocks(model).map(({ driver }) => streams[driver]);
  const shocks = sources.map(() => workspace.vector());
  const meansAt = (step: number): number[] =>
    realWorldMeans(model, step).map((mean) => (model.measure === "real-world" ? mean : 0));
  const byStep = Array.from({ length: model.views ? model.grid.steps : 1 }, (_, step) => meansAt(step));
  // shocks = mean + root·normals, where root·rootᵀ is their covariance
  const correlate = model.shockRoot.map((row) =>
    workspace.combination(row.map((weight, k): Term => [weight, shocks[k]]).filter(([weight]) => weight !== 0)),
  );
  return {
    shocks,
    draw(step): void {
      const means = byStep[step - 1] ?? byStep[0];
      for (let i = 0; i < shocks.length; i++) sources[i].normals(shocks[i]);
      // In place, last first: a row of the triangular root reads only the normals up to its own.
      for (let i = shocks.length - 1; i >= 0; i--) correlate[i](shocks[i], means[i]);
    },
  };
}
