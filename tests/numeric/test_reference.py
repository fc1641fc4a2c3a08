"""Certified digits, against values worked out here in exact or plain high-precision arithmetic."""

import csv
import io
from datetime import date
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from support.books import (
    BOND,
    CURVE,
    TODAY,
    book_of,
    flat_annual_curve,
    whole_year_bond,
    write_curve,
    write_rows,
)

import aswproof
from aswproof.market.curves import ParQuote
from aswproof.market.dates import day_number
from aswproof.numeric.fast.curves import log_discounts
from aswproof.numeric.reference import curves
from aswproof.numeric.reference.certify import nearest_floats, round_enclosure
from aswproof.numeric.reference.curves import Curve
from aswproof.numeric.reference.enclosures import Enclosure
from aswproof.numeric.reference.intervals import Imprecise, arithmetic, bounds
from aswproof.numeric.reference.trades import Flow, Legs
from aswproof.numeric.reference.valuation import Valuation


def test_200_digits_of_a_rational_spread_are_all_right():
    v = 1 / Fraction("1.055")
    annuity = sum(v**k for k in range(1, 11))
    exact = (10 * annuity + 100 * v**10 - Fraction("138.6087")) / annuity * 100
    (value,) = aswproof.price(
        [whole_year_bond(10, 10, clean_price="138.6087")], flat_annual_curve(5.5), digits=200
    )["par_asw_bp"]
    assert len(value.as_tuple().digits) == 200
    assert abs(Fraction(value) - exact) <= Fraction(1, 2 * 10**198)


def test_200_digits_of_a_root_are_all_right():
    context = mpmath.MPContext()
    context.dps = 230
    exact = 100 * (context.root(context.mpf(100) / 61, 10) - 1)
    (value,) = aswproof.price([whole_year_bond(0, 10, clean_price=61)], digits=200)["yield_pct"]
    assert abs(context.mpf(str(value)) - exact) <= context.mpf(10) ** -199 / 2


@pytest.mark.parametrize(
    "text", ["101.1000000000000000000000000000000001", "101,1000000000000000000000000000000001"]
)
def test_decimal_text_reaches_the_reference_exactly(text):
    (value,) = aswproof.price([whole_year_bond(5, 3, clean_price=text)], digits=37)["dirty_price"]
    assert value == Decimal(text.replace(",", "."))


def test_a_spread_of_exactly_zero_is_said_to_have_no_certain_digit(run):
    write_rows("bonds.csv", [whole_year_bond(5.5, 10, clean_price=100)])
    result = run(
        "price",
        "bonds.csv",
        "--curve",
        write_curve("c.csv", flat_annual_curve(5.5)),
        "--digits",
        30,
        "--measures",
        "par_asw_bp",
        "--format",
        "csv",
    )
    (row,) = csv.DictReader(io.StringIO(result.out))
    assert Decimal(row["par_asw_bp"]) == 0
    assert "may be exactly zero" in result.err


@pytest.mark.parametrize(
    ("low", "high", "digits", "value", "settled"),
    [
        ("1.23449", "1.234491", 4, "1.234", True),
        ("1.2341", "1.2349", 4, "1.23", False),
        ("1.2344999999", "1.2345000001", 4, "1.2345", True),
        ("-9.99999", "-9.99998", 3, "-10.0", True),
        ("-1e-9", "2e-9", 5, "0E-8", True),
        ("-3", "2", 5, "None", False),
        ("1", "7", 5, "None", False),
    ],
)
def test_only_digits_on_which_both_ends_agree_are_given(low, high, digits, value, settled):
    found = round_enclosure(Fraction(low), Fraction(high), digits)
    assert (str(found.value), found.settled) == (value, settled)


def test_a_root_is_enclosed_by_a_change_of_sign():
    low, high = bounds(arithmetic(200).root(lambda x: 2 - x * x * x, 1.0))
    assert low**3 < 2 < high**3
    assert high - low < Fraction(1, 10**50)


def test_a_function_with_no_root_is_not_given_one():
    real = arithmetic(100)
    with pytest.raises(Imprecise):
        real.root(lambda x: real.one + 0 * x)


