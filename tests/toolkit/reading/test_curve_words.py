"""Tenors, types and headers of curve files, as docs/curves.md describes them."""

from datetime import date
from fractions import Fraction as F

import pytest

import aswproof
from aswproof.market.calendars import WEEKENDS
from aswproof.market.dates import Tenor
from aswproof.market.instruments import SwapTerms
from aswproof.reading.curves import futures, words
from aswproof.reading.curves.account import CurveAccount, first_few
from aswproof.reading.curves.columns import Point
from aswproof.reading.curves.histories import series_in
from aswproof.reading.curves.reader import looks_like_curve
from aswproof.reading.curves.words import Forward, Instrument

TODAY = date(2026, 12, 21)


@pytest.mark.parametrize(
    ("term", "texts"),
    [
        (Tenor(days=1), ["S/N", "Spot Next", "0.0027397"]),
        (Tenor(days=7), ["SW", "1 WK", "0.019178y"]),
        (Tenor(days=42), ["1.5 Mo"]),
        (Tenor(days=36), ["0.09863"]),
        (Tenor(business_days=2), ["T/N", "tom-next"]),
        (Tenor(months=1), ["0.0833", "1 mois", "1 mo."]),
        (Tenor(months=18), ["P18M", "1Y6M", "SR_1Y6M", "1,5 Jahre"]),
        (Tenor(months=18), ["1Y 6M", "1,5Y", "1,500Y"]),
        (Tenor(months=12), ["1 Y", "1.000", "1,000Y"]),
        (Tenor(days=1000), ["1000D", "1 000 days", "1000.000D"]),
        (Tenor(months=120), ["10-year", "10 ans"]),
        (Forward(Instrument.FRA, Tenor(3), Tenor(3)), ["3 x 6"]),
        (Forward(Instrument.FRA, Tenor(3), Tenor(6)), ["3x9", "FRA 3/9", "3M x 9M"]),
        (Forward(Instrument.FRA, Tenor(1), Tenor(1)), ["1x2"]),
        (Forward(Instrument.FORWARD_SWAP, Tenor(12), Tenor(24)), ["1Yx2Y", "1Y2Y", "12M2Y"]),
        (Forward(Instrument.FORWARD_SWAP, Tenor(12), Tenor(6)), ["1Yx6M"]),
    ],
)
def test_the_spellings_of_a_term(term, texts):
    assert [words.term(text) for text in texts] == [term] * len(texts)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("3x3", "first and last month"),
        ("3/6", "first and last month"),
        ("3M6M", "one tenor or a start and a length"),
        ("1W1M", "one tenor or a start and a length"),
        ("0.0028", "is not a tenor"),
        *((text, "space between digits") for text in ("1 5", "3 6M", "1, 5Y", "1 .5", "3x1 2")),
        *((text, "1 or 1000 days") for text in ("1,000D", "1.000 days", "1,000-day")),
    ],
)
def test_a_term_in_doubt_is_refused(text, reason):
    with pytest.raises(ValueError, match=reason):
        words.term(text)


@pytest.mark.parametrize(
    ("texts", "expected"),
    [("1 2 11 24 36.0", True), ("12 24 25", False), ("13 24", False), ("12 36", False)],
)
def test_bare_numbers_look_like_months_if_they_run_in_quarters_to_24(texts, expected):
    assert words.look_like_months(texts.split()) is expected


@pytest.mark.parametrize(
    ("classify", "meanings"),
    [
        (words.instrument, {"OISSwap": "swap", "USD SOFR swap 10Y": "swap", "O/N": "deposit"}),
        (words.instrument, {"FX swap": "unknown", "odd basis swap": "basis", "SR3 H7": "future"}),
        (words.instrument, {"3x6": "fra", "Fwd swap": "forward-swap", "T-Bill": "bond"}),
        (words.instrument_in_tenor, {"Mar-27": "future", "3x6": "fra", "3M": None, "Swap": None}),
        (words.kind_in_header, {"SOFR zero rate": "zero_rate", "OIS DF": "discount_factor"}),
        (words.kind_in_header, {"SwapRate": "par_rate", "Zero spread": None, "Par zero": None}),
    ],
)
def test_what_a_name_gives_away(classify, meanings):
    assert {text: classify(text) for text in meanings} == meanings


@pytest.mark.parametrize(
    ("header", "series", "months"),
    [
        ("2 Yr (%)", "", 24),
        ("Y10", "", 120),
        ("DGS3MO", "DGS", 3),
        ("DGS10", "DGS", 120),
        ("YC.B.U2.SR_1Y6M", "SR", 18),
        ("Euribor 6M swap 10Y mid", "EURIBOR 6M SWAP MID", 120),
    ],
)
def test_a_header_names_a_series_and_a_tenor(header, series, months):
    assert words.tenor_in_header(header) == (series, Tenor(months))


@pytest.mark.parametrize(
    ("headers", "is_series"),
    [("6M 13M", True), ("6M 12M", False), ("6M 367D", True), ("6M 366D", False), ("5Y", False)],
)
def test_a_series_has_two_tenors_and_runs_past_a_year(headers, is_series):
    assert bool(series_in({header: header for header in headers.split()})) is is_series


