# A UK pension scheme's scenario set: gilts, linkers, equity, and corporate bonds in each of the four ways
# that Exley & Smith (2002) describe. Then a scheme, and two managed strategies for it.
extends: almgen:uk-2025-fitted
title: The Example Pension Scheme
money: £
caveat: Illustrative only. The scheme and its strategies are made up, and this is not advice.
seed: valuation 2025
scenarios: 10000
years: 50

# Warnings that have been considered. They are no longer printed, and the reviewer's page lists them with these reasons.
accept:
  crash-sponsor: >-
    The sponsor is made up, so there is no firm to describe. It stands for one that fails only when markets crash. A
    real scheme should give its sponsor a firm of its own.
  heavy-deflator: >-
    This set is for ranges and chances. The funds' market values on the reviewer's page are rough, and are not to be
    relied on.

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
    label: Company bonds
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
    label: Members' benefits
    cashflows: { file: uk-pension-cashflows.csv, column: benefits }
    offset: -0.5
    indexation: { floor: 0%, cap: 5% }
    discount: gilts # for the accounts (FRS 17, IAS 19): { credit: corporate, grade: AA }

  # Two ways to a buy-out, from the same deficit and with the same sponsor. The bonds hedge too.
  growth:
    type: fund
    label: Growth first
    liabilities: scheme
    fundingLevel: 90%
    allocation: { uk: 50%, corporate_a_8y6m: 20%, cash: rest }
    hedge: { rates: 60%, inflation: 60% }
    stages:
      - from: { fundingLevel: 100%, year: 15 } # whichever comes first
        over: 2
        allocation: { uk: 15%, corporate_a_8y6m: 35%, cash: rest }
        hedge: { rates: 80%, inflation: 95% }
    bases: &bases { buyout: { discount: gilts, loading: 5% } }
    buyout: { basis: buyout }
    recovery: &recovery { every: 3, years: 6, cap: 30000000 }
    expenses: &expenses { assets: 0.2%, amount: 1000000 }
    sponsor: &sponsor { defaultRate: 0.5% }
  hedged:
    type: fund
    label: Safety first
    liabilities: scheme
    fundingLevel: 90%
    allocation: { uk: 15%, corporate_a_8y6m: 35%, cash: rest }
    hedge: { rates: 80%, inflation: 95% }
    bases: *bases
    buyout: { basis: buyout }
    recovery: *recovery
    expenses: *expenses
    sponsor: *sponsor
