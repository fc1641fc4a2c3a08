"""Swaps other than the matched one: the zero-coupon swap, and the swap of equal duration."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction
from itertools import islice

from aswproof.market.dates import add_months
from aswproof.market.limits import LAST_YEAR
from aswproof.market.measures import BP, LONGEST_SWAP_YEARS, PERCENT
from aswproof.market.variants import FloatSchedule

from .intervals import Interval, Undefined
from .risk import Risk
from .schedules import FloatingSchedule
from .spreads import Spreads, fixed_periods
from .valuation import Topic


class SwapRates(Topic):
    @property
    def zero_swap_rate_pct(self) -> Interval:
        """Each period's interest is lent on, and all of it is paid at maturity."""
        real, owed = self.real, self.real.one
        for interest in self.core.spot.interest:
            owed += owed * interest
        years = sum(accrual for accrual, _ in self.core.topic(Spreads).fixed_leg)
        if years <= 1:
            return (owed - 1) / real(years) * PERCENT
        return (real.exp(real.log(owed) / real(years)) - 1) * PERCENT

    def _anniversaries(self) -> list[date]:
        """Of settlement, as far as the curves go."""
        start = self.bond.settlement
        most = min(LONGEST_SWAP_YEARS, LAST_YEAR - 1 - start.year)
        days = (add_months(start, 12 * years) for years in range(1, most + 1))
        return [day for day in days if day <= self.bond.market.last_day]

    def _yearly_swaps(self) -> Iterator[tuple[Interval, Interval]]:
        """The duration and the par rate of a new swap of one year, of two, and so on."""
        bond, core, real, count = self.bond, self.core, self.real, len(self._anniversaries())
        if not count:
            return
        # A year longer than any of them, so that no period counts its days as a leg's last may.
        longest = bond.replace(
            maturity=add_months(bond.settlement, 12 * (count + 1)),
            float_schedule=FloatSchedule.FORWARD,
            end_of_month=False,
        )
        floating = iter(FloatingSchedule(longest, bond.settlement).periods())
        fixed = iter(fixed_periods(longest))
        received = annuity = real.zero
        for years in range(1, count + 1):
            for period in islice(floating, bond.float_frequency):
                start, end = period.index_span
                interest = core.index(start) / core.index(end) - 1
                received += interest * core.discount(period.payment)
            for period in islice(fixed, bond.swap_frequency):
                annuity += real(period.accrual) * core.discount(period.payment)
            rate = received / annuity
            yield self._duration_at_par(rate, years), rate

    def _duration_at_par(self, rate: Interval, years: int) -> Interval:
        """The modified duration of a bond that pays this rate and yields it."""
        times = self.bond.swap_frequency
        step, factor, slope = 1 / (1 + rate / times), self.real.one, self.real.zero
        for number in range(1, years * times + 1):
            factor *= step
            slope += factor * rate / times * self.real(Fraction(number, times))
        return (slope + factor * years) * step

    def _rate_at(self, duration: Interval) -> Interval:
        """Where rounding hides which two swaps lie on either side, it encloses each answer."""
        answers, shorter = [], None
        for swap in self._yearly_swaps():
            longer_duration, longer_rate = swap
            excess = longer_duration - duration
            if not excess.upper < 0:
                if shorter is None:
                    answers.append(self._matched_rate)
                else:
                    shorter_duration, shorter_rate = shorter
                    share = excess / (longer_duration - shorter_duration)
                    answers.append(shorter_rate * share + longer_rate * (1 - share))
            if excess.lower >= 0:
                break
            shorter = swap
        if not answers and shorter is None:
            return self._matched_rate
        if not answers:
            raise Undefined(
                f"no swap within the curve, and within {LONGEST_SWAP_YEARS} years, has so long a"
                " duration"
            )
        first, *others = answers
        return self.real.around(first, sum((abs(x - first) for x in others), self.real.zero))

    @property
    def _matched_rate(self) -> Interval:
        return self.core.topic(Spreads).swap_rate_pct / PERCENT

    @property
    def duration_optical_spread_bp(self) -> Interval:
        rate = self._rate_at(self.core.topic(Risk).modified_duration)
        return (rate - self.real(self.core.yield_pct) / PERCENT) * BP
