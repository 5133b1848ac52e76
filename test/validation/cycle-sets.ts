/** The keys of an economy with a credit cycle, and two grades on its firm. */
export const CYCLE = {
  rates: { curve: "4%", factors: [{ meanReversion: 0.05, volatility: "0.8%" }], tenors: [1, 10] },
  inflation: null,
  correlations: null,
  crashes: { intensity: 0.085, mean: "-22%", volatility: "15%", riskAversion: 0.8 },
  creditCycle: {
    firm: { volatility: "31%", equityBeta: 0.8, sectorVolatility: "23%", crashExposure: 2.9, bankruptcyCost: "45%" },
    regearing: 0.26,
    rebound: "60%",
    tradingCost: "23bp",
  },
  scenarios: 2000,
  years: 20,
  layers: {
    gilts: { type: "gilt", term: 7 },
    bonds: { type: "shadow-merton", spreads: { AAA: { 7: "64bp" }, BBB: { 7: "167bp" } } },
  },
};

export const cycleWith = (keys: object) => ({ ...CYCLE, creditCycle: { ...CYCLE.creditCycle, ...keys } });
