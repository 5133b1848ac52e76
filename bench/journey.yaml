# A managed fund with every kind of rule that costs time, on the workload's economy. All of it is illustrative.
extends: bench.yaml
name: journey
scenarios: 10000
years: 30
stepsPerYear: 1
output: { every: 1 }

layers:
  scheme:
    type: liabilities
    cashflows: { file: ../configs/uk-pension-cashflows.csv, column: benefits }
    offset: -0.5
    discount: { margin: { 0: 1%, 15: 0.5% } }
  plan:
    type: fund
    liabilities: scheme
    fundingLevel: 90%
    allocation: { uk: 45%, corporate_a_8y6m: 25%, cash: 30% }
    bases:
      buyout: { discount: gilts, loading: 5% }
      accounts: { discount: { credit: corporate, grade: AA } }
    hedge: { rates: 60% }
    stages:
      - { from: { fundingLevel: 100%, year: 12 }, over: 3, allocation: { uk: 15%, corporate_a_8y6m: 45%, cash: rest }, hedge: { rates: 90% } }
    recovery: { every: 3, years: 6, cap: 15000000 }
    expenses: { assets: 0.2% }
    buyout: { basis: buyout }
    sponsor: { defaultRate: 0.3%, firm: { volatility: 25%, equityBeta: 0.7, sectorVolatility: 14% } }
