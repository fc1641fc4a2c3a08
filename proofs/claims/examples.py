"""Confirm that a trade meets assumptions or breaks a claim, and write it out."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction

from aswproof.numeric.reference.intervals import Real

from ..samples import REAL, Unsettled, written
from .evaluating import evaluate
from .names import NAMES, Topic
from .postfix import Claim
from .trades import Trade


def first_confirmed(
    trades: Iterable[Trade],
    curves: str,
    topics: frozenset[Topic],
    assumed: Sequence[Claim],
    against: Claim | None,
) -> Trade | None:
    """The first trade that certainly meets the assumptions and makes the claim false."""
    wanted = [(claim, True) for claim in assumed]
    if against is not None:
        wanted.append((against, False))
    for trade in trades:
        with suppress(ArithmeticError, Unsettled):  # the Z-spread could not be certified
            if (
                trade.meets_hypotheses(curves)
                and all(evaluate(x.postfix, trade.value).holds is truth for x, truth in wanted)
                and (Topic.Z_SPREAD not in topics or trade.z_clock is not None)
            ):
                return trade
    return None


def described(
    trade: Trade, claim: Claim, named: frozenset[str], topics: frozenset[Topic]
) -> dict[str, str]:
    """The sides that fail and the names used, then the other totals, then every flow."""
    left, right = evaluate(claim.postfix, trade.value).sides
    others = [name for name, x in NAMES.items() if x.topic in topics and not x.definition]
    shown = [*(name for name in NAMES if name in named), *others, "accrued"]
    values: dict[str, Real] = {"left": left, "right": right}
    values |= {name: trade.value(name) for name in shown}
    values |= {"n": Fraction(len(trade.periods)), "m": Fraction(len(trade.coupons))}
    rows = {
        "accrual": [period.accrual for period in trade.periods],
        "discount": [period.discount for period in trade.periods],
        "forward_rate": [period.rate for period in trade.periods],
        "notional": [*trade.notionals, trade.redemption],
        "coupon": [amount for _, amount in trade.coupons],
        "coupon_discount": [date.discount for date in trade.coupon_dates],
        "payment_years": [date.years for date in trade.coupon_dates],
    }
    if Topic.Z_SPREAD in topics and trade.z_spread:
        rows["z_years"] = [trade.z_clock * REAL(years) for years in rows["payment_years"]]
    for name, row in rows.items():
        values |= {f"{name}[{number}]": value for number, value in enumerate(row, 1)}
    return {name: written(value) for name, value in values.items()}
