# A stress, to lay over any base: extends: [base.yaml, credit-crisis.yaml]. Its size is illustrative.
# Spreads start at three times the base's, between the 1-in-20 month since 1996 and the worst of 2008.
# They fall back in layers that have a long run. Gilts rally by half a point in the flight to quality.
stress: { spreads: 3, rates: -0.5% }