def test_a_curve_is_told_from_bonds_by_its_headers():
    curves = ["x,df", "x,SOFR zero", "tenor,x", "date,mid", "2Y,5Y", "date,Zero Coupon Rate"]
    others = ["date,x", "mid,x", "tenor,coupon"]
    assert [text for text in curves + others if looks_like_curve(text.split(","))] == curves


def period(name="", start=None, end=None, tenor=None, overnight=None):
    start, end = (day and date.fromisoformat(day) for day in (start, end))
    point = Point(0, "", "", F(96), tenor, end, start, name=name)
    return "{} {}".format(*futures.period(point, TODAY, SwapTerms(calendar=WEEKENDS), overnight))


@pytest.mark.parametrize(
    ("row", "dates"),
    [
        ({"name": "SR3H7"}, "2027-03-17 2027-06-16"),
        ({"name": "SR3U27", "overnight": True}, "2027-09-15 2027-12-15"),
        ({"name": "SR3M2028", "end": "2028-09-19"}, "2028-06-21 2028-09-20"),
        ({"name": "ERH7", "overnight": False}, "2027-03-17 2027-06-17"),
        ({"name": "ERZ5"}, "2025-12-17 2026-03-17"),
        ({"name": "ERZ4"}, "2034-12-20 2035-03-20"),
        ({"name": "SR3H24"}, "2024-03-20 2024-06-19"),
        ({"name": "SR3H2024"}, "2024-03-20 2024-06-19"),
        ({"name": "SR3H7", "start": "2027-03-18"}, "2027-03-18 2027-06-18"),
        ({"start": "2027-03-17", "tenor": Tenor(3), "overnight": True}, "2027-03-17 2027-06-16"),
        ({"start": "2027-03-17", "tenor": Tenor(4), "overnight": True}, "2027-03-17 2027-07-19"),
        ({"start": "2027-03-17", "tenor": Tenor(days=14)}, "2027-03-17 2027-03-31"),
        ({"start": "2027-03-17", "end": "2027-06-01", "tenor": Tenor(3)}, "2027-03-17 2027-06-01"),
        ({"start": "2027-03-01", "end": "2027-05-20", "overnight": True}, "2027-03-01 2027-05-20"),
    ],
)
def test_a_futures_period(row, dates):
    assert period(**row) == dates


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ({"name": "SR1H7"}, "one-month future"),
        ({"start": "2027-03-01", "end": "2027-05-19", "overnight": True}, "one-month future"),
        ({"name": "SR3H7", "overnight": False}, "another rate"),
        ({"start": "2027-03-01"}, "does not say when"),
        ({"end": "2027-03-01"}, "does not say when"),
        ({"start": "2027-03-01", "end": "2027-03-01"}, "not after its start"),
    ],
)
def test_a_future_with_no_usable_period_is_refused(row, reason):
    with pytest.raises(ValueError, match=reason):
        period(**row)


@pytest.mark.parametrize(("quote", "rate"), [("96.5", ".0348"), ("50", ".4998"), ("49.9", ".4988")])
def test_a_future_is_quoted_by_price_from_fifty(quote, rate):
    assert futures.forward_rate(Point(0, "", "", F(quote), None, convexity_bp=F(2))) == F(rate)


def test_an_account_counts_curves_and_pillars():
    days = (date(2026, 12, 17), date(2026, 12, 18), TODAY)
    assert CurveAccount("", "", dates=days[:1], pillars=1).sentences() == [
        "The curve is dated 2026-12-17.",
        "It has 1 pillar.",
    ]
    assert CurveAccount("", "", dates=days, pillars=2).sentences() == [
        "There are 3 curves, from 2026-12-17 to 2026-12-21.",
        "The last one used has 2 pillars.",
    ]
    assert CurveAccount("", "").sentences() == []
    twenty = ", ".join("x" * 20)
    assert [first_few(["x"] * count) for count in (20, 21)] == [twenty, f"{twenty} and 1 more"]


@pytest.mark.parametrize("series", ["", "Zero "])
@pytest.mark.parametrize("tenor", ["1 5Y", "3 6M", "1,000D"])
def test_a_header_in_doubt_is_neither_guessed_nor_dropped(series, tenor):
    history = [{"Date": TODAY} | {series + each: 4.0 for each in ("1Y", "2Y", tenor)}]
    with pytest.raises(aswproof.InputError, match=f"'{series}{tenor}' could be more than one"):
        aswproof.curve(history, curve_kind="zero_rate")


def test_a_numbered_series_is_no_tenor_in_doubt():
    history = [{"Date": TODAY, "Zero 1Y": 4.0, "Zero 2Y": 4.0, "Zero 2 1Y": 5.0, "Zero 2 2Y": 5.0}]
    found = aswproof.curve(history, curve_column="Zero", zero_compounding="continuous")
    assert found["zero_rate"][-1] == pytest.approx(4)


def test_days_to_three_decimals_are_read_if_one_cell_settles_it():
    found = aswproof.curve({"Days": ["1.000", "365.000"], "df": [0.9999, 0.96]}, curve_date=TODAY)
    assert found["date"].tolist() == [TODAY, date(2026, 12, 22), date(2027, 12, 21)]
