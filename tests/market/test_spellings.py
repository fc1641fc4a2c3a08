"""Each parser of a convention takes what lies just inside its range, and no more."""

from datetime import date
from fractions import Fraction as F

import pytest

from aswproof.market import words
from aswproof.market.arrays import Coded
from aswproof.market.calendars import EVERY_DAY, WEEKENDS, Calendar
from aswproof.market.columns import COLUMNS
from aswproof.market.conventions import Compounding, ExDividend
from aswproof.market.dated_amounts import Entries, call_prices, dated_amounts, repayments
from aswproof.market.dates import Tenor
from aswproof.market.fixings import tenor_fixings
from aswproof.market.variants import Bump

FREQUENCIES = {
    1: ["1", "1.0", "Annual", "12M", "0"],
    2: ["2", "2,00", "+2", "\N{FULLWIDTH DIGIT TWO}", "(Semi)", "(6M)", "Semi-Annual", "6M"],
    3: ["3", "4M"],
    4: ["4", "Quarterly", "3M"],
    6: ["6", "2M"],
    12: ["12", "12.", "Monthly", "1M"],
}


@pytest.mark.parametrize("frequency", FREQUENCIES)
def test_a_frequency_is_a_count_or_a_period(frequency):
    assert {words.frequency(text) for text in FREQUENCIES[frequency]} == {frequency}


def test_a_basis_code_is_a_spreadsheets():
    names = ["30/360 US", "ACT/ACT ICMA", "ACT/360", "ACT/365F", "30E/360"]
    assert [words.day_count(code) for code in ("0", "1.0", " 2", "3,0", "4")] == names


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        ("3.0", "3 is read as a spreadsheet's basis code: ACT/365F"),
        ("ISDA 30E/360", "ISDA 30E/360 is read as 30E/360 ISDA, though it can also mean 30E/360"),
        ("ACT/360(102)", "ACT/360(102) is read as ACT/360; the code in brackets is not used"),
        ("ACT/360", None),
        ("5", None),
    ],
)
def test_only_a_day_count_that_needs_an_assumption_draws_a_remark(text, remark):
    assert words.remark(text) == remark


@pytest.mark.parametrize(
    ("parse", "text", "meaning"),
    [
        (words.flag, "Y", True),
        (words.flag, "0.0", False),
        (words.day_count, "30/360 US NON-EOM", "30/360 Bond Basis"),
        (words.day_count, "ACT/360 NON-EOM", "ACT/360"),
        (words.bump, "2.5 bps", Bump(F(5, 2), "both")),
        (words.bump, "+1BP", Bump(F(1), "up")),
        (words.bump, "-999bp", Bump(F(999), "down")),
        (words.bump, "analytic", None),
        (words.ex_dividend, "60 BD", ExDividend(60, True)),
        (words.ex_dividend, "60 calendar days", ExDividend(60, False)),
        (words.ex_dividend, "0", ExDividend()),
        (words.accretion, "Linear", "linear"),
        (words.accretion, "[100, 100.5; 101]", (100, F("100.5"), 101)),
        (words.history, "-1.5 +2", (F("-1.5"), 2)),
        (words.tenor, "O/N", Tenor(business_days=1)),
        (words.tenor, "T/N", Tenor(business_days=2)),
        (words.tenor, "2w3d", Tenor(days=17)),
        (words.tenor, "1 year 6 months", Tenor(months=18)),
        (words.tenor, "2,5", Tenor(months=30)),
        (words.tenor, "0.583", Tenor(months=7)),
        (words.tenor, "200Y", Tenor(months=2400)),
        (words.tenor, "73000D", Tenor(days=73000)),
        (words.tenor, "199Y365D", Tenor(months=2388, days=365)),
        (words.calendar, "none", EVERY_DAY),
        (words.calendar, "none+weekends", WEEKENDS),
        (words.calendar, "GBLO & weekends, TARGET", Calendar(("london", "target"))),
        (COLUMNS["yield_compounding"].parse, "continuous", Compounding.CONTINUOUS),
        (COLUMNS["yield_compounding"].parse, "annual", Compounding.ANNUAL),
        (tenor_fixings, "on = -0.5%; 24m=2", ((Tenor(0, 0, 1), F(-1, 2)), (Tenor(24), 2))),
        (tenor_fixings, "4D=1 1W=2", ((Tenor(business_days=4), 1), (Tenor(days=7), 2))),
        (tenor_fixings, "4W=1 1M=2", ((Tenor(days=28), 1), (Tenor(months=1), 2))),
        (tenor_fixings, "1M=1 5W=2", ((Tenor(months=1), 1), (Tenor(days=35), 2))),
        (tenor_fixings, "11M=1 1Y=2", ((Tenor(months=11), 1), (Tenor(months=12), 2))),
    ],
)
def test_a_cell_means_what_it_says(parse, text, meaning):
    assert parse(text) == meaning


