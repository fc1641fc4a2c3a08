"""A plain float pricer in which any named cause can be planted. It shares no pricing code."""

from bisect import bisect_left
from datetime import date, timedelta
from itertools import pairwise
from math import exp, log

from aswproof.market.dates import add_months, is_month_end


def _day(value):
    return date.fromisoformat(str(value)) if value else None


def _years(basis, start, end):
    if basis.startswith("30"):
        first = min(start.day, 30)
        last = min(end.day, 30) if basis == "30E/360" or first == 30 else end.day
        return end.year - start.year + (end.month - start.month) / 12 + (last - first) / 360
    return (end - start).days / {"ACT/360": 360, "ACT/365F": 365}[basis]


def _discounter(curve, linear_zero):
    today = _day(curve[0][0])
    days, logs = (
        [(_day(day) - today).days for day, _ in curve],
        [log(factor) for _, factor in curve],
    )

    def discount(day):
        t = (day - today).days
        k = max(bisect_left(days, t), 1)
        share = (t - days[k - 1]) / (days[k] - days[k - 1])
        if linear_zero and k > 1:
            return exp(t * ((1 - share) * logs[k - 1] / days[k - 1] + share * logs[k] / days[k]))
        return exp((1 - share) * logs[k - 1] + share * logs[k])

    return discount


def _solve(falling):
    low, high = -0.5, 5.0
    for _ in range(60):
        low, high = (
            ((low + high) / 2, high) if falling((low + high) / 2) > 0 else (low, (low + high) / 2)
        )
    return low


