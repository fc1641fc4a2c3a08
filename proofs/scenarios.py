"""Ordinary bonds and markets, from which counter-examples take their free values."""

from dataclasses import dataclass
from fractions import Fraction
from random import Random

from aswproof.derivations import symbols as x
from aswproof.derivations.symbols import Expr

from . import notation as own

Values = dict[tuple[Expr, int | None], Fraction]  # by symbol, or by sequence and index
_PLACES = 4  # of discount factors and probabilities
_DEFAULT_RATE = Fraction(2, 100)  # the issuer's, a year


@dataclass(frozen=True)
class Scenario:
    """A bond that pays at the end of each floating period. Rates are in basis points."""

    periods: int
    coupon: int
    bond_yield: int
    rate: int
    slope: int = 0  # the rise in the forward rate from one period to the next
    basis: int = 0  # the index over the discount curve's forward
    months: int = 12
    months_gone: int = 0  # of the first period
    shift: int = 100
    rounded: bool = True  # the notionals, to cents

    @classmethod
    def drawn(cls, random: Random, periods: int) -> "Scenario":
        rate, months = random.randrange(100, 700, 25), random.choice([6, 12])
        return cls(
            periods,
            coupon=random.randrange(50, 900, 25),
            bond_yield=rate + random.randrange(-95, 200, 10),
            rate=rate,
            slope=random.randrange(-15, 40, 10),
            basis=random.randrange(-15, 40, 10),
            months=months,
            months_gone=random.choice([0, months // 2]),
            shift=random.choice([100, -50]),
        )

    def values(self) -> Values:
        coupon, bond_yield, rate, slope, basis, shift = (
            Fraction(bp, 10_000)
            for bp in (self.coupon, self.bond_yield, self.rate, self.slope, self.basis, self.shift)
        )
        length, gone = Fraction(self.months, 12), Fraction(self.months_gone, 12)
        payment, last = 100 * coupon * length, self.periods
        one, hundred = Fraction(1), Fraction(100)
        values: Values = {(x.d, 0): one, (own.Q, 0): one, (x.N, last + 1): hundred}
        for k in range(1, last + 1):
            accrual = length - gone if k == 1 else length
            forward = rate + slope * (k - 1)
            factor = round(values[x.d, k - 1] / (1 + accrual * forward), _PLACES)
            values |= {
                (x.a, k): accrual,
                (x.L, k): forward + basis,
                (x.d, k): factor,
                (x.z, k): factor,
                (x.c, k): payment,
                (own.t, k): k * length - gone,
                (own.w, k): round(factor * (1 - basis * k * length), _PLACES),
                (own.a_default, k): accrual / 2,
                (own.d_default, k): round((values[x.d, k - 1] + factor) / 2, _PLACES),
                (own.Q, k): round((1 - length * _DEFAULT_RATE) ** k, _PLACES),
            }
        for k in range(last, 0, -1):
            notional = (values[x.N, k + 1] + payment) / (1 + values[x.a, k] * bond_yield)
            values[x.N, k] = round(notional, 2) if self.rounded else notional
        price = values[x.N, 1]
        scalars = {
            x.n: Fraction(last),
            x.m: Fraction(last),
            x.P: price,
            x.R: hundred,
            x.r: rate - Fraction(3, 1000),
            own.P_clean: price - 100 * coupon * gone,
            own.P_other: price + 100 * shift,
            own.s_agreed: bond_yield - rate + shift / 10,
            own.C: coupon,
            own.y: bond_yield,
            own.ell: rate,
            own.kappa: rate,
            own.delta: length,
            own.theta: bond_yield - rate,
            own.theta_other: bond_yield - rate + shift / 10,
            own.h: shift,
            own.a_stub: Fraction(1, 360),
            own.L_stub: rate,
            own.c_due: payment,
            own.duration: last * length * Fraction(3, 4),
            own.X: Fraction(5, 4),
            own.rho: Fraction(40),
        }
        scalars |= _forward_trade(values, period=(last + 1) // 2)
        return values | {(symbol, None): value for symbol, value in scalars.items()}


def _forward_trade(values: Values, period: int) -> dict[Expr, Fraction]:
    """It starts in the middle of a period, after the coupons of the earlier ones."""
    left = values[own.a_default, period]
    years, paid = values[own.t, period] - left, range(1, period)
    return {
        own.p: Fraction(period),
        own.a_first: left,
        own.L_first: values[x.L, period],
        x.d_F: values[own.d_default, period],
        x.tau: years,
        x.G: sum((values[x.c, k] for k in paid), Fraction()),
        x.H: sum((values[x.c, k] * (years - values[own.t, k]) for k in paid), Fraction()),
        own.V_G: sum((values[x.c, k] * values[x.z, k] for k in paid), Fraction()),
    }
