"""What `check` asks next, from evidence that is put together by hand."""

from types import SimpleNamespace

import numpy as np
import pytest
from support.books import BOND, book_of
from support.parts import MVA, PAR, Z

from aswproof.validation.probing.following import designed_cases, designed_note, probe_gap


def evidence(causes=(), left=None, **others):
    findings, diagnosis = SimpleNamespace(by_cause=causes), SimpleNamespace(left=left)
    return SimpleNamespace(findings=findings, diagnosis=diagnosis, **others)


def gaps(*values):
    failing = np.array(values) != 0
    comparison = SimpleNamespace(failing=failing, gaps=np.array(values))
    return SimpleNamespace(missed=failing, comparison=comparison)


def test_up_to_four_cases_are_designed_from_the_first_failing_one_within_what_is_allowed():
    like = {"id": "b", "coupon": 3, "frequency": 2, "clean_price": 99, "issue_date": "2020-01-01"}
    terms = [None, *({"coupon": n, "frequency": 4} for n in range(5))]
    causes = [{"separating_bond": each, "measures": [PAR]} for each in terms]
    found = evidence(causes, {PAR: gaps(0, 1, 1)})
    assert designed_cases(found, [{}, like, {}], {"frequency": [1, 2]}) == [
        {"id": f"designed-{n + 1}", "coupon": n, "frequency": 2, "clean_price": 99}
        for n in range(4)
    ]


@pytest.mark.parametrize(("count", "start"), [(1, "1 more case was"), (2, "2 more cases were")])
def test_the_note_counts_the_designed_cases_and_the_rivals(count, start):
    before = evidence([{"ambiguous": True}] * 2)
    after = evidence([{"ambiguous": True}, {"ambiguous": False}], designed=range(count))
    assert designed_note(before, after) == (
        f"{start} designed to tell rival causes apart. Causes with a rival: 2 before, 1 after."
    )


# They run for 364 days, 365 days and longer, from 23 December 2026.
ROWS = [
    BOND | {"id": "last year", "maturity": "2027-12-22"},
    BOND | {"id": "fixed", "maturity": "2027-12-23", "first_fixing": 3},
    BOND | {"id": "long", "maturity": "2031-12-23"},
    BOND | {"id": "short", "maturity": "2027-12-23"},
]
BOOK = book_of(ROWS)


@pytest.mark.parametrize(
    ("left", "name", "measure"),
    [
        ({PAR: gaps(1, 1, 1, 1)}, "short", PAR),
        ({Z: gaps(1, 1, 1, 1), MVA: gaps(1, 1, 1, np.nan)}, "long", MVA),
        ({PAR: gaps(0, 0, 0, 0), Z: gaps(1, 1, 0, 0)}, "last year", Z),
    ],
)
def test_the_shortest_plain_bond_of_a_year_or_more_is_probed(left, name, measure):
    (entry,) = probe_gap(evidence(left=left, book=BOOK), ROWS, lambda case: {}, None)["bonds"]
    assert (entry["id"], entry["reason"]) == (name, f"the pricer gives no {measure} for it")


def test_a_gap_in_no_spread_is_not_probed():
    found = evidence(left={"accrued": gaps(1, 1, 1, 1)}, book=BOOK)
    assert probe_gap(found, ROWS, None, None) is None
