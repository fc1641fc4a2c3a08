"""The yield curve shift: the move in par rates that reprices a bond."""

from fractions import Fraction

from aswproof.market.measures import BP

from ..lazy import lazy
from .intervals import Interval, Real, Undefined, middle
from .linkers import Linkers
from .quote_shifts import quote_shift
from .spreads import Spreads
from .valuation import Topic


class CurveShift(Topic):
    @property
    def _amounts(self) -> list[Real]:
        """What is paid on each coupon's day."""
        return self.core.yields.amounts

    @lazy
    def _price(self) -> Interval:
        return self.real(self.core.dirty_price)

    @property
    def _estimate_bp(self) -> Interval:
        return self.core.topic(Spreads).ycs_quick_bp

    @property
    def _guess(self) -> float:
        """Days from maturity, compounding makes the estimate far too large."""
        return min(float(middle(self._estimate_bp)) / BP, 1)

    @property
    def ycs_bp(self) -> Interval:
        if self.bond.ycs_shifts == "quotes":
            return quote_shift(self.core, self._amounts, self._price, self._guess) * BP
        return self._shift_at_bond_dates_bp

    @property
    def _shift_at_bond_dates_bp(self) -> Interval:
        """Par rates at the bond's own dates, all shifted alike and bootstrapped again."""
        real, core, clock = self.real, self.core, self.core.yields.clock
        years = [clock.until(0, self.bond.settlement), *clock.gaps()]
        swaps, annuity = [], real.zero
        for coupon, accrual in zip(core.schedule.coupons, years, strict=True):
            factor = core.discount(coupon.payment)
            annuity += real(accrual) * factor
            par_rate = (1 - factor) / annuity if annuity.lower > 0 else None
            swaps.append((real(accrual), factor, par_rate))

        def factors(shift: Interval) -> list[Interval]:
            found, paid = [], real.zero
            for accrual, factor, par_rate in swaps:
                if par_rate is None:  # no time has passed
                    found.append(factor)
                else:
                    # A par bond's coupons to date, and the last with the principal, are worth 1.
                    rate = par_rate + shift
                    found.append((1 - rate * paid) / (1 + rate * accrual))
                paid += accrual * found[-1]
            return found

        def excess(shift: Interval) -> Interval:
            flows = zip(self._amounts, factors(shift), strict=True)
            return sum(real(amount) * factor for amount, factor in flows) - self._price

        # With a slope near −1, the first steps stay clear of the poles at very negative rates.
        scale = self._price * real(max(sum(years), Fraction(1, 365)))
        shift = real.root(lambda s: excess(s) / scale, self._guess)
        if not all(factor.lower > 0 for factor in factors(shift)):
            raise Undefined("so large a shift of par rates leaves no positive discount factors")
        return shift * BP


class LinkerCurveShift(CurveShift):
    """On the nominal flows, with the projected index held."""

    @property
    def _amounts(self) -> list[Real]:
        return self.core.topic(Linkers).amounts

    @lazy
    def _price(self) -> Interval:
        return self.core.topic(Linkers).settlement_price

    @property
    def _estimate_bp(self) -> Interval:
        return self.core.topic(Linkers).z_spread_bp
