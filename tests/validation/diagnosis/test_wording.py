"""What a finding says to do, for steps that are put together by hand."""

import pytest
from support.parts import PAR, Z, step

from aswproof.validation.diagnosis.choices import fitted
from aswproof.validation.diagnosis.model import Step
from aswproof.validation.diagnosis.rows import Scope
from aswproof.validation.diagnosis.wording import causes, doing, remedy

BASIS = "float_day_count", "ACT/365F"
SHIFT = Step(fitted.curve_shift(fitted.CURVE_SHIFT, (5.0,), (0.3,)))
BY_MODEL = "If that is intended, accept it with --write-model and then --model"


@pytest.mark.parametrize(("rule", "allowed"), [("nearest", 0.25), ("truncated", 0.5)])
def test_rounding_is_allowed_half_a_step_and_truncation_a_whole_one(rule, allowed):
    printing = Step(fitted.printing(rule, 0.5), measures=(PAR, Z))
    flags = f"--tolerance {PAR}={allowed} --tolerance {Z}={allowed}"
    assert remedy([printing], live=True).endswith(f", or check with {flags} added.")
    assert "--tolerance" not in remedy([Step(printing.option)]).partition(", or ")[2]


def test_flags_come_before_what_must_be_done_by_hand():
    text = remedy([SHIFT, step(*BASIS)])
    flags = "validate with --set float_day_count=ACT/365F added"
    assert text.startswith(f"If that is intended, {flags}, and give its own curve")


@pytest.mark.parametrize(
    "confined", [step(*BASIS, measures=(PAR,)), step(*BASIS, Scope("month_end", ("true",)))]
)
def test_a_convention_that_no_flag_can_confine_needs_a_model(confined):
    assert remedy([SHIFT, confined]).startswith(f"{BY_MODEL}, and give its own curve")


def test_a_live_pricers_user_has_no_curve_file_to_replace():
    assert remedy([SHIFT], live=True) == f"{BY_MODEL}."


def test_a_second_value_of_a_choice_is_an_exception_and_another_choice_is_an_addition():
    steps = [
        step("float_frequency", "1"),
        step("float_frequency", "4", Scope("desk", ("a",)), measures=(PAR,)),
        step("sign", "opposite", measures=(PAR, Z)),
    ]
    assert doing(steps) == (
        f"pay the floating leg annually, but to pay the floating leg quarterly in {PAR} only, in"
        f" the rows where desk is a, and to report the value with the opposite sign"
        f" in {PAR} and {Z}"
    )


def test_a_flag_can_pick_rows_by_one_label_but_not_by_two():
    desk, book = Scope("desk", ("a",)), Scope("book", ("b",))
    assert remedy([step(*BASIS, desk)]) == (
        "If that is intended, validate with --set-where desk=a float_day_count=ACT/365F added."
    )
    assert remedy([step(*BASIS, desk, book)]) == f"{BY_MODEL}."


def test_a_cause_is_an_error_if_any_of_its_steps_is():
    steps = [step(*BASIS), step("ex_dividend", "none"), step("ex_dividend", "coupon-kept")]
    assert [(cause["id"], cause["kind"]) for cause in causes(steps)] == [
        ("float-day-count", "convention"),
        ("ex-dividend", "error"),
    ]
