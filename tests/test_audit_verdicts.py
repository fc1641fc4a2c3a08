"""The rules behind the verdicts, on figures small enough to check by eye."""

from fractions import Fraction

import pytest

from aswproof.market.errors import InputError
from aswproof.proofs.audit.figures import Printed
from aswproof.proofs.audit.reading import parse
from aswproof.proofs.audit.verdicts import audit


def finding(formula, **fields):
    entry = {"what": "y", "verdict": "reproduced", "formula": formula, **fields}
    lines = [
        'citation = "A test"',
        "[one]",
        'where = "here"',
        'exact = { term = "2.0" }',
        'rounded = { x = "2.0" }',
        "[one.figures.y]",
        *(f'{name} = "{text}"' for name, text in entry.items()),
    ]
    (found,) = audit(parse("test", "\n".join(lines)))
    return found


@pytest.mark.parametrize(
    ("text", "value", "radius"),
    [
        ("-62.22", "-62.22", "0.005"),
        ("5.00", "5", "0.005"),
        ("2,000", "2000", "0.5"),
        ("56,000±500", "56000", "500"),
    ],
)
def test_a_number_stands_for_its_rounding(text, value, radius):
    number = Printed.read("x", text)
    assert (number.value, number.radius) == (Fraction(value), Fraction(radius))


@pytest.mark.parametrize(
    ("formula", "printed", "verdict"),
    [
        ("3 * x", "6.00", "reproduced"),
        ("3 * x", "6.15", "reproduced"),
        ("3 * x", "6.16", "contradicted"),
        ("3 * x", "5.85", "reproduced"),
        ("3 * x", "5.84", "contradicted"),
        ("-3 * x", "-6.15", "reproduced"),
        ("3 * term", "6.01", "contradicted"),
        ("term ** (1 / 2)", "1.41421356", "reproduced"),
        ("term ** (1 / 2)", "1.41421357", "contradicted"),
        ("root(lambda r: term - r ** 3)", "1.259921", "reproduced"),
        ("root(lambda r: term - r ** 3)", "1.259922", "contradicted"),
        ("solve(lambda s: 3 - x * s)", "1.53", "reproduced"),
        ("solve(lambda s: 3 - x * s)", "1.55", "contradicted"),
        ("", "6", "undetermined"),
    ],
)
def test_the_verdict_turns_at_the_edge_of_the_rounding(formula, printed, verdict):
    assert finding(formula, printed=printed).verdict == verdict


def test_an_enclosure_that_overstates_does_not_reproduce():
    found = finding("x - x", printed="0.05")
    assert found.enclosure[0] < found.printed < found.enclosure[1]
    assert found.verdict == "undetermined"


def test_a_witness_that_the_search_misses_is_no_contradiction():
    # The only witnesses are near x = 2.02, and the far corner points away from them.
    assert finding("10000 * (x - 202 / 100) ** 2", printed="0.0").verdict != "contradicted"


@pytest.mark.parametrize(
    ("printed", "with_convention", "with_assumption"),
    [
        ("6.00", "reproduced", "approximate"),
        ("6.10", "approximate", "approximate"),
        ("6.20", "undetermined", "undetermined"),
    ],
)
def test_what_a_paper_leaves_unsaid_never_contradicts_it(printed, with_convention, with_assumption):
    assert finding("3 * term", printed=printed, convention="ours").verdict == with_convention
    assert finding("3 * term", printed=printed, assumption="ours").verdict == with_assumption


@pytest.mark.parametrize(
    ("printed", "verdict"),
    [
        ("term + term", "reproduced"),
        ("term + term + 1 / 10 ** 30", "contradicted"),
        ("2 * x + 1 / 100", "undetermined"),
    ],
)
def test_a_printed_formula_is_compared_on_its_example(printed, verdict):
    assert finding("2 * term", printed_formula=printed).verdict == verdict


def test_damaged_text_is_not_held_against_the_paper():
    found = finding("3 * term", damaged="b.OO")
    assert (found.verdict, found.computed) == ("undetermined", 6)


def test_the_recorded_verdict_does_not_sway_the_computed_one():
    found = finding("3 * term", printed="6", verdict="contradicted")
    assert (found.verdict, found.as_recorded) == ("reproduced", False)


@pytest.mark.parametrize(
    ("formula", "printed", "fault"),
    [
        ("y", "6", "its own input"),
        ("3 * z", "6", "z is not defined"),
        ("3 *", "6", "syntax"),
        ("1.5 * x", "3", "not allowed"),
        ("x.numerator", "2", "not allowed"),
        ("1 / (term - 2)", "6", "ZeroDivision"),
        ("solve(lambda s: term - s * s)", "2", "linear"),
        ("x", "NaN", "not a valid file"),
        ("x", "Infinity", "not a valid file"),
    ],
)
def test_a_faulty_entry_is_an_error_and_not_a_verdict(formula, printed, fault):
    with pytest.raises(InputError, match=f"{fault}.*mend"):
        finding(formula, printed=printed)
