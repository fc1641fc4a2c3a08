"""The forward spread, when the forward date ends the first floating period."""

import sympy as sp

from aswproof.derivations import spreads
from aswproof.derivations.symbols import (
    A_F,
    B_F,
    P_F,
    B,
    G,
    H,
    L,
    P,
    a,
    d,
    epsilon_F,
    r,
    s_fwd,
    s_par,
    tau,
)

from ..hypotheses import SINGLE_CURVE, TWO_PERIODS
from ..statements import Hypothesis, Statement, Theorem
from .floaters import LEVEL_FLOATER

# The forward trade keeps the spot trade's periods from the second on, and the bond's flows
# less the interim coupons, whose value on the curve is V_G.
V_G = sp.Symbol("V_G")
AFTER_ONE_PERIOD = {
    s_fwd: spreads.FORWARD.formula,
    P_F: spreads.FORWARD_PRICE.formula,
    B_F: (B - V_G) / d[1],
    A_F: spreads.annuity(first=2) / d[1],
    epsilon_F: spreads.unit_floater(first=2) / d[1] - 1,
}
REPO_FOR_ONE_PERIOD = Hypothesis("the forward date ends the first floating period", {tau: a[1]})
NO_INTERIM_COUPON = Hypothesis("no coupon falls before the forward date", {G: 0, H: 0, V_G: 0})
FORWARD_HYPOTHESES = (*SINGLE_CURVE, TWO_PERIODS, REPO_FOR_ONE_PERIOD, NO_INTERIM_COUPON)

THEOREMS = (
    Theorem(
        "forward-exact",
        "The forward spread is the spot spread plus its carry over the forward annuity",
        Statement(s_fwd, "==", s_par + (s_par + P / 100 * (L[1] - r)) * tau / A_F),
        FORWARD_HYPOTHESES,
        "Tonge 2001, section 3, made exact",
        uses=(LEVEL_FLOATER,),
        definitions=AFTER_ONE_PERIOD,
    ),
)
