"""Valuations that make the slips which a model of another pricer sets in private columns."""

import numpy as np

from aswproof.market.book import Coded, Floats, Ints, Mask
from aswproof.market.conventions import ExDividend
from aswproof.market.dates import day_number
from aswproof.market.daycounts import DayCount
from aswproof.market.measures import REAL_MEASURES
from aswproof.market.variants import AccruedSlip, FlowSlip, Timing, ZCurve, ZOrigin, has_value

from ..lazy import lazy
from .dates import Cycles, DayMap, ex_dividend, span_of
from .schedules import Coupons
from .valuation import Valuation
from .zspread import ShiftedCurve

SLIPS = {
    "accrued_slip", "flow_slip", "undated", "z_origin", "accrued_error", "due_error", "price_error",
    "z_times", "z_curve",
}  # fmt: skip
_SHARE_UNITS = {AccruedSlip.SHARE_TO_4: 1e4, AccruedSlip.SHARE_TO_6: 1e6}
_TIE_UNITS = 1e-7  # a float this close below a tie stands for the tie


class SlippedCoupons(Coupons):
    @lazy
    def accrued_years(self) -> Floats:
        return self.dated_accrued_years()

    def dated_accrued_years(self) -> Floats:
        years = right = self.years_accrued_to(self.settlement)
        for slip, rows in self.book.accrued_slip.present():
            years = np.where(rows, self._accrued_with(slip, right), years)
        return years

    def _accrued_with(self, slip: AccruedSlip, right: Floats) -> Floats:
        days = self.settlement - self.start
        match slip:
            case AccruedSlip.DAY_SHORT:
                return self.years_accrued_to(np.maximum(self.settlement - 1, self.start))
            case AccruedSlip.TRADE_DATE_1 | AccruedSlip.TRADE_DATE_2:
                traded = self._business_days_back(1 if slip is AccruedSlip.TRADE_DATE_1 else 2)
                return self.years_accrued_to(np.maximum(traded, self.start))
            case AccruedSlip.THIRTY_OVER_ACTUAL:
                thirty = Coded.constant(DayCount.THIRTY_BOND, len(days))
                counted = 360 * self.years(thirty, self.start, self.settlement)
                return self._share(counted / (self.first_end - self.start))
            case AccruedSlip.OVER_WHOLE_DAYS:
                return self._share(days / (365 // self.frequency))
            case AccruedSlip.OVER_NEXT_STEP:
                onward = Cycles.through(self.start, self.frequency, np.zeros(len(days), bool))
                return self._share(days / (onward.date(np.ones_like(days)) - self.start))
            case AccruedSlip.SHARE_TO_4 | AccruedSlip.SHARE_TO_6:
                units = _SHARE_UNITS[slip] * self.frequency
                return np.asarray(np.floor(right * units + 0.5 + _TIE_UNITS) / units)
            case AccruedSlip.EXTRA_DAY:
                return self.years_accrued_to(self.settlement + 1)
            case AccruedSlip.REMAINING:
                return self.years(self.accrued_day_count, self.settlement, self.first_end)
            case AccruedSlip.TIMES_FREQUENCY:
                return right * self.frequency
            case AccruedSlip.OVER_FREQUENCY:
                return right / self.frequency
            case AccruedSlip.FROM_ISSUE:
                issue = self.book.issue_date.days_or(self.start)
                index = self.cycles.floor(issue)
                start, end = self.cycles.date(index), self.cycles.date(index + 1)
                daily = self.years(self.accrued_day_count, start, end) / (end - start)
                return np.where(
                    self.book.issue_date.filled, daily * (self.settlement - issue), right
                )
        return right

    def _business_days_back(self, count: int) -> Ints:
        calendars, days = self.book.settlement_calendar, self.settlement
        rules = Coded.constant(ExDividend(count, True), len(days))
        earlier = DayMap(ex_dividend, calendars, rules, span_of(days.min(), days.max()))
        return earlier(calendars, rules, days)

    def _share(self, run: Floats) -> Floats:
        """Years of accrued, given the share of the period that has run; less 1 if ex-dividend."""
        return np.asarray((run - self.ex_dividend) / self.frequency)

    @property
    def redemption_row(self) -> Ints:
        slip, life = self.book.flow_slip, self.book.maturity.days - self.settlement
        too_few = life * self.frequency / 365 < self.last + 0.5
        lost = slip.among(FlowSlip.PERIOD_LOST) | (slip.among(FlowSlip.PERIODS_ROUNDED) & too_few)
        return np.where(lost, np.maximum(self.last - 1, 0), self.last)

    def amounts(self, coupon: Floats) -> Floats:
        slip, amounts = self.book.flow_slip, super().amounts(coupon)
        amounts *= np.where(slip.among(FlowSlip.YEARS_COUPON), self.frequency, 1)
        amounts[0] *= ~slip.among(FlowSlip.NEXT_COUPON_LOST)
        lost = slip.among(FlowSlip.LAST_COUPON_LOST) | (self.redemption_row < self.last)
        twice = slip.among(FlowSlip.LAST_COUPON_TWICE)
        amounts[self.last, self.bonds] *= np.select([lost, twice], [0, 2], 1)
        return amounts


class Slipped(Valuation):
    coupons_kind: type[Coupons] = SlippedCoupons

    def lacks(self, quantity: str) -> Mask:
        book, lacking = self.book, self.coupons.spent
        nominal = book.base_index.filled & (quantity not in REAL_MEASURES)
        undated = book.undated.item(0)
        usual_z = book.z_origin.among(ZOrigin.SETTLEMENT) & book.z_curve.among(ZCurve.DATES)
        usual_z &= ~book.z_times.filled
        for flow_slip, slipped in book.flow_slip.present():
            for usual, rows in ((True, usual_z), (False, ~usual_z)):
                plain, linked = (
                    has_value(quantity, undated, flow_slip, usual, kind) for kind in (False, True)
                )
                lacking = lacking | (slipped & rows & ~np.where(nominal, linked, plain))
        return lacking

    @lazy
    def _price_error(self) -> Floats:
        """What their dirty price has too much, for the same clean price."""
        book = self.book
        error = np.nan_to_num(book.price_error.values) + book.accrued_error.values * self.accrued
        if book.due_error.values.any():
            error = error + book.due_error.values * self.coupons.due
        return np.asarray(error)

    @lazy
    def _by_price(self) -> Mask:
        return self.book.quoted_as.among("clean_price", "dirty_price")

    def _price_from(self, quoted_as: str, quote: Floats) -> Floats:
        price = super()._price_from(quoted_as, quote)
        return np.asarray(price + self._price_error * self._by_price)

    @property
    def clean_price(self) -> Floats:
        """From a dirty price that is quoted, the error goes into that and stays in this."""
        stays = self.book.quoted_as.among("dirty_price")
        return np.asarray(self.dirty_price - self.accrued - self._price_error * ~stays)

    @lazy
    def _principal_apart(self) -> Floats:
        """The principal where it is discounted from a day of its own, and zero elsewhere."""
        apart = self.book.flow_slip.among(FlowSlip.PRINCIPAL_UNROLLED, FlowSlip.PRINCIPAL_ROLLED)
        return np.where(apart, self.coupons.principal, 0)

    @lazy
    def _principal_day(self) -> Ints:
        book = self.book
        rolled = np.maximum(self.tables.float_end(book.maturity.days), book.settlement.days)
        return np.where(book.flow_slip.among(FlowSlip.PRINCIPAL_ROLLED), rolled, book.maturity.days)

    @lazy
    def _principal_discount(self) -> Floats:
        return self.tables.discount.take(self._principal_day) / self.settlement_discount

    def value_of(self, flows: Floats) -> Floats:
        value = super().value_of(flows)
        if not self._principal_apart.any():
            return value
        rolled = self.discounts[self.coupons.last, self.coupons.bonds]
        return np.asarray(value + self._principal_apart * (self._principal_discount - rolled))

    @lazy
    def shifted_curve(self) -> ShiftedCurve:
        book, coupons = self.book, self.coupons
        flows, days, discounts = coupons.flows, coupons.payments, self.discounts
        if self._principal_apart.any():
            flows = np.vstack([flows, self._principal_apart])
            flows[coupons.last, coupons.bonds] -= self._principal_apart
            days = np.vstack([days, self._principal_day])
            discounts = np.vstack([discounts, self._principal_discount])
        origin = book.z_origin
        to_curve_date = np.where(origin.among(ZOrigin.SETTLEMENT), 1, self.settlement_discount)
        today = book.market.map(lambda market: market.curve and day_number(market.curve.date))
        start: Ints = np.where(origin.among(ZOrigin.TIMED), today, coupons.settlement)
        years = self.z_years(days, start)
        if book.z_times.filled.any():
            years = np.where(book.z_times.filled, self._clocked_years(len(years)), years)
        discounts = self._z_discounts(discounts, days - coupons.settlement, years)
        return ShiftedCurve(flows, years, discounts * to_curve_date, self.z_periods)

    def _clocked_years(self, rows: int) -> Floats:
        """A row after the last coupon's, as for a principal on its own day, shares its time."""
        coupons, usual = self.coupons, Coded.constant(Timing.PERIODS, len(self.book))
        clock = coupons.clock_for(self.book.z_times.otherwise(usual))
        first = clock.left(np.zeros_like(coupons.last), coupons.settlement)
        years = np.vstack([first, clock.lengths[1:]]).cumsum(axis=0)
        return np.take_along_axis(years, np.minimum(np.arange(rows)[:, None], coupons.last), 0)

    def _z_discounts(self, by_date: Floats, days: Ints, years: Floats) -> Floats:
        reading, discounts = self.book.z_curve, by_date
        if (rates := reading.among(ZCurve.RATES)).any():
            discounts = np.where(rates & (days > 0), by_date ** (years * 365 / days), discounts)
        if (times := reading.among(ZCurve.TIMES)).any():
            discounts = np.where(times, self.discount_after(years * 365 * times), discounts)
        return discounts
