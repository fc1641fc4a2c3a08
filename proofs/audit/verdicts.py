"""Decides each figure's verdict. The recorded verdict takes no part in it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from aswproof.market.errors import InputError, Problem
from aswproof.numeric.reference.intervals import Real, bounds, middle

from .figures import Figure, Paper, Printed, Verdict
from .formulas import Evaluation, FormulaError
from .functions import real

# One limit for every figure: an assumption that misses by more does not account for it.
NEAR = Fraction(2, 100)
_HALVINGS = 20

Witness = Mapping[Printed, Fraction]


@dataclass(frozen=True)
class Finding:
    figure: Figure
    verdict: Verdict
    printed: Fraction | None
    computed: Fraction | None = None  # with every input at its printed value
    inputs: Sequence[Printed] = ()
    enclosure: tuple[Fraction, Fraction] | None = None  # over every rounding of the inputs
    witness: Witness | None = None  # the inputs that must move, and to where

    @property
    def gap(self) -> Fraction | None:
        if self.printed is None or self.computed is None:
            return None
        return self.printed - self.computed

    @property
    def as_recorded(self) -> bool:
        return self.verdict is self.figure.recorded


def audit(paper: Paper) -> list[Finding]:
    return [judge(paper, figure) for figure in paper.figures]


def judge(paper: Paper, figure: Figure) -> Finding:
    try:
        return _judge(paper, figure)
    except (ArithmeticError, KeyError, TypeError, ValueError) as error:
        message = f"{figure.what} cannot be computed ({error!r}); mend its formula"
        raise InputError(Problem(message, f"{paper.name}.toml, {figure.where}")) from None


def _judge(paper: Paper, figure: Figure) -> Finding:
    target = figure.printed
    if not figure.formula:
        return Finding(figure, Verdict.UNDETERMINED, target.value if target else None)
    face_value = Evaluation(paper, lambda number: number.value)
    computed = middle(face_value.of(figure, figure.formula))
    if figure.printed_formula:
        target = Printed("", "", _exact(face_value.of(figure, figure.printed_formula)), Fraction())
    inputs = tuple(face_value.inputs)
    if target is None:
        return Finding(figure, Verdict.UNDETERMINED, None, computed, inputs)
    if target in inputs:
        raise FormulaError("a figure cannot be its own input")
    if not figure.assumption:
        witness = _witness(paper, figure, target, inputs)
        if witness is not None:
            return Finding(
                figure, Verdict.REPRODUCED, target.value, computed, inputs, None, witness
            )
    if figure.assumption or figure.convention:
        near = abs(target.value - computed) <= max(NEAR * abs(target.value), target.radius)
        verdict = Verdict.APPROXIMATE if near else Verdict.UNDETERMINED
        return Finding(figure, verdict, target.value, computed, inputs)
    rounded = Evaluation(paper, _whole_rounding)
    low, high = bounds(rounded.of(figure, figure.formula))
    least, most = bounds(
        rounded.of(figure, figure.printed_formula)
        if figure.printed_formula
        else _whole_rounding(target)
    )
    # An enclosure overstates, so meeting it proves nothing: without a witness the matter is open.
    verdict = Verdict.CONTRADICTED if high < least or most < low else Verdict.UNDETERMINED
    return Finding(figure, verdict, target.value, computed, inputs, (low, high))


def _exact(value: Real) -> Fraction:
    if not isinstance(value, Fraction):
        raise FormulaError("a printed formula needs an example with a rational value")
    return value


def _whole_rounding(number: Printed) -> Real:
    return real.around(real(number.value), real(number.radius)) if number.radius else number.value


def _witness(
    paper: Paper, figure: Figure, target: Printed, inputs: Sequence[Printed]
) -> Witness | None:
    """Inputs strictly inside their rounding whose result is proved to round to the figure.

    The search runs from the printed values towards the corner that helps most. It may miss a
    witness, but cannot return a false one.
    """

    def result(moved: Witness) -> Real:
        return Evaluation(paper, lambda n: moved.get(n, n.value)).of(figure, figure.formula)

    def rounds_to_figure(value: Real) -> bool:
        return all(abs(end - target.value) <= target.radius for end in bounds(value))

    start = result({})
    if rounds_to_figure(start):
        return {}
    if figure.printed_formula:  # moving an input would move the target too
        return None
    centre = middle(start)
    wanted = target.value - centre
    steps = {}
    for number in inputs:
        if number.radius:
            effect = middle(result({number: number.value + number.radius})) - centre
            if effect:
                steps[number] = number.radius if effect * wanted > 0 else -number.radius
    short, past = Fraction(0), Fraction(1)
    for _ in range(_HALVINGS if steps else 0):
        share = (short + past) / 2
        moved = {number: number.value + share * step for number, step in steps.items()}
        value = result(moved)
        if rounds_to_figure(value):
            return moved
        if (target.value - middle(value)) * wanted > 0:
            short = share
        else:
            past = share
    return None
