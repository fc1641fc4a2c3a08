"""The papers' other methods, each solved from its flows. Most are `asset_swap` on other terms."""

import sympy as sp

from . import trades
from .solving import Derivation
from .spreads import LEVEL_NAMES, YIELD_ACCRETE, annuity
from .symbols import (
    N,
    P,
    a,
    d,
    epsilon,
    i,
    n,
    r,
    s,
    s_par,
    scalar,
    sequence,
    tau,
    y,
)
from .trades import PAR, Flow

S = scalar("S_swap", "swap_rate", "par rate of the swap that matures with the bond")
A_fix = scalar("A_fix", "fixed_annuity", "the annuity of that swap's fixed leg")
d_T = scalar("d_T", "final_discount", "discount factor to the end of the last floating period")
D_mod = scalar("D_mod", "modified_duration", "the bond's modified duration")
hedge = scalar("n_swap", "hedge_ratio", "swap notional for each unit of the bond's face")
L_1 = scalar("L_now", "index_rate", "the index rate over the holding period")
carry = scalar("carry", "carry", "yearly income less funding, on the bond's face")
P_c = scalar("P_clean", "quoted_price", "clean price")
P_s = scalar("P_strip", "strip_price", "price of the principal strip")
weight = scalar("w_bond", "bond_weight", "the bond's share of the synthetic par bond's face")
s_0 = scalar("s_0", "trade_spread", "the spread at which the swap was struck")
N_1 = scalar("N_now", "current_notional", "the floating leg's notional today")
I_0 = scalar("I_0", "floating_accrued", "floating interest accrued before settlement, valued today")
V = scalar("V_swap", "swap_value", "the swap's value to the buyer of the package")
A_u = scalar("A_fund", "funding_annuity", "the annuity at the rate that funds the upfront payment")
s_u = scalar("s_fund", "funded_asw", "par/par spread with the upfront payment funded at that rate")
X = scalar("X_spot", "fx_rate", "floating leg's currency for one of the bond's, at settlement")
K = scalar("X_swap", "contract_fx_rate", "the rate that sets the floating leg's notional")
s_x = scalar("s_xccy", "xccy_asw", "cross-currency spread")
Rec = scalar("R_default", "recovery", "the bond's price after default")
protection = scalar("n_cds", "cds_hedge_ratio", "protection for each unit of the bond's face")
Q = sequence("Q_alive", "survival", "probability of no default to the end of floating period i")
d_mid = sequence("d_mid", "default_discount", "discount factor to the middle of period i")
a_mid = sequence("a_mid", "default_accrual", "accrual to the middle of period i")
A_cds = scalar("A_cds", "risky_annuity", "value of a premium of 1, accrued on default included")
Pi = scalar("V_default", "default_value", "value of 1 paid on default")
s_cds = scalar("s_cds", "par_cds", "par CDS spread")
O = scalar("V_option", "option_value", "value of the right to cancel the swap")  # noqa: E741
s_c = scalar("s_cancel", "cancellable_asw", "cancellable asset swap spread")
D_F = scalar("D_fwd", "forward_duration", "the bond's modified duration at the forward date")
s_t = scalar("s_rule", "tonge_forward", "forward spread by Tonge's rule")
F_T = scalar("F_last", "final_payment", "what the buyer is left with at maturity")
s_l = scalar("s_link", "proceeds_asw", "proceeds spread of an index-linked bond")

_MS = "Morgan Stanley 2006"
_DEFAULTS = Q[i - 1] - Q[i]
_PREMIUM = sp.Sum(a[i] * d[i] * Q[i] + a_mid[i] * d_mid[i] * _DEFAULTS, (i, 1, n))
_PROTECTION = sp.Sum(d_mid[i] * _DEFAULTS, (i, 1, n))