class Toy:
    def __init__(self, case, faults):
        self.case, self.faults, self.maturity = case, faults, _day(case["maturity"])
        self.settlement = _day(case["settlement"])
        if "settlement-date" in faults:
            self.settlement = self.next_weekday(self.settlement + timedelta(1))
        self.frequency = case["frequency"]
        self.basis = "ACT/360" if "bond-day-count" in faults else case["day_count"]
        self.float_basis = "ACT/365F" if "float-day-count" in faults else case["float_day_count"]
        self.curve = _discounter(case["curve"], "interpolation" in faults)
        own = "projection" in case and "single-curve" not in faults
        self.index = (
            _discounter(case["projection"], "interpolation" in faults) if own else self.curve
        )
        self.cycle = self.dates_back(self.frequency)
        issue = None if "stub-as-regular" in faults else _day(case.get("issue_date"))
        self.dates = [max(self.cycle[0], issue or date.min), *self.cycle[1:]]
        self.amounts = [case["coupon"] * self.accrual(a, b) for a, b in pairwise(self.dates)]
        self.accrued = case["coupon"] * self.accrual(self.dates[0], self.settlement)
        self.ex_days = 0 if "ex-dividend" in faults else int(case.get("ex_dividend", "0D")[:-1])
        if (self.dates[1] - self.settlement).days <= self.ex_days:
            self.amounts[0], self.accrued = (
                0,
                -case["coupon"] * self.accrual(self.settlement, self.dates[1]),
            )
        self.price = case["clean_price"] + self.accrued * ("clean-as-dirty" not in faults)
        self.flows = [*zip(self.dates[1:], self.amounts, strict=True), (self.maturity, 100)]
        if "coupon-on-settlement" in faults and self.dates[0] == self.settlement != issue:
            before = add_months(self.settlement, -12 // self.frequency)
            icma = self.basis == "ACT/ACT ICMA"
            self.flows.append(
                (
                    self.settlement,
                    case["coupon"]
                    * (1 / self.frequency if icma else _years(self.basis, before, self.settlement)),
                )
            )

    @staticmethod
    def next_weekday(day):
        return day + timedelta({5: 2, 6: 1}.get(day.weekday(), 0))

    def paid(self, day):
        return day if "payment-roll" in self.faults else self.next_weekday(day)

    def discount(self, day):
        return self.curve(day) / (
            1 if "undiscounted-settlement" in self.faults else self.curve(self.settlement)
        )

    def dates_back(self, frequency, start=None):
        roll_day = 31 if is_month_end(self.maturity) and "end-of-month" not in self.faults else None
        dates = [self.maturity]
        while dates[0] > (start or self.settlement):
            dates.insert(0, add_months(self.maturity, -len(dates) * 12 // frequency, roll_day))
        return dates

    def accrual(self, start, end):
        if self.basis != "ACT/ACT ICMA":
            return _years(self.basis, start, end)
        k = max(bisect_left(self.cycle, end), 1)
        return (end - start).days / (self.cycle[k] - self.cycle[k - 1]).days / self.frequency

    def leg(self, start, spot):
        """The annuity, and the value of a floater on 1 with its principal."""
        frequency = 12 if "float-frequency" in self.faults else self.case["float_frequency"]
        dates = [start, *map(self.paid, self.dates_back(frequency, start)[1:])]
        accruals = [_years(self.float_basis, a, b) for a, b in pairwise(dates)]
        interest = [self.index(a) / self.index(b) - 1 for a, b in pairwise(dates)]
        if spot and "first-fixing" in self.faults:
            interest[0] = 0.0275 * accruals[0]
        if spot and "annuity-from-last-coupon" in self.faults:
            accruals[0] = _years(self.float_basis, self.dates[0], dates[1])
        factors = list(map(self.discount, dates[1:]))
        annuity = sum(a * d for a, d in zip(accruals, factors, strict=True))
        return annuity, sum(i * d for i, d in zip(interest, factors, strict=True)) + factors[-1]

    def swap_spread(self, notional, spread_notional):
        annuity, floater = self.leg(self.settlement, spot=True)
        value = sum(amount * self.discount(self.paid(day)) for day, amount in self.flows)
        value -= notional * (floater - self.discount(self.settlement))
        value -= (
            100 * self.discount(self.settlement)
            if "upfront-dropped" in self.faults and notional == 100
            else self.price
        )
        if "discounting-difference" in self.faults:
            value += self.accrued * (
                self.discount(self.settlement) - self.discount(self.paid(self.dates[1]))
            )
        return 1e4 * value / (spread_notional * annuity)

    def accrued_interest(self):
        return self.accrued

    def par_asw_bp(self):
        return self.mva_asw_bp() if "method-swapped" in self.faults else self.swap_spread(100, 100)

    def mva_asw_bp(self):
        return self.swap_spread(
            self.price, self.price - self.accrued * ("mva-on-clean" in self.faults)
        )

    def z_spread_bp(self):
        basis = 360 if "z-day-count" in self.faults else 365
        flows = [
            (amount, self.discount(self.paid(day)), (self.paid(day) - self.settlement).days / basis)
            for day, amount in self.flows
        ]

        def value(z):
            if "z-compounding" in self.faults:
                return sum(c * (d ** (-1 / t) + z) ** -t if t else c for c, d, t in flows)
            return sum(c * d * exp(-z * t) for c, d, t in flows)

        return 1e4 * _solve(lambda z: value(z) - self.price)

    def yield_pct(self):
        compounding = 1 if "yield-convention" in self.faults else self.frequency
        times, elapsed = {self.settlement: 0}, -self.accrual(self.dates[0], self.settlement)
        for start, end in pairwise(self.dates):
            times[end] = elapsed = elapsed + self.accrual(start, end)
        return 100 * _solve(
            lambda y: (
                sum(
                    c * (1 + y / compounding) ** (-compounding * times[day])
                    for day, c in self.flows
                )
                - self.price
            )
        )

    def forward_asw_bp(self):
        start, repo = _day(self.case["forward_date"]), self.case["repo_rate"] / 100
        early = [(day, c) for day, c in self.flows[:-1] if (day - start).days <= self.ex_days]
        price = self.price * (1 + repo * _years(self.float_basis, self.settlement, start))
        if "forward-coupon" not in self.faults:
            price -= sum(
                c * (1 + repo * _years(self.float_basis, self.paid(day), start)) for day, c in early
            )
        annuity, floater = self.leg(start, spot=False)
        value = sum(
            c * self.discount(self.paid(day)) for day, c in self.flows if (day, c) not in early
        )
        return (
            1e4 * (value - 100 * floater - (price - 100) * self.discount(start)) / (100 * annuity)
        )


def toy_price(case, measure, faults=()):
    value = getattr(Toy(case, set(faults)), measure)()
    return value * (-1 if "sign" in faults else 1) * (0.01 if "units" in faults else 1)
