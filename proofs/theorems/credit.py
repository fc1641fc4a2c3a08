"""Default and credit default swaps."""

from aswproof.derivations import trades
from aswproof.derivations.symbols import A, L, P, d, i, n, s_par

from ..hypotheses import (
    ANY_CURVES,
    AT_PAR,
    LEVEL_COUPON,
    REDEEMS_AT_PAR,
    SAME_PERIODS,
    SINGLE_CURVE,
)
from ..notation import C, Q, over_periods, rho, scalar, weighted
from ..scenarios import Scenario
from ..statements import Hypothesis, Statement, Theorem
from .methods import L_mean
from .prices import swap_value

TITLE = "Default and credit default swaps"

loss = scalar(
    "Lambda",
    "default_loss",
    "the buyer's outlay of 100 less the recovery and the swap's value, on immediate default",
    100 - rho - swap_value(trades.PAR, s_par),
)
face = scalar(
    "F", "protection_face", "the face of protection that pays that loss", loss / (1 - rho / 100)
)

A_Q = scalar("A_Q", "risky_annuity", "the annuity that stops on default", weighted(Q[i]))
U = scalar(
    "U",
    "default_value",
    "the value of 1 paid on default, at the start of the period in which it falls",
    over_periods((Q[i - 1] - Q[i]) * d[i - 1]),
)
L_Q = scalar(
    "L_Q", "risky_mean_rate", "the index weighted by survival", weighted(Q[i] * L[i]) / A_Q
)
s_cds = scalar("s_cds", "cds_spread", "par CDS spread", (1 - rho / 100) * U / A_Q)
# The value of the principal: 100 on survival, or the recovery.
_PRINCIPAL = 100 * Q[n] * d[n] + rho * U

SURVIVAL = Hypothesis("survival starts at 1 and stays positive", {Q[0]: 1}, positive=(Q,))
RISKY_BOND = (*SINGLE_CURVE, SURVIVAL, SAME_PERIODS, LEVEL_COUPON, REDEEMS_AT_PAR)
PAR_BOND = (
    *RISKY_BOND,
    AT_PAR,
    Hypothesis(
        "the coupon makes the bond worth 100, given survival and recovery",
        {C: (100 - _PRINCIPAL) / (100 * A_Q)},
    ),
)

RISKY_FLOATER = Theorem(
    "floater-risky",
    "A floater that may default is worth par if it recovers in full",
    Statement(weighted(Q[i] * L[i]) + U + Q[n] * d[n], "==", 1),
    (*SINGLE_CURVE, SURVIVAL),
    "O'Kane 2000, credit considerations",
    induction_on=n,
)
THEOREMS = (
    Theorem(
        "default-loss",
        "On immediate default the buyer loses the dirty price less the recovery",
        Statement(loss, "==", P - rho),
        ANY_CURVES,
        "O'Kane 2000, tables 1 and 2",
    ),
    Theorem(
        "cds-hedge-ratio",
        "The protection that hedges a par/par package",
        Statement(face / 100, "==", (P - rho) / (100 - rho)),
        (*ANY_CURVES, Hypothesis("the recovery is below 100", facts=(Statement(rho, "<", 100),))),
        "Morgan Stanley 2006, under exhibit 9",
    ),
    RISKY_FLOATER,
    Theorem(
        "cds-par-floater",
        "A risky floater that pays the CDS spread is worth par",
        Statement(100 * weighted(Q[i] * (L[i] + s_cds)) + _PRINCIPAL, "==", 100),
        (*SINGLE_CURVE, SURVIVAL),
        "O'Kane 2000, credit considerations",
        uses=(RISKY_FLOATER,),
    ),
    Theorem(
        "cds-par-bond",
        "A par bond's par/par spread is the CDS spread plus the gap between two means of the index",
        Statement(s_par, "==", s_cds + L_Q - L_mean),
        PAR_BOND,
        "O'Kane 2000, credit considerations, made exact",
        uses=(RISKY_FLOATER,),
        note="On a flat index the two means are equal, and so are the two spreads.",
    ),
    Theorem(
        "cds-basis",
        "Off par the basis has a further term, in proportion to the discount",
        Statement(s_par, "==", s_cds + L_Q - L_mean + (1 - P / 100) * (1 / A - 1 / A_Q)),
        (
            *RISKY_BOND,
            Hypothesis(
                "the price is the bond's value, given survival and recovery",
                {P: 100 * C * A_Q + _PRINCIPAL},
            ),
        ),
        "Morgan Stanley 2006, sources of the CDS basis, made exact",
        uses=(RISKY_FLOATER,),
    ),
)
REFUTATIONS = (
    Theorem(
        "cds-equals-par",
        "A par bond's par/par spread equals the CDS spread",
        Statement(s_par, "==", s_cds),
        PAR_BOND,
        "O'Kane 2000, credit considerations, with its likeness read as an equality",
        note="The forwards rise by 50 bp a year.",
        example=Scenario(4, coupon=500, bond_yield=500, rate=300, slope=50),
        corrected_by="cds-par-bond",
    ),
)
