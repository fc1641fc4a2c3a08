"""The fast route's tables of dates, against the calendar arithmetic that the reference uses."""

from datetime import date, timedelta
from itertools import combinations_with_replacement

import numpy as np
import pytest

from aswproof.market.book import Coded
from aswproof.market.dates import Cycle, day_number
from aswproof.market.daycounts import DayCount, year_fraction
from aswproof.market.variants import CouponDates
from aswproof.numeric.fast.dates import Cycles
from aswproof.numeric.fast.daycounts import year_fractions
from aswproof.numeric.fast.moved_dates import MovedCycles
from aswproof.numeric.reference.moved_dates import MovedCycle

TURNS = [(2027, 3), (2027, 4), (2028, 1), (2028, 3), (2028, 4), (2029, 3), (2032, 3), (2042, 1)]
# The last days of some months, and the first of the next.
DAYS = [date(*month, 1) - timedelta(back) for month in TURNS for back in (3, 2, 1, 0)]
ANCHORS = ["2031-08-31", "2031-05-30", "2031-04-30", "2032-02-29", "2031-02-28", "2031-11-29"]


def numbers(days):
    return np.array([day_number(day) for day in days])


def cycles_through(anchor, frequency, size):
    anchors = numbers([anchor] * size)
    return Cycles.through(anchors, np.full(size, frequency), np.zeros(size, bool))


@pytest.mark.parametrize("day_count", DayCount)
def test_year_fractions_between_the_ends_of_months(day_count):
    pairs, maturity = list(combinations_with_replacement(DAYS, 2)), date(2032, 2, 29)
    starts, ends = map(numbers, zip(*pairs, strict=True))
    counts, cycles = Coded.constant(day_count, len(pairs)), cycles_through(maturity, 2, len(pairs))
    found = year_fractions(counts, starts, ends, cycles, numbers([maturity] * len(pairs)))
    cycle = Cycle(maturity, 2, False)
    exact = [float(year_fraction(day_count, *pair, cycle, maturity)) for pair in pairs]
    np.testing.assert_allclose(found, exact, rtol=0, atol=1e-14, equal_nan=False)


@pytest.mark.parametrize("style", CouponDates)
@pytest.mark.parametrize("frequency", [1, 2, 12])
def test_slipped_coupon_dates_and_the_periods_that_hold_a_day(style, frequency):
    indices = np.array([0, -1, -2, -3, -4, -7, -13, -27])
    for anchor in map(date.fromisoformat, ANCHORS):
        cycle = MovedCycle(anchor, frequency, False, style)
        styles = Coded.constant(style, len(indices))
        cycles = MovedCycles.of(cycles_through(anchor, frequency, len(indices)), styles, None)
        dates = [cycle[index] for index in indices.tolist()]
        assert cycles.date(indices).tolist() == numbers(dates).tolist(), anchor

        eves = [day - timedelta(1) for day in dates]
        assert [cycle.floor(day) for day in dates + eves] == [*indices, *indices - 1], anchor
        assert cycles.floor(numbers(dates)).tolist() == indices.tolist(), anchor
        lengths = np.array([(cycle[k] - cycle[k - 1]).days for k in indices.tolist()])
        periods, shares = cycles.locate(numbers(eves))
        assert periods.tolist() == (indices - 1).tolist(), anchor
        assert shares == pytest.approx(1 - 1 / lengths, abs=1e-15), anchor
