"""How par/par, MVA and yield-accrete relate."""

from aswproof.derivations.symbols import A, N_mean, P, epsilon, s_mva, s_par, s_ya

from ..hypotheses import ANY_CURVES, POSITIVE_NOTIONALS, POSITIVE_PRICE, SINGLE_CURVE
from ..statements import Statement, Theorem
from .floaters import AMORTISING_FLOATER, LEVEL_FLOATER

THEOREMS = (
    Theorem(
        "mva-from-par",
        "MVA is par/par scaled by 100 over the dirty price",
        Statement(s_mva, "==", s_par * 100 / P),
        (*SINGLE_CURVE, POSITIVE_PRICE),
        "O'Kane 2000, appendix",
        uses=(LEVEL_FLOATER,),
    ),
    Theorem(
        "mva-two-curves",
        "Under two curves that scaling misses by a known residual",
        Statement(s_mva - s_par * 100 / P, "==", (100 - P) * epsilon / (P * A)),
        (*ANY_CURVES, POSITIVE_PRICE),
        "Morgan Stanley 2006, appendix, without its equation 4",
    ),
    Theorem(
        "yield-accrete-from-par",
        "Yield-accrete is par/par scaled by 100 over the mean notional",
        Statement(s_ya, "==", s_par * 100 / N_mean),
        (*SINGLE_CURVE, POSITIVE_NOTIONALS),
        "Morgan Stanley 2006, exhibit 6",
        uses=(LEVEL_FLOATER, AMORTISING_FLOATER),
    ),
)
