"""Recover one bond's flows: on our dates if they will do, and otherwise by a search."""

from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .asking import Questions, Refused, Unrecoverable
from .confirming import fresh_answers, is_sharp, misfit
from .curves import YEAR, Pillars, base_curve, fresh_curve
from .flows import Flows, Ours
from .gauges import MARGIN, Gauge, Reach, SwapGauge, Unsettled, gauge_kind
from .steps import SLIGHT, Steps, are_neighbours, less

_USUAL, _MILD = Reach(0.05, 0.1), Reach(0.002, 0.01)
_LARGE = (Reach(0.8, 2.3), Reach(0.5, 0.6), Reach(0.2, 0.25))
_SHORTEST_SCALE = 0.05
_BEYOND_MATURITY = 400  # days, which is room for one more period
_FRESH_CURVES = 3
_MOST_NEIGHBOURS = 1  # pairs, as when a principal is paid the day after its coupon
_ROUNDED_ABOVE = 1e-6  # bp
_SOLVER_NOISE = 1e-3  # bp
_PART_STEPS = (0.37, 0.71)  # shares of a whole step
_NOISE_ALLOWED = 3  # times what was seen
_NOT_LINEAR = "is not linear in the discount factors and the price"


@dataclass(frozen=True)
class Recovered:
    flows: Flows
    gauge: Gauge


