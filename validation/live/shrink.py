"""Make a failing case plain, one step at a time, while it still fails in the same way."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from typing import Any

from aswproof.market.calendars import WEEKENDS, Roll
from aswproof.market.dates import add_months

from .cases import Case, curve_for

_MOST_TRIES = 200
_OPTIONAL = (
    ("forward_date", "repo_rate"), ("issue_date", "first_coupon_date", "last_coupon_date"),
    ("first_coupon_date",), ("ex_dividend",), ("yield_convention",), ("end_of_month",),
    ("redemption",), ("first_fixing",), ("roll",), ("coupon_schedule",), ("redemption_schedule",),
    ("call_schedule", "workout"),
)  # fmt: skip
# For each column, the plainest value first.
_PLAIN: dict[str, Sequence[Any]] = {
    "day_count": ["ACT/ACT ICMA"],
    "frequency": [2],
    "float_frequency": [2],
    "float_day_count": ["ACT/360"],
    "coupon": [5.0, 1.0, 10.0],
    "clean_price": [100.0, 95.0, 105.0, 50.0, 20.0, 10.0, 200.0],
}
_PLAIN_LIVES = (1, 2, 4, 5, 10, 20, 30)  # years
_PLAIN_MATURITY_DAY, _PLAIN_SETTLEMENT_DAY = 15, 10
_FLAT_RATES = ("0.03", "-0.005")


def _plainer_than(own: Any, values: Sequence[Any]) -> Sequence[Any]:
    return values[: values.index(own)] if own in values else values


def _simpler(case: Case) -> Iterator[Case]:
    yield from _with_plainer_terms(case)
    yield from _with_a_plainer_maturity(case)
    yield from _on_a_plainer_curve(case)


def _with_plainer_terms(case: Case) -> Iterator[Case]:
    for names in _OPTIONAL:
        if any(name in case for name in names):
            yield {name: value for name, value in case.items() if name not in names}
    for name, values in _PLAIN.items():
        if name in case:
            yield from (case | {name: value} for value in _plainer_than(case[name], values))


def _with_a_plainer_maturity(case: Case) -> Iterator[Case]:
    settlement, maturity = (date.fromisoformat(case[name]) for name in ("settlement", "maturity"))
    ends = {
        name: date.fromisoformat(case[name])
        for name in ("maturity", "last_coupon_date")
        if name in case
    }
    for years in _PLAIN_LIVES:
        excess = maturity.year - settlement.year - years
        if excess > 0:
            yield case | {name: str(add_months(day, -12 * excess)) for name, day in ends.items()}
    has_stubs = "last_coupon_date" in case or "first_coupon_date" in case
    if maturity.day != _PLAIN_MATURITY_DAY and not has_stubs:
        yield case | {"maturity": str(maturity.replace(day=_PLAIN_MATURITY_DAY))}


def _on_a_plainer_curve(case: Case) -> Iterator[Case]:
    """Settlement moves only on a flat curve, whose date can move with it."""
    settlement, maturity = (date.fromisoformat(case[name]) for name in ("settlement", "maturity"))
    today = date.fromisoformat(case["curve"][0][0])
    span = [12 * (maturity.year - today.year + 2)]
    flat = [
        curve_for(start, maturity, (rate, "0"), span)
        for start in (settlement, today)
        for rate in _FLAT_RATES
    ]
    yield from (case | {"curve": curve} for curve in _plainer_than(case["curve"], flat))
    plain = WEEKENDS.roll(settlement.replace(day=_PLAIN_SETTLEMENT_DAY), Roll.FOLLOWING)
    if len(case["curve"]) == 2 and plain < settlement:
        yield case | {"settlement": str(plain), "curve": [[str(plain), 1.0], case["curve"][1]]}


def shrink(
    case: Case, still_fails: Callable[[Case], bool], only: Mapping[str, Sequence[Any]]
) -> Case:
    tried = [case]
    while len(tried) < _MOST_TRIES:
        for candidate in _simpler(case):
            allowed = all(candidate.get(name) in values for name, values in only.items())
            if allowed and candidate not in tried:
                tried.append(candidate)
                if still_fails(candidate):
                    case = candidate
                    break
        else:
            break
    return case
