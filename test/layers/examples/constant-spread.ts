import { FIRM } from "../../support/simulate.js";

export default {
  plain: { term: 10, spread: "90bp", firm: FIRM },
  costly: {
    term: 6,
    spread: "80bp",
    tradingCost: "20bp",
    firm: { ...FIRM, crashExposure: 1.5, bankruptcyCost: "30%" },
  },
};
