"""The cancellable asset swap: par/par, less the running cost of the swaption that cancels it."""

from collections.abc import Callable
from functools import partial

import numpy as np

from aswproof.market.book import Dates, Floats, Ints, Mask
from aswproof.market.dated_amounts import FACE
from aswproof.market.measures import BP, PERCENT

from ..lazy import lazy
from . import kernels
from .bermudans import Bermudans
from .hull_white import Europeans, Flows, Models, Swaps
from .roots import SHARE_WORTH_PICKING
from .schedules import FloatingLeg
from .valuation import Topic

_FINE, _COARSE = 10, 6  # points in each panel of a grid
_LEAST_ERROR = 1e-9  # per 100 of the option's value: rounding, and the placing of kinks
_WIDEST_ERROR_BP = 0.01  # `validate` adds the error to its tolerance, so a wider one is no check
_NUDGE = 1e-6
_SHORTEST_SECANT = _NUDGE / 1000  # over a shorter step, the slope would be mostly rounding
_SETTLED, _COARSELY_SETTLED = 1e-10, 1e-9  # an excess so small gives the last step
_MOST_STEPS = 60
_FLOWS_AT_ONCE = 2**19  # it bounds the memory, since each call date has a swap of its own


def _concave_roots(excess: Callable[[Floats], Floats], above: Floats) -> tuple[Floats, Floats]:
    """The zeros of falling, concave functions, and their slopes.

    Secants from above never pass a zero. A function that is done with is asked at NaN.
    """
    before, value_before, at = above + _NUDGE, excess(above + _NUDGE), above
    roots, slopes = np.full((2, len(above)), np.nan)
    for _ in range(_MOST_STEPS):
        value = excess(at)
        apart = np.abs(at - before) > _SHORTEST_SECANT
        slopes = np.where(apart, (value - value_before) / (at - before), slopes)
        before, value_before, at = at, value, np.where(slopes < 0, at - value / slopes, np.nan)
        settled = np.abs(value) < _COARSELY_SETTLED
        roots[settled] = at[settled]
        at[settled] = np.nan
        if np.isnan(at).all():
            break
    return roots, slopes


