# Criteria for equity returns: almgen validate SET --criteria almgen:academy-criteria
# What 1 invested grows to, with income. The tails must be at least this wide: maxima on the left, minima on the right.
# They were set for US equity in dollars, and are applied here to uk_index. For another equity, change a copy.
source: American Academy of Actuaries, March 2005, wealth factors for US equity
tests:
  - { column: uk_index, years: 1, quantile: 2.5%, max: 0.78 }
  - { column: uk_index, years: 1, quantile: 5%, max: 0.84 }
  - { column: uk_index, years: 1, quantile: 10%, max: 0.90 }
  - { column: uk_index, years: 1, quantile: 90%, min: 1.28 }
  - { column: uk_index, years: 1, quantile: 95%, min: 1.35 }
  - { column: uk_index, years: 1, quantile: 97.5%, min: 1.42 }

  - { column: uk_index, years: 5, quantile: 2.5%, max: 0.72 }
  - { column: uk_index, years: 5, quantile: 5%, max: 0.81 }
  - { column: uk_index, years: 5, quantile: 10%, max: 0.94 }
  - { column: uk_index, years: 5, quantile: 90%, min: 2.17 }
  - { column: uk_index, years: 5, quantile: 95%, min: 2.45 }
  - { column: uk_index, years: 5, quantile: 97.5%, min: 2.72 }

  - { column: uk_index, years: 10, quantile: 2.5%, max: 0.79 }
  - { column: uk_index, years: 10, quantile: 5%, max: 0.94 }
  - { column: uk_index, years: 10, quantile: 10%, max: 1.16 }
  - { column: uk_index, years: 10, quantile: 90%, min: 3.63 }
  - { column: uk_index, years: 10, quantile: 95%, min: 4.36 }
  - { column: uk_index, years: 10, quantile: 97.5%, min: 5.12 }

  - { column: uk_index, years: 20, quantile: 5%, max: 1.51 }
  - { column: uk_index, years: 20, quantile: 10%, max: 2.10 }
  - { column: uk_index, years: 20, quantile: 90%, min: 9.02 }
  - { column: uk_index, years: 20, quantile: 95%, min: 11.70 }
