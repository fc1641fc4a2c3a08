"""An input that the file lacks is worked back from marks made with it by hand."""

import numpy as np
import pytest
from support.parts import cells, labelled, without_curve

from aswproof.validation.diagnosis.missing import missing_inputs
from aswproof.validation.diagnosis.model import Model

# The last coupon was on 15 March, 45 days ago, and the one before on 15 September.
BOND = {
    "settlement": "2027-04-29", "maturity": "2030-09-15", "coupon": 3.6, "day_count": "ACT/360",
    "clean_price": 99.55,
}  # fmt: skip


def missing(bond=BOND, floor=1e-6, limit=1e-5, **columns):
    count = len(next(iter(columns.values())))
    marked = cells(labelled(without_curve(*[bond] * count)), floor, limit, **columns)
    found = missing_inputs(marked, Model(), np.ones(marked.marks.shape, bool))
    return [(each.cause, each.measure, each.rows, each.does) for each in found]


def test_accrued_gives_the_issue_date_of_a_short_or_a_long_first_coupon():
    dates = "2027-04-29 for bond B0, 2027-04-09 for bond B1, 2026-09-16 for bond B3"
    assert missing(accrued=[0, 0.2, 0.205, 2.25, 2.26]) == [
        ("issue-date", "accrued", 3, f"start to accrue on {dates}")
    ]


def test_no_issue_date_is_proposed_where_one_is_given():
    assert missing(BOND | {"issue_date": "2020-09-15"}, accrued=[0.2]) == []


@pytest.mark.parametrize(
    ("mark", "floor", "fits"),
    [
        (0.2, 0.00099, True),
        (0.2, 0.00101, False),
        (0.200049, 1e-6, True),
        (0.200051, 1e-6, False),
        (0.20019, 1e-4, True),
        (0.20021, 1e-4, False),
    ],
)
def test_a_day_must_fit_far_better_than_its_neighbours(mark, floor, fits):
    """A day is worth 0.01, which must be ten floors. The miss is two floors or a 200th of a day."""
    assert bool(missing(floor=floor, limit=0.002, accrued=[mark])) == fits


@pytest.mark.parametrize(("periods", "day"), [(1, "2027-09-15"), (6, "2030-03-15")])
def test_a_yield_gives_the_call_date(periods, day):
    price = 150 - 50 / 1.02**periods  # of a 6% coupon at 4%
    bond = {"settlement": "2027-03-15", "maturity": "2030-09-15", "coupon": 6, "clean_price": price}
    assert missing(bond, yield_pct=[4]) == [
        ("call-date", "yield_pct", 1, f"work to redemption at par on {day} for bond B0")
    ]


def test_an_index_ratio_scales_accrued_and_the_dirty_price_alike():
    ratios = np.array([1.0009, 1.25, 9.9, 10.1, 1.25, 1.25])
    astray = np.array([0, 0, 0, 0, 2.9e-5, 3.1e-5])
    does = "scale accrued and the dirty price of 3 rows by an index ratio, such as 1.25000"
    found = missing(accrued=0.45 * ratios + astray, dirty_price=100 * ratios)
    assert found == [("index-ratio", "dirty_price", 3, does)]


def test_issue_dates_are_sought_for_the_first_six_rows():
    assert missing(accrued=[0.2] * 7)[0][:3] == ("issue-date", "accrued", 6)


def test_a_new_issue_pays_its_first_coupon_on_the_next_coupon_date():
    """Issued today, it pays 1.5 in three months and 103 in nine, and is priced to yield 4%."""
    price = 1.5 / 1.02**0.5 + 103 / 1.02**1.5
    bond = BOND | {"settlement": "2027-06-15", "maturity": "2028-03-15", "coupon": 6}
    found = missing(bond | {"day_count": "30E/360", "clean_price": price}, yield_pct=[4])
    assert found == [("issue-date", "yield_pct", 1, "start to accrue on 2027-06-15 for bond B0")]


@pytest.mark.parametrize(
    ("maturity", "day"),
    [
        ("2030-03-15", "2028-03-15"),
        ("2029-03-15", "2028-03-15"),
        ("2027-09-15", "2027-08-15"),
        ("2027-06-15", "2027-04-15"),
        ("2028-03-15", "2027-09-15"),
        ("2028-03-15", "2027-08-15"),
    ],
)
def test_a_call_may_be_on_any_coupon_date_or_up_to_six_months_before_maturity(maturity, day):
    """With no coupon, the price is par discounted at 4% a year for the months to the call."""
    months = (int(day[:4]) - 2027) * 12 + int(day[5:7]) - 3
    bond = {
        "settlement": "2027-03-15", "maturity": maturity, "coupon": 0, "frequency": 1,
        "day_count": "30E/360", "yield_convention": "compound",
        "clean_price": 100 / 1.04 ** (months / 12),
    }  # fmt: skip
    wanted = [("call-date", "yield_pct", 1, f"work to redemption at par on {day} for bond B0")]
    too_early = (maturity, day) == ("2028-03-15", "2027-08-15")
    assert missing(bond, yield_pct=[4]) == ([] if too_early else wanted)
