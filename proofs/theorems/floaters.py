"""Floating-rate notes are worth par on their own curve."""

from aswproof.derivations.symbols import E_N, epsilon, n

from ..hypotheses import SINGLE_CURVE
from ..statements import Statement, Theorem

LEVEL_FLOATER = Theorem(
    "floater-level",
    "A floater is worth par",
    Statement(epsilon, "==", 0),
    SINGLE_CURVE,
    "Morgan Stanley 2006, appendix, equation 4",
    induction_on=n,
)
AMORTISING_FLOATER = Theorem(
    "floater-amortising",
    "An amortising floater, with its repayments, is worth its first notional",
    Statement(E_N, "==", 0),
    SINGLE_CURVE,
    "Morgan Stanley 2006, exhibit 6",
    induction_on=n,
)
THEOREMS = (LEVEL_FLOATER, AMORTISING_FLOATER)
