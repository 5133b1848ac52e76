import { FIRM } from "../../support/simulate.js";

const margin = { margin: "0.5%" };

export default {
  pensioners: { type: "liabilities", cashflows: { 0.5: 30, 3: 30, 7.2: 20 }, indexation: "prices", discount: margin },
  deferreds: { type: "liabilities", cashflows: { 6: 30, 11.5: 40, 25: 30 }, discount: margin },
  bonds: { type: "gilt", term: 10 },
  strategy: {
    liabilities: ["pensioners", "deferreds"],
    fundingLevel: "85%",
    allocation: { uk: "50%", bonds: "70%", cash: "-20%" },
    contributions: { 1: 5, 2.3: 5 },
  },
  managed: {
    liabilities: ["pensioners", "deferreds"],
    assets: 150,
    bases: { buyout: { loading: "5%" }, fixed: { discount: { curve: "2%" } } },
    allocation: { uk: "50%", bonds: "rest" },
    hedge: { rates: "60%", inflation: "30%" },
    stages: [{ from: { fundingLevel: "95%", year: 2 }, over: 2, allocation: { uk: "20%", matching: "rest" } }],
    recovery: { every: 1, years: 5, cap: 4 },
    expenses: { assets: "0.3%", amount: 0.1 },
    release: { above: "120%" },
    buyout: { basis: "buyout" },
    sponsor: { defaultRate: "2%", firm: FIRM },
  },
};
