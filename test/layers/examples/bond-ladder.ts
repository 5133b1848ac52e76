import { FIRM } from "../../support/simulate.js";

// Flows on steps and between them, and beyond the horizon.
export default {
  maintained: {
    firm: FIRM,
    holdings: [
      { maturity: 4.3, coupon: "3%", nominal: 20, spread: "120bp" },
      { maturity: 9, coupon: "4%", nominal: 30, spread: "90bp", frequency: 1 },
      { maturity: 11.1, coupon: "1%", nominal: 10, spread: "70bp", linked: true },
      { maturity: 14, coupon: "2%", nominal: 25 },
      { maturity: 6.5, coupon: 0, nominal: 15, linked: true },
    ],
  },
};
