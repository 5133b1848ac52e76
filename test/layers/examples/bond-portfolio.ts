import { FIRM } from "../../support/simulate.js";

export default {
  loans: { firm: FIRM, term: 10, spread: "90bp", issuers: 40 },
  costly: {
    firm: { ...FIRM, crashExposure: 1.5, bankruptcyCost: "30%" },
    term: 10,
    spread: "80bp",
    tradingCost: "20bp",
    issuers: 20,
  },
};
