"""Forward spreads."""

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

from ..hypotheses import ANY_CURVES, AT_PAR, SINGLE_CURVE, TWO_PERIODS
from ..notation import V_G, duration, scalar
from ..statements import Hypothesis, Statement, Theorem
from .floaters import LEVEL_FLOATER

TITLE = "Forward spreads"

# The forward trade keeps the spot trade's periods from the second on, and the bond's flows
# less the interim coupons.
AFTER_ONE_PERIOD = {
    s_fwd: spreads.FORWARD.formula,
    P_F: spreads.FORWARD_PRICE.formula,
    B_F: (B - V_G) / d[1],
    A_F: spreads.annuity(first=2) / d[1],
    epsilon_F: spreads.unit_floater(first=2) / d[1] - 1,
}
REPO_FOR_ONE_PERIOD = Hypothesis("the forward date ends the first floating period", {tau: a[1]})
NO_INTERIM_COUPON = Hypothesis("no coupon falls before the forward date", {G: 0, H: 0, V_G: 0})
FORWARD_DATE = (TWO_PERIODS, REPO_FOR_ONE_PERIOD, NO_INTERIM_COUPON)
FORWARD_HYPOTHESES = (*SINGLE_CURVE, *FORWARD_DATE)

FUNDING = (L[1] - r) * tau
s_rule = scalar("s_T", "tonge_forward", "Tonge's forward rule", s_par + FUNDING / duration)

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
    Theorem(
        "tonge-forward-error",
        "Tonge's rule misses the spread's own carry, the price off par and duration off annuity",
        Statement(
            s_fwd - s_rule,
            "==",
            s_par * tau / A_F + (P / 100 - 1) * FUNDING / A_F + (1 / A_F - 1 / duration) * FUNDING,
        ),
        (*FORWARD_HYPOTHESES, Hypothesis("the duration is positive", positive=(duration,))),
        "Tonge 2001, section 3",
        uses=(LEVEL_FLOATER,),
        definitions=AFTER_ONE_PERIOD,
    ),
    Theorem(
        "tonge-forward-at-par",
        "At par, with the annuity for the duration, Tonge's rule misses only the spread's carry",
        Statement(s_fwd - s_rule, "==", s_par * tau / A_F),
        (
            *ANY_CURVES,
            *FORWARD_DATE,
            AT_PAR,
            Hypothesis("the forward annuity stands for the duration", {duration: A_F}),
        ),
        "Tonge 2001, section 3",
        definitions=AFTER_ONE_PERIOD,
    ),
)
