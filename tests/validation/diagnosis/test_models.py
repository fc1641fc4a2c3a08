"""How steps join a model."""

import pytest
from support.parts import MVA, PAR, step

from aswproof.validation.diagnosis.choices.catalogue import BY_VALUE
from aswproof.validation.diagnosis.choices.fitted import curve_shift, price_offset
from aswproof.validation.diagnosis.model import Model, Step
from aswproof.validation.diagnosis.rows import Scope

OPTION = BY_VALUE["float_day_count", "ACT/365F"]


def test_one_option_in_two_columns_becomes_one_step():
    model = Model().plus(Step(OPTION, (), (PAR,)), Step(OPTION, (), (MVA,)))
    assert model.steps == (Step(OPTION, (), (PAR, MVA)),)


def test_steps_in_different_rows_stay_apart():
    steps = Step(OPTION, (), (PAR,)), Step(OPTION, (Scope("id", ("B1",)),), (MVA,))
    assert Model().plus(*steps).steps == steps


@pytest.mark.parametrize(
    ("own", "price"),
    [
        (Step(OPTION), 6.5),
        (step("accrued", "extra-day"), 6.5 + 1),
        (Step(curve_shift("curve_shift", (1, 2), (0.0, 0.0))), 6.5 + 2),
        (Step(OPTION, (Scope("desk", ("a", "b")),)), 6.5 + 3 + 2),
        (Step(OPTION, (), (PAR,)), 6.5 + 3),
        (step("sign", "opposite", measures=(PAR,)), 6.5),
    ],
)
def test_a_step_pays_for_its_rarity_its_numbers_and_its_scopes(own, price):
    assert own.price == price


def test_of_two_steps_of_one_choice_the_narrower_comes_later():
    narrow = Step(OPTION, (), (PAR,))
    for steps in [(narrow, Step(OPTION)), (Step(OPTION), narrow)]:
        assert Model().plus(*steps).steps == (Step(OPTION), narrow)
    assert (narrow.covers(PAR), narrow.covers(MVA), Step(OPTION).covers(MVA)) == (True, False, True)


def test_numbers_are_dealt_out_to_the_fitted_steps_in_order():
    shift, offset = Step(curve_shift("curve_shift", (1, 2), (0.0, 0.0))), Step(price_offset(0.5))
    model = Model.of([offset, Step(OPTION), shift]).with_numbers([1, 2, 0.5])
    assert [own.option.numbers for own in model.steps] == [(1, 2), (0.5,), ()]
    assert model.steps[1] is offset
