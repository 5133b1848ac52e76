import { expect, test } from "vitest";
import { loadConfig } from "../../src/config/load.js";
import { simulateEconomy } from "../../src/economy/economy.js";
import { modelOf } from "../../src/engine/plan.js";
import { createWorkspace } from "../../src/numerics/workspace.js";
import { correlation, ECONOMY, LIMIT } from "../support/simulate.js";

const LANES = 20_000;

test.each(["sector", "crashes"])("an equity named %s is independent of the shock of that name", async (name) => {
  const equities = { [name]: ECONOMY.equities.uk };
  const crashes = { ...ECONOMY.crashes, intensity: 0.7 };
  const model = modelOf(await loadConfig({ ...ECONOMY, equities, crashes, correlations: {} }));
  const economy = simulateEconomy(model, createWorkspace({ lanes: LANES, seed: "test", antithetic: false }));
  const other = name === "sector" ? economy.sectorShock() : economy.crashShock;
  economy.reset();
  economy.advance();
  const own = [...economy.equity(model.equities[0]).shock];
  for (const part of [own, own.map(Math.abs)]) {
    expect(Math.abs(correlation(part, [...other]))).toBeLessThan(LIMIT / Math.sqrt(LANES));
  }
});
