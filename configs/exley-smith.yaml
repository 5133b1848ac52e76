# The approaches of Exley & Smith (2002), side by side, for a 10-year bond at a spread of 90 bp.
# Paragraph numbers are the paper's. The parameters are illustrative.
# validate fails this set on purpose: `fixed` is the free lunch that the paper warns of.
# The firm is the paper's plain one, so check also warns that `shadow` defaults far too often.
extends: ../scenarios/uk-2025.yaml
seed: Exley & Smith
scenarios: 10000
years: 10

layers:
  gilt: { type: gilt, term: 10 } # 5.3
  fixed: { type: fixed-spread, term: 10, spread: 90bp } # 5.4
  mix: { type: equity-gilt-mix, term: 10, equityWeight: 20% } # 5.7
  dynamic: { type: equity-gilt-mix, term: 10, dynamic: { spread: 90bp }, noise: 1% } # 5.8, 5.9
  constant: # 5.13
    type: constant-spread
    term: 10
    spread: 90bp
    firm: &firm { volatility: 25%, equityBeta: 0.7, sectorVolatility: 14% }
  capped: # 5.34
    type: margrabe
    option: each-step
    spreads: { 10: 90bp }
    equityWeight: 20%
    minimumSpread: 10bp
  margrabe: { type: margrabe, spreads: { 10: 90bp } } # 5.35
  shadow: # 5.39
    type: shadow-merton
    firm: *firm
    regearing: 0.6
    spreads: { AA: { 10: 90bp } }
  portfolio: { type: bond-portfolio, term: 10, spread: 90bp, issuers: 50, firm: *firm } # 3.9, 3.10
  ladder: { type: bond-ladder, firm: *firm, holdings: [{ maturity: 10, coupon: 0, nominal: 100, spread: 90bp }] } # 5.10
  migration: # 3.5-3.15. It finds its own spread, which falls far short of 90 bp.
    type: rating-migration
    grade: AA
    term: 10
    correlation: 0.5
    recovery: 40%
    matrix: # Standard & Poor's, 2001, as tabulated in 3.5. Its AA row sums to 100.01%, which run notes.
      AAA: { AAA: 93.28%, AA: 6.16%, A: 0.44%, BBB: 0.09%, BB: 0.03% }
      AA: { AAA: 0.62%, AA: 91.64%, A: 7.04%, BBB: 0.53%, BB: 0.06%, B: 0.09%, CCC: 0.02%, D: 0.01% }
      A: { AAA: 0.06%, AA: 2.20%, A: 91.77%, BBB: 5.26%, BB: 0.44%, B: 0.18%, CCC: 0.04%, D: 0.05% }
      BBB: { AAA: 0.04%, AA: 0.25%, A: 4.64%, BBB: 89.45%, BB: 4.35%, B: 0.75%, CCC: 0.25%, D: 0.27% }
      BB: { AAA: 0.03%, AA: 0.07%, A: 0.45%, BBB: 6.31%, BB: 83.07%, B: 7.58%, CCC: 1.20%, D: 1.29% }
      B: { AA: 0.09%, A: 0.31%, BBB: 0.41%, BB: 5.38%, B: 82.79%, CCC: 4.31%, D: 6.71% }
      CCC: { AAA: 0.13%, A: 0.27%, BBB: 0.81%, BB: 1.75%, B: 10.08%, CCC: 58.20%, D: 28.76% }

  # Each `spread` below is a short spread, chosen to give 90 bp at 10 years.
  walk: # 5.23
    type: spread-process
    process: random-walk
    correlation: -0.5
    terms: [10]
    grades: { AA: { spread: 91bp, volatility: 20bp } }
  reverting: # 5.24
    type: spread-process
    process: mean-reverting
    correlation: -0.5
    terms: [10]
    grades: { AA: { spread: 91bp, meanReversion: 0.3, volatility: 60bp } }
  square_root: # 5.27
    type: spread-process
    process: square-root
    correlation: -0.5
    terms: [10]
    grades: { AA: { spread: 91bp, meanReversion: 0.3, volatility: 6.5% } }
  lognormal: # 5.27
    type: spread-process
    process: lognormal
    correlation: -0.5
    terms: [10]
    grades: { AA: { spread: 71bp, meanReversion: 0.3, volatility: 60% } }
