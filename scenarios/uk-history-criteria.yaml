# Criteria for UK yields and inflation: almgen validate SET --criteria almgen:uk-history-criteria
# History's figure ends each line. The ranges around it are a judgment. The set needs 30 years, and an index named cpi.
source: UK history since 1993, from the Bank of England's yield curves and the ONS's price indices
tests:
  # 12-month changes in yields, 1993 to 2015: 0.8 to 1.4 times. The period leaves out the rise of 2022.
  - { column: spot_1y, years: 10, statistic: deviation, of: change, min: 90.4bp, max: 158.2bp } # 113bp
  - { column: spot_5y, years: 10, statistic: deviation, of: change, min: 72.8bp, max: 127.4bp } # 91bp
  - { column: spot_10y, years: 10, statistic: deviation, of: change, min: 62.4bp, max: 109.2bp } # 78bp
  - { column: spot_20y, years: 10, statistic: deviation, of: change, min: 54.4bp, max: 95.2bp } # 68bp

  # The same for implied inflation: 0.8 to 1.3 times.
  - { column: spot_10y, less: real_spot_10y, years: 10, statistic: deviation, of: change, min: 44bp, max: 71.5bp } # 55bp
  - { column: spot_20y, less: real_spot_20y, years: 10, statistic: deviation, of: change, min: 36bp, max: 58.5bp } # 45bp

  # Yearly RPI, 1993 to 2026: 0.8 to 1.3 times. History's is of logs, which is smaller by about a thirtieth.
  - { column: price_level, years: 10, statistic: deviation, of: growth, min: 1.76%, max: 2.86% } # 2.2%

  # RPI less CPI: 0.8 to 1.3 times. It is tested early, since RPI takes the methods of CPIH in 2030.
  - { column: price_level, less: cpi_level, years: 3, statistic: mean, of: growth, min: 0.664%, max: 1.079% } # 0.83%
  - { column: price_level, less: cpi_level, years: 3, statistic: deviation, of: growth, min: 0.8%, max: 1.3% } # 1.0%

  # Inverted curves, with the 10-year yield under the 1-year.
  - { column: spot_10y, less: spot_1y, years: 15, below: 0, min: 15%, max: 40% } # 29% of months
  - { column: spot_10y, less: spot_1y, years: 30, below: 0, min: 15%, max: 40% } # 29% of months
