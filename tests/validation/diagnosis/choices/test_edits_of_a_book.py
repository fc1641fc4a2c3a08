"""What an option changes in a book, which rows it leaves alone, and where it is tried."""

from dataclasses import replace
from datetime import date
from fractions import Fraction
from functools import cache

import pytest
from support.books import book_of
from support.parts import without_curve

from aswproof.market.book import Coded
from aswproof.market.conventions import Compounding
from aswproof.market.curves import CurveQuotes, DiscountQuote, Market, ZeroQuote
from aswproof.market.inflation import INFLATION_SWAPS, PriceIndex
from aswproof.validation.diagnosis.choices import fitted
from aswproof.validation.diagnosis.choices.catalogue import BY_VALUE

BOND = {"settlement": "2027-04-29", "maturity": "2028-08-31", "coupon": 4, "clean_price": 80}


@cache
def book(**cells):
    return without_curve(BOND | cells)


def on(*markets, **cells):
    rows = without_curve(*[BOND | cells] * len(markets)) if markets[1:] else book(**cells)
    return rows.replace(market=Coded.of(markets))


def curve(day, factor="0.9"):
    pillar = DiscountQuote(date(2029, 4, day), Fraction(factor))
    return CurveQuotes("curve", date(2027, 4, day), (pillar,))


def test_coupons_stepped_on_from_28_february_move_maturity_unless_other_dates_forbid_it():
    changes = [
        ({}, 28),
        ({"settlement": "2027-08-27"}, 28),
        ({"settlement": "2027-08-28"}, 31),
        ({"settlement": "2028-04-28"}, 29),
        ({"issue_date": "2020-08-31"}, 31),
        ({"call_date": "2028-02-29"}, 31),
        ({"forward_date": "2028-08-27", "repo_rate": 1}, 28),
        ({"forward_date": "2028-08-28", "repo_rate": 1}, 31),
    ]
    rows = without_curve(*(BOND | cells for cells, _ in changes))
    edited = BY_VALUE["coupons_run_from", "last-coupon"].edit(rows)
    assert [edited.maturity.item(row) for row in range(len(rows))] == [
        date(2028, 8, day) for _, day in changes
    ]


def test_the_current_coupon_changes_on_the_first_coupon_date_of_a_long_first_period():
    terms = {"issue_date": "2026-11-10", "first_coupon_date": "2027-08-31"}
    terms["coupon_schedule"] = "2027-08-31=6"
    rows = without_curve(*(BOND | terms | {"settlement": f"2027-08-{day}"} for day in (30, 31)))
    assert BY_VALUE["coupon_steps", "current"].edit(rows).coupon.values.tolist() == [4, 6]


@pytest.mark.parametrize(("percent", "words"), [(0.5, "0.5% above"), (-2, "2% below")])
def test_a_share_of_the_price_moves_only_the_rows_that_are_quoted_by_price(percent, words):
    rows = without_curve(BOND, BOND | {"clean_price": None, "yield_pct": 4})
    option = fitted.price_share(percent)
    assert option.edit(rows).price_error.values == pytest.approx([0.8 * percent, 0])
    assert option.does == f"use prices {words} the file's"


def test_each_market_starts_on_its_own_rows_settlement():
    rows = on(Market(curve(19, "0.9")), Market(curve(29, "0.8")), Market(curve(27, "0.7")))
    markets = BY_VALUE["curve_date", "settlement"].edit(rows).market
    curves = [markets.item(row).curve for row in range(3)]
    assert {(c.date, c.quotes[0].pillar) for c in curves} == {
        (date(2027, 4, 29), date(2029, 4, 29))
    }
    assert [float(c.quotes[0].value) for c in curves] == pytest.approx([0.9, 0.8, 0.7])


def test_discounting_on_the_projection_leaves_a_market_that_has_none():
    rows = on(Market(curve(29, "0.9"), curve(29, "0.8")), Market(curve(29, "0.7")))
    markets = BY_VALUE["curves", "projection"].edit(rows).market
    assert [markets.item(0), markets.item(1)] == [Market(curve(29, f)) for f in ("0.8", "0.7")]


FACTORS = Market(curve(29))
ZERO_RATE = ZeroQuote(date(2029, 4, 29), Fraction("0.04"), Fraction(2), Compounding.ANNUAL)
ZERO_RATES = Market(replace(curve(29), quotes=(ZERO_RATE,)))


@pytest.mark.parametrize(
    ("choice", "value", "shows", "hides"),
    [
        ("zero_compounding", "annual", ZERO_RATES, FACTORS),
        ("zero_compounding", "annual", ZERO_RATES, Market()),
        ("zero_compounding", "continuous-as-annual", FACTORS, ZERO_RATES),
        ("settlement", "curve-date", FACTORS, Market()),
        ("reports", "par_asw_bp", FACTORS, Market()),
        ("float_lookback", "2", Market(overnight_fixings=("any",)), FACTORS),
    ],
)
def test_an_option_is_tried_only_on_a_market_where_it_can_show(choice, value, shows, hides):
    applies = BY_VALUE[choice, value].applies
    assert (bool(applies(on(shows))), bool(applies(on(hides)))) == (True, False)


def test_a_forward_spread_can_be_mistaken_only_where_a_row_has_its_terms():
    applies = BY_VALUE["reports", "forward_asw_bp"].applies
    assert applies(on(FACTORS, forward_date="2027-06-01", repo_rate=1))
    assert not applies(on(FACTORS))


def test_par_quotes_are_shifted_only_on_a_curve_of_par_rates():
    applies = BY_VALUE["pv01_shifts", "par-quotes"].applies
    swaps = [{"curve_date": "2027-04-29", "date": "2029-04-30", "par_rate": 4}]
    assert applies(book_of([BOND], swaps, index="sofr"))
    assert not any(applies(on(market)) for market in (FACTORS, Market()))


def test_an_index_option_needs_a_linker_and_its_index_and_a_real_yield_an_assumed_rate():
    def tried(market, **cells):
        rows = on(market).with_all(**cells)
        keys = [("index_lag", "8"), ("real_yield_rule", "difference")]
        return [bool(BY_VALUE[key].applies(rows)) for key in keys]

    indexed = Market(price_index=PriceIndex(((1, Fraction(100)),)))
    base, assumed = {"base_index": Fraction(100)}, {"assumed_inflation_pct": Fraction(3)}
    assert tried(indexed, **base, **assumed) == [True, True]
    assert tried(indexed, **base) == [True, False]
    assert tried(indexed, **assumed) == tried(Market(), **base, **assumed) == [False, False]


def test_a_market_with_no_inflation_swaps_is_left_as_it_is():
    markets = [Market(), Market(price_index=PriceIndex(((1, Fraction(100)),)))]
    for name in INFLATION_SWAPS:
        edited = BY_VALUE["inflation_index", name].edit(on(*markets)).market
        assert [edited.item(0), edited.item(1)] == markets
