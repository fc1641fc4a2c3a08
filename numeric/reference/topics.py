"""Find any quantity by its name, whichever topic computes it."""

from aswproof.market.bond import Bond
from aswproof.market.measures import NOMINAL_MEASURES, REAL_MEASURES
from aswproof.market.scheduled import schedules_against
from aswproof.market.variants import Undated, has_value

from .benchmarks import Benchmarks
from .callables import Callables
from .credit import Credit
from .cross_currency import CrossCurrency
from .holding import Holding
from .intervals import Arithmetic, Real, Undefined
from .linkers import LinkerRisk, Linkers
from .money_yields import MoneyYields
from .parts import Parts
from .risk import Risk
from .shortcuts import Shortcuts
from .slips import Slipped, has_usual_z
from .spreads import Spreads
from .steepening import Steepening
from .swap_rates import SwapRates
from .undated import UndatedValuation
from .valuation import Topic, Valuation
from .workouts import worked_out, yield_to_worst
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


def valuation_of(bond: Bond, real: Arithmetic) -> Valuation:
    kind = Slipped if bond.undated is Undated.NO else UndatedValuation
    return worked_out(bond, lambda redeemed: kind(redeemed, real))


def _topic_with(core: Valuation, name: str, kinds: tuple[type[Topic], ...]) -> Topic:
    return next(core.topic(kind) for kind in kinds if hasattr(kind, name))


def quantity(core: Valuation, name: str) -> Real:
    """The quote is known exactly, however it was turned into a price."""
    bond = core.bond
    if name == bond.quoted_as:
        return bond.quote
    for column in schedules_against(name, dated=bond.undated is Undated.NO):
        if getattr(bond, column):
            raise Undefined(f"we do not define it for a bond with a {column}")
    if name == "yield_to_worst_pct":
        return yield_to_worst(core)
    nominal = bond.base_index is not None and name not in REAL_MEASURES
    if not has_value(name, bond.undated, bond.flow_slip, has_usual_z(bond), nominal):
        raise Undefined("the model of the other pricer does not give it")
    _ = core.schedule  # a bond that has no flows left has no quantity at all
    if nominal:
        if name not in NOMINAL_MEASURES:
            raise Undefined("we do not define it for an index-linked bond")
        return getattr(_topic_with(core, name, NOMINAL_TOPICS), name)
    owner = core if hasattr(Valuation, name) else _topic_with(core, name, TOPICS)
    return getattr(owner, name)
