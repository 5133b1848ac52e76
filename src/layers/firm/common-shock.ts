import type { Economy } from "../../economy/economy.js";
import type { Term } from "../../numerics/workspace.js";
import type { Firm } from "./firm.js";

/** The last step's move in log firm value that all firms share, with no drift, as the terms of a combination. */
export function commonShock(economy: Economy, firm: Firm): Term[] {
  // equityBeta·σ·ΔW + sectorVolatility·√Δ·Z + crashExposure·ΣJ
  return [
    [firm.marketVolatility, economy.equity(firm.equity).shock],
    [firm.sectorVolatility * Math.sqrt(economy.model.grid.dt), economy.sectorShock()],
    [firm.crashExposure, economy.crashShock],
  ];
}
