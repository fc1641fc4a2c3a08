"""Sets of options whose effects add up to the gaps."""

from itertools import combinations

import numpy as np
import pytest
from invented import adding, causes, gapped, searching
from support.parts import cells, step

from aswproof.validation.diagnosis.choices.catalogue import OPTIONS
from aswproof.validation.diagnosis.combining import _beam, best_sets, reported_pairs
from aswproof.validation.diagnosis.model import Model
from aswproof.validation.diagnosis.screening import Focus, Screen

ROWS = 30
APART = list({option.choice: option for option in OPTIONS if not option.by_column}.values())[:12]
EFFECTS = np.random.default_rng(0).normal(size=(len(APART), 1, ROWS))


def found(gaps, options=APART, effects=EFFECTS, slopes=None, largest=3):
    marked = cells(range(ROWS), par_asw_bp=[0] * ROWS)
    moves = [(option,) for option in options]
    screen = Screen(marked, np.arange(ROWS), moves, effects, gaps, gaps - effects, None)
    return [sorted(map(options.index, own)) for own in best_sets(screen, gaps, slopes, largest)]


def test_the_three_best_of_each_size_are_given_with_the_true_set_first():
    sets = found(EFFECTS[[1, 4, 9]].sum(axis=0))
    assert (list(map(len, sets)), sets[3]) == ([2, 2, 2, 3, 3, 3], [1, 4, 9])


def test_what_fitted_numbers_could_do_is_taken_out_first():
    slopes = EFFECTS[[0]] + EFFECTS[[5]] + np.linspace(0, 1, ROWS)
    gaps = EFFECTS[2] + EFFECTS[7] + 20 * slopes[0]
    assert found(gaps, slopes=slopes, largest=2)[0] == [2, 7] != found(gaps, largest=2)[0]


def test_a_set_needs_two_options_that_act():
    gaps = EFFECTS[0] + EFFECTS[1]
    assert found(gaps, APART[:2], EFFECTS[:2]) == [[0, 1]]
    for idle in (1e-9, np.nan):
        assert found(gaps, APART[:2], EFFECTS[:2] * np.array([1, idle])[:, None, None]) == []


def test_two_values_of_one_choice_are_never_joined():
    rivals = [option for option in OPTIONS if option.choice == "float_day_count"][:2]
    assert found(EFFECTS[0] + EFFECTS[1], rivals, EFFECTS[:2]) == []


@pytest.mark.parametrize("size", [2, 3])
def test_the_beam_keeps_the_sets_that_trying_all_would_rank_first(size):
    rng = np.random.default_rng(size)
    target, effects = rng.normal(size=ROWS), rng.normal(size=(30, ROWS)) / 3
    *_, sets = _beam(target, effects, np.eye(30, dtype=bool), size)

    def distance(chosen):
        return np.linalg.norm(target - effects[list(chosen)].sum(axis=0))

    nearest = sorted(combinations(range(30), size), key=distance)[:20]
    assert set(nearest) <= set(map(tuple, sets.tolist()))
    assert len(sets) < 300


def test_a_row_whose_gap_is_no_number_is_left_out():
    gaps = EFFECTS[1] + EFFECTS[4]
    gaps[0, 0] = np.nan
    assert found(gaps, largest=2)[0] == [1, 4]


def test_of_sets_that_fit_alike_the_less_rare_comes_first():
    options = [adding(cause, rarity).option for cause, rarity in zip("ABC", (0, 1, 0), strict=True)]
    sets = found(EFFECTS[0] + EFFECTS[1], options, EFFECTS[[0, 1, 1]], largest=2)
    assert sets[:2] == [[0, 2], [0, 1]]


def test_an_option_for_one_column_is_in_no_set():
    options = [adding("A").option, adding("B", by_column=True).option]
    assert found(EFFECTS[0] + EFFECTS[1], options, EFFECTS[:2]) == []


def test_a_wild_row_does_not_decide_what_fitted_numbers_could_do():
    slopes = np.ones((1, 1, ROWS))
    gaps = EFFECTS[2] + EFFECTS[7] + 3
    gaps[0, 0] += 1e6
    assert found(gaps, slopes=slopes, largest=2)[0] == [2, 7]


@pytest.mark.parametrize(
    ("far_out", "gap", "tried"), [(3, 34, True), (2, 34, False), (3, 33, False)]
)
def test_slips_in_a_formula_and_a_column_are_paired_if_a_quarter_of_marks_are_far_out(
    far_out, gap, tried
):
    """A gap of 33.3 on a price of 100 is a quarter of the mark."""
    gaps = np.array([gap] * far_out + [0] * (8 - far_out))
    steps = [
        adding("A", dirty_price=1e6),
        adding("B", dirty_price=-1e6),
        adding("C", by_column=True, dirty_price=gaps - 1e6),
        adding("D", by_column=True, dirty_price=1e6 + 500),
        step("dirty_price", "clean"),
    ]
    (screen,) = searching(gapped(dirty_price=gaps), *steps).screens(
        Model(), Focus(("dirty_price",))
    )
    assert list(map(causes, reported_pairs(Model(), screen))) == ["AC", "BD"] * tried


def test_the_pairs_of_the_beam_are_exactly_the_nearest():
    rng = np.random.default_rng(1)
    target, effects = rng.normal(size=ROWS), rng.normal(size=(30, ROWS))
    (sets,) = _beam(target, effects, np.eye(30, dtype=bool), 2)
    pairs = np.array(list(combinations(range(30), 2)))
    distances = np.linalg.norm(target - effects[pairs].sum(axis=1), axis=1)
    assert sets.tolist() == sorted(pairs[np.argsort(distances)[: len(sets)]].tolist())
