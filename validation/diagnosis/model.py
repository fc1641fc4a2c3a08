"""What a cause is, and how a pricer with some causes would price a book."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from aswproof.market.book import Book, Floats
from aswproof.market.measures import BP

Route = Callable[[Book, Sequence[str]], dict[str, Floats]]
SWAP_SPREADS = ("par_asw_bp", "mva_asw_bp", "yield_accrete_bp", "forward_asw_bp")


class Priced:
    """A book whose quantities are worked out, by either route, when they are asked for."""

    def __init__(self, book: Book, route: Route) -> None:
        self.book, self.route = book, route
        self._known: dict[str, Floats] = {}
        self.after: dict[Variant, Priced] = {}  # the same book after one edit

    def __getitem__(self, name: str) -> Floats:
        if name not in self._known:
            self._known.update(self.route(self.book, [name]))
        return self._known[name]


@dataclass(frozen=True)
class Swap:
    """A spread is `value` over `annuity`: the trade at no spread, and the worth of a unit of it."""

    measure: str
    value: Floats
    annuity: Floats
    priced: Priced

    def plus(self, amount: Floats | float) -> "Swap":
        return Swap(self.measure, self.value + amount, self.annuity, self.priced)

    def over(self, annuity: Floats) -> "Swap":
        return Swap(self.measure, self.value, annuity, self.priced)

    @property
    def first_notional(self) -> Floats | float:
        return (
            100.0
            if self.measure in ("par_asw_bp", "forward_asw_bp")
            else self.priced["dirty_price"]
        )


@dataclass(frozen=True, eq=False)
class Variant:
    """One way in which a cause shows. `does` completes "The pricer appears to ...".

    It edits the inputs, reports another measure, bends the swap's formula, or changes the result.
    """

    does: str
    adopt: str = ""  # the flag under which we would do the same; an error has none
    measures: Sequence[str] | None = None  # those that it can touch, if not all
    edit: Callable[[Priced], Book] | None = None
    instead: str | None = None
    bend: Callable[[Swap], Swap] | None = None
    finish: Callable[[Floats], Floats] | None = None
    fitted: bool = False  # holds a number that was taken from the marks
    cause: str = field(default="", repr=False)


@dataclass(frozen=True)
class Cause:
    id: str
    variants: Sequence[Variant]
    advice: str = ""  # for the variants that are errors


Hypothesis = tuple[Variant, ...]


def edited(priced: Priced, hypothesis: Hypothesis) -> Priced:
    for variant in hypothesis:
        if variant.edit:
            if variant not in priced.after:
                priced.after[variant] = Priced(variant.edit(priced), priced.route)
            priced = priced.after[variant]
    return priced


def reported(priced: Priced, hypothesis: Hypothesis, measure: str) -> Floats:
    """What such a pricer would print, for a book that has had the hypothesis's edits."""
    measure = next((variant.instead for variant in hypothesis if variant.instead), measure)
    values = priced[measure]
    bends = [v.bend for v in hypothesis if v.bend and measure in (v.measures or SWAP_SPREADS)]
    with np.errstate(all="ignore"):
        if bends:
            annuity = _spread_annuity(priced, measure)
            swap = Swap(measure, values / BP * annuity, annuity, priced)
            for bend in bends:
                swap = bend(swap)
            values = swap.value / swap.annuity * BP
        for variant in hypothesis:
            values = variant.finish(values) if variant.finish else values
    return values


def predict(priced: Priced, hypothesis: Hypothesis, measure: str) -> Floats:
    return reported(edited(priced, hypothesis), hypothesis, measure)


def _spread_annuity(priced: Priced, measure: str) -> Floats:
    match measure:
        case "par_asw_bp":
            return 100 * priced["annuity"]
        case "mva_asw_bp":
            return priced["dirty_price"] * priced["annuity"]
        case "yield_accrete_bp":
            return priced["mean_notional"] * priced["annuity"]
    return 100 * priced["forward_annuity"]
