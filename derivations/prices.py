"""Accrued interest, the two prices, and the indexation of a linker's price."""

import sympy as sp

from .kinds import Definition
from .methods import P_c
from .solving import let
from .symbols import C, Expr, P, alpha_0, scalar

I_accrued = scalar("I_accrued", "accrued", "accrued interest")
alpha_left = scalar("alpha_left", "years_to_coupon", "years from settlement to the next coupon")
J_early = scalar("J_early", "earlier_fixing", "price index of the settlement month less the lag")
J_late = scalar("J_late", "later_fixing", "price index of the month after that")
day = scalar("t_day", "day_of_month", "settlement's day of the month")
days = scalar("t_month", "days_in_month", "days in the settlement month")
J_line = scalar("J_line", "interpolated_index", "the index on the line between the two fixings")
J_ref = scalar("J_ref", "reference_index", "reference index at settlement")
J_base = scalar("J_base", "base_index", "the bond's base index")
ratio = scalar("J_ratio", "index_ratio", "index ratio at settlement")
P_indexed = scalar("P_indexed", "settlement_price", "dirty price with indexation")

_QUOTED_OTHERWISE = (
    "If a row is quoted by a yield or a spread, that measure's own equation gives the dirty price."
)
_UNROUNDED = "It is not rounded if a fixing is projected, or if `index_rounding` is false."


def _to_five_decimals(value: Expr) -> Expr:
    return sp.floor(100_000 * value + sp.S.Half) / 100_000


ACCRUED = Definition(
    "accrued",
    "Accrued interest",
    "",
    I_accrued,
    "The seller has earned the coupon since the period began",
    C * alpha_0,
    measure="accrued",
    note="The years are on the bond's day count. `accrued_formula`, `accrued_day_count` and"
    " `accrued_decimals` select other markets' rules.",
    kernel=False,
)
REFERENCE_INDEX = Definition(
    "reference-index",
    "Reference index of an index-linked bond",
    "",
    J_ref,
    "Round to five decimals",
    _to_five_decimals(J_line),
    measure="reference_index",
    given=(let("Interpolate by the day", J_line, J_early + (J_late - J_early) * (day - 1) / days),),
    note=f"{_UNROUNDED} A monthly `index_interpolation` takes the earlier fixing alone.",
    kernel=False,
)
INDEX_RATIO = Definition(
    "index-ratio",
    "Index ratio of an index-linked bond",
    "",
    ratio,
    "Divide by the base index, and round to five decimals",
    _to_five_decimals(J_ref / J_base),
    measure="index_ratio",
    uses=(REFERENCE_INDEX,),
    note=_UNROUNDED,
    kernel=False,
)
SETTLEMENT_PRICE = Definition(
    "settlement-price",
    "Settlement price of an index-linked bond",
    "",
    P_indexed,
    "The dirty price is real, and is paid with indexation",
    P * ratio,
    measure="settlement_price",
    uses=(INDEX_RATIO,),
)
FORMULAS = (
    ACCRUED,
    Definition(
        "accrued-ex-dividend",
        "Accrued interest of a bond that is ex-dividend",
        "",
        I_accrued,
        "The seller keeps the next coupon, and owes the interest that is still to run",
        -C * alpha_left,
        measure="accrued",
        when="the bond is ex-dividend",
        kernel=False,
    ),
    Definition(
        "clean-price",
        "Clean price",
        "",
        P_c,
        "The quote leaves out the accrued interest",
        P - I_accrued,
        measure="clean_price",
        uses=(ACCRUED,),
        note=_QUOTED_OTHERWISE,
    ),
    Definition(
        "dirty-price",
        "Dirty price",
        "",
        P,
        "The buyer pays the quote and the accrued interest",
        P_c + I_accrued,
        measure="dirty_price",
        uses=(ACCRUED,),
        note=_QUOTED_OTHERWISE,
    ),
    REFERENCE_INDEX,
    INDEX_RATIO,
    SETTLEMENT_PRICE,
)
