export const SCHEMA_FILE = "almgen.schema.json";

/** The config that `init` writes. */
export const STARTER = `# yaml-language-server: $schema=${SCHEMA_FILE}
# A starter for almgen. Every number is illustrative: put your own in their place.
#   almgen check almgen.yaml    shows what it means
#   almgen run almgen.yaml      writes outputs/almgen
# A rate is written as 0.009, 0.9% or 90bp. Terms are years.

seed: 1 # any text or number; the same seed gives the same scenarios
scenarios: 2000
years: 30
stepsPerYear: 1
measure: real-world # or risk-neutral

rates:
  # Or a file as you downloaded it: curve: { file: GLC Nominal daily data current month.xlsx }
  curve:
    spot: { 1: 3.9%, 5: 4.1%, 10: 4.8%, 20: 5.6%, 30: 5.7%, 40: 5.4% }
    compounding: continuous
    extrapolation: last-segment # beyond 40 years, the forward rate from 30 to 40 goes on
  factors: # one or two
    - { meanReversion: 0.08, volatility: 0.9% }
  termPremium: 0.6% # expected return of the 10-year zero over cash
  tenors: [1, 5, 10, 20, 30] # the spot columns

inflation:
  realCurve:
    spot: { 3: 0.7%, 10: 1.7%, 20: 2.4%, 40: 2.2% }
    extrapolation: last-segment
  meanReversion: 0.15
  volatility: 0.8% # of expected inflation
  priceVolatility: 0.8% # of the price level itself
  tenors: [10, 20]

equities:
  uk: { volatility: 14%, riskPremium: 4% } # the volatility is before crashes; the premium includes theirs

# One in 12 years, with a log size of -22% give or take 15%. riskAversion prices them.
crashes: { intensity: 0.085, mean: -22%, volatility: 15%, riskAversion: 0.8 }

# Credit crises and recoveries. It was fitted to history together with these crashes.
creditCycle:
  firm: { volatility: 31%, equityBeta: 0.8, sectorVolatility: 23%, crashExposure: 2.9, bankruptcyCost: 45% }
  regearing: 0.26 # how fast spreads return to their level
  rebound: 60% # the share of a widening that is earned back
  tradingCost: 23bp # the part of a spread that the holder does not keep

correlations:
  rates1: { inflation: 0.4, uk: -0.1 }

layers:
  gilts: { type: gilt, term: 15 }
  linkers: { type: index-linked-gilt, term: 20 }
  corporate: # an index, a spread and a loss for each grade and term
    type: shadow-merton
    spreads:
      AA: { 5: 60bp, 10: 90bp }
      BBB: { 5: 140bp, 10: 180bp }
`;
