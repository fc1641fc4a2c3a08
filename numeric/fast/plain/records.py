"""What the loop is given. Its arrays are numpy's when it is compiled, and views of them if not."""

from typing import NamedTuple, Protocol, TypeVar

T = TypeVar("T")
BATCH = 16  # bonds, whose flows then fit in the processor's first cache


class Array(Protocol[T]):
    def __getitem__(self, index: int, /) -> T: ...
    def __setitem__(self, index: int, value: T, /) -> None: ...


# One of the methods in periods.py, and what it counts in a year.
Count = tuple[int, float]


def unsigned(index: int) -> int:
    """An index that is not negative, so compiled code need not allow for counting from the end."""
    return index


class Rules(NamedTuple):
    """The conventions that some bonds share, and what is wanted of them."""

    frequency: int
    day_count: Count
    level: bool
    end_of_month: bool
    quoted_clean: bool
    compounding: int
    simple_at_the_end: bool
    float_frequency: int
    float_day_count: Count
    z_day_count: Count
    wants_yield: bool
    wants_swap: bool
    wants_z_spread: bool


class Almanac(NamedTuple):
    """The tables of dates.py, daycounts.py and series.py, which never change."""

    month: Array[int]
    day_of_month: Array[int]
    roll_days: Array[int]
    thirty: Array[int]
    thirty_capped: Array[int]
    thirty_ends: Array[int]
    calendar_years: Array[int]
    exponentials: Array[float]


class Lookups(NamedTuple):
    """The tables that move days start at `origin`. The curves are indexed by day number."""

    origin: int
    payment: Array[int]
    ex_dividend: Array[int]
    float_end: Array[int]
    float_payment: Array[int]
    discount: Array[float]
    projection: Array[float]


class Bonds(NamedTuple):
    """A group's columns of dates and numbers."""

    settlement: Array[int]
    maturity: Array[int]
    issue_date: Array[int]
    first_coupon_date: Array[int]
    last_coupon_date: Array[int]
    coupon: Array[float]
    redemption: Array[float]
    first_fixing: Array[float]
    quote: Array[float]


class Found(NamedTuple):
    """For each row. They start as NaN, and stay so where the loop cannot tell."""

    accrued: Array[float]
    dirty_price: Array[float]
    log_growth: Array[float]
    z_spread: Array[float]
    curve_price: Array[float]
    annuity: Array[float]
    floater_premium: Array[float]


class Flows(NamedTuple):
    """Room for the flows of a batch of bonds, laid end to end. Bond j's begin at `starts[j]`."""

    starts: Array[int]
    ends: Array[int]  # of their periods
    accruals: Array[float]
    amounts: Array[float]
    periods: Array[float]  # from settlement, as the yield compounds
    present_values: Array[float]
    years: Array[float]  # from settlement, as the Z-spread counts


class Workings(NamedTuple):
    """Room for solving a batch: two numbers for each flow, and the others for each bond."""

    notches: Array[float]
    remainders: Array[float]
    prices: Array[float]
    rates: Array[float]
    moments: Array[float]  # those of power p begin at p × BATCH


class Legs(NamedTuple):
    """Floating legs that have been added up, by maturity. A large book has many alike."""

    settlement: Array[int]
    annuity: Array[float]
    premium: Array[float]


def own_flows(starts: Array[int], j: int) -> range:
    return range(unsigned(starts[j]), unsigned(starts[j + 1]))
