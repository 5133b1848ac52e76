# The UK market on 9 October 2025: a base for configs to extend. It has no seed and no layers.
# The two curves are market data. Every other number is marked as fitted, with its standard error, or as a judgment.
# The judgments are illustrative: set your own before you sign. docs/evidence.md sets this base beside history.
#
# The fits start in 1993, the first full year of the inflation target. They use the Bank of England's month-end archives
# of spot curves (nominal to December 2015, implied inflation to June 2018), and the ONS's RPI (CHAW, to March 2026) and
# CPI (D7BT, to February 2026). So the yields' history leaves out 2022, and their volatilities may be low.
#
#   [R] almgen calibrate rates --history "GLC Nominal month end data_1970 to 2015.xlsx" --from 1993
#   [I] almgen calibrate inflation --implied glcinflationmonthedata.zip --from 1993 \
#         --nominal "GLC Nominal month end data_1970 to 2015.xlsx" --prices rpi-chaw.csv --index cpi-d7bt.csv
valuationDate: 2025-10-09

rates:
  curve: # Bank of England, UK nominal spot curve (GLC Nominal daily data), 9 October 2025
    spot: {
      1: 3.866344%, 2: 3.866657%, 3: 3.913024%, 4: 4.004019%, 5: 4.122712%, 6: 4.257644%,
      7: 4.399876%, 8: 4.542156%, 9: 4.679391%, 10: 4.808588%, 12: 5.038366%, 15: 5.310951%,
      17: 5.446823%, 20: 5.588477%, 22: 5.648548%, 25: 5.699634%, 27: 5.711868%, 30: 5.699330%,
      35: 5.595649%, 40: 5.390358% }
    compounding: continuous
  factors: # they largely offset each other, so change them and their correlations together
    - { meanReversion: 0.063, volatility: 2.07% } # fitted [R]: ± 0.021, ± 0.4%
    - { meanReversion: 0.243, volatility: 2.94% } # fitted [R]: ± 0.091, ± 0.68%
  termPremium: 0.6% # judgment; at home it counts only if the views on yields are taken out
  tenors: [1, 5, 10, 20, 30]

inflation:
  realCurve: # Bank of England, UK implied real spot curve (GLC Real daily data; RPI), 9 October 2025
    spot: {
      2.5: 0.622135%, 3: 0.709557%, 4: 0.881555%, 5: 1.046276%, 6: 1.202045%, 7: 1.347752%,
      8: 1.482753%, 9: 1.606879%, 10: 1.720328%, 12: 1.916872%, 15: 2.142883%, 17: 2.253235%,
      20: 2.367140%, 22: 2.413260%, 25: 2.444788%, 27: 2.444326%, 30: 2.416732%, 35: 2.313138%,
      40: 2.154707% }
    compounding: continuous
  meanReversion: 0.07 # fitted [I]: ± 0.067
  volatility: 0.82% # fitted [I]: ± 0.28%
  priceVolatility: 1.74% # fitted [I]: ± 0.84%
  # Judgment. It builds up slowly: RPI's mean is 2.8% over 20 years, against 3.2% priced in, and 2.3% after 40 years.
  # Inflation has no view, so that it follows your own curves.
  riskPremium: 1.2%
  tenors: [10, 20]
  indices:
    cpi:
      margin: # by dates, so that it holds for any valuation date
        1993-01-01: -0.88% # fitted [I]: ± 0.21%
        2030-02-01: 0% # judgment: RPI takes the methods of CPIH from then, and CPIH rises as fast as CPI
      volatility: 0.95% # fitted [I]: ± 0.34%. It is kept after 2030, when the gap is likely to be steadier

equities:
  # Judgments. With crashes the volatility is 16%, and the compound return is 3.75% a year over cash.
  uk: { volatility: 14%, riskPremium: 5% }

# Judgments for the UK, taken from a fit to US data: ICE BofA's spreads since 1996, and Standard & Poor's default rates.
# That fit is configs/credit-cycle.yaml, and docs/evidence.md sets it beside history. Change these two together.
crashes: { intensity: 0.085, mean: -22%, volatility: 15%, riskAversion: 0.8 }
creditCycle:
  firm: { volatility: 31%, equityBeta: 0.8, sectorVolatility: 23%, crashExposure: 2.9, bankruptcyCost: 45% }
  regearing: 0.26
  rebound: 60%
  tradingCost: 23bp

# Judgment: equities have no correlation with rates or inflation, as its sign has changed from one decade to another.
correlations:
  rates1:
    rates2: -0.9 # fitted [R], at the end of the range that the fit allows
    inflation: 0.5 # fitted [I]: ± 0.28
    prices: -0.26 # fitted [I]: ± 0.27
  rates2:
    inflation: -0.23 # fitted [I]: ± 0.35
    prices: 0.43 # fitted [I]: ± 0.21
  inflation:
    prices: 0.05 # fitted [I]: ± 0.35

# Judgments, by years from the valuation date. Without them the mean 1-year yield would follow today's forward rates past
# 6%, and most later curves would be inverted. They stay as they are under other curves, so review them with the date.
views:
  spot_1y: { 10: 3.75% } # its mean from 1993 to 2015 was 3.8%
  spot_20y: { 30: 4.6% } # its mean was 5.0%