@pytest.mark.parametrize(
    ("parse", "texts", "reason"),
    [
        (words.frequency, ["5", "-1", "1.2", "1/2", ".2", "13"], "use one of 1, 2, 3, 4, 6, 12$"),
        (words.frequency, ["½", "½Y", "−1", "–2", "- 1", "(1)", "<1", ">1Y"], "payments a year"),
        (words.flag, ["-1", "−1", "(1)", ">0"], "true or false"),
        (words.day_count, ["5", "30E+/360"], "is not a day count"),
        (words.bump, ["0bp", "+0.0bp", "1", "1000bp"], "is not a bump"),
        (words.ex_dividend, ["61D", "61BD", "7"], "up to 60$"),
        (words.accretion, ["100 0", "100 -1", "[]"], "is no schedule"),
        (words.history, ["50", "50 wide"], "two or more"),
        (words.tenor, ["200Y1D", "2401M", "73001D", "1.5D", "0.58", "1.005M", "Y"], "200 years"),
        (words.or_bond(words.roll), ["up"], ", or bond for the bond's own$"),
        (COLUMNS["yield_compounding"].parse, ["simple"], "is not a compounding"),
        (tenor_fixings, ["1M=2", "1M=2 3M=2 6M", "5D=1 1M=2"], "two or more tenors"),
        (tenor_fixings, ["3M=2 1M=2", "12M=2 1Y=2", "ON=1 1D=2"], "out of order"),
        (tenor_fixings, ["1M=2 25M=2", "1M=2 3M=2 3Y=2"], "over 24 months"),
        (dated_amounts, ["1899-12-31=1", "2300-01-01=1", "2030-02-30=1"], "from 1900 to 2299"),
        (dated_amounts, ["2030-06-15=1 2030-06-15=2"], "each date once"),
        (dated_amounts, ["2030-06-15=1 2031-06-15=-2"], "has '2031-06-15=-2'"),
        (call_prices, ["2030-06-15=100 2031-06-15=0"], "a price of zero"),
        (repayments, ["2030-06-15=50 2031-06-15=50.000000000000000001"], "more than the face"),
    ],
)
def test_a_cell_out_of_range_is_refused(parse, texts, reason):
    for text in texts:
        with pytest.raises(ValueError, match=reason):
            parse(text)


@pytest.mark.parametrize(
    ("column", "most"),
    [
        ("settlement_days", 30),
        ("accrued_decimals", 10),
        ("float_payment_lag", 10),
        ("float_lookback", 30),
        ("index_lag", 24),
    ],
)
def test_a_count_runs_from_zero_to_its_limit(column, most):
    parse = COLUMNS[column].parse
    assert (parse("0"), parse(f" {most}.0 ")) == (0, most)
    for text in (str(most + 1), "-1", "1.5"):
        with pytest.raises(ValueError, match=f"from 0 to {most};"):
            parse(text)


def test_dated_amounts_keep_their_digits_over_the_whole_range_of_dates():
    found = dated_amounts("1900-01-01=0; 2299-12-31=4.10")
    assert found.exact() == {date(1900, 1, 1): 0, date(2299, 12, 31): F(41, 10)}
    assert str(found) == "1900-01-01=0 2299-12-31=4.10"
    assert Entries.of(Coded.constant(found, 1)).amounts.tolist() == [[0], [4.1]]


def test_repayments_may_add_up_to_just_the_face():
    found = repayments("2030-06-15=33.4 2031-06-15=33.3 2032-06-15=33.3")
    assert list(found.exact().values()) == [F("33.4"), F("33.3"), F("33.3")]


def test_the_users_holidays_close_their_own_calendar_or_else_every_one():
    everywhere, london, desk = date(2027, 3, 1), date(2027, 3, 2), date(2027, 3, 3)
    own = {"": frozenset([everywhere]), "london": frozenset([london]), "desk": frozenset([desk])}
    closed = {
        "weekends": {everywhere},
        "london": {everywhere, london},
        "Desk+target": {everywhere, desk},
        "none": set(),
    }
    assert {text: words.calendar(text, own).own_holidays for text in closed} == closed


@pytest.mark.parametrize("parse", [words.tenor, words.ex_dividend])
def test_digits_with_a_space_between_are_not_joined(parse):
    with pytest.raises(ValueError, match="space between digits"):
        parse("1 0D")
