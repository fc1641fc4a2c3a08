"""The assumptions that theorems share."""

from aswproof.derivations.symbols import L, N, P, a, d, i, n

from .statements import Hypothesis

ONE_CURVE = Hypothesis(
    "one curve: each rate is the discount curve's forward over its own period",
    {L[i]: (d[i - 1] / d[i] - 1) / a[i]},
)
AT_SETTLEMENT = Hypothesis("the floating leg starts on the day of valuation", {d[0]: 1})
POSITIVE_ACCRUALS = Hypothesis("accruals are positive", positive=(a,))
POSITIVE_DISCOUNTS = Hypothesis("discount factors are positive", positive=(d,))
POSITIVE_PRICE = Hypothesis("the dirty price is positive", positive=(P,))
POSITIVE_NOTIONALS = Hypothesis("notionals are positive", positive=(N,))
TWO_PERIODS = Hypothesis("there are at least two floating periods", at_least={n: 2})

ANY_CURVES = (POSITIVE_ACCRUALS, POSITIVE_DISCOUNTS)
SINGLE_CURVE = (ONE_CURVE, AT_SETTLEMENT, *ANY_CURVES)
