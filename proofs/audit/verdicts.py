"""Decides each figure's verdict. The recorded verdict takes no part in it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from aswproof.market.errors import InputError, Problem
from aswproof.numeric.reference.intervals import Real, bounds, middle

from .bands import Band, Bands
from .figures import Figure, Paper, Printed, Silence, Unsaid, Verdict
from .formulas import Evaluation, FormulaError

# One limit for every figure: a first reading that misses by more does not account for it.
NEAR = Fraction(2, 100)
_HALVINGS = 20

Witness = Mapping[Printed, Fraction]


@dataclass(frozen=True)
class Finding:
    figure: Figure
    verdict: Verdict
    band: Band
    inputs: Sequence[Printed]
    unsaid: Sequence[Unsaid]
    computed: Fraction | None  # at the printed inputs and first readings; None if one is withheld
    printed: Fraction | None = None  # None if the text is damaged
    claimed: Band | None = None  # all that the printed figure may stand for
    witness: Witness | None = None  # the inputs that must move, and to where

    @property
    def gap(self) -> Fraction | None:
        if self.printed is None or self.computed is None:
            return None
        return self.printed - self.computed

    @property
    def as_recorded(self) -> bool:
        return self.verdict is self.figure.recorded

    def needs(self, *kinds: Silence) -> list[Unsaid]:
        return [each for each in self.unsaid if each.kind in kinds]


def audit(paper: Paper) -> list[Finding]:
    bands = Bands(paper)
    return [judge(paper, figure, bands) for figure in paper.figures]


def judge(paper: Paper, figure: Figure, bands: Bands | None = None) -> Finding:
    try:
        return _judge(paper, figure, bands or Bands(paper))
    except (ArithmeticError, KeyError, TypeError, ValueError) as error:
        message = f"{figure.what} cannot be computed ({error!r}); mend its formula"
        raise InputError(Problem(message, f"{paper.name}.toml, {figure.where}")) from None


def _judge(paper: Paper, figure: Figure, bands: Bands) -> Finding:
    face_value = Evaluation(paper, lambda number: number.value)
    computed = middle(face_value.of(figure, figure.formula))
    target = figure.printed
    if figure.printed_formula:
        target = Printed("", "", _exact(face_value.of(figure, figure.printed_formula)), Fraction())
    inputs, unsaid = tuple(face_value.inputs), tuple(face_value.unsaid)
    if target in inputs:
        raise FormulaError("a figure cannot be its own input")
    withheld = any(each.kind is Silence.WITHHELD for each in unsaid)
    band = bands.of(figure, figure.formula, unsaid)
    found = Finding(
        figure, Verdict.UNDETERMINED, band, inputs, unsaid, None if withheld else computed
    )
    if target is None:
        return found

    claimed = Band.of_rounding(target)
    if figure.printed_formula:
        claimed = bands.of(figure, figure.printed_formula, unsaid)
    found = replace(found, printed=target.value, claimed=claimed)
    if not band.meets(claimed):
        return replace(found, verdict=Verdict.CONTRADICTED)
    if withheld:
        return found
    if not found.needs(Silence.ASSUMPTION):
        witness = _witness(paper, figure, target, inputs)
        if witness is not None:
            return replace(found, verdict=Verdict.REPRODUCED, witness=witness)
    if unsaid and abs(target.value - computed) <= max(NEAR * abs(target.value), target.radius):
        return replace(found, verdict=Verdict.APPROXIMATE)
    # A band overstates, so meeting it proves nothing: without a witness the matter is open.
    return found


def _exact(value: Real) -> Fraction:
    if not isinstance(value, Fraction):
        raise FormulaError("a printed formula needs an example with a rational value")
    return value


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
    if not steps:
        return None
    short, past = Fraction(0), Fraction(1)
    for _ in range(_HALVINGS):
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
