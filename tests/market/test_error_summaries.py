"""Many faults are summed up with exact counts, and few are shown whole."""

import pytest

from aswproof.market.errors import InputError, Problem, check_format, plain, quoted
from aswproof.market.phrases import counted, listed


def faults(count, value="x"):
    rows = range(1, count + 1)
    return [Problem(f"'{value.format(row)}' is bad", "a.csv", row, "coupon") for row in rows]


def lines(problems):
    return str(InputError(problems)).splitlines()


@pytest.mark.parametrize(
    ("problem", "text"),
    [
        (Problem("bad"), "bad"),
        (Problem("bad", "a.csv"), "a.csv: bad"),
        (Problem("bad", column="coupon"), "column coupon: bad"),
        (Problem("bad", "a.csv", 2, "id", "line 3"), "a.csv, row 2 (line 3), column id: bad"),
        (Problem("bad", row=2, unlisted=1200), "row 2: bad (and 1,200 more rows)"),
    ],
)
def test_a_fault_names_as_much_of_its_place_as_is_known(problem, text):
    assert str(problem) == text


def test_five_like_faults_are_shown_whole():
    expected = [f"a.csv, row {row}, column coupon: 'x' is bad" for row in (1, 2, 3, 4, 5)]
    assert lines(faults(5)) == expected


@pytest.mark.parametrize(
    ("count", "summary"),
    [
        (6, "and 3 more like these, 6 in all (rows 4, 5, 6)"),
        (11, "and 8 more like these, 11 in all (rows 4, 5, 6, 7, 8, 9, 10, 11)"),
        (12, "and 9 more like these, 12 in all (rows 4, 5, 6, 7, 8, 9, 10, 11, ...)"),
    ],
)
def test_more_are_shown_as_three_examples_and_a_count(count, summary):
    assert lines(faults(count)) == [*lines(faults(3)), f"a.csv, column coupon: {summary}"]


@pytest.mark.parametrize(("count", "rest"), [(8, ""), (9, ", ...")])
def test_a_summary_names_eight_of_the_values(count, rest):
    held = "); they hold '1', '2', '3', '4', '5', '6', '7', '8'"
    assert lines(faults(count, "{}"))[-1].endswith(held + rest)


def test_a_summary_names_the_values_once_there_are_two():
    assert lines(faults(5) + faults(1, "y"))[-1].endswith("; they hold 'x', 'y'")


def test_rows_with_no_entry_are_counted_once():
    last = Problem("'x' is bad", "a.csv", 3, "coupon", unlisted=100)
    assert lines([*faults(2), last])[2:] == [f"{faults(3)[2]} (and 100 more rows)"]
    *examples, summary = lines([*faults(2), last, faults(4)[3]])
    assert examples == lines(faults(3))
    assert summary.endswith("and 101 more like these, 104 in all (rows 4, ...)")


def test_a_short_list_of_rows_shows_that_some_have_no_entry():
    last = Problem("'x' is bad", "a.csv", 4, "coupon", unlisted=2)
    assert lines([*faults(3), last])[-1].endswith("and 3 more like these, 6 in all (rows 4, ...)")


@pytest.mark.parametrize(("count", "rest"), [(200, []), (202, ["... and 2 more kinds of fault"])])
def test_two_hundred_kinds_of_fault_are_shown(count, rest):
    messages = [f"fault {number}" for number in range(count)]
    assert lines(map(Problem, messages)) == messages[:200] + rest


def test_a_users_text_is_cut_at_sixty_characters_and_escaped():
    assert quoted("x" * 60) == f"'{'x' * 60}'"
    assert quoted("x" * 61) == f"'{'x' * 57}...'"
    assert plain("é\x1b[2J\n") == "é\\x1b[2J\\n"


def test_only_a_later_format_is_refused():
    check_format(2, 2)
    with pytest.raises(InputError, match="has format 3, and this release reads up to 2;"):
        check_format(3, 2)


def test_counts_and_lists_read_as_english():
    assert [counted(n, "row") for n in (0, 1, 2000)] == ["0 rows", "1 row", "2,000 rows"]
    assert [listed("abc"[:n]) for n in range(4)] == ["", "a", "a and b", "a, b and c"]
