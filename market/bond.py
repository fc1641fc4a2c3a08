"""One bond, the swap against it and its market, in exact numbers with the columns' units."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction
from typing import Any

from .calendars import Calendar, Roll
from .conventions import ExDividend, YieldConvention
from .curves import Market
from .daycounts import DayCount

# "yield", "linear", or the user's notional for each floating period.
Accretion = str | tuple[Fraction, ...]


@dataclass(frozen=True)
class Bond:
    settlement: date
    maturity: date
    coupon: Fraction
    quoted_as: str
    quote: Fraction
    frequency: int
    day_count: DayCount
    issue_date: date | None
    first_coupon_date: date | None
    last_coupon_date: date | None
    end_of_month: bool
    level_coupons: bool
    calendar: Calendar
    roll: Roll
    ex_dividend: ExDividend
    yield_convention: YieldConvention
    redemption: Fraction
    float_frequency: int
    float_day_count: DayCount
    float_calendar: Calendar
    float_roll: Roll
    float_payment_lag: int
    float_payment_calendar: Calendar
    first_fixing: Fraction | None
    accretion: Accretion
    forward_date: date | None
    repo_rate: Fraction | None
    market: Market
    terms: Mapping[str, Any] = field(default_factory=dict)  # the filled cells of rarer columns
