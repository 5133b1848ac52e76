export default {
  held: { spreads: { 10: "90bp" } },
  capped: { option: "each-step", spreads: { 10: "90bp" }, equityWeight: "20%", minimumSpread: "10bp" },
};
