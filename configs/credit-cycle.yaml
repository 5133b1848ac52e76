# Credit with crises and recoveries, in a plain economy. The crashes and the cycle were fitted to US spreads since 1996
# and to published default rates, and each spread is its index's median: see docs/evidence.md.
seed: cycle
scenarios: 2000
years: 30
stepsPerYear: 12

rates:
  curve: 4%
  factors: [{ meanReversion: 0.05, volatility: 0.8% }]
equities:
  uk: { volatility: 14%, riskPremium: 4% }
crashes: { intensity: 0.085, mean: -22%, volatility: 15%, riskAversion: 0.8 }

creditCycle:
  firm:
    volatility: 31%
    equityBeta: 0.8
    sectorVolatility: 23%
    crashExposure: 2.9 # firms fail in crashes, so a few defaults explain a wide spread
    bankruptcyCost: 45%
  regearing: 0.26 # half of a widening is gone in under three years
  rebound: 60% # and the holder earns this share of it back
  tradingCost: 23bp

layers:
  gilts: { type: gilt, term: 7 }
  corporate:
    type: shadow-merton
    spreads:
      AAA: { 7: 64bp }
      A: { 7: 113bp }
      BBB: { 7: 167bp }
      B: { 4: 456bp } # high yield
