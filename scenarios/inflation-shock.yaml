# A stress, to lay over any base: extends: [base.yaml, inflation-shock.yaml]. Its size is illustrative.
# The inflation priced in rises by one and a half points: nominal yields by a half, and real yields fall by one.
stress: { rates: 0.5%, inflation: 1.5% }
