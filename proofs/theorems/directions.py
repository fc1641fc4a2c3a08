"""How the spreads move with the market."""

import sympy as sp
from sympy import exp

from aswproof.derivations.symbols import A, Expr, R, a, c, d, i, j, n, s_mva, s_par

from ..hypotheses import LEVEL_COUPON, POSITIVE_TIMES, SAME_PERIODS, SINGLE_CURVE
from ..notation import C, h, scalar, t, theta, weighted
from ..scenarios import Scenario
from ..statements import Hypothesis, Statement, Theorem
from .floaters import LEVEL_FLOATER
from .zspreads import AT_Z_SPREAD, price_at

TITLE = "How the spreads move with the market"

# The curve rises by h and the Z-spread stays. By tonge-par and mva-from-par, the spreads on the
# new curve follow from these three sums.
A_h = scalar("A_h", "shifted_annuity", "the annuity after the rise", weighted(exp(-h * t[i])))
B_h = scalar("B_h", "shifted_curve_price", "the curve price after the rise", price_at(h))
P_h = scalar("P_h", "shifted_dirty_price", "the dirty price after the rise", price_at(h + theta))
par_h = scalar("s_parh", "shifted_par_asw", "par/par after the rise", (B_h - P_h) / (100 * A_h))
mva_h = scalar("s_mvah", "shifted_mva_asw", "MVA after the rise", (B_h - P_h) / (P_h * A_h))

MARKET = (*SINGLE_CURVE, SAME_PERIODS, AT_Z_SPREAD)
POSITIVE_REDEMPTION = Hypothesis("the redemption is positive", positive=(R,))
COUPON_BOND = (
    *MARKET,
    LEVEL_COUPON,
    POSITIVE_REDEMPTION,
    Hypothesis("the coupon rate is not negative", nonnegative=(C,)),
    Hypothesis(
        "every coupon is paid after settlement, and none after the redemption",
        positive=(t,),
        facts=(Statement(t[n], ">=", t[i]),),
    ),
)
MVA_GROWS = Statement(theta * h * (mva_h - s_mva), ">=", 0)


def _gap(rate: Expr, sooner: Expr, later: Expr) -> Expr:
    """Never negative when the two times are in order."""
    return rate * (exp(-rate * sooner) - exp(-rate * later))


# Chebyshev's sum inequality, as a sum over pairs of periods.
_PAIRS = weighted(sp.Sum(a[j] * d[j] * _gap(theta, t[j], t[i]) * _gap(h, t[j], t[i]), (j, 1, n)))
_REDEMPTION = R * d[n] * _gap(theta, 0, t[n]) * weighted(_gap(h, t[i], t[n]))

THEOREMS = (
    Theorem(
        "par-shrinks-as-rates-rise",
        "Under one curve, on shared dates, a rise in rates never moves par/par the way of"
        " its Z-spread",
        Statement(theta * h * (s_par - par_h), ">=", 0),
        COUPON_BOND,
        "Morgan Stanley 2006, exhibits 1 and 17, corrected; O'Kane 2000, table 4",
        uses=(LEVEL_FLOATER,),
        form=(50 * C * _PAIRS + _REDEMPTION) / (100 * A * A_h),
        note="The Z-spread is held fixed. By z-sign it has the sign of par/par, which therefore"
        " does not grow in size. The curve may have any shape, and the parallel shift any size.",
    ),
    Theorem(
        "mva-grows-as-rates-rise",
        "Under one curve a rise in rates never moves a zero coupon bond's MVA against its Z-spread",
        MVA_GROWS,
        (
            *MARKET,
            POSITIVE_TIMES,
            POSITIVE_REDEMPTION,
            Hypothesis("the bond pays no coupon", {c[j]: 0}),
        ),
        "Morgan Stanley 2006, exhibits 1 and 17, corrected",
        uses=(LEVEL_FLOATER,),
        form=exp(theta * t[n]) * _gap(theta, 0, t[n]) * weighted(_gap(h, 0, t[i])) / (A * A_h),
        note="The Z-spread is held fixed, so MVA does not shrink in size. With coupons this can"
        " fail: see mva-grows-as-printed.",
    ),
)
REFUTATIONS = (
    Theorem(
        "par-falls-as-printed",
        "Par/par, taken with its sign, falls as yields rise",
        Statement(h * (s_par - par_h), ">=", 0),
        COUPON_BOND,
        "Morgan Stanley 2006, exhibit 1",
        note="The paper means the size of the spread, and is right: it says that government spreads"
        " are often spoken of as positive. Taken with its sign, a negative spread rises.",
        example=Scenario(4, coupon=500, bond_yield=500, rate=550),
        corrected_by="par-shrinks-as-rates-rise",
        limit_of_scope=True,
    ),
    Theorem(
        "mva-grows-as-printed",
        "MVA grows in size as yields rise",
        MVA_GROWS,
        COUPON_BOND,
        "Morgan Stanley 2006, exhibit 1",
        note="It fails for long bonds at a deep discount. This is the paper's 40-year 1% bond,"
        " with swaps at 10.5% and a Z-spread of −50 bp.",
        example=Scenario(40, coupon=100, bond_yield=1000, rate=1050),
        corrected_by="mva-grows-as-rates-rise",
    ),
)
