"""The results that users ask for: their units, and the inputs that they need."""

from dataclasses import dataclass
from enum import StrEnum


class Unit(StrEnum):
    PRICE = "per 100"
    PERCENT = "%"
    BP = "bp"
    YEARS = "years"
    RATIO = "ratio"


@dataclass(frozen=True)
class Measure:
    """`market` names fields of the market; `columns` names optional bond columns."""

    unit: Unit
    text: str
    market: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()


_CURVE = ("curve",)
MEASURES = {
    "accrued": Measure(Unit.PRICE, "accrued interest"),
    "clean_price": Measure(Unit.PRICE, "clean price"),
    "dirty_price": Measure(Unit.PRICE, "dirty price"),
    "yield_pct": Measure(Unit.PERCENT, "yield"),
    "par_asw_bp": Measure(Unit.BP, "par/par spread", _CURVE),
    "mva_asw_bp": Measure(Unit.BP, "MVA spread", _CURVE),
    "yield_accrete_bp": Measure(Unit.BP, "yield-accrete spread", _CURVE),
    "z_spread_bp": Measure(Unit.BP, "Z-spread", _CURVE),
    "forward_asw_bp": Measure(Unit.BP, "forward spread", _CURVE, ("forward_date", "repo_rate")),
}
# What `price` gives unless asked otherwise. Any of them but accrued can be a row's quote.
MAIN_MEASURES = tuple(MEASURES)
QUOTES = MAIN_MEASURES[1:]
PRICE_QUOTES, SPREADS = QUOTES[:3], QUOTES[3:]

PERCENT = 100
BP = 10_000
