# A stress, to lay over any base: extends: [base.yaml, equity-crash.yaml]. Its size is illustrative.
# Every equity loses three tenths of its value. Yields and spreads stay, and so do the prices of bonds:
# for a crash that reaches them too, lay credit-crisis.yaml over it.
stress: { equities: -30% }
