import { ECONOMY, FIRM } from "./simulate.js";

/** Benefits that are far enough apart to be priced one by one, and that outlast any set here. */
export const CASHFLOWS = { 1: 40, 2: 40, 3: 40, 5: 60, 8: 80, 12: 120, 16: 200, 25: 200 };

export const TAPER = { margin: { 0: "1.5%", 8: "0.5%" } };

/** A fund with every rule on. */
export const PLAN = {
  type: "fund",
  liabilities: "scheme",
  assets: 800,
  bases: { buyout: { discount: "gilts", loading: "8%" }, accounts: { discount: { credit: "corporate", grade: "AA" } } },
  allocation: { uk: "60%", gilts: "rest" },
  hedge: { rates: "60%", inflation: "30%" },
  stages: [
    {
      from: { fundingLevel: "95%" },
      over: 2.5,
      allocation: { uk: "40%", matching: "30%", corporate_aa_10y: "50%", cash: "rest" },
    },
    { from: { fundingLevel: "105%", basis: "accounts", year: 7 }, over: 2, hedge: { rates: "90%" } },
    { from: { year: 9 }, allocation: { uk: "25%", cash: "75%" } },
  ],
  contributions: { 1: 5, 4: 10 },
  recovery: { every: 3, years: 6, cap: 25 },
  expenses: { assets: "0.3%", amount: 1.5 },
  release: { above: "112%", basis: "accounts" },
  buyout: { basis: "buyout" },
  sponsor: { defaultRate: "2%", firm: FIRM },
};

export const MANAGED = {
  ...ECONOMY,
  years: 10,
  layers: {
    gilts: { type: "gilt", term: 15 },
    corporate: {
      type: "shadow-merton",
      firm: { ...FIRM, crashExposure: 1.7, bankruptcyCost: "45%" },
      regearing: 0.6,
      spreads: { AA: { 10: "90bp" } },
    },
    scheme: { type: "liabilities", cashflows: CASHFLOWS, indexation: "prices", discount: TAPER },
    plan: PLAN,
  },
};

/** The same, with some of the fund's keys changed. */
export const managed = (keys: object, layers: object = {}) => ({
  ...MANAGED,
  layers: { ...MANAGED.layers, ...layers, plan: { ...PLAN, ...keys } },
});
