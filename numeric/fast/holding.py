"""Holding a trade: its mark, funding, carry and forwards."""

import numpy as np

from aswproof.market.book import Coded, Dates, Floats, Ints
from aswproof.market.measures import BP, PERCENT
from aswproof.market.variants import FloatAccrual

from ..lazy import lazy
from . import kernels
from .overnight import compounded, compounds_from_reset, last_reset, period_start
from .risk import Risk
from .valuation import Topic, Valuation


class Holding(Topic):
    def _on(self, day: Ints, dirty_price: Floats) -> Valuation:
        """The same bond on another day."""
        quoted = Coded.constant("dirty_price", len(self.book))
        other = self.core.with_terms(settlement=Dates(day), quoted_as=quoted)
        other.dirty_price = np.where(other.coupons.spent, np.nan, dirty_price)
        return other

    @lazy
    def _struck(self) -> Ints:
        return self.book.trade_date.days_or(self.book.settlement.days)

    @lazy
    def _notionals(self) -> Floats:
        core, price = self.core, self.book.trade_dirty_price.values
        notionals = np.where(self.book.trade_method.among("mva"), price, 100)
        if (accreting := self.book.trade_method.among("yield-accrete")).any():
            then = self._on(self._struck, price)
            current = period_start(core.spot.leg, core.tables, rolls=False)
            days = np.vstack([current, core.notional_days[1:]])
            later = then.yields.later_prices(then.bond_yield, days)
            notionals = np.where(accreting, np.where(days == self._struck, price, later), notionals)
        return np.where(core.spot.leg.is_period, notionals, 0)

    def _interest_before_settlement(self, years: Floats) -> Floats:
        """What the whole current period pays on 1, beyond the part that runs from settlement."""
        spot, daily = self.core.spot, compounds_from_reset(self.book)
        level = np.asarray(spot.first_rate * years)
        if not daily.any():
            return level
        dates = np.array([last_reset(spot.leg, self.core.tables), spot.leg.index_dates[1]])
        whole = compounded(self.book, daily, dates, spot.projection).value[0]
        return np.where(daily, whole - spot.interest[0], level)

    @lazy
    def swap_value(self) -> Floats:
        book, spot, notionals = self.book, self.core.spot, self._notionals
        spread = book.trade_spread_bp.values / BP
        rolls = book.float_accrual_dates.among(FloatAccrual.ROLLED)
        accrues_from = period_start(spot.leg, self.core.tables, rolls)
        years = spot.leg.signed_years(accrues_from, book.settlement.days)
        accrued = self._interest_before_settlement(years) + spread * years
        return kernels.swap_value(
            curve_price=self.core.curve_price,
            annuity=spot.annuity,
            mean_notional=spot.mean_notional(notionals),
            amortising_premium=spot.amortising_premium(notionals),
            trade_spread=spread,
            current_notional=notionals[0],
            floating_accrued=notionals[0] * accrued * spot.payment_discounts[0],
        )

    @property
    def unwind_pnl(self) -> Floats:
        return np.asarray(self.core.dirty_price + self.swap_value - self._notionals[0])

    @property
    def funded_asw_bp(self) -> Floats:
        core, spot = self.core, self.core.spot
        years = (spot.leg.payments - core.coupons.settlement) / 365
        funding = self.book.funding_spread_bp.values / BP
        annuity = (spot.weights * np.exp(-funding * years)).sum(axis=0)
        spread = kernels.funded_asw(
            dirty_price=core.dirty_price, funding_annuity=annuity, **core.spot_sums
        )
        return spread * BP

    @property
    def carry_bp(self) -> Floats:
        over_repo = self.core.spot.first_rate - self.book.repo_rate.values / PERCENT
        return self.core.par_asw_bp + over_repo * BP

    @property
    def break_even_bp(self) -> Floats:
        return self.core.forward_asw_bp - self.core.par_asw_bp

    @property
    def tonge_forward_bp(self) -> Floats:
        core, index, years = self.core, self.core.tables.projection, self.core.carry["repo_years"]
        interest = index.take(core.coupons.settlement) / index.take(core.forward_date) - 1
        at_forward = self._on(core.forward_date, core.forward_price)
        spread = kernels.tonge_forward(
            par_asw=core.par_asw_bp / BP,
            index_rate=np.where(years > 0, interest / years, 0),
            repo_rate=core.carry["repo_rate"],
            repo_years=years,
            forward_duration=at_forward.topic(Risk).modified_duration,
        )
        return spread * BP

    @property
    def okane_forward_bp(self) -> Floats:
        core, coupons, spread = self.core, self.core.coupons, self.core.z_spread_bp / BP
        later = core.shifted(coupons.flows - core.interim_amounts, coupons.payments).price(spread)
        to_start = core.shifted(np.ones((1, len(spread))), core.forward_date[None]).price(spread)
        found = kernels.forward_asw(forward_price=later / to_start, **core.forward_sums) * BP
        return np.where(self.book.forward_date.filled, found, np.nan)

    @property
    def z_score(self) -> Floats:
        no_history = Coded.constant((np.nan, np.nan), len(self.book))
        histories = self.book.spread_history_bp.otherwise(no_history)
        mean = histories.map(lambda past: np.array(past, float).mean())
        deviation = histories.map(lambda past: np.array(past, float).std(ddof=1))
        return np.asarray((self.core.par_asw_bp - mean) / deviation)

    @property
    def liquidity_premium_bp(self) -> Floats:
        cost_bp = self.book.extra_bid_offer_bp.values * self.core.topic(Risk).modified_duration
        return cost_bp / self.book.holding_years.values