class Recovery:
    def __init__(self, questions: Questions, ours: Ours, measure: str) -> None:
        self.questions, self.ours, self.measure = questions, ours, measure
        self.sparse = base_curve(ours.flows.days, ours.life + _BEYOND_MATURITY)
        self.hidden_noise = 0.0

    def run(self) -> Recovered:
        """Milder questions follow a refusal, and larger ones follow noise."""
        refusal = None
        if not self._is_noisy:
            with suppress(Refused):
                if found := self._on_our_dates():
                    return found
        untried = [*_LARGE, self._scaled(_USUAL), self._scaled(_MILD)]
        while untried:
            reach = next((r for r in untried if self._is_noisy or r not in _LARGE), untried[-1])
            try:
                if found := self._by_search(reach):
                    return found
            except Refused as error:
                refusal = error
                if isinstance(error, Unsettled) and self.hidden_noise < _SOLVER_NOISE:
                    self.hidden_noise = _SOLVER_NOISE
                else:
                    untried.remove(reach)
        raise Unrecoverable(f"on the curves and prices that we need, {refusal}")

    @property
    def _is_noisy(self) -> bool:
        return max(self.questions.last_digit, self.hidden_noise) > _ROUNDED_ABOVE

    def _scaled(self, reach: Reach) -> Reach:
        """A small move in a short bond's price is a large one in its yield."""
        scale = float(np.clip(self.ours.life / YEAR, _SHORTEST_SCALE, 1))
        return Reach(reach.step * scale, reach.price * scale)

    def _gauge(self, reach: Reach, curve: Pillars) -> Gauge:
        kind = gauge_kind(self.measure)
        return kind(self.questions, self.ours, self.measure, reach, curve, self.hidden_noise)

    def _gauge_with_notional(self, reach: Reach, curve: Pillars) -> Gauge:
        gauge = self._gauge(reach, curve)
        if isinstance(gauge, SwapGauge):
            gauge.find_notional()
        return gauge

    def _on_our_dates(self) -> Recovered | None:
        """A pillar on each date makes their interpolation irrelevant."""
        gauge, days = self._gauge(self._scaled(_USUAL), self.sparse), self.ours.flows.days
        flows = Steps(gauge).on_days(days)
        if not (flows.cash and is_sharp(flows)):
            return None
        answers = fresh_answers(gauge, flows, min(len(days), _FRESH_CURVES))
        fits = all(misfit(gauge, flows, curve, answer) <= 1 for curve, answer in answers)
        return Recovered(flows, gauge) if fits else None

    def _by_search(self, reach: Reach) -> Recovered | None:
        """None if the pricer proves to be noisy, so that larger steps should be tried."""
        was_noisy = self._is_noisy
        gauge = self._gauge_with_notional(reach, self._pillars(reach))
        if noise := self._noise_seen(gauge):
            self.hidden_noise = noise
            if self._is_noisy and not was_noisy:
                return None
            gauge = self._gauge_with_notional(reach, gauge.curve)
        steps = Steps(gauge)
        self._require_sharpness(steps)
        flows = steps.search(self.ours.flows.days)
        if not flows.cash:
            raise Unrecoverable(f"its {self.measure} does not depend on the curve that it is given")
        return Recovered(self._confirmed(steps, flows), gauge)

    def _pillars(self, reach: Reach) -> Pillars:
        """Daily pillars defeat any interpolation, but are slow, and some pricers refuse them."""
        rough = fresh_curve(self.sparse, min(reach.step, _USUAL.step), _FRESH_CURVES)
        price, settlement = self.ours.clean_price, self.ours.bond.settlement
        try:
            daily = self.questions.spread(self.measure, rough.daily().rows(settlement), price)
        except Refused:
            return self.sparse
        with suppress(Refused):
            sparse = self.questions.spread(self.measure, rough.rows(settlement), price)
            if not self._is_noisy and abs(sparse - daily) <= gauge_kind(self.measure).least_noise:
                return self.sparse
        return self.sparse.daily()

    def _noise_seen(self, gauge: Gauge) -> float:
        """In bp, if there is more than allowed for: steps of any size should weigh the same."""
        size, base = gauge.reach.step, gauge.base
        whole = less(base, gauge.read(gauge.curve.stepped(0, size)))
        excess = 0.0
        for share in _PART_STEPS:
            part = less(base, gauge.read(gauge.curve.stepped(0, share * size)))
            bend, allowed = np.abs(part.sums - share * whole.sums), part.errors + whole.errors
            showing = bend > MARGIN * allowed + SLIGHT * size
            excess = max(excess, *(bend[showing] / allowed[showing]), 0.0)
        return _NOISE_ALLOWED * excess * gauge.noise

    def _require_sharpness(self, steps: Steps) -> None:
        """Before the search spends its calls."""
        if not is_sharp(steps.on_days([1])):
            raise Unrecoverable(self._too_noisy)

    @property
    def _too_noisy(self) -> str:
        if self.hidden_noise > self.questions.last_digit:
            return f"its {self.measure} {_NOT_LINEAR}, or is worked out from rounded numbers"
        return (
            f"its {self.measure} is rounded to {self.questions.last_digit:g} bp, which is too"
            " coarse for the largest steps that it accepts; let it give more digits"
        )

    def _confirmed(self, steps: Steps, flows: Flows) -> Flows:
        if not is_sharp(flows):
            raise Unrecoverable(self._too_noisy)
        gauge = steps.gauge
        answers = fresh_answers(gauge, flows, _FRESH_CURVES)
        pairs = sum(
            are_neighbours(*pair) for leg in (flows.cash, flows.accruals) for pair in pairwise(leg)
        )

        def fits(candidate: Flows, on_zero_rates: bool = False) -> bool:
            return all(
                misfit(gauge, candidate, curve.on_zero_rates if on_zero_rates else curve, answer)
                <= 1
                for curve, answer in answers
            )

        if pairs:
            for on_zero_rates in (False, True):
                joined = steps.between_days(flows, on_zero_rates)
                if fits(joined, on_zero_rates):
                    return joined
        if not fits(flows):
            raise Unrecoverable(
                f"the weights that we measured do not give its {self.measure} on a fresh curve, so"
                f" it {_NOT_LINEAR}"
            )
        if pairs > _MOST_NEIGHBOURS:
            raise Unrecoverable(
                "its weight keeps falling on neighbouring days, so it reads the curve at times"
                " between days in a way that cannot be told from separate payments"
            )
        return flows
