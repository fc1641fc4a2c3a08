"""A model that matches the marks gives way to a plainer one that matches them too."""

from dataclasses import replace

import pytest
from invented import IDLE, adding, causes, gapped, searching

from aswproof.validation.diagnosis.choices.fitted import price_offset
from aswproof.validation.diagnosis.model import Model, Step
from aswproof.validation.diagnosis.polishing import polished
from aswproof.validation.diagnosis.rows import Scope

ONE = adding("A", accrued=1000)
DESKS, DESK = {"desk": list("ab") * 6}, Scope("desk", ("a",))


def polish(marks, model, *steps):
    search = searching(marks, IDLE, *steps)
    return polished(search, search.fit(Model.of(model))).model


@pytest.mark.parametrize(("matched", "wanted"), [(7, "A"), (6, "B")])
def test_a_step_that_matches_most_of_its_cells_gives_way_to_a_better_likeness(matched, wanted):
    poor = adding("B", accrued=[1000] * matched + [990] * (12 - matched))
    marks = gapped(accrued=[1000] * 12, dirty_price=[0] * 12)
    assert causes(polish(marks, [poor], ONE)) == wanted


def test_a_fitted_number_gives_way_to_a_choice_that_does_its_work():
    marks, choice = gapped(dirty_price=[50] * 9), adding("A", dirty_price=50)
    assert polish(marks, [Step(price_offset(50.0))], choice) == Model((choice,))


@pytest.mark.parametrize(("net", "wanted"), [(2500, "A"), (3500, "BC")])
def test_two_steps_that_mostly_undo_each_other_give_way_to_one(net, wanted):
    """Dropping either loses 117.8, and dropping both loses half that where the net is 2,950."""
    pair = adding("B", accrued=1e6), adding("C", accrued=net - 1e6)
    assert causes(polish(gapped(accrued=[net] * 9), pair, adding("A", 2, accrued=net))) == wanted


def test_a_step_is_kept_out_of_a_column_rather_than_undone_there():
    wide, undoing = adding("A", accrued=1000, dirty_price=50), adding("B", dirty_price=-50)
    marks = gapped(accrued=[1005] * 9, dirty_price=[0] * 9)
    assert polish(marks, [wide, undoing]).steps == (replace(wide, measures=("accrued",)),)


def test_a_step_is_kept_out_of_some_rows_rather_than_undone_there():
    undoing = replace(adding("B", accrued=-1000), scopes=(DESK,))
    marks = gapped(labels=DESKS, accrued=[0, 1000] * 6)
    steps = polish(marks, [ONE, undoing]).steps
    assert steps == (replace(ONE, scopes=(DESK.opposite(),)),)


def test_cells_that_a_step_does_not_move_have_no_say_in_whether_it_matches():
    effect = [1000] * 4 + [0] * 8
    marks = gapped(accrued=[1000] * 4 + [50] * 8)
    assert (
        causes(polish(marks, [adding("B", 1, accrued=effect)], adding("A", accrued=effect))) == "A"
    )


def test_a_step_on_which_no_match_rests_is_left_as_it_is():
    marks = gapped(0.01, accrued=[1.9] * 9)
    assert causes(polish(marks, [adding("B", accrued=1.5)], adding("A", accrued=1.9))) == "B"
