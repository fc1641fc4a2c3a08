"""Text for a terminal: what is cut, what is padded, and where lines break."""

import pytest

from aswproof.validation.terminal import aligned, paragraph, shortened


def test_a_text_over_the_limit_keeps_half_the_limit_of_its_start_and_a_quarter_of_its_end():
    assert shortened("abcdefgh", 8) == "abcdefgh"
    assert shortened("abcdefghi", 8) == "abcd...hi"


def width(*sizes):
    """That of a column of such cells, from where the next column starts."""
    return aligned(["a", "|"], [["x" * size, "|"] for size in sizes], [False] * 2).index("|") - 2


@pytest.mark.parametrize(
    ("sizes", "padded_to"),
    [((3, 3, 60), 60), ((3, 3, 61), 3), ((50, 50, 101), 101), ((50, 50, 102), 50)],
)
def test_a_cell_sticks_out_only_if_it_is_over_sixty_and_twice_the_mean(sizes, padded_to):
    assert width(*sizes) == padded_to


def test_wide_letters_take_two_places():
    assert aligned(["id", "n"], [["国債", "10"], ["é", "2"]], [False, True]).splitlines() == [
        "id     n",
        "国債  10",
        "é      2",
    ]


def test_a_line_breaks_after_96_characters_but_never_inside_a_flag():
    assert "\n" not in paragraph("x" * 92 + " y")
    assert paragraph("x" * 93 + " y").endswith("x\n  y")
    assert paragraph("x" * 80 + " --set frequency=2").endswith("x\n  --set frequency=2")


@pytest.mark.parametrize(
    ("cell", "whole"), [("x" * 200, True), ("x" * 201, False), ("0." + "3" * 999, True)]
)
def test_a_cell_of_over_200_characters_is_shortened_unless_it_is_a_number(cell, whole):
    assert (cell in aligned(["a"], [[cell]], [False])) == whole
