"""Both routes where a definition reaches its end, against values worked out by hand."""

from datetime import date
from fractions import Fraction

import numpy as np
import pytest
from support.books import BOND, flat_annual_curve, whole_year_bond

import aswproof

NO_INTEREST = [("2026-12-21", 1), ("2030-01-01", 1)]
pytestmark = [
    pytest.mark.parametrize("digits", [None, 15]),
    pytest.mark.filterwarnings("ignore::aswproof.InputWarning"),
]


def value(row, curve, measure, digits, **options):
    found = aswproof.price([row], curve, measures=measure, digits=digits, **options)[measure][0]
    return np.nan if found is None else float(found)


def test_a_linear_notional_falls_with_the_face(digits):
    """Half is repaid after a year, so the second notional is half of the line's 102."""
    cells = {"clean_price": 104, "accretion": "linear", "redemption_schedule": "2002-01-15=50"}
    row = whole_year_bond(5, 3, settlement="2001-01-15", **cells)
    found = value(row, flat_annual_curve(0), "yield_accrete_bp", digits)
    assert found == pytest.approx(1e4 * (107.5 - 104) / (104 + 51), rel=1e-12)


def test_a_period_that_starts_on_the_last_day_takes_that_days_notional(digits):
    """The floating leg runs forward, which leaves one day after a year of 365."""
    row = {"settlement": "2026-12-23", "maturity": "2027-12-24", "coupon": 0, "clean_price": 50}
    row |= {"float_frequency": 1, "float_schedule": "forward", "accretion": "linear"}
    notional_days = 50 * 365 + 50 + 50 * 365 / 366
    found = value(row, NO_INTEREST, "yield_accrete_bp", digits)
    assert found == pytest.approx(1e4 * 50 * 360 / notional_days, rel=1e-12)


def test_a_japanese_yield_needs_only_a_positive_price(digits):
    row = whole_year_bond(0, 2, settlement="2001-01-15", maturity="2003-01-15", clean_price=0.5)
    found = value(row | {"yield_convention": "japanese"}, None, "yield_pct", digits)
    assert found == pytest.approx(100 * 99.5 / 2 / 0.5, rel=1e-12)


def test_a_compounded_z_spread_passes_over_a_coupon_that_is_not_paid(digits):
    """It may fall below minus the growth to that coupon's date, which is the lowest."""
    curve = [(date(2001, 1, 15), 1), (date(2002, 1, 15), 2), (date(2003, 1, 15), Fraction(1, 4))]
    row = whole_year_bond(0, 2, settlement="2001-01-15", maturity="2003-01-15", clean_price=100)
    found = value(row, curve, "z_spread_bp", digits, z_compounding="annual")
    assert found == pytest.approx(-1e4, rel=1e-12)


@pytest.mark.parametrize(("years", "has_a_swap"), [(49.5, True), (50.5, False)])
def test_a_swap_of_equal_duration_is_sought_within_fifty_years(digits, years, has_a_swap):
    """With no interest, a swap's duration and a strip's are both their terms."""
    maturity = f"{2000 + int(years)}-07-15"
    row = whole_year_bond(0, 1, maturity=maturity, clean_price=100)
    found = value(row, flat_annual_curve(0, 60), "duration_optical_spread_bp", digits)
    assert abs(found) < 1e-9 if has_a_swap else np.isnan(found)


def test_a_day_count_that_leaves_no_time_gives_no_yield(digits):
    row = BOND | {"settlement": "2027-03-30", "maturity": "2027-03-31", "day_count": "30E/360"}
    assert np.isnan(value(row | {"clean_price": 100}, None, "yield_pct", digits))
