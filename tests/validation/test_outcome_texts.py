"""An outcome as text and as JUnit XML, from comparisons made by hand."""

from xml.etree import ElementTree

import numpy as np
import polars as pl
import pytest
from support.parts import PAR, comparison, without_curve
from support.two_years import BOND

from aswproof.validation.coverage import Reading
from aswproof.validation.evidence import Evidence
from aswproof.validation.junit import junit_xml
from aswproof.validation.report import Outcome
from aswproof.validation.summary import number, reading_text

ONE_BOND = without_curve(BOND)


def outcome(found, ids=None, **given):
    count = len(found.ours)
    ids = pl.Series(ids or [f"B{row}" for row in range(count)])
    book = ONE_BOND.take(np.zeros(count, np.int64))
    return Outcome(Evidence("marks", book, ids, [found], explain=False, **given))


def model(causes, errors, accepted=1):
    return {"extra": {"model": {"causes": [{}] * causes, "errors": errors, "accepted": accepted}}}


@pytest.mark.parametrize(
    ("gaps", "checked", "given", "verdict", "text"),
    [
        ([0], [1], {}, "PASS", "1 row, no disagreement"),
        ([0, 9], [1, 0], {}, "PASS", "1 of 2 rows checked, no disagreement"),
        ([0, 9], [0, 0], {}, "UNDECIDED", "0 of 2 rows checked"),
        ([0, 9], [1, 1], {"errors": ["It hung."]}, "FAIL", "1 of 2 rows disagree"),
        ([0, 9, 9], [1, 1, 0], {}, "FAIL", "1 of 2 rows disagree; 2 of 3 rows checked"),
        ([0], [1], {"errors": ["It hung."]}, "FAIL", "the pricer did not answer properly"),
        ([0], [1], model(2, 1, accepted=0), "PASS", "1 row, no disagreement"),
        (
            [0],
            [1],
            model(2, 1),
            "PASS",
            "1 row, no disagreement beyond the model's 2 causes, of which 1 is an error",
        ),
    ],
)
def test_the_headline_counts_what_was_checked(gaps, checked, given, verdict, text):
    found = outcome(comparison(gaps, 0, checked=checked), **given)
    assert str(found).splitlines()[0] == f"{verdict}: marks: {text}"


def test_the_tables_set_words_to_the_left_and_numbers_to_the_right():
    text = str(outcome(comparison([10, 22.5, 7, 0], 10, checked=[1, 1, 1, 0])))
    assert (
        "measure     checked  not checked  failed  largest gap  tolerance\n"
        "par_asw_bp        3            1       2         12.5  0.01 bp (as asked)\n"
    ) in text
    assert text.endswith(
        "Worst rows\n"
        "id  measure        theirs  reference  difference  cause\n"
        "B1  par_asw_bp  22.500000  10.000000   12.500000\n"
        "B2  par_asw_bp   7.000000  10.000000   -3.000000"
    )


def test_five_failures_are_shown_and_the_rest_are_counted():
    assert "more;" not in str(outcome(comparison([1] * 5, 0)))
    assert "... and 1 more;" in str(outcome(comparison([1] * 6, 0)))


def test_ten_undecided_rows_are_named():
    found = comparison([0] * 11, 0)
    found.undecided[:] = True
    assert "par_asw_bp for B0, B1, B2, B3, B4, B5, B6, B7, B8, B9;" in str(outcome(found))


def test_a_huge_number_is_shown_with_an_exponent():
    shown = [number(value) for value in (None, 999_999_999, -1e9)]
    assert shown == ["not finite", "999999999.000000", "-1.000000e+09"]


def test_the_account_of_the_reading_lists_twelve_unread_headers():
    assumed = {"frequency": "2", "curve": "log-linear", "roll": "following"}
    reading = Reading({"coupon": "coupon", "Px": "clean_price"}, list("abcdefghijklm"), assumed)
    assert reading_text(reading).splitlines() == [
        "Read: coupon, 'Px' as clean_price",
        "Not read: 'a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', 'i', 'j', 'k', 'l', and 1 more",
        "Assumed: frequency 2; roll following",
        "Curve: log-linear",
    ]
    assert reading_text(Reading(unread_columns=list("abcdefghijkl"))).endswith("'k', 'l'")


def junit(report):
    suite = ElementTree.fromstring(junit_xml(report))[0]
    cases = [
        (case.get("name"), *(part for own in case for part in (own.tag, own.get("message"))))
        for case in suite.iter("testcase")
    ]
    return [int(suite.get(key)) for key in ("tests", "failures", "errors", "skipped")], cases


def test_junit_keeps_outcomes_apart_and_names_unique():
    found = comparison([1, 1, 5, 5, 2, 3, 4, 6], 1, PAR)
    found.accepted[2], found.undecided[3] = True, True
    totals, cases = junit(outcome(found, [*"abcd", "X", "X", "X (2)", " "], doubts=["Too few."]))
    assert totals == [8, 4, 2, 1]
    assert cases == [
        ("2 rows agree",),
        ("known differences", "skipped", "1 are in the baseline or the model"),
        ("undecided rows", "error", "1 have no certain reference value"),
        ("X", "failure", "theirs 2.0, reference 1.0, difference 1.0; unexplained"),
        ("X (2)", "failure", "theirs 3.0, reference 1.0, difference 2.0; unexplained"),
        ("X (2) (2)", "failure", "theirs 4.0, reference 1.0, difference 3.0; unexplained"),
        ("no id", "failure", "theirs 6.0, reference 1.0, difference 5.0; unexplained"),
        ("problem 1", "error", "Too few."),
    ]


def test_junit_shows_an_error_when_nothing_was_checked():
    found = junit(outcome(comparison([0], 0, checked=[0])))
    assert found == ([1, 0, 1, 0], [("verdict", "error", "the verdict is undecided")])


@pytest.mark.parametrize(("count", "listed"), [(1000, 1000), (1001, 1001), (1003, 1001)])
def test_junit_lists_a_thousand_of_each_kind_and_counts_the_rest(count, listed):
    totals, cases = junit(outcome(comparison([1] * count, 0), problems=["Bad."] * count))
    assert totals == [2 * listed, listed, listed, 0]
    counts = [int(case[2].split()[0]) for case in cases if "not listed" in case[2]]
    assert counts == ([count - 1000] * 2 if count > 1000 else [])


def test_the_first_ten_rows_with_no_certain_value_are_named():
    found = comparison([0] * 12, 0)
    found.undecided[1:] = True
    names = ", ".join(f"B{row}" for row in range(1, 11))
    assert f"We have no certain {PAR} for {names};" in " ".join(str(outcome(found)).split())
