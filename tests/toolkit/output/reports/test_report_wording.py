"""The counts in a report's sentences, and what its tables leave out."""

import pytest
from support.two_years import ANNUITY, BOND, CURVE, mark

import aswproof
from aswproof.output.reports import inputs, method, money, summary
from aswproof.output.reports.blocks import Facts, Points, Table, significant


def validated(rows, **options):
    return aswproof.validate(rows, CURVE, diagnose=False, **options)


def first(kind, blocks):
    return next(block for block in blocks if isinstance(block, kind))


def summary_blocks(report):
    return summary.summary(report, report._summary()).blocks


@pytest.fixture(scope="module")
def mixed():
    rows = [mark("a", Desk="x"), mark("b"), mark("c", 5), mark("d", 7), mark("e", par_asw_bp=None)]
    rows += [mark(f"frn{number}", instrument_type="floating") for number in range(11)]
    known = {"format": 1, "accepted": [{"id": "d", "measure": "par_asw_bp", "difference": 7}]}
    return validated(rows, baseline=known)


def test_the_summary_counts_each_kind_of_row(mixed):
    assert dict(first(Facts, summary_blocks(mixed)).facts)["Coverage"] == (
        "4 of 16 rows checked: 2 agree, 1 disagrees, 1 has an accepted difference, 1 has no result"
        " to check, 11 are set aside."
    )


def test_the_limits_count_what_the_verdict_does_not_cover(mixed):
    limits = " ".join(text for _, text in first(Points, method.limits(mixed).blocks).points)
    for words in ("of 12 rows left unchecked", "of 1 column that", "excuses 1 cell beyond"):
        assert words in limits
    assert "cases are a sample" not in limits


def test_only_the_first_ids_of_rows_set_aside_are_listed(mixed):
    tables = [block for block in inputs.inputs(mixed).blocks if isinstance(block, Table)]
    ((_, count, ids),) = next(table.rows for table in tables if table.headers[0] == "Reason")
    assert (count, ids.endswith("frn9 and others")) == (11, True)


@pytest.mark.parametrize(("count", "more"), [(4, []), (6, ["Results lists 2 more."])])
def test_the_summary_counts_the_remarks_that_it_leaves_out(count, more):
    report = validated([mark("a")])
    report._evidence.notes[:] = map(str, range(count))
    points = first(Points, summary_blocks(report)).points
    assert [text for _, text in points] == [*"0123", *more]


def test_the_summary_counts_the_measures_that_it_leaves_out():
    names = [
        "accrued",
        "dirty_price",
        "yield_pct",
        "z_spread_bp",
        "convexity",
        "dv01",
        "macaulay_duration",
    ]
    report = validated([BOND | dict.fromkeys(names, 77.123456)])
    assert "Results lists 1 more, with failures in 1." in summary_blocks(report)


def test_money_is_added_up_within_each_currency():
    rows = [mark(name, 10, Notional=10**6, Ccy=name) for name in ("A", "B", "C", "D", "E")]
    rows += [mark("f", -30, Notional=-(10**6), Ccy="e"), mark("g", 10, Notional=None, Ccy="A")]
    _, table, words = money.in_brief(validated(rows))
    group, _, count, *amounts = table.rows[0]
    assert (group, count) == ("E", 2)
    assert [amount.value for amount in amounts] == pytest.approx(
        [2e6, 4000 * ANNUITY, -4000 * ANNUITY]
    )
    assert words.endswith("1 further line. Of the rows that disagree, 1 of 7 cannot be valued.")


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (12345.6, "12,346"),
        (12.3456, "12.35"),
        (-0.0123456, "-0.01235"),
        (1.234e-7, "0.00000012"),
        (0.0, "0"),
        (1e15, "1e+15"),
    ],
)
def test_an_amount_shows_its_whole_part_and_four_digits_at_least(value, text):
    assert str(significant(value)) == text
