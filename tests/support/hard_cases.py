"""Strategies that make the hard cases on purpose."""

import warnings
from datetime import date, timedelta
from decimal import Decimal

import numpy as np
from hypothesis import assume
from hypothesis import strategies as st

from aswproof import InputError, InputWarning
from aswproof.market.conventions import YieldConvention
from aswproof.market.dates import add_months
from aswproof.market.daycounts import DayCount
from aswproof.market.measures import MEASURES, Unit

from .books import book_of, sloping_curve

DAY_COUNTS = st.sampled_from(list(map(str, DayCount)))
AWKWARD_DAYS = [
    date(2028, 2, 29),
    date(2027, 2, 28),
    date(2027, 8, 31),
    date(2027, 4, 30),
    date(2027, 1, 30),
    date(2028, 2, 28),
]


def decimals(low, high, places):
    return st.integers(round(low * 10**places), round(high * 10**places)).map(
        lambda n: Decimal(n).scaleb(-places)
    )


@st.composite
def rows(draw, plain_leg=False):
    """A row of a bonds file. A `plain_leg` meets the hypotheses of the one-curve theorems."""
    frequency = draw(st.sampled_from([1, 2, 2, 4, 12]))
    coupon_day = draw(st.sampled_from(AWKWARD_DAYS) | st.dates(date(2027, 1, 1), date(2029, 1, 1)))
    settlement = coupon_day - timedelta(draw(st.sampled_from([0, 1, -1, 7]) | st.integers(0, 360)))
    years = draw(st.sampled_from([0, 0, 1, 2, 5, 10, 30] + [100] * (frequency < 4)))
    maturity = add_months(
        coupon_day,
        12 * years + draw(st.integers(0, 3)) * 12 // frequency,
        draw(st.sampled_from([None, 31])),
    )
    assume(maturity > settlement + timedelta(3))
    row = {
        "settlement": settlement,
        "maturity": maturity,
        "coupon": draw(st.just(0) | decimals(0, 15, 3)),
        "frequency": frequency,
        "day_count": draw(DAY_COUNTS),
        "float_frequency": draw(st.sampled_from([1, 2, 4])),
        "float_day_count": draw(DAY_COUNTS),
    }
    wide = (maturity - settlement).days > 360
    row["clean_price"] = draw(
        st.sampled_from([5, 100, 300]) | decimals(5, 300, 3) if wide else decimals(90, 110, 3)
    )
    optional = {
        "calendar": st.sampled_from(["none", "target", "london", "new-york+tokyo"]),
        "roll": st.sampled_from(["none", "modified-following", "preceding"]),
        "ex_dividend": st.sampled_from(["6BD", "10D"]),
        "yield_convention": st.sampled_from(list(map(str, YieldConvention))),
        "end_of_month": st.booleans(),
        "level_coupons": st.booleans(),
        "redemption": decimals(50, 150, 1),
        "accretion": st.just("linear"),
    }
    if not plain_leg:
        optional |= {"first_fixing": decimals(-1, 8, 3), "float_payment_lag": st.just(2)}
    row |= draw(st.fixed_dictionaries({}, optional=optional))
    stub = draw(st.sampled_from(["", "", "issue", "first", "last"]))
    if stub in ("issue", "first"):
        row["issue_date"] = settlement - timedelta(draw(st.integers(0, 300)))
    if stub == "first":
        row["first_coupon_date"] = min(
            add_months(coupon_day, draw(st.integers(0, 1)) * 12 // frequency), maturity
        )
    if stub == "last":
        row["last_coupon_date"] = maturity - timedelta(draw(st.integers(1, 660 // frequency)))
    row["forward_date"] = settlement + timedelta(
        draw(st.integers(0, min((maturity - settlement).days - 4, 800)))
    )
    row["repo_rate"] = draw(decimals(-1, 8, 2))
    return row


def curves(today):
    shapes = st.sampled_from(
        [(0.035, 0.012), (0.0, 0.0), (-0.008, 0.002), (-0.005, 0.03), (0.12, -0.06)]
    )
    return shapes.map(lambda shape: sloping_curve(today, *shape, months=(1, 6, 24, 120, 360, 1300)))


@st.composite
def books(draw, plain_leg=False, quoted=None, measures=("par_asw_bp",)):
    """A checked book of one bond."""
    row = draw(rows(plain_leg))
    today = row["settlement"] - timedelta(draw(st.sampled_from([0, 2, 40])))
    projection = None if plain_leg else draw(st.none() | curves(today))
    options = {
        "interpolation": draw(
            st.sampled_from(["log-linear", "log-linear", "linear-zero", "log-cubic"])
        ),
        "z_compounding": draw(
            st.sampled_from(["continuous", "continuous", "annual", "semiannual"])
        ),
    }
    if quoted is not None:
        row |= draw(quoted)
    return checked([row], draw(curves(today)), projection, measures, **options)


def checked(*arguments, **options):
    """A book, unless the draws contradict each other. Tiny rates are meant."""
    try:
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            return book_of(*arguments, **options)
    except InputError:
        assume(False)


def budget(book, measure, values):
    """1e-9 bp, or 1e-13 of a huge value; with under a year to run, that over the years left."""
    start = book.forward_date if measure == "forward_asw_bp" else book.settlement
    years = np.minimum((book.maturity.days - start.days) / 365, 1)
    in_bp = {Unit.BP: 1, Unit.PERCENT: 0.01, Unit.PRICE: 0.001}[MEASURES[measure].unit]
    return np.maximum(1e-9 * in_bp, 1e-13 * np.abs(values)) / years