class Callables(Topic):
    @lazy
    def _call_days(self) -> tuple[Ints, Mask]:
        """The call date and the coupon dates, and those of them on which each bond is callable."""
        book, coupons = self.book, self.core.coupons
        first, ends = book.call_date.days, coupons.dates[1:]
        later = (ends > first) & (ends <= book.last_call_date.days) & (coupons.rows <= coupons.last)
        return np.vstack([first, ends]), np.vstack([book.call_date.filled, later])

    def _swaps(self, rows: Ints) -> Swaps:
        """What offsets ours from each call date of these rows, in order of row and date."""
        days, is_call = self._call_days
        places, numbers = np.nonzero(is_call[:, rows].T)
        starts = days[numbers, rows[places]]
        core = self.core.of(self.book.take(rows[places]))
        book, coupons = core.book, core.coupons

        strike = FACE + core.with_terms(settlement=Dates(starts)).accrued
        later = coupons.flows - coupons.amounts(book.coupon.values) * coupons.missed_by(starts)
        leg = FloatingLeg(book, core.tables, starts)
        days = np.vstack([starts, coupons.payments, leg.payments])
        amounts, accruals = np.zeros(days.shape), np.zeros(days.shape)
        amounts[0], amounts[1 : 1 + len(later)] = -strike, later
        accruals[1 + len(later) :] = FACE * leg.accruals
        discounts = core.tables.discount.take(days) / core.settlement_discount

        paid = ((amounts != 0) | (accruals != 0)).T
        flows = Flows(
            np.nonzero(paid)[0],
            (days - coupons.settlement).T[paid],
            (amounts * discounts).T[paid],
            (accruals * discounts).T[paid],
        )
        models = Models(book.volatility_bp.values / BP, book.mean_reversion.values / PERCENT)
        return Swaps(starts - coupons.settlement, models, flows.netted())

    def _excess(self, rows: Ints, options: Floats, spreads: Floats) -> Floats:
        """By how much the fair spread, with the option valued at a spread, exceeds that spread."""
        sums = {name: values[rows] for name, values in self.core.spot_sums.items()}
        price = self.core.dirty_price[rows]
        fair = kernels.cancellable_asw(option_value=options, dirty_price=price, **sums)
        return fair - spreads

    def _spreads(self, rows: Ints, dates: Ints) -> tuple[Floats, Floats]:
        """With their errors. `dates` is each row's number of call dates."""
        swaps = self._swaps(rows)
        # The right to cancel on the first date alone costs less, so its spread is the higher.
        first = Europeans(swaps.take(np.cumsum(dates) - dates))
        spreads, errors = self._on_one_date(rows, first), np.zeros(len(rows))
        on_grids = ((dates > 1) | first.may_have_other_boundaries(spreads)) & ~np.isnan(spreads)
        if on_grids.any():
            options = Bermudans(swaps.take(np.flatnonzero(on_grids.repeat(dates))), dates[on_grids])
            found = self._on_grids(rows[on_grids], options, spreads[on_grids])
            spreads[on_grids], errors[on_grids] = found
        return spreads, errors

    def _on_one_date(self, rows: Ints, options: Europeans) -> Floats:
        """Newton's steps down from par/par never pass the zero, because the excess is concave."""
        at, found = self.core.par_asw_bp[rows] / BP, np.full(len(rows), np.nan)
        places = np.arange(len(rows))
        for _ in range(_MOST_STEPS):
            values, falls = options.values_and_falls(at)
            excess = self._excess(rows[places], values, at)
            slopes = falls / (FACE * self.core.annuity[rows[places]]) - 1
            at = np.where(slopes < 0, at - excess / slopes, np.nan)
            settled = np.abs(excess) < _SETTLED
            found[places[settled]] = at[settled]
            at[settled] = np.nan
            left = np.flatnonzero(~np.isnan(at))
            if not len(left):
                break
            if len(left) < SHARE_WORTH_PICKING * len(at):
                options, places, at = options.take(left), places[left], at[left]
        return found

    def _on_grids(self, rows: Ints, options: Bermudans, above: Floats) -> tuple[Floats, Floats]:
        """The coarse rule finds the spread. One step by the fine rule corrects and measures it."""

        def excess(spreads: Floats, order: int) -> Floats:
            return self._excess(rows, options.values(spreads, order), spreads)

        spreads, slopes = _concave_roots(partial(excess, order=_COARSE), above)
        step = excess(spreads, _FINE) / -slopes
        unseen = options.beyond_the_grids(spreads) + _LEAST_ERROR
        return spreads + step, np.abs(step) + unseen / (FACE * self.core.annuity[rows] * -slopes)

    @lazy
    def _solved_bp(self) -> Floats:
        """The spreads, and their errors."""
        core, book = self.core, self.book
        inputs = core.par_asw_bp + book.volatility_bp.values + book.mean_reversion.values
        rows = np.flatnonzero(book.call_date.filled & ~np.isnan(inputs))
        dates = self._call_days[1].sum(axis=0)
        flows_a_swap = len(core.coupons.dates) + len(core.spot.leg.dates)
        batches = np.cumsum(dates[rows]) * flows_a_swap // _FLOWS_AT_ONCE
        found = np.full((2, len(book)), np.nan)
        for batch in np.unique(batches):
            some = rows[batches == batch]
            found[:, some] = self._spreads(some, dates[some])
        found *= BP
        spreads, errors = found
        return np.where(~np.isnan(spreads) & (errors <= _WIDEST_ERROR_BP), found, np.nan)

    @property
    def cancellable_asw_bp(self) -> Floats:
        return np.asarray(self._solved_bp[0])

    @property
    def cancellable_error_bp(self) -> Floats:
        return np.asarray(self._solved_bp[1])
