# A stress, to lay over any base: extends: [base.yaml, rates-up.yaml]. Its size is illustrative.
# Nominal and real yields rise by one point, so the inflation priced in stays as it was.
stress: { rates: 1% }
