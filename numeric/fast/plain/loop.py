"""The sums and roots of each bond in turn, in the part of Python that numba compiles.

Every sum and product keeps the order that it has in the arrays, or the last bits would differ.
"""

from math import isnan, nan

from aswproof.market.dates import NO_DATE
from aswproof.market.measures import PERCENT

from ..dates import MONTH_SLOTS
from .periods import Cycle, counted, cycle_through, date_at, floor, years
from .rates import solve
from .records import (
    BATCH,
    Almanac,
    Bonds,
    Flows,
    Found,
    Legs,
    Lookups,
    Rules,
    Workings,
    own_flows,
    unsigned,
)


def price_each(
    almanac: Almanac,
    rows: int,
    rules: Rules,
    lookups: Lookups,
    bonds: Bonds,
    flows: Flows,
    work: Workings,
    legs: Legs,
    found: Found,
) -> None:
    """Each row settles, and has any last coupon date, before its maturity."""
    starts, exponentials = flows.starts, almanac.exponentials
    for first in range(0, rows, BATCH):
        count = min(BATCH, rows - first)
        for j in range(count):
            _price_one(first + j, j, bonds, rules, almanac, lookups, flows, found)
        if rules.wants_yield:
            for j in range(count):
                simple = rules.simple_at_the_end and starts[j + 1] - starts[j] == 1
                work.prices[j] = nan if simple else found.dirty_price[first + j]
            solve(flows.amounts, flows.periods, starts, count, exponentials, work)
            for j in range(count):
                found.log_growth[first + j] = work.rates[j]
        if rules.wants_z_spread:
            for j in range(count):
                work.prices[j] = found.dirty_price[first + j]
            solve(flows.present_values, flows.years, starts, count, exponentials, work)
            for j in range(count):
                found.z_spread[first + j] = work.rates[j]
    if rules.wants_swap:
        for row in range(rows):
            sums = _floating_leg(row, bonds, rules, almanac, lookups, legs)
            found.annuity[row], found.floater_premium[row] = sums


def _price_one(
    row: int,
    j: int,
    bonds: Bonds,
    rules: Rules,
    almanac: Almanac,
    lookups: Lookups,
    flows: Flows,
    found: Found,
) -> None:
    """All that takes no root, for the bond in place `j` of its batch."""
    settlement, coupon = bonds.settlement[row], bonds.coupon[row]
    cycle, start = _lay_out(row, j, bonds, rules, almanac, flows)
    own, first, last = own_flows(flows.starts, j), flows.starts[j], flows.starts[j + 1] - 1
    accrued_years = years(almanac, rules.day_count, cycle, start, settlement)
    to_the_first = max(flows.accruals[first] - accrued_years, 0.0) * rules.compounding
    _time_amounts(own, coupon, rules.compounding, to_the_first, flows)
    if settlement >= lookups.ex_dividend[flows.ends[first] - lookups.origin]:
        accrued_years = -years(almanac, rules.day_count, cycle, settlement, flows.ends[first])
        flows.amounts[first] = 0.0
    flows.amounts[last] += bonds.redemption[row]
    accrued = found.accrued[row] = coupon * accrued_years + 0.0  # never a negative zero
    found.dirty_price[row] = bonds.quote[row] + accrued if rules.quoted_clean else bonds.quote[row]
    if rules.wants_swap or rules.wants_z_spread:
        found.curve_price[row] = _discount(own, settlement, rules, almanac, lookups, flows)


def _coming_coupons(
    row: int, bonds: Bonds, rules: Rules, almanac: Almanac
) -> tuple[Cycle, int, int, int]:
    """The cycle, the indices on it of the next coupon and of maturity, and the period's start."""
    maturity, issue = bonds.maturity[row], bonds.issue_date[row]
    first, last = bonds.first_coupon_date[row], bonds.last_coupon_date[row]
    anchor = maturity if last == NO_DATE else last
    cycle = cycle_through(almanac, anchor, rules.frequency, rules.end_of_month)
    if first != NO_DATE and date_at(almanac, cycle, floor(almanac, cycle, first)) != first:
        cycle = cycle_through(almanac, first, rules.frequency, rules.end_of_month)
    final = floor(almanac, cycle, maturity - 1 if last == NO_DATE else last) + 1
    coming = min(floor(almanac, cycle, bonds.settlement[row]) + 1, final)
    if issue != NO_DATE:
        opens = floor(almanac, cycle, issue) + 1
        opens = min(opens if first == NO_DATE else floor(almanac, cycle, first), final)
        if coming <= opens:
            return cycle, opens, final, issue
    return cycle, coming, final, date_at(almanac, cycle, coming - 1)


