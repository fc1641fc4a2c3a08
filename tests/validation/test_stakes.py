"""The money at stake, against amounts worked out on paper."""

import pytest
from support.two_years import (
    ANNUITY,
    BOND,
    CURVE,
    FACTORS,
    PAR,
    VALUE,
    mark,
    price_at_yield,
    price_at_z_spread,
)

import aswproof

MILLION = 1_000_000
ONE_BP = ANNUITY * MILLION / 1e4


def validate(rows, **options):
    return aswproof.validate(rows, CURVE, **{"diagnose": False, "tolerance": 0.01, **options})


def money(rows, **options):
    return validate(rows, **options).to_frame()["money_at_stake"].to_list()


@pytest.mark.parametrize(
    ("measure", "theirs", "price_gap"),
    [
        ("par_asw_bp", PAR + 3, -3 * ANNUITY / 100),
        ("mva_asw_bp", 50.5, VALUE / (1 + ANNUITY * 50.5 / 1e4) - 100),
        ("z_spread_bp", 40.5, price_at_z_spread(40.5) - 100),
        ("yield_pct", 5.123, price_at_yield(5.123) - 100),
        ("yield_to_worst_pct", 45.678, price_at_yield(45.678) - 100),
        ("accrued", 0.123, 0.123),
        ("dirty_price", 99.877, -0.123),
    ],
)
def test_a_gap_is_worth_the_change_in_price_that_would_explain_it(measure, theirs, price_gap):
    found = money([BOND | {measure: theirs, "Notional": MILLION}])
    assert found == [pytest.approx(price_gap * MILLION / 100, rel=1e-9)]


def test_a_linkers_gap_is_raised_by_its_index_ratio_and_has_no_amount_without_one():
    row = BOND | {"base_index": 100, "accrued": 0.123, "Notional": MILLION}
    fixings = [{"month": f"2024-{month:02}", "index_value": 120} for month in range(8, 13)]
    assert money([row], fixings=fixings) == [pytest.approx(1.2 * 1230)]
    assert money([row]) == [None]


def test_a_spread_to_the_worst_date_is_valued_on_the_flows_to_that_date():
    row = BOND | {"clean_price": 104, "call_date": "2026-01-15", "Notional": MILLION}
    annuity = 365 / 360 * FACTORS[0]
    row |= {"workout": "worst", "par_asw_bp": (105 * FACTORS[0] - 104) / annuity * 100 + 2}
    assert money([row]) == [pytest.approx(-2 * annuity * MILLION / 1e4)]


def test_what_agrees_or_is_no_price_or_has_no_notional_has_no_amount():
    rows = [
        mark("agrees", 0.001, Notional="5"),
        mark("empty", 1, Notional=""),
        mark("words", 1, Notional="lots"),
        mark("no positive price", 1e6, Notional="5"),
        mark("not a number", Notional="5") | {"par_asw_bp": "#N/A"},
    ]
    assert money(rows) == [None] * 5
    assert "4 of 4 cannot be valued" in validate(rows)._repr_html_()
    assert money([BOND | {"modified_duration": 9.87654, "Notional": MILLION}]) == [None]


@pytest.mark.parametrize(
    ("header", "cells", "options", "notionals"),
    [
        ("Notional (EUR)", ["2,500,000", "750,000"], {}, [2.5e6, 7.5e5]),
        ("Nominal", ["2.500.000", "750.000"], {}, [2.5e6, 7.5e5]),
        ("Face Amount", ["$250,000.00", "(750,000)"], {}, [2.5e5, -7.5e5]),
        ("Nominal", ["250.000", "750.000"], {"decimal": "comma"}, [2.5e5, 7.5e5]),
        ("Holding", ["2.5", "7"], {"notional": "holding"}, [2.5, 7]),
        ("Holding", ["2.5", "7"], {}, None),
        ("Face value", ["100", "100"], {}, None),
        ("Notional", ["100", "100"], {}, [100, 100]),
        ("Nominal", ["5m", "7m"], {}, [None, None]),
        ("Notional", ["25", "7"], {"notional": ""}, None),
    ],
)
def test_notionals_are_found_by_their_header_and_read_as_written(header, cells, options, notionals):
    frame = validate([mark("a", **{header: cell}) for cell in cells], **options).to_frame()
    assert frame.to_dict(as_series=False).get("notional") == notionals


@pytest.mark.parametrize(
    ("coupon", "notional", "read"),
    [("5.00", "750,000", 7.5e5), ("5,00", "750.000", 7.5e5), ("5", "750,000", None)],
)
def test_the_terms_settle_a_notionals_decimal_mark_or_it_is_not_guessed(coupon, notional, read):
    frame = validate(
        [mark("a", coupon=coupon, Notional=notional), mark("b", Notional="7")]
    ).to_frame()
    assert frame["notional"][0] == read


def test_a_notional_that_is_named_must_be_there():
    with pytest.raises(aswproof.InputError, match=r"--notional names 'Size'.*'Desk'"):
        validate([mark("a", Desk="x")], notional="Size")


def test_a_row_counts_once_and_currencies_are_kept_apart():
    rows = [
        mark("long", 10, Notional=MILLION, Ccy="eur", accrued=0.001),
        mark("short", 4, Notional=-MILLION, Ccy="EUR", accrued=0.001),
        mark("dollars", -2, Notional=3 * MILLION, Ccy="USD", accrued=0.001),
    ]
    shown = validate(rows, tolerance={"accrued": 1e-6, "": 0.01})._repr_html_()
    text = shown.replace('<td class="n">', "|").replace('<td class="">', "|")
    assert f"|EUR|fail|2|2,000,000|{14 * ONE_BP:,.0f}|{-6 * ONE_BP:,.0f}<" in text
    assert f"|USD|fail|1|3,000,000|{6 * ONE_BP:,.0f}|{6 * ONE_BP:,.0f}<" in text


def test_a_pass_by_a_baseline_still_shows_the_money_that_it_accepts():
    baseline = {"format": 1, "accepted": [{"id": "a", "measure": "par_asw_bp", "difference": 10}]}
    report = validate([mark("a", 10, Notional=MILLION)], baseline=baseline)
    assert report.passed
    assert "each difference was accepted" in report._repr_html_()
    assert f"{-10 * ONE_BP:,.0f}" in report._repr_html_()


def test_a_cause_that_explains_the_gaps_has_their_money():
    # Without the upfront, the spread is that of a bond bought at par, whatever its price.
    prices = [91.5, 94.25, 97.0, 103.5, 107.0, 108.75, 99.0, 95.5]
    rows = [
        BOND
        | {"coupon": coupon, "clean_price": price, "Notional": MILLION}
        | {"par_asw_bp": PAR + (coupon - 5) * sum(FACTORS) / ANNUITY * 100}
        for coupon, price in enumerate(prices, 1)
    ]
    (_, cause, gross, net), *rest = validate(rows, diagnose=True)._stakes.by_cause.rows()
    gaps = [(100 - price) * MILLION / 100 for price in prices]
    assert cause == "upfront-dropped"
    assert (gross, net) == pytest.approx((sum(map(abs, gaps)), sum(gaps)))
    assert sum(abs(gross) for _, _, gross, _ in rest) < 1e-3


def test_a_linkers_yield_is_valued_in_real_terms_and_then_raised():
    row = BOND | {"base_index": 100, "yield_pct": 5.123, "Notional": MILLION}
    fixings = [{"month": f"2024-{month:02}", "index_value": 120} for month in range(8, 13)]
    real = (price_at_yield(5.123) - 100) * MILLION / 100
    assert money([row], fixings=fixings) == [pytest.approx(1.2 * real)]
