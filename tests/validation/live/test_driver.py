"""A few cases, put to a pricer of accrued interest on 30E/360."""

from functools import partial
from types import SimpleNamespace

import pytest
from support.parts import PAR, step

from aswproof.inputs.live_cases import read_again
from aswproof.inputs.options import Options
from aswproof.numeric.work import Workers
from aswproof.validation.diagnosis.model import Model
from aswproof.validation.live.drive import Driver
from aswproof.validation.live.keys import Keys
from aswproof.validation.live.replies import PricerError

READ = partial(read_again, options=Options())
# As plain as a case can be, but for its coupon, so that there is little to shrink.
PLAIN = {
    "settlement": "2027-03-10", "maturity": "2028-03-15", "frequency": 2, "day_count": "30E/360",
    "clean_price": 100.0, "float_frequency": 2, "float_day_count": "ACT/360",
    "curve": [["2027-03-10", 1.0], ["2030-03-10", 0.9138561]],
}  # fmt: skip
IDS = ["day-31-1", "day-31-2", "plain-1", "plain-2"]
CASES = [PLAIN | {"id": name, "coupon": 2.0 + n} for n, name in enumerate(IDS)]
BOOK = READ(CASES)


def right(case):
    return {"accrued": case["coupon"] * 175 / 360}


def undiagnosed(evidence):
    evidence.explain = False


def driven(*answers, measures=None, told=None):
    """Each case has an answer: a reply, an error or a function. Any other case is declined."""
    asked = []

    def ask(case):
        asked.append(case)
        answer = answers[CASES.index(case)] if case in CASES else None
        if isinstance(answer, PricerError):
            raise answer
        return answer(case) if callable(answer) else answer

    workers = Workers(progress=lambda *each: told is None or told.append(each))
    only = {"day_count": ["30E/360"]}
    pricer = SimpleNamespace(ask=ask)
    driver = Driver("mine", pricer, READ, measures, {}, only, workers, Keys({}), 0)
    driver.excuse = undiagnosed
    return driver.run(CASES, BOOK), asked


def test_declined_cases_are_counted_by_their_kind():
    told = []
    found, asked = driven(None, None, right, None, told=told)
    assert found.notes == ["The pricer declined 3 of 4 cases (day-31 2, plain 1)."]
    assert (found.extra, asked) == ({"declined": 3, "example": None, "probe": None}, CASES)
    assert (found.rows_checked, found.errors) == (1, [])
    assert told == [("asking", n, 4) for n in (1, 2, 3, 4)]


def test_a_run_with_no_result_or_without_a_measure_that_was_asked_for_is_in_doubt():
    assert "Nothing was checked" in driven(*[None] * 4)[0].doubts[0]
    found, _ = driven(*[right] * 4, measures=["accrued", PAR])
    assert found.doubts[0] == "The pricer never gave par_asw_bp. Leave that out of --measures."


def test_nulls_are_counted_where_the_measure_has_a_value():
    null = {"accrued": None, "forward_asw_bp": None}
    found, _ = driven(right, null, None, null)
    (doubt,) = [text for text in found.doubts if "null" in text]
    assert doubt.startswith("The pricer gave null for accrued in 2 of the cases")


def raised(text):
    return PricerError("raised", f"raised {text}")


@pytest.mark.parametrize(("count", "more"), [(2, "1 more"), (3, "2 more")])
def test_errors_that_differ_only_in_their_details_are_told_once(count, more):
    alike = [raised(f"KeyError({n})") for n in range(count)]
    found, _ = driven(*[*alike, raised("OSError(1)"), None][:4])
    assert found.errors == [
        f"On case day-31-1 and {more}, the pricer raised KeyError(0)",
        f"On case {IDS[count]}, the pricer raised OSError(1)",
    ]
    assert (found.extra["example"], found.extra["declined"]) == (CASES[0], 3 - count)
    assert not any("Nothing was checked" in text for text in found.doubts)


def test_a_pricer_that_hangs_is_asked_nothing_more():
    found, asked = driven(raised("KeyError()"), right, PricerError("hung", "timed out"), right)
    assert (asked, found.rows, found.extra["example"]) == (CASES[:3], 3, CASES[2])


def test_a_failure_that_does_not_come_again_is_called_that():
    wrong = [{"accrued": 9.0}]
    found, _ = driven(right, lambda case: wrong.pop() if wrong else right(case), right, right)
    assert "did not fail twice on the same case" in found.notes[-1]
    assert found.extra["example"] == CASES[1]
    assert found.extra["expected"]["reference"] == pytest.approx(3 * 175 / 360)


@pytest.mark.parametrize(("kind", "asked_on"), [("raised", True), ("died", False)])
def test_shrinking_stops_asking_a_pricer_that_has_died(kind, asked_on):
    asked = []

    def ask(case):
        asked.append(case)
        raise raised("KeyError()") if case in CASES else PricerError(kind, "failed")

    pricer = SimpleNamespace(ask=ask)
    found = Driver("mine", pricer, READ, None, {}, {}, Workers(), Keys({}), 0).run(CASES, BOOK)
    assert (found.extra["example"], len(asked) > 5) == (CASES[0], asked_on)


def test_the_par_spread_is_shrunk_first_past_cases_that_raise():
    def ask(case):
        if case["day_count"] != "30E/360":
            raise raised("KeyError()")
        return {"accrued": 9.0, PAR: 999.0}

    driver = Driver("mine", SimpleNamespace(ask=ask), READ, None, {}, {}, Workers(), Keys({}), 0)
    driver.excuse = undiagnosed
    found = driver.run(CASES[:1], READ(CASES[:1])).extra
    assert (found["example"]["coupon"], found["example"]["day_count"]) == (5, "30E/360")
    assert found["expected"]["measure"] == PAR


def test_a_case_is_not_shrunk_to_one_whose_difference_the_model_accepts():
    def ask(case):
        return {"accrued": -right(case)["accrued"] + (case["coupon"] != 5)}

    pricer, only = SimpleNamespace(ask=ask), {"day_count": ["30E/360"]}
    model = Model.of([step("sign", "opposite")])
    driver = Driver(
        "mine", pricer, READ, None, {}, only, Workers(), Keys({}), 0, model, undiagnosed
    )
    assert driver.run(CASES[:1], READ(CASES[:1])).extra["example"]["coupon"] == 1
