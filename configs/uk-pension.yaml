# A UK pension scheme's scenario set: gilts, linkers, equity, and corporate bonds in each of the four ways
# that Exley & Smith (2002) describe. Then a scheme, and two strategies for it.
# The scheme, the strategies and the parameters of the mixes are illustrative.
extends: ../scenarios/uk-2025.yaml
seed: valuation 2025
scenarios: 10000
years: 50

# Fitted together to spreads since 1996 and to published default rates: see docs/model.md.
crashes: { intensity: 0.085, mean: -22%, volatility: 15%, riskAversion: 0.8 }
creditCycle:
  firm: { volatility: 31%, equityBeta: 0.8, sectorVolatility: 23%, crashExposure: 2.9, bankruptcyCost: 45% }
  regearing: 0.26
  rebound: 60%
  tradingCost: 23bp

layers:
  gilts: { type: gilt, term: 15 }
  linkers: { type: index-linked-gilt, term: 20 }

  # 1. A mix of equity and gilts: fixed, or following a Merton hedge.
  mix: { type: equity-gilt-mix, term: 10, equityWeight: 20% }
  dynamic: { type: equity-gilt-mix, term: 10, dynamic: { spread: 90bp }, noise: 1% }

  # 2. A portfolio that is rebalanced to a constant spread.
  constant: { type: constant-spread, term: 10, spread: 90bp }

  # 3. Bonds held to maturity, priced by Margrabe's formula.
  bond: { type: margrabe, spreads: { 5: 74bp, 10: 90bp, 25: 100bp } }
  capped: { type: margrabe, option: each-step, spreads: { 10: 90bp }, equityWeight: 20%, minimumSpread: 10bp }

  # 4. Indices and spreads by grade, on the credit cycle's firm.
  corporate:
    type: shadow-merton
    spreads: # sterling spreads of 1 February 2002 (Exley & Smith 2002, 3.14), with a long AA point added
      AAA: { 4: 46bp, 8.5: 71bp }
      AA: { 4: 71bp, 8.5: 90bp, 20: 100bp }
      A: { 4: 108bp, 8.5: 134bp }
      BBB: { 4: 175bp, 8.5: 202bp }
    longRunSpreads: # at 8.5 years, near the medians of US indices since 1996
      AAA: { 4: 41bp, 8.5: 64bp }
      AA: { 4: 63bp, 8.5: 80bp }
      A: { 4: 91bp, 8.5: 113bp }
      BBB: { 4: 145bp, 8.5: 167bp }

  # An illustrative closed scheme, not a real one: 100 years of made-up benefits in today's pounds, paid in mid-year.
  scheme:
    type: liabilities
    cashflows: { file: uk-pension-cashflows.csv, column: benefits }
    offset: -0.5
    indexation: { floor: 0%, cap: 5% }
    discount: gilts # for the accounts (FRS 17, IAS 19): { credit: corporate, grade: AA }

  # Two strategies to compare, from the same deficit and with the same recovery plan.
  growth:
    type: fund
    liabilities: scheme
    fundingLevel: 90%
    allocation: { uk: 60%, corporate_aa_8y6m: 20%, gilts: 20% }
    contributions: &recovery { 1: 10000000, 2: 10000000, 3: 10000000, 4: 10000000, 5: 10000000 }
  hedged:
    type: fund
    liabilities: scheme
    fundingLevel: 90%
    allocation: { scheme: 90%, uk: 15%, corporate_aa_8y6m: 20%, cash: -25% } # borrows to hedge the liabilities
    contributions: *recovery
