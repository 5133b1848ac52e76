# A stress, to lay over any base: extends: [base.yaml, rates-down.yaml]. Its size is illustrative.
# Nominal and real yields fall by one point, so the inflation priced in stays as it was.
stress: { rates: -1% }
