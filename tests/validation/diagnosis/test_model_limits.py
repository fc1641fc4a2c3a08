"""A model file takes values up to each of its limits, and none beyond."""

from datetime import date
from math import nan

import pytest

from aswproof import InputError
from aswproof.validation.diagnosis.model_file import as_toml, from_document, literal
from aswproof.validation.diagnosis.rows import Scope

DROPPED = {"choice": "upfront", "value": "dropped"}


def read(*causes):
    return from_document({"format": 1, "cause": list(causes)})


def tenors(count):
    return {"years": list(range(count)), "bp": [1] * count}


@pytest.mark.parametrize(
    ("choice", "allowed", "refused"),
    [
        ("price_offset", -1000, -1000.1),
        ("fixing", 1, True),
        ("fixing", 1.5, nan),
        ("curve_shift", tenors(200), tenors(201)),
        ("curve_shift", tenors(1), tenors(0)),
        ("projection_shift", tenors(2), {"years": [1, 1], "bp": [1, 2]}),
        ("curve_shift", tenors(2), {"years": [1, 2], "bp": [1]}),
        ("printing", {"rule": "up", "step": 1e-15}, {"rule": "up", "step": 9e-16}),
        ("printing", {"rule": "down", "step": 1}, {"rule": "aside", "step": 1}),
    ],
)
def test_a_value_is_read_up_to_its_limit(choice, allowed, refused):
    assert read({"choice": choice, "value": allowed}).steps[0].option.value == allowed
    with pytest.raises(InputError, match=r"^cause 2: "):
        read(DROPPED, {"choice": choice, "value": refused})


def test_a_hundred_causes_are_the_most():
    causes = [DROPPED | {"where": {"desk": number}} for number in range(101)]
    assert len(read(*causes[:100]).steps) == 100
    with pytest.raises(InputError, match="has 101 causes; keep to 100"):
        read(*causes)


def test_scopes_are_put_in_the_spelling_of_the_rows():
    where = {"day_count": "act/360", "month_end": "yes", "settles_from": date(2027, 1, 4)}
    (step,) = read(DROPPED | {"where": where, "where_not": {"hedged": [True, 3]}}).steps
    assert step.scopes == (
        Scope("day_count", ("ACT/360",)),
        Scope("month_end", ("true",)),
        Scope("settles_from", ("2027-01-04",)),
        Scope("hedged", ("true", "3"), negated=True),
    )


@pytest.mark.parametrize("days", ["soon", ["2027-01-04", "2027-01-05"]])
def test_a_scope_in_time_is_one_date(days):
    with pytest.raises(InputError, match="settles_from is not one date"):
        read(DROPPED | {"where": {"settles_from": days}})


def test_a_literal_has_twelve_digits_and_quotes_odd_keys():
    written = literal({"bp": [1 / 3, 2], "a b": "é", "é": True})
    assert written == '{ bp = [0.333333333333, 2], "a b" = "é", "é" = true }'


@pytest.mark.parametrize(
    ("cause", "message"),
    [
        ({"choice": "upfront"}, "needs a choice and a value"),
        ({"value": "dropped"}, "needs a choice and a value"),
        (DROPPED | {"choice": ["upfront"]}, "is not a choice"),
        ({"choice": "curve_shift", "value": 3}, "not a shift of the curve"),
        ({"choice": "curve_shift", "value": {"years": [1]}}, "not a shift of the curve"),
        ({"choice": "curve_shift", "value": {"years": 1, "bp": 1}}, "not a shift of the curve"),
        ({"choice": "printing", "value": "up"}, "not a way of rounding"),
        ({"choice": "printing", "value": {"rule": "up"}}, "not a way of rounding"),
        (DROPPED | {"measures": [["accrued"]]}, "is not a measure"),
        (DROPPED | {"measures": []}, "is not a measure"),
        (DROPPED | {"where": {"desk": []}}, "no plain values"),
        (DROPPED | {"where": {"desk": [["rates"]]}}, "no plain values"),
        (7, "not a list of tables"),
    ],
)
def test_a_cause_of_the_wrong_shape_is_refused(cause, message):
    with pytest.raises(InputError, match=message):
        read(cause)


def test_there_is_no_format_before_the_first():
    with pytest.raises(InputError, match="write format = 1"):
        from_document({"format": 0})


def test_a_wrong_value_is_met_with_the_values_of_its_own_choice():
    with pytest.raises(InputError, match=r"'kept' is not a value of upfront; choose from dropped"):
        read(DROPPED | {"value": "kept"})


def test_a_stray_key_and_a_misspelt_choice_are_named():
    with pytest.raises(InputError, match="'causes' is no part of a model"):
        from_document({"format": 1, "causes": []})
    with pytest.raises(InputError, match=r"'upfrnt' is not a choice; did you mean upfront\?"):
        read(DROPPED | {"choice": "upfrnt"})


def test_a_written_model_says_of_each_cause_whether_it_is_an_error():
    text = as_toml(read(DROPPED, {"choice": "float_frequency", "value": 1})).decode()
    assert "# An error: the pricer appears to leave out the upfront payment" in text
    assert "# A convention: the pricer appears to pay the floating leg annually.\n" in text
