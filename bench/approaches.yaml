# The workload of validate and report: yearly steps, every row, and four approaches to corporate bonds in 56 columns.
extends: bench.yaml
name: approaches
seed: valuation 2025
scenarios: 40000
stepsPerYear: 1
output: { every: 1 }

layers:
  corporate:
    spreads:
      AA: { 20: 100bp }
  constant:
    type: constant-spread
    term: 10
    spread: 90bp
    firm: { volatility: 25%, equityBeta: 0.7, sectorVolatility: 14% }
  dynamic: { type: equity-gilt-mix, term: 10, dynamic: { spread: 90bp }, noise: 1% }
  bond: { type: margrabe, spreads: { 5: 74bp, 10: 90bp, 25: 100bp } }
  capped: { type: margrabe, option: each-step, spreads: { 10: 90bp }, equityWeight: 20%, minimumSpread: 10bp }
