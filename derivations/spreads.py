"""The asset swap spreads, each solved from its term sheet."""

from dataclasses import replace

import sympy as sp

from . import trades
from .rates import YIELD
from .solving import Derivation, let
from .symbols import (
    A_F,
    B_F,
    E_N,
    P_F,
    A,
    B,
    G,
    H,
    N,
    N_mean,
    R,
    W,
    a,
    c,
    d,
    d_F,
    ell,
    epsilon,
    epsilon_F,
    f,
    g,
    i,
    j,
    k,
    m,
    n,
    q,
    s_fwd,
    s_mva,
    s_par,
    s_ya,
    u,
    w,
    y,
)
from .trades import floater, total

BOND_VALUE = total(trades.bond())


def annuity(first: int = 1) -> sp.Sum:
    return sp.Sum(a[i] * d[i], (i, first, n))


def unit_floater(first: int = 1) -> sp.Sum:
    return total(floater(lambda _: sp.S.One, 0, first))


_TO_START = (1 + y / f) ** (f * (W[i] - w[j]))
# The dirty price at the start of floating period i, if the yield has not moved.
ACCRETED = sp.Sum(c[j] * _TO_START, (j, ell[i], m)) + R * _TO_START.xreplace({j: m})
_LEVEL_NOTE = (
    "The notional of an amortising bond's swap falls with its face. `float_payment_lag` delays the"
    " interest, and `discounting_difference` adds Burgess's term."
)
LEVEL_NAMES = {B: BOND_VALUE, A: annuity(), epsilon: unit_floater() - 1}

PAR_PAR = Derivation(
    "par-par",
    "Par/par asset swap spread",
    "O'Kane 2000, appendix",
    s_par,
    trades.par_par(),
    LEVEL_NAMES,
    measure="par_asw_bp",
    note="An index-linked bond is swapped on its nominal flows, at its `settlement_price`."
    f" {_LEVEL_NOTE}",
)
MVA = Derivation(
    "mva",
    "Market value (MVA, proceeds) asset swap spread",
    "Morgan Stanley 2006, exhibits 4 and 5",
    s_mva,
    trades.market_value(),
    LEVEL_NAMES,
    measure="mva_asw_bp",
    note=_LEVEL_NOTE,
)
YIELD_ACCRETE = Derivation(
    "yield-accrete",
    "Yield-accrete asset swap spread",
    "Morgan Stanley 2006, exhibit 6",
    s_ya,
    trades.yield_accrete(),
    {
        B: BOND_VALUE,
        A: annuity(),
        N_mean: sp.Sum(a[i] * N[i] * d[i], (i, 1, n)) / A,
        E_N: total(floater(lambda period: N[period], 0)) - N[1],
    },
)
# The theorems hold for any notionals. The measure has these.
AT_CONSTANT_YIELD = replace(
    YIELD_ACCRETE,
    measure="yield_accrete_bp",
    uses=(YIELD,),
    given=(
        let(
            "Each notional up to period n is the dirty price at its start, at today's yield",
            N[i],
            ACCRETED,
        ),
    ),
    note="The first notional is the dirty price. The one after the last can be anything, since it"
    " cancels. `accretion` sets other notionals.",
)
FORWARD_PRICE = Derivation(
    "forward-price",
    "Forward dirty price",
    "Tonge 2001, section 3",
    P_F,
    trades.cash_and_carry(),
    {G: sp.Sum(g[k], (k, 1, q)), H: sp.Sum(g[k] * u[k], (k, 1, q))},
    unknown=P_F,
)
FORWARD = Derivation(
    "forward-asw",
    "Forward par/par asset swap spread (periods and coupons count from the forward date)",
    "Tonge 2001, section 3",
    s_fwd,
    trades.forward_par_par(),
    {B_F: BOND_VALUE / d_F, A_F: annuity() / d_F, epsilon_F: unit_floater() / d_F - 1},
    builds_on=(FORWARD_PRICE,),
    measure="forward_asw_bp",
)
# What the theorems and users' claims start from.
FOR_PROOFS = (PAR_PAR, MVA, YIELD_ACCRETE, FORWARD_PRICE, FORWARD)