DERIVATIONS = (
    Derivation(
        "swap-rate",
        "Matched-maturity swap rate",
        f"{_MS}, yield/yield asset swaps",
        S,
        [
            Flow("Pays the fixed leg", -S * A_fix),
            Flow("Receives a floater less its principal", 1 + epsilon - d_T),
        ],
        {},
        unknown=S,
    ),
    Derivation(
        "yield-yield-hedge",
        "Duration-weighted hedge of a yield/yield trade",
        f"{_MS}, yield/yield asset swaps",
        hedge,
        [
            Flow("As rates rise, the bond loses", -P * D_mod),
            Flow("and paying fixed gains", hedge * PAR * A_fix),
        ],
        {},
        unknown=hedge,
    ),
    Derivation(
        "yield-yield-carry",
        "Carry of a yield/yield trade",
        f"{_MS}, yield/yield asset swaps",
        carry,
        [
            Flow("The bond earns its yield and is funded at repo", P * (y - r)),
            Flow("The swap receives the index and pays its fixed rate", hedge * PAR * (L_1 - S)),
            Flow("That is set against a running rate on the face", -PAR * carry),
        ],
        {},
        unknown=carry,
    ),
    Derivation(
        "synthetic-par",
        "The bond's share of a synthetic par bond",
        f"{_MS}, synthetic par bonds",
        weight,
        [
            Flow("Buys the bond", -weight * P_c),
            Flow("Buys strips up to a face of 100", -(1 - weight) * P_s),
            Flow("Spends par in all", PAR),
        ],
        {},
        unknown=weight,
    ),
    Derivation(
        "seasoned",
        "Value of a seasoned swap, on any notionals",
        f"{_MS}, stylised low coupon bond",
        V,
        [
            Flow("Pays the swap's value to take it over", -V),
            *(Flow(f"Hands over {flow.text}", -flow.value) for flow in trades.bond()),
            *(
                Flow(f"Receives {flow.text}", flow.value)
                for flow in trades.floater(lambda period: N[period], s_0)
            ),
            Flow("Receives the interest already accrued", I_0),
        ],
        {symbol: meaning.xreplace({N[1]: N_1}) for symbol, meaning in YIELD_ACCRETE.names.items()},
        unknown=V,
    ),
    Derivation(
        "funded",
        "Par/par with the upfront payment funded at another rate",
        f"{_MS}, exhibit 13",
        s_u,
        [
            *trades.asset_swap(PAR, lambda _: PAR),
            Flow(
                "Is lent the price less par, and repays it over the floating periods",
                (P - PAR) / A_u * annuity(),
            ),
        ],
        LEVEL_NAMES,
    ),
    Derivation(
        "tonge-forward",
        "Tonge's rule for the forward spread",
        "Tonge 2001, section 3",
        s_t,
        [
            Flow("Gains the index over repo until the forward date", (L_1 - r) * tau),
            Flow("and can afford this much widening", -(s_t - s_par) * D_F),
        ],
        {},
        unknown=s_t,
    ),
    Derivation(
        "proceeds",
        "Proceeds spread of an index-linked bond, on nominal flows",
        f"{_MS}, exhibit 8",
        s_l,
        [
            *trades.market_value(),
            Flow("Ends with the agreed final payment in place of the price", (F_T - P) * d_T),
        ],
        LEVEL_NAMES,
    ),
    Derivation(
        "cross-currency",
        "Cross-currency asset swap spread, in the floating leg's currency",
        "O'Kane 2000, cross-currency asset swaps",
        s_x,
        [
            Flow("Gets a bond worth its dirty price", X * P),
            Flow("Pays par at the contract's rate", -K * PAR),
            *(Flow(f"Hands over {flow.text}", -X * flow.value) for flow in trades.bond()),
            *(
                Flow(f"Receives {flow.text}", flow.value)
                for flow in trades.floater(lambda _: K * PAR, s)
            ),
        ],
        LEVEL_NAMES,
    ),
    Derivation(
        "cds-hedge",
        "Protection that makes the package whole on default",
        f"{_MS}, exhibit 9",
        protection,
        [
            Flow("The bond falls from its price to recovery; the swap does not move", Rec - P),
            Flow("The protection pays", protection * (PAR - Rec)),
        ],
        {},
        unknown=protection,
    ),
    Derivation(
        "par-cds",
        "Par CDS spread, with default in the middle of a period",
        f"{_MS}, credit default swaps",
        s_cds,
        [
            Flow(
                "Pays the premium while there is no default, and its accrued part on default",
                -s * _PREMIUM,
            ),
            Flow("Receives par less recovery on default", (1 - Rec / PAR) * _PROTECTION),
        ],
        {A_cds: _PREMIUM, Pi: _PROTECTION},
    ),
    Derivation(
        "cancellable",
        "Cancellable spread, given the option's value at that spread",
        "O'Kane 2000, callable asset swaps",
        s_c,
        [*trades.par_par(), Flow("Holds a receiver swaption that cancels the swap", O)],
        LEVEL_NAMES,
    ),
)
