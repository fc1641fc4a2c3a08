"""Each way in which the search improves a model, on gaps that need just that way."""

from dataclasses import replace

import numpy as np
import pytest
from invented import IDLE, adding, causes, gapped, searching

from aswproof.validation.diagnosis.choices.fitted import result_offset
from aswproof.validation.diagnosis.model import Model, Step
from aswproof.validation.diagnosis.rows import Scope
from aswproof.validation.diagnosis.screening import Fit
from aswproof.validation.diagnosis.search import beats

ONE = adding("A", accrued=1000)
DESKS, DESK = {"desk": list("ab") * 6}, Scope("desk", ("a",))
WAVES = 1000 * np.random.default_rng(0).normal(size=(6, 12))


def found(marks, *steps, start=()):
    return searching(marks, IDLE, *steps).run(Model.of(start)).model


def scored(score, *steps):
    return Fit(Model(steps), np.zeros(1), np.array([score - Model(steps).price]), 0)


def test_a_model_must_be_better_by_more_than_a_trifle():
    assert [beats(scored(score), scored(10)) for score in (9.9, 9.99, 10.01)] == [
        True,
        False,
        False,
    ]


@pytest.mark.parametrize(("gap", "wanted"), [(720, "A"), (660, "")])
def test_a_step_must_earn_its_price(gap, wanted):
    """The exponential of 6.5 is 665."""
    assert causes(found(gapped(accrued=[gap]), adding("A", accrued=gap))) == wanted


def test_steps_are_added_from_the_largest_down_and_a_rare_one_too():
    steps = adding("A", accrued=1e6), adding("B", 2, accrued=1e3), adding("C", accrued=9)
    assert causes(found(gapped(accrued=[1e6 + 1e3 + 9] * 9), *steps)) == "ABC"


def test_each_family_of_measures_gets_its_turn():
    marks = gapped(accrued=[1000] * 9, yield_pct=[50] * 9)
    assert causes(found(marks, ONE, adding("B", yield_pct=50))) == "AB"


@pytest.mark.parametrize(("rows", "size", "whole"), [(9, 4, True), (8, 2, True), (12, 6, False)])
def test_options_that_help_only_together_are_found_in_sets(rows, size, whole):
    effects = WAVES[:size, :rows] * 100
    effects[0] = 1000 - effects[1:].sum(axis=0)
    steps = [adding(cause, accrued=own) for cause, own in zip("ABCDEF", effects, strict=False)]
    assert causes(found(gapped(accrued=[1000] * rows), *steps)) == "ABCDEF"[:size] * whole


def test_a_known_step_that_no_longer_shows_is_dropped_and_a_poor_one_is_swapped():
    marks, poor = gapped(accrued=[1000] * 9), adding("B", accrued=990)
    assert found(marks, start=[ONE, IDLE]) == Model((ONE,))
    assert found(marks, ONE, poor, start=[poor]) == Model((ONE,))


@pytest.mark.parametrize("narrowing", [{"scopes": (DESK,)}, {"measures": ("accrued",)}])
def test_a_scope_that_does_not_earn_its_price_is_dropped(narrowing):
    search = searching(gapped(labels=DESKS, accrued=[1000] * 12))
    assert search.pruned(search.fit(Model((replace(ONE, **narrowing),)))).model == Model((ONE,))


def test_an_option_for_one_column_keeps_its_column():
    own = replace(adding("A", by_column=True, accrued=1000), measures=("accrued",))
    marks = gapped(accrued=1000 + np.arange(9) / 9)
    assert found(marks, own).steps == (own,)


def test_a_patch_on_some_rows_waits_for_a_rare_option_that_mends_them_all():
    marks = gapped(labels=DESKS, accrued=[1000, 500] * 6)
    patch, rare = adding("A", accrued=[990, -1e5]), adding("B", 2, accrued=[1000, 500])
    assert found(marks, patch, rare) == Model((rare,))
    assert found(marks, patch).steps == (replace(patch, scopes=(DESK,)),)


def test_a_step_that_harms_an_earlier_family_waits_for_the_turn_of_the_one_that_it_helps():
    marks = gapped(accrued=[9] * 9, yield_pct=[1e6] * 9)
    harmful = adding("A", accrued=-50, yield_pct=1e6)
    assert causes(found(marks, harmful, adding("B", yield_pct=1e6))) == "B"


def test_an_earlier_family_gets_a_second_turn_once_a_later_step_changes_its_gaps():
    """A step for one column is in no set, and helps only after the other."""
    later = adding("A", accrued=WAVES[0, :9], yield_pct=1e9)
    marks = gapped(accrued=[50] * 9, yield_pct=[1e9] * 9)
    mending = adding("B", by_column=True, accrued=50 - WAVES[0, :9])
    marks.marks[0, 0] += 0.5
    assert causes(found(marks, later, mending)) == "AB"


def test_a_step_that_closes_much_but_matches_nothing_gives_way_to_the_several_behind_it():
    effects = WAVES[:3] * 100
    effects[0] = 1000 - effects[1:].sum(axis=0)
    steps = [adding(cause, 2, accrued=own) for cause, own in zip("ABC", effects, strict=True)]
    assert causes(found(gapped(accrued=[1000] * 12), *steps, adding("D", accrued=990))) == "ABC"


@pytest.mark.parametrize(("missed", "wanted"), [(6, "A"), (7, "")])
def test_a_search_for_a_whole_match_ends_at_a_family_that_is_mostly_missed(missed, wanted):
    marks = gapped(accrued=[9] * missed + [0] * (12 - missed), yield_pct=[50] * 12)
    search = searching(marks, adding("A", yield_pct=50), IDLE)
    assert causes(search.run_for_a_whole_match().model) == wanted
    assert causes(search.run(Model()).model) == "A"


def test_a_plain_step_is_preferred_to_a_constant_that_does_a_little_better():
    gaps = 1000 + 30 * np.resize([1, -1], 12)
    constant = Step(result_offset(0.0), measures=("accrued",))
    steps = adding("A", accrued=900), adding("B", 2, accrued=gaps - 900)
    assert causes(found(gapped(accrued=gaps), constant, *steps)) == "AB"


def test_replacements_are_judged_on_the_rows_and_the_measure_that_a_step_mends():
    gaps = [1000, 0] * 6
    own = adding("A", accrued=gaps, dirty_price=3)
    twin, other = adding("B", 2, accrued=gaps), adding("C", dirty_price=3)
    search = searching(gapped(accrued=gaps, dirty_price=[3] * 12), own, twin, other)
    rivals = search.replacements(search.fit(Model((own,))), own)
    assert [causes(fit.model) for fit in rivals] == ["A", "B"]
