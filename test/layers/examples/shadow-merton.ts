import { FIRM } from "../../support/simulate.js";

export default {
  graded: { firm: FIRM, regearing: 0.6, spreads: { AA: { 8.5: "90bp" }, "BBB-": { 8.5: "202bp" } } },
  costly: {
    firm: { ...FIRM, crashExposure: 1.5, bankruptcyCost: "30%" },
    regearing: 0.3,
    tradingCost: "20bp",
    spreads: { A: { 6: "80bp" } },
  },
  drifting: {
    firm: FIRM,
    regearing: 0.2,
    spreads: { A: { 10: "60bp" } },
    longRunSpreads: { A: "130bp" },
    recovery: "40%",
  },
};
