"""The yield/yield trade: a bond, hedged by paying fixed on a swap to the same maturity."""

import sympy as sp

from .approximating import Approximation, Simplification, series
from .kinds import Definition
from .methods import L_1, MORGAN_STANLEY, A_fix, D_mod, S, carry, d_T, hedge
from .rates import YIELD, at_yield
from .risk import CONVEXITY, MODIFIED_DURATION, convexity
from .solving import Derivation, let
from .spreads import unit_floater
from .symbols import P, count, d, epsilon, f, k, n, r, scalar, sequence, y
from .trades import PAR, Flow, discounted_bond, total

n_fix = count("n_fix", "number of the swap's fixed periods")
a_fix = sequence("a_fix", "fixed_accrual", "accrual of fixed period k, in years")
d_fix = sequence("d_fix", "fixed_discount", "discount factor to the payment of fixed period k")
T_fix = sequence("T_fix", "fixed_years", "the accruals of the fixed periods up to k, added up")
f_fix = scalar("f_fix", "swap_frequency", "the swap's fixed payments in a year")
shock = scalar("Delta", "shock", "rise in both the yield and the swap rate")
P_up = scalar("P_up", "shocked_price", "dirty price after that rise")
A_up = scalar("A_up", "shocked_annuity", "the fixed leg's annuity after that rise")
exact_hedge = scalar("n_exact", "exact_hedge", "the swap notional that breaks even in that rise")
shock_gain = scalar("V_up", "convexity_pnl", "the hedged trade's gain in that rise")
held = scalar("t_held", "held_years", "years for which the trade is held")
growth = scalar("Y", "growth", "what 1 grows to at the yield in that time")
exact_carry = scalar("c_exact", "exact_carry", "the gain over that time, a year, on the face")
s_yy = scalar("s_yy", "yield_yield", "yield/yield spread")
s_optical = scalar("s_opt", "optical_spread", "optical swap spread")

_SOURCE = f"{MORGAN_STANLEY}, yield/yield asset swaps"
_SLOWER = ((f_fix + S) / (f_fix + S + shock)) ** (f_fix * T_fix[k])
_SHOCKED = (
    let("Price the bond again", P_up, total(discounted_bond("", at_yield(y + shock)))),
    let(
        "Discount the fixed leg at the higher swap rate",
        A_up,
        sp.Sum(a_fix[k] * d_fix[k] * _SLOWER, (k, 1, n_fix)),
    ),
)
_GROWTH = (1 + y / f) ** (f * held)


def _gains_in_a_shock(notional: sp.Symbol) -> list[Flow]:
    return [
        Flow("As rates rise, the bond gains", P_up - P),
        Flow("Pays less than the new swap rate, which is worth", notional * PAR * shock * A_up),
    ]


SWAP_RATE = Derivation(
    "swap-rate",
    "Matched-maturity swap rate",
    _SOURCE,
    S,
    [
        Flow("Pays the fixed leg", -S * A_fix),
        Flow("Receives a floater less its principal", 1 + epsilon - d_T),
    ],
    {},
    unknown=S,
    measure="swap_rate_pct",
    given=(
        let("The fixed leg's annuity", A_fix, sp.Sum(a_fix[k] * d_fix[k], (k, 1, n_fix))),
        let("A floater's value over par", epsilon, unit_floater() - 1),
        let("Its principal's value", d_T, d[n]),
    ),
)
HEDGE = Approximation(
    "yield-yield-hedge",
    "Duration-weighted hedge of a yield/yield trade",
    _SOURCE,
    hedge,
    _gains_in_a_shock(exact_hedge),
    {},
    unknown=exact_hedge,
    simplifications=(
        Simplification(
            "Take the price as a straight line in the yield",
            {P_up: P * (1 - D_mod * shock)},
            closer={P_up: P * (1 - D_mod * shock + convexity * shock**2 / 2)},
        ),
        Simplification("Take the annuity as unmoved", {A_up: A_fix}),
    ),
    measure="hedge_ratio",
    uses=(MODIFIED_DURATION, CONVEXITY, SWAP_RATE),
    given=_SHOCKED,
    note="Both errors shrink in proportion to the rise. They have opposite signs, and"
    " `convexity_pnl` is what they come to in money.",
)
CARRY = Approximation(
    "yield-yield-carry",
    "Carry of a yield/yield trade",
    _SOURCE,
    carry,
    [
        Flow("Ends with the bond and its coupons, at an unchanged yield", P * growth),
        Flow("Repays the repo loan", -P * (1 + r * held)),
        Flow("Has received the index on the swap", hedge * PAR * L_1 * held),
        Flow("Has paid its fixed rate", -hedge * PAR * S * held),
        Flow("Sets the gain against a running rate on the face", -PAR * exact_carry * held),
    ],
    {},
    unknown=exact_carry,
    simplifications=(
        Simplification(
            "Take the yield as simple interest",
            {growth: series(_GROWTH, y, 1)},
            closer={growth: series(_GROWTH, y, 2)},
        ),
    ),
    measure="yield_yield_carry_bp",
    uses=(HEDGE,),
    given=(let("The yield compounds", growth, _GROWTH),),
    note="The error is zero over one compounding period. The flows hold the yield, the swap"
    " rate and the first period's index where they are, so roll-down is no part of carry. They"
    " also count all four rates on one clock: a rate on ACT/360 earns about 1.4% more of itself"
    " in a year than they allow.",
)
FORMULAS = (
    SWAP_RATE,
    Definition(
        "yield-yield",
        "Yield/yield spread",
        _SOURCE,
        s_yy,
        "The yield less the swap rate, each in its own compounding",
        y - S,
        measure="yield_yield_bp",
        uses=(YIELD, SWAP_RATE),
    ),
    Definition(
        "optical-spread",
        "Optical swap spread",
        "Tonge 2001, section 3",
        s_optical,
        "The swap rate less the yield, each in its own compounding",
        S - y,
        measure="optical_spread_bp",
        uses=(YIELD, SWAP_RATE),
    ),
    HEDGE,
    CARRY,
    Derivation(
        "convexity-pnl",
        "Gain of a yield/yield trade when both rates jump",
        f"{MORGAN_STANLEY}, convexity risk",
        shock_gain,
        [*_gains_in_a_shock(hedge), Flow("Takes out the gain", -shock_gain)],
        {},
        unknown=shock_gain,
        measure="convexity_pnl",
        uses=(HEDGE,),
        given=_SHOCKED,
    ),
)
