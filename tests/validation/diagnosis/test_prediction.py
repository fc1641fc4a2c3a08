"""What a pricer that follows a model prints, on a bond that can be priced on paper."""

from dataclasses import replace
from math import sqrt

import numpy as np
import pytest
from invented import adding, bonds
from support.books import book_of
from support.parts import MVA, PAR, Z, labelled, step
from support.two_years import ANNUITY, BOND, CURVE, VALUE

from aswproof.validation.diagnosis.model import Model, Step
from aswproof.validation.diagnosis.prediction import Predictor, partition, predict
from aswproof.validation.diagnosis.rows import Scope

TERMS = {name: value for name, value in BOND.items() if name != "clean_price"}
DROPPED, NO_DISCOUNT = step("upfront", "dropped"), step("annuity", "undiscounted")
YEARS = 2 * 365 / 360  # the annuity without discounting


def quoted(*quotes):
    return labelled(book_of([TERMS | quote for quote in quotes], CURVE))


def both_ways(rows, measure, *steps):
    """Priced for one use, and beside another model."""
    model = Model.of(steps)
    once = predict(rows, model, [measure])[0]
    assert Predictor(rows).predict([Model(), model], [measure])[1, 0] == pytest.approx(once)
    return once


@pytest.mark.parametrize(
    ("measure", "own", "bp"),
    [
        (PAR, DROPPED, (VALUE - 100) / ANNUITY * 100),
        (PAR, NO_DISCOUNT, (VALUE - 90) / YEARS * 100),
        (MVA, NO_DISCOUNT, (VALUE - 90) / YEARS / 0.9 * 100),
    ],
)
def test_a_slip_in_the_formula_changes_the_value_or_the_annuity(measure, own, bp):
    assert both_ways(quoted({"clean_price": 90}), measure, own) == pytest.approx([bp])


def test_a_column_that_holds_another_spread_is_bent_as_that_spread_is():
    found = both_ways(quoted({"clean_price": 90}), MVA, step("reports", PAR), DROPPED)
    assert found == pytest.approx([(VALUE - 100) / ANNUITY * 100])


def test_another_spread_is_reported_only_in_the_columns_that_could_hold_it():
    rows, swapped = quoted({"clean_price": 90}), step("reports", PAR)
    assert both_ways(rows, Z, swapped) == pytest.approx([(VALUE - 90) / ANNUITY * 100])
    assert both_ways(rows, "dirty_price", swapped) == pytest.approx([90])


def test_a_quoted_spread_gives_the_price_by_their_formula_and_a_quoted_price_stays():
    rows = quoted({PAR: 300}, {"clean_price": 90})
    found = both_ways(rows, "clean_price", NO_DISCOUNT)
    assert found == pytest.approx([VALUE - 3 * YEARS, 90], abs=1e-9)


@pytest.mark.parametrize(
    ("own", "quote", "bears"),
    [
        (DROPPED, "clean_price", False),
        (DROPPED, PAR, True),
        (step("float_frequency", "4"), "clean_price", False),
        (step("float_frequency", "4"), PAR, True),
        (step("frequency", "2"), "clean_price", True),
        (step("reports", MVA), PAR, False),
    ],
)
def test_a_choice_in_the_swap_bears_on_the_yield_only_through_a_quoted_spread(own, quote, bears):
    assert Predictor(quoted({quote: 90})).bears_on(own.option, "yield_pct") == bears


def test_a_step_acts_in_its_own_rows_and_columns_and_the_narrower_wins():
    rows = bonds(3, desk=["a", "b", "b"], fund=["x", "x", "y"])
    wide, narrow = adding("A", accrued=1, dirty_price=1), adding("A", accrued=5, dirty_price=5)
    scopes = Scope("desk", ("b",)), Scope("fund", ("x",))
    model = Model.of([Step(narrow.option, scopes, ("accrued",)), wide])
    assert predict(rows, model, ["accrued", "dirty_price"]).tolist() == [[1, 5, 1], [101] * 3]
    assert [(part.tolist(), held) for part, held in partition(rows, scopes)] == [
        ([1], set(scopes)),
        ([2], {scopes[0]}),
        ([0], {scopes[1]}),
    ]


def test_each_book_is_priced_once_and_its_rows_are_counted():
    predictor = Predictor(bonds(10))
    models = [Model(), Model((step("settlement", "+1D"),)), Model((adding("A", accrued=1),))]
    for _ in range(2):
        values = predictor.predict(models, ["accrued"])[:, 0, 0]
        assert values == pytest.approx(np.array([0, 0.5 / 184, 1]))
        assert predictor.meter.rows == 20


def bending(bend, measure):
    return Step(replace(DROPPED.option, bend=bend, measures=(measure,)))


@pytest.mark.parametrize("measure", [PAR, MVA, "yield_accrete_bp"])
def test_at_par_a_point_of_value_is_a_percent_over_the_annuity_in_each_spread(measure):
    found = both_ways(quoted({"clean_price": 100}), measure, bending(lambda s: s.plus(1), measure))
    assert found == pytest.approx([(VALUE - 99) / ANNUITY * 100])


def test_the_price_is_solved_for_where_their_spread_is_not_in_proportion_to_ours():
    own = bending(lambda swap: swap.plus(swap.value**2 / 100), PAR)
    value = 50 * (sqrt(1 + 3 * ANNUITY / 25) - 1)
    found = both_ways(quoted({PAR: 300}), "clean_price", own)
    assert found == pytest.approx([VALUE - value], abs=1e-6)


def test_each_edit_is_made_on_top_of_the_one_before():
    found = both_ways(bonds(1), "accrued", step("frequency", "1"), step("settlement", "+1D"))
    assert found == pytest.approx([1 / 366])


def test_a_point_of_a_forward_swaps_value_is_spread_over_the_annuity_at_the_forward_date():
    rows = quoted({"clean_price": 100, "forward_date": "2026-01-15", "repo_rate": 4})
    measure = "forward_asw_bp"
    bent = both_ways(rows, measure, bending(lambda swap: swap.plus(1), measure))
    assert bent - both_ways(rows, measure) == pytest.approx([100 / (365 / 360 * 0.92 / 0.96)])


def test_a_spread_is_bent_and_then_finished():
    found = both_ways(quoted({"clean_price": 90}), PAR, DROPPED, step("sign", "opposite"))
    assert found == pytest.approx([(100 - VALUE) / ANNUITY * 100])
