"""Find any quantity by its name, whichever topic computes it."""

import numpy as np

from aswproof.market.book import Floats, Mask
from aswproof.market.dated_amounts import NEVER, Entries
from aswproof.market.measures import NOMINAL_MEASURES, REAL_MEASURES
from aswproof.market.scheduled import schedules_against
from aswproof.market.variants import Undated

from .benchmarks import Benchmarks
from .callables import Callables
from .credit import Credit
from .cross_currency import CrossCurrency
from .holding import Holding
from .linker_risk import LinkerRisk
from .linkers import Linkers
from .money_yields import MoneyYields
from .parts import Parts
from .risk import Risk
from .shortcuts import Shortcuts
from .spreads import Spreads
from .steepening import Steepening
from .swap_rates import SwapRates
from .valuation import Topic, Valuation
from .ycs import CurveShift, LinkerCurveShift

TOPICS: tuple[type[Topic], ...] = (
    Parts,
    Shortcuts,
    Risk,
    Spreads,
    Benchmarks,
    Holding,
    Credit,
    CrossCurrency,
    Linkers,
    Callables,
    CurveShift,
    SwapRates,
    Steepening,
    MoneyYields,
)
NOMINAL_TOPICS: tuple[type[Topic], ...] = (Linkers, LinkerRisk, LinkerCurveShift)


def _ruled_out(core: Valuation, name: str) -> Mask:
    book, rows = core.book, np.zeros(len(core.book), bool)
    for column in schedules_against(name, dated=book.undated.item(0) is Undated.NO):
        if entries := Entries.of(getattr(book, column)):
            rows |= entries.days[0] < NEVER
    return rows


def _topic_with(core: Valuation, name: str, kinds: tuple[type[Topic], ...]) -> Topic:
    return next(core.topic(kind) for kind in kinds if hasattr(kind, name))


def quantity(core: Valuation, name: str) -> Floats:
    """Where a row was quoted by this measure, the quote is returned as it came."""
    book = core.book
    quoted, quote = book.quoted_as.among(name), book.quote.values
    if quoted.all():
        return quote
    owner = core if hasattr(Valuation, name) else _topic_with(core, name, TOPICS)
    lacking = core.lacks(name) | _ruled_out(core, name)
    if lacking.all():
        return np.where(quoted, quote, np.nan)
    values: Floats = getattr(owner, name)
    if name not in REAL_MEASURES and (linked := book.base_index.filled).any():
        nominal: Floats | float = np.nan
        if name in NOMINAL_MEASURES:
            nominal = getattr(_topic_with(core, name, NOMINAL_TOPICS), name)
        values = np.where(linked, nominal, values)
    return np.where(quoted, quote, np.where(lacking, np.nan, values))