def _lay_out(
    row: int, j: int, bonds: Bonds, rules: Rules, almanac: Almanac, flows: Flows
) -> tuple[Cycle, int]:
    """Each period's end and accrual. It gives the cycle, and the first period's start."""
    cycle, coming, final, start = _coming_coupons(row, bonds, rules, almanac)
    ends, accruals, first = flows.ends, flows.accruals, flows.starts[j]
    last = first + final - coming
    flows.starts[j + 1] = last + 1
    month, step, roll_day = cycle
    own, roll_days, stride = own_flows(flows.starts, j), almanac.roll_days, step * MONTH_SLOTS
    place = (month + coming * step) * MONTH_SLOTS + roll_day
    for k in own:
        ends[k] = roll_days[unsigned(place)]
        place += stride
    ends_on_the_cycle = ends[last] == bonds.maturity[row]
    ends[last] = bonds.maturity[row]
    if not rules.level:
        (method, in_a_year), before = rules.day_count, start
        for k in own:
            accruals[k] = counted(almanac, method, before, ends[k]) / in_a_year
            before = ends[k]
        return cycle, start
    regular = 1 / rules.frequency
    for k in own:
        accruals[k] = regular
    if start != date_at(almanac, cycle, coming - 1):
        accruals[first] = years(almanac, rules.day_count, cycle, start, ends[first])
    if not ends_on_the_cycle:
        before = ends[last - 1] if last > first else start
        accruals[last] = years(almanac, rules.day_count, cycle, before, ends[last])
    return cycle, start


def _time_amounts(
    own: range, coupon: float, compounding: int, to_the_first: float, flows: Flows
) -> None:
    accruals, amounts, periods = flows.accruals, flows.amounts, flows.periods
    # The first period's length is added to its negative, so the sum starts from exactly zero.
    after_the_first = -accruals[own.start] * compounding
    for k in own:
        amounts[k] = accruals[k] * coupon
        after_the_first += accruals[k] * compounding
        periods[k] = after_the_first + to_the_first


def _discount(
    own: range, settlement: int, rules: Rules, almanac: Almanac, lookups: Lookups, flows: Flows
) -> float:
    """Each flow's present value and its years from settlement. It gives their whole value."""
    origin, payment, discount = lookups.origin, lookups.payment, lookups.discount
    ends, amounts, values, times = flows.ends, flows.amounts, flows.present_values, flows.years
    (method, in_a_year), to_settlement, total = rules.z_day_count, discount[settlement], 0.0
    for k in own:
        paid = ends[k] = payment[unsigned(ends[k] - origin)]
        if paid < settlement:
            paid = ends[k] = settlement
        value = values[k] = amounts[k] * (discount[unsigned(paid)] / to_settlement)
        total += value
    for k in own:
        times[k] = counted(almanac, method, settlement, ends[k]) / in_a_year
    return total


def _floating_leg(
    row: int, bonds: Bonds, rules: Rules, almanac: Almanac, lookups: Lookups, legs: Legs
) -> tuple[float, float]:
    """The annuity and the floater's premium."""
    settlement, maturity = bonds.settlement[row], bonds.maturity[row]
    fixing, slot = bonds.first_fixing[row], maturity - lookups.origin
    if isnan(fixing) and legs.settlement[slot] == settlement:
        return legs.annuity[slot], legs.premium[slot]
    sums = _floating_sums(settlement, maturity, fixing, rules, almanac, lookups)
    if isnan(fixing):
        legs.settlement[slot] = settlement
        legs.annuity[slot], legs.premium[slot] = sums
    return sums


def _floating_sums(
    settlement: int, maturity: int, fixing: float, rules: Rules, almanac: Almanac, lookups: Lookups
) -> tuple[float, float]:
    origin, _, _, float_end, float_payment, discount, projection = lookups
    cycle = cycle_through(almanac, maturity, rules.float_frequency, rules.end_of_month)
    (method, in_a_year), to_settlement = rules.float_day_count, discount[settlement]
    start, first = settlement, floor(almanac, cycle, settlement) + 1
    annuity = interest_value = 0.0
    for index in range(first, 1):  # maturity is date 0
        end = float_end[date_at(almanac, cycle, index) - origin]
        if end < settlement:
            end = settlement
        accrual = counted(almanac, method, start, end) / in_a_year
        interest = projection[start] / projection[end] - 1
        if index == first and not isnan(fixing):
            interest = fixing / PERCENT * accrual
        factor = discount[float_payment[end - origin]] / to_settlement
        annuity += accrual * factor
        interest_value += interest * factor
        start = end
    return annuity, interest_value + (discount[start] / to_settlement - 1)
