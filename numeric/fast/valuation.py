"""Every measure of one chunk of a book, as attributes named like the output columns."""

from typing import Any, Self, TypeVar

import numpy as np

from aswproof.market.book import Book, Coded, Floats, Ints, Mask
from aswproof.market.conventions import AsBond
from aswproof.market.measures import BP, PERCENT

from ..lazy import lazy
from . import kernels
from .clean_yields import CleanYields
from .legs import FloatingSums
from .roots import falling_root
from .schedules import Coupons, FloatingLeg
from .tables import Tables
from .yields import YieldPricer, Yields
from .zspread import ShiftedCurve


class Valuation:
    coupons_kind: type[Coupons] = Coupons

    def __init__(self, book: Book, tables: Tables) -> None:
        self.book, self.tables = book, tables
        self.coupons = self.coupons_kind(book, tables)
        self._topics: dict[type, Any] = {}

    def topic(self, kind: "type[T]") -> "T":
        if kind not in self._topics:
            self._topics[kind] = kind(self)
        found: T = self._topics[kind]
        return found

    def with_terms(self, **columns: Any) -> Self:
        return type(self)(self.book.replace(**columns), self.tables)

    def lacks(self, quantity: str) -> Mask:
        """The rows for which it has no meaning, whatever number the arithmetic gives."""
        return self.coupons.spent

    def of(self, book: Book) -> Self:
        """Some of its rows, or its rows on other curves."""
        return type(self)(book, Tables(self.tables.days, book))

    def release(self) -> None:
        """Free its arrays now. Its parts refer back to it, so they would wait for the collector."""
        vars(self.coupons).clear()
        vars(self).clear()

    # Prices and yield

    @property
    def accrued(self) -> Floats:
        return self.coupons.accrued

    @property
    def clean_price(self) -> Floats:
        return self.dirty_price - self.accrued

    @lazy
    def dirty_price(self) -> Floats:
        price = np.empty(len(self.book))
        for quoted_as, rows in self.book.quoted_as.present():
            quotes = np.where(rows, self.book.quote.values, np.nan)
            np.copyto(price, self._price_from(quoted_as, quotes), where=rows)
        return price

    def _price_from(self, quoted_as: str, quote: Floats) -> Floats:
        match quoted_as:
            case "clean_price":
                return quote + self.accrued
            case "dirty_price":
                return quote
            case "yield_pct":
                price = self.yields.dirty_price(self.yields.from_rate(quote / PERCENT))
                if (clean := self.clean_yields).rows.any():
                    price = np.where(clean.rows, clean.dirty_price(quote / PERCENT), price)
                return price
            case "z_spread_bp":
                return self.shifted_curve.price(quote / BP)
            case "par_asw_bp":
                return kernels.dirty_price_from_par_asw(spread=quote / BP, **self.spot_sums)
            case "mva_asw_bp":
                return kernels.dirty_price_from_mva_asw(spread=quote / BP, **self.spot_sums)
            case "forward_asw_bp":
                price = kernels.forward_price_from_forward_asw(
                    spread=quote / BP, **self.forward_sums
                )
                return kernels.dirty_price_from_forward_price(forward_price=price, **self.carry)
        return self._price_from_yield_accrete(quote)

    def _price_from_yield_accrete(self, quote: Floats) -> Floats:
        """The notionals depend on the price, so it has no formula."""

        def excess(log_price: Floats) -> Floats:
            price = np.exp(log_price)
            notionals = self.notionals_at(price, self.yields.solve(price))
            return self._yield_accrete(price, notionals) - quote / BP

        return np.exp(falling_root(excess, np.log(self.curve_price)))

    @lazy
    def yields(self) -> YieldPricer:
        return YieldPricer(self.coupons)

    @lazy
    def clean_yields(self) -> CleanYields:
        return CleanYields(self)

    @lazy
    def bond_yield(self) -> Yields:
        """The rate that discounts the flows to the dirty price."""
        quoted = self.book.quoted_as.among("yield_pct") & ~self.clean_yields.rows
        if not quoted.any():
            return self.yields.solve(self.dirty_price)
        given = self.yields.from_rate(self.book.quote.values / PERCENT)
        if quoted.all():
            return given
        return self.yields.solve(self.dirty_price).where(quoted, given)

    @property
    def yield_pct(self) -> Floats:
        rate = self.bond_yield.rate
        if (clean := self.clean_yields).rows.any():
            rate = np.where(clean.rows, clean.rate(self.dirty_price), rate)
        return rate * PERCENT

    # Spot spreads

    @lazy
    def settlement_discount(self) -> Floats:
        return self.tables.discount.take(self.coupons.settlement)

    @lazy
    def discounts(self) -> Floats:
        """From settlement to each of the bond's payments."""
        return self.tables.discount.take(self.coupons.payments) / self.settlement_discount

    def discount_after(self, days: Floats) -> Floats:
        """So many days from settlement. It is geometric within a day."""
        whole, share = np.divmod(days, 1)
        before = self.book.settlement.days + whole.astype(np.int64)
        low, high = self.tables.discount.take(before), self.tables.discount.take(before + 1)
        return np.asarray(low * (high / low) ** share / self.settlement_discount)

    def value_of(self, flows: Floats) -> Floats:
        """At settlement, of flows that include the principal."""
        return np.asarray((flows * self.discounts).sum(axis=0))

    @lazy
    def curve_price(self) -> Floats:
        return self.value_of(self.coupons.flows)

    @lazy
    def spot(self) -> FloatingSums:
        leg = FloatingLeg(self.book, self.tables, self.coupons.settlement)
        return FloatingSums(leg, self.tables, current=True, outstanding=self._outstanding_over(leg))

    def _outstanding_over(self, leg: FloatingLeg) -> Floats | None:
        """A floating period's notional is the bond's face at its unadjusted start."""
        coupons, starts = self.coupons, leg.unadjusted[:-1]
        if not coupons.repayments:
            return None
        return np.where(starts > coupons.settlement, coupons.outstanding_after(starts), 1)

    @lazy
    def annuity(self) -> Floats:
        return self.spot.spread_annuity

    @property
    def floater_premium(self) -> Floats:
        return self.spot.premium

    @property
    def final_discount(self) -> Floats:
        """To the end of the floating leg."""
        return np.asarray(self.spot.end_discounts[-1])

    @lazy
    def spot_sums(self) -> dict[str, Floats]:
        value, burgess = self.curve_price, self.book.discounting_difference.among(True)
        if burgess.any():
            value = value + burgess * self.accrued * (1 - self.discounts[0])
        return {
            "curve_price": value,
            "floater_premium": self.floater_premium,
            "annuity": self.annuity,
        }

    @property
    def par_asw_bp(self) -> Floats:
        return kernels.par_asw(dirty_price=self.dirty_price, **self.spot_sums) * BP

    @property
    def mva_asw_bp(self) -> Floats:
        return kernels.mva_asw(dirty_price=self.dirty_price, **self.spot_sums) * BP

    @lazy
    def notional_days(self) -> Ints:
        """The unadjusted start of each floating period; padding stays short of maturity."""
        return np.minimum(self.spot.leg.unadjusted[:-1], self.coupons.maturity - 1)

    def notionals_at(self, price: Floats, at: Yields) -> Floats:
        coupons, days = self.coupons, self.notional_days
        notionals = self.yields.later_prices(at, days)
        notionals[0] = price
        for accretion, rows in self.book.accretion.present():
            if accretion == "linear":
                share = (days - coupons.settlement) / (coupons.maturity - coupons.settlement)
                line = price + (self.book.redemption.values - price) * share
                np.copyto(notionals, line * self.spot.face, where=rows)
            elif isinstance(accretion, tuple):
                notionals[: len(accretion), rows] = np.array(accretion, float)[: len(days), None]
                notionals[:, rows & (self.spot.leg.count != len(accretion))] = np.nan
        return np.where(self.spot.leg.is_period, notionals, 0)

    @lazy
    def notionals(self) -> Floats:
        return self.notionals_at(self.dirty_price, self.bond_yield)

    @property
    def mean_notional(self) -> Floats:
        return self.spot.mean_notional(self.notionals)

    def _yield_accrete(self, price: Floats, notionals: Floats) -> Floats:
        return kernels.yield_accrete(
            curve_price=self.curve_price,
            dirty_price=price,
            annuity=self.annuity,
            mean_notional=self.spot.mean_notional(notionals),
            amortising_premium=self.spot.amortising_premium(notionals),
        )

    @property
    def yield_accrete_bp(self) -> Floats:
        return self._yield_accrete(self.dirty_price, self.notionals) * BP

    @property
    def z_periods(self) -> Ints:
        """The Z-spread's compounding periods in a year; 0 where it is continuous."""
        rule = self.tables.market.z_compounding
        if isinstance(rule, AsBond):
            return self.coupons.frequency
        return np.full(len(self.book), rule.per_year)

    def z_years(self, days: Ints, start: Ints) -> Floats:
        book, rule = self.book, self.tables.market.z_day_count
        usual = book.day_count if isinstance(rule, AsBond) else Coded.constant(rule, len(book))
        return self.coupons.years(book.z_day_count.otherwise(usual), start, days)

    def shifted(self, flows: Floats, days: Ints, discounts: Floats | None = None) -> ShiftedCurve:
        if discounts is None:
            discounts = self.tables.discount.take(days) / self.settlement_discount
        years = self.z_years(days, self.coupons.settlement)
        return ShiftedCurve(flows, years, discounts, self.z_periods)

    @lazy
    def shifted_curve(self) -> ShiftedCurve:
        return self.shifted(self.coupons.flows, self.coupons.payments, self.discounts)

    @lazy
    def z_spread_bp(self) -> Floats:
        return self.shifted_curve.spread(self.dirty_price) * BP

    # The forward spread. A row with no forward date runs from settlement, at a repo rate of NaN.

    @lazy
    def forward_date(self) -> Ints:
        return self.book.forward_date.days_or(self.coupons.settlement)

    @lazy
    def forward(self) -> FloatingSums:
        leg = FloatingLeg(self.book, self.tables, self.forward_date)
        return FloatingSums(leg, self.tables, outstanding=self._outstanding_over(leg))

    @lazy
    def interim_amounts(self) -> Floats:
        """The payments that go to the buyer at settlement and not to the forward buyer."""
        coupons = self.coupons
        amounts = coupons.amounts(coupons.rates) * coupons.missed_by(self.forward_date)
        if coupons.repayments:
            amounts += coupons.instalments * (coupons.rows < coupons.row_after(self.forward_date))
        return amounts

    @lazy
    def reinvestment_years(self) -> Floats:
        return self.forward.leg.signed_years(self.coupons.payments, self.forward_date)

    @lazy
    def carry(self) -> dict[str, Floats]:
        undated = ~self.book.forward_date.filled
        return {
            "repo_rate": np.where(undated, np.nan, self.book.repo_rate.values / PERCENT),
            "repo_years": self.forward.leg.years(self.coupons.settlement, self.forward_date),
            "interim_coupons": self.interim_amounts.sum(axis=0),
            "interim_coupon_years": (self.interim_amounts * self.reinvestment_years).sum(axis=0),
        }

    @lazy
    def forward_sums(self) -> dict[str, Floats]:
        later = self.value_of(self.coupons.flows - self.interim_amounts)
        return {
            "forward_curve_price": later * self.settlement_discount / self.forward.start_discount,
            "forward_premium": self.forward.premium,
            "forward_annuity": self.forward.spread_annuity,
        }

    @property
    def forward_price(self) -> Floats:
        return kernels.forward_price(dirty_price=self.dirty_price, **self.carry)

    @property
    def forward_asw_bp(self) -> Floats:
        return kernels.forward_asw(forward_price=self.forward_price, **self.forward_sums) * BP


class Topic:
    """Further quantities, built on a valuation."""

    def __init__(self, core: Valuation) -> None:
        self.core, self.book = core, core.book


T = TypeVar("T", bound=Topic)
