"""Which rows a diagnosis is fitted to, and which cells a model excuses."""

import numpy as np
import pytest
from invented import adding, bonds, offering
from support.parts import comparison

from aswproof.validation.diagnosis import diagnose as diagnosing
from aswproof.validation.diagnosis.choices.fitted import printing
from aswproof.validation.diagnosis.diagnose import accept, diagnose
from aswproof.validation.diagnosis.identify import Identified
from aswproof.validation.diagnosis.leads import Leads
from aswproof.validation.diagnosis.model import Model, Step
from aswproof.validation.diagnosis.naming import Case

STEP, ROUNDING = adding("A", accrued=1000), Step(printing("nearest", 0.5))


def accrued(theirs, **given):
    return comparison(theirs, 0, "accrued", 2, **given)


def test_a_model_excuses_the_failing_cells_that_it_predicts_within_the_tolerance():
    found = accrued([1000, 0, 1001.9, 1002.1, np.nan])
    assert accept(bonds(5), [found], Model((STEP,))) == 2
    assert found.accepted.tolist() == [True, False, True, False, False]


@pytest.mark.parametrize("theirs", [0, 500])
def test_a_model_excuses_nothing_where_nothing_fails_as_it_predicts(theirs):
    assert accept(bonds(1), [accrued([theirs])], Model((STEP,))) == 0


def test_nothing_is_excused_unless_the_reference_confirms_it(monkeypatch):
    asked = []
    monkeypatch.setattr(diagnosing, "routes_agree", lambda cells, _: asked.extend(cells.marks[0]))
    found = accrued([0, 1000, 500, 1001])
    assert accept(bonds(4), [found], Model((STEP,))) is None
    assert (asked, found.accepted.any()) == ([1000, 1001], False)


def test_what_is_left_is_from_the_model_where_a_cell_fails_and_from_us_elsewhere():
    theirs = [1000] * 9 + [1001.5, 1005, 1]
    columns = [accrued(theirs), comparison([100] * 11 + [109], 100, "dirty_price", 2)]
    with offering(STEP):
        found = diagnose(bonds(12), columns, Model(), own_curves=False, designed=range(12))
    left = found.left["accrued"]
    assert (left.gaps[-4:].tolist(), np.flatnonzero(left.missed).tolist()) == ([0, 1.5, 5, 1], [10])


@pytest.fixture
def searches(monkeypatch):
    """The cells and the start of each search, all of which find the same steps."""
    made = []

    def identify(cells, start, own_curves):
        made.append((cells, start))
        return Identified([Case(s, cells.failing, 99, True, False) for s in (STEP, ROUNDING)], [])

    monkeypatch.setattr(diagnosing, "identify", identify)
    monkeypatch.setattr(diagnosing, "leads_for", lambda *_: Leads([]))
    return made


@pytest.mark.parametrize(("known", "fitted"), [(Model(), False), (Model((STEP,)), True)])
def test_cells_that_a_model_accepts_are_fitted_as_differences(searches, known, fitted):
    found = accrued([1000, 500, 0])
    found.accepted[0] = True
    diagnose(bonds(3), [found], known, True)
    assert searches[0][0].failing.tolist() == [[fitted, True, False]]


def test_a_measure_with_no_checked_mark_is_not_searched(searches):
    blank = comparison([np.nan], 100, "dirty_price", checked=[False])
    diagnose(bonds(1), [accrued([1000]), blank], Model(), True)
    assert searches[0][0].measures == ("accrued",)


@pytest.mark.parametrize(
    ("rows", "missed", "again"),
    [
        (600, [1, 2], True),
        (600, [0, 1, 2], True),
        (600, [0, 599], False),
        (600, range(300, 600), False),
        (240, [1, 2], False),
    ],
)
def test_a_large_book_is_searched_again_if_its_sample_saw_few_of_the_missed_rows(
    searches, rows, missed, again
):
    theirs = 1000 + np.arange(rows) / 1000
    theirs[list(missed)] += 500
    found = diagnose(bonds(rows), [accrued(theirs)], Model(), True, designed=[5])
    assert [start for _, start in searches] == [Model(), Model((STEP,))][: 1 + again]
    assert {missed[-1], 5} <= set(found.sample)
    assert 100 < len(found.sample) <= 242


@pytest.mark.parametrize(("measure", "count"), [("par_asw_bp", 1), ("cancellable_asw_bp", 0)])
def test_a_model_accepts_no_measure_that_needs_a_lattice(monkeypatch, measure, count):
    monkeypatch.setattr(diagnosing.attribution, "predicted", lambda *_: np.array([[1000.0]]))
    monkeypatch.setattr(diagnosing, "routes_agree", lambda *_: True)
    assert accept(bonds(1), [comparison([1000], 0, measure)], Model((STEP,))) == count
