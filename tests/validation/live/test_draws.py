"""Cases are drawn from a seed, within what a pricer supports."""

from collections import Counter

from aswproof.validation.live.draws import cases_within, first_case, searched_cases

PLACES = ["plain", "stubs", "forwards"]


def test_a_tenth_of_the_draws_fall_at_each_end_of_their_range():
    """A coupon is one of 80, from 0.5 to 10.375."""
    counts = Counter(case["coupon"] for case in searched_cases(["plain"], 200, 3, {}))
    assert (min(counts), max(counts)) == (0.5, 10.375)
    assert 10 < counts.pop(0.5) < 35
    assert 10 < counts.pop(10.375) < 35
    assert len(counts) > 50


def test_the_first_case_does_not_depend_on_how_many_follow():
    assert first_case(PLACES, 5, {}) == searched_cases(PLACES, 4, 5, {})[0]


def test_one_narrowed_column_is_stepped_through_and_two_are_tried_in_every_pair():
    only = {"frequency": [1, 4], "float_frequency": [1, 4]}
    cases = searched_cases(["plain"], 24, 0, only)
    assert len({(case["frequency"], case["float_frequency"]) for case in cases}) == 4
    for serial, case in enumerate(searched_cases(["plain"], 12, 0, {"frequency": [1, 4]})):
        assert case["frequency"] == [1, 4][(serial + round(8 * case["coupon"])) % 2]


def test_a_place_with_no_supported_case_gives_its_share_to_the_others():
    cases, missed = cases_within(PLACES, 5, 0, {}, lambda case: "issue_date" not in case)
    ids = ["plain-1", "plain-2", "plain-3", "forwards-1", "forwards-2"]
    assert ([case["id"] for case in cases], missed) == (ids, ["stubs"])


def test_a_place_is_given_up_only_after_sixty_misses_in_a_row():
    wanted = ["plain-60", "plain-120", "plain-181"]
    cases, _ = cases_within(["plain"], 3, 0, {}, lambda case: case["id"] in wanted)
    assert [case["id"] for case in cases] == wanted[:2]