@pytest.mark.parametrize("scheme", ["log-linear", "linear-zero", "log-cubic", "monotone-convex"])
@pytest.mark.parametrize("index", [None, "sofr"])
@pytest.mark.filterwarnings("ignore:.*par rates are taken as")
def test_each_par_quote_reprices_in_both_routes(scheme, index):
    rows = [
        {"tenor": t, "par_rate": r}
        for t, r in {"6M": -0.6, "1Y": -0.45, "3Y": 0.1, "7Y": 0.9, "12Y": 1.3}.items()
    ]
    quotes = (
        book_of([BOND], rows, curve_date=TODAY, index=index, interpolation=scheme)
        .market.item(0)
        .curve
    )
    exact = curves.build(quotes, arithmetic(200))
    routes = {
        1e-45: lambda day: sum(bounds(exact(day))) / 2,
        1e-14: lambda day: Fraction(np.exp(log_discounts(quotes, np.array([day_number(day)]))[0])),
    }
    assert all(isinstance(quote, ParQuote) for quote in quotes.quotes)
    for limit, discount in routes.items():
        assert discount(quotes.quotes[0].pillar) > 1
        for quote in quotes.quotes:
            fixed = quote.value * sum(accrual * discount(day) for day, accrual in quote.fixed)
            floating = sum(
                (discount(a) / discount(b) - 1) * discount(day) for a, b, day in quote.floating
            )
            assert abs(fixed - floating) < limit


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize(
    ("compounding", "factor"),
    [
        ("continuous", mpmath.exp(-0.1)),
        ("annual", 1.05**-2),
        ("semiannual", 1.025**-4),
        ("quarterly", 1.0125**-8),
        ("simple", 1 / 1.1),
    ],
)
def test_zero_rates_follow_their_stated_compounding(compounding, factor, digits):
    zero = {"settlement": "2025-01-15", "maturity": "2027-01-15", "coupon": 0, "z_spread_bp": 0}
    result = aswproof.price(
        [zero],
        [{"tenor": "2Y", "zero_rate": 5}],
        curve_date="2025-01-15",
        zero_compounding=compounding,
        digits=digits,
        measures="dirty_price",
    )
    assert float(result["dirty_price"][0]) == pytest.approx(100 * float(factor), rel=1e-14)


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize("scheme", ["log-linear", "linear-zero", "log-cubic", "monotone-convex"])
def test_extrapolation_holds_the_last_forward_rate(scheme, digits):
    end = CURVE[5][0]
    days = [end + (CURVE[1][0] - TODAY) / 91 * count for count in (-1, 0, 1, 1001)]
    zeros = [
        {"settlement": TODAY, "maturity": day, "coupon": 0, "z_spread_bp": 0, "roll": "none"}
        for day in days
    ]
    logs = [
        mpmath.log(float(p))
        for p in aswproof.price(
            zeros,
            CURVE[:6],
            extrapolate=True,
            interpolation=scheme,
            digits=digits,
            measures="dirty_price",
        )["dirty_price"]
    ]
    assert float(logs[2] - logs[1]) == pytest.approx(float(logs[1] - logs[0]), rel=1e-4)
    assert float(logs[3] - logs[2]) == pytest.approx(float(logs[2] - logs[1]) * 1000, rel=1e-9)


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.filterwarnings("ignore:.*long before a settlement")
def test_linear_and_given_notionals_scale_par_par_by_their_mean(digits):
    rows = [
        whole_year_bond(
            10, 2, clean_price=110, accretion=text, settlement="2001-01-15", maturity="2003-01-15"
        )
        for text in ("linear", "110 105")
    ]
    result, v = aswproof.price(rows, flat_annual_curve(5), digits=digits), 1 / 1.05
    expected = float(result["par_asw_bp"][0]) * 100 * (v + v * v) / (110 * v + 105 * v * v)
    assert list(result["yield_accrete_bp"].astype(float)) == pytest.approx(
        [expected] * 2, rel=1e-12
    )


@pytest.mark.parametrize("measure", ["par_asw_bp", "mva_asw_bp"])
def test_a_spread_follows_the_swaps_dated_flows(measure, monkeypatch):
    """A flow added to the trade moves the spread, as it could not move a closed form."""
    bond = book_of([whole_year_bond(5, 2, clean_price=100)], flat_annual_curve(5)).bond(0)

    def with_a_fee(self, price, notionals):
        return [*swap(self, price, notionals), Flow("upfront", self.start, -self.real.one)]

    swap = Legs.swap
    monkeypatch.setattr(Legs, "swap", with_a_fee)
    annuity = 1 / 1.05 + 1 / 1.05**2
    assert nearest_floats(bond, [measure])[measure] == pytest.approx(100 / annuity, rel=1e-12)


@pytest.mark.parametrize("measure", ["par_asw_bp", "mva_asw_bp", "forward_asw_bp"])
@pytest.mark.parametrize("cells", [{}, {"redemption_schedule": "2030-03-15=40"}])
def test_a_leg_is_worth_what_its_flows_are_one_by_one(measure, cells):
    forward = {"forward_date": "2027-06-01", "repo_rate": 3, "float_payment_lag": 2}
    core = Valuation(book_of([BOND | forward | cells]).bond(0), arithmetic(160))
    legs, swap = core.trade(measure, core.dirty_price)
    for total in (legs.value, legs.value_per_spread):
        assert abs(total(swap) - total(list(swap))) < 1e-40


def test_a_factor_is_right_though_another_thread_reads_the_curve_midway(monkeypatch):
    """Bonds share a curve, and a caller's executor may certify them on threads."""
    bond = book_of([whole_year_bond(5, 2, clean_price=100)], flat_annual_curve(5)).bond(0)
    curve, multiply, interrupted = Curve(bond.market.curve, arithmetic(100)), Enclosure.__mul__, []

    def meanwhile(self, other):
        if isinstance(other, Enclosure) and other is self and not interrupted:  # a day's square
            interrupted.append(True)
            curve(date(2001, 1, 25))
        return multiply(self, other)

    monkeypatch.setattr(Enclosure, "__mul__", meanwhile)
    factor = curve(date(2001, 2, 14))
    assert interrupted
    assert float(factor) == pytest.approx(1.05 ** -(1 + 30 / 365), rel=1e-14)
