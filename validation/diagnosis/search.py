"""Choose among hypotheses, and name one only when chance cannot account for its fit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import lgamma, log
from typing import Any

import numpy as np

from aswproof.market.book import Book, Coded, Floats, Ints, Mask
from aswproof.numeric import routes

from ..compare import Comparison
from ..tolerances import fast_route_error
from .model import Hypothesis, Priced, predict
from .screen import Screen, Trial

_SCREENED_ROWS, _PAIRED_ROWS, _TRIED_ROWS, _CONFIRMED_ROWS = 24, 10, 1500, 3
_SHORTLIST, _ROUNDS = 24, 8
# Evidence is in powers of ten: how many digits of a gap a hypothesis gets right.
_COST_OF_A_CAUSE = 1.8  # some sixty variants could have been chosen in its place
_NEEDED = 2.0
_CONVINCING_ROW = 3.0
_SOLVER_NOISE = 1e-4  # of the default tolerance: root finders stop short of the digits they print


@dataclass
class Finding:
    """`rows` are the failing rows that the hypothesis reproduces to within `within`."""

    hypothesis: Hypothesis
    rows: Ints
    after: Floats  # the gap that is left in those rows
    within: float
    group: str = ""  # where it holds for part of the book only
    rivals: list[Hypothesis] = field(default_factory=list)  # which fit just as well


@dataclass
class Fit:
    """A hypothesis tried on some rows."""

    hypothesis: Hypothesis
    rows: Ints
    values: Floats
    matched: Mask
    broken: Mask  # passing rows that it would fail


def spread_out(rows: Ints, count: int) -> Ints:
    return (
        rows
        if len(rows) <= count
        else np.sort(np.random.default_rng(0).choice(rows, count, replace=False))
    )


class Search:
    """`labels` are columns by which the rows could fall into groups."""

    def __init__(
        self, book: Book, comparison: Comparison, labels: Mapping[str, Coded[Any]]
    ) -> None:
        self.book, self.comparison, self.labels = book, comparison, labels
        self.measure, self.theirs = comparison.measure, comparison.marks.values
        self.failing, self.passing = (
            comparison.failing & np.isfinite(comparison.gaps),
            comparison.passing,
        )
        self.pending, self.limit = self.failing.copy(), comparison.limit
        self.findings: list[Finding] = []
        self.near_misses: list[tuple[Hypothesis, int, int]] = []  # rows matched and rows broken
        self.precision = 0.0
        self._screens: dict[bytes, Screen] = {}

    @cached_property
    def _noise(self) -> Floats:
        comparison = self.comparison
        return fast_route_error(self.book, self.measure, comparison.ours) + comparison.allowance

    def run(self, default_tolerance: float) -> None:
        """To the printed precision; then, for a pricer less exact than it prints, to tolerance."""
        printed = max(self.comparison.marks.printed / 2, _SOLVER_NOISE * default_tolerance)
        loose = min(self.comparison.tolerance.value, default_tolerance)
        for self.precision in [printed, *[loose] * (loose > 3 * printed)]:
            for _ in range(_ROUNDS):
                if not self.pending.any() or not self._round(loose=self.precision > printed):
                    break
            self._absorb()

    def _tolerance(self, hypothesis: Hypothesis, rows: Ints) -> Floats:
        noise, precision = self._noise[rows], self.precision
        for variant in hypothesis:
            if variant.cause == "units" and variant.finish:
                scale = float(variant.finish(np.ones(1))[0])
                noise, precision = (
                    noise * scale,
                    max(precision * scale, self.comparison.marks.printed / 2),
                )
        # A number taken from one rounded mark brings that mark's rounding to the others.
        return np.asarray((precision + noise) * (2 if any(v.fitted for v in hypothesis) else 1))

    def _matches(self, hypothesis: Hypothesis, rows: Ints, values: Floats) -> Mask:
        return np.asarray(np.abs(values - self.theirs[rows]) <= self._tolerance(hypothesis, rows))

    def _fit(self, hypothesis: Hypothesis, rows: Ints, priced: Priced) -> Fit:
        values = predict(priced, hypothesis, self.measure)
        matched = self._matches(hypothesis, rows, values) & self.failing[rows]
        broken = self.passing[rows] & ~(np.abs(values - self.theirs[rows]) <= self.limit[rows])
        return Fit(hypothesis, rows, values, matched, broken)

    def _screen(self, rows: Ints) -> Screen:
        if rows.tobytes() not in self._screens:
            self._screens[rows.tobytes()] = Screen(
                self.book.take(rows), self.measure, self.theirs[rows]
            )
        return self._screens[rows.tobytes()]

    def _round(self, loose: bool) -> bool:
        sample = spread_out(np.flatnonzero(self.pending), _SCREENED_ROWS)
        kinds = self.pending, self.failing & ~self.pending, self.passing
        rows = np.unique(
            np.concatenate([sample, *(spread_out(np.flatnonzero(k), _TRIED_ROWS) for k in kinds)])
        )
        priced = Priced(self.book.take(rows).compact(), routes.fast)
        fits = self._credible(self._screen(sample).singles, sample, rows, priced, loose)
        covered = (
            np.any([fit.matched for fit, _ in fits], axis=0) if fits else np.zeros(len(rows), bool)
        )
        if len(left := np.setdiff1d(sample, rows[covered])):
            few = self._telling_rows(sample, left)
            pairs = self._credible(self._screen(few).pairs, few, rows, priced, loose)
            fits += [
                (fit, group)
                for fit, group in pairs
                if (fit.matched & self.pending[rows] & ~covered).any()
            ]

        def merit(fit: Fit) -> tuple[int, int, int]:
            fitted = sum(variant.fitted for variant in fit.hypothesis)
            return (
                int((fit.matched & self.pending[rows]).sum()),
                -2 * len(fit.hypothesis) - fitted,
                int(fit.matched.sum()),
            )

        fits.sort(key=lambda entry: (merit(entry[0]), not entry[1]), reverse=True)
        for best, group in fits[:3]:
            rivals = [
                fit.hypothesis
                for fit, other in fits
                if fit is not best
                and merit(fit) == merit(best)
                and other == group
                and (fit.matched == best.matched).all()
            ]
            if self._accept(best, rivals):
                return True
        return False

    def _telling_rows(self, sample: Ints, left: Ints) -> Ints:
        """A few for the many pairs: those that the best single cause misses, shortest first."""
        fitted = max(
            (self._matches(h, sample, values) for h, values in self._screen(sample).singles),
            key=np.sum,
        )
        life = self.book.maturity.days[left] - self.book.settlement.days[left]
        return np.sort(left[np.lexsort((life, np.isin(left, sample[fitted])))[:_PAIRED_ROWS]])

    def _credible(
        self, trials: Sequence[Trial], sample: Ints, rows: Ints, priced: Priced, loose: bool
    ) -> list[tuple[Fit, str]]:
        counts = [
            int(self._matches(hypothesis, sample, values).sum()) for hypothesis, values in trials
        ]
        ranked = sorted((k for k, count in enumerate(counts) if count), key=lambda k: -counts[k])
        if trials and len(trials[0][0]) == 2:
            alone = {
                h[0]: self._matches(h, sample, values) for h, values in self._screen(sample).singles
            }
            ranked = [k for k in ranked if self._needs_both(*trials[k], sample, alone)]
        credible = []
        for k in ranked[:_SHORTLIST]:
            fit = self._fit(trials[k][0], rows, priced)
            evidence, group = self._evidence(fit, priced, loose), self._group(fit)
            if evidence >= _NEEDED and group is not None:
                credible.append((fit, group))
            elif len(fit.hypothesis) == 1 and (
                evidence >= _NEEDED or (evidence > -0.5 and group == "")
            ):
                self.near_misses.append(
                    (fit.hypothesis, int(fit.matched.sum()), int(fit.broken.sum()))
                )
        return credible

    def _needs_both(
        self, pair: Hypothesis, values: Floats, sample: Ints, alone: Mapping[Any, Mask]
    ) -> bool:
        either = alone.get(pair[0], np.False_) | alone.get(pair[1], np.False_)
        return bool((self._matches(pair, sample, values) & ~either).any())

    def _evidence(self, fit: Fit, priced: Priced, loose: bool) -> float:
        """The least, over each simpler hypothesis, by which this one beats it and chance."""
        hypothesis, theirs = fit.hypothesis, self.theirs[fit.rows]
        tolerance, scores = self._tolerance(hypothesis, fit.rows), []
        for simpler in [
            (),
            *([(variant,) for variant in hypothesis] if len(hypothesis) > 1 else []),
        ]:
            values = predict(priced, simpler, self.measure)
            gaps = np.abs(values - theirs)
            open_rows = (
                self.pending[fit.rows]
                & (gaps > tolerance)
                & ~(np.abs(values - fit.values) <= tolerance / 100)
            )
            if any(variant.cause == "units" and variant not in simpler for variant in hypothesis):
                gaps = np.minimum(
                    gaps, np.abs(theirs)
                )  # anything scaled far enough down rounds to 0
            won = open_rows & fit.matched
            # Copies of a row are no new evidence.
            _, distinct = np.unique(theirs[won], return_index=True)
            digits = np.sort(np.log10(np.maximum(gaps[won] / tolerance[won], 1))[distinct])
            if any(variant.fitted and variant not in simpler for variant in hypothesis):
                digits = digits[:-1] if len(digits) > 2 else digits[:0]
            hits, tries = int(won.sum()), int(open_rows.sum())
            typical = float(np.median(digits)) if len(digits) else 0.0
            # Gaps are much alike from row to row, so a rough fit to some of them means little.
            if (hits < 0.9 * tries and typical < _CONVINCING_ROW) or (loose and typical < 2):
                return -np.inf
            choices = (lgamma(tries + 1) - lgamma(hits + 1) - lgamma(tries - hits + 1)) / log(10)
            scores.append(
                digits.sum() - choices - _COST_OF_A_CAUSE * (len(hypothesis) - len(simpler))
            )
        return float(min(scores))

    def _group(self, fit: Fit) -> str | None:
        """Empty if it leaves every passing row passing; else a group in which it does, if any."""
        if not fit.broken.any():
            return ""
        for name, label in self.labels.items():
            codes = label.codes[fit.rows]
            values = np.unique(codes[fit.matched])
            inside = np.isin(codes, values)
            if (
                not (inside & fit.broken).any()
                and fit.matched.sum() >= 3 * len(values)
                and fit.matched.sum() >= 0.8 * (inside & self.failing[fit.rows]).sum()
            ):
                return f"{name} is {' or '.join(str(label.levels[code]) for code in values)}"
        return None

    def _accept(self, fit: Fit, rivals: list[Hypothesis]) -> bool:
        """Try it on every row, and have the reference confirm the worst and the closest calls."""
        rows = np.flatnonzero(self.failing | self.passing)
        if len(rows) > len(fit.rows):
            fit = self._fit(
                fit.hypothesis,
                rows,
                Priced(
                    self.book if len(rows) == len(self.book) else self.book.take(rows), routes.fast
                ),
            )
        group, matched = self._group(fit), fit.rows[fit.matched]
        values = fit.values[fit.matched]
        worst = np.argsort(-np.abs(self.comparison.gaps[matched]))[:_CONFIRMED_ROWS]
        picks = np.unique([*worst, np.argmax(np.abs(values - self.theirs[matched]))])
        exact = predict(
            Priced(self.book.take(matched[picks]), routes.reference), fit.hypothesis, self.measure
        )
        if (
            group is None
            or not (
                np.abs(exact - values[picks]) <= self._tolerance(fit.hypothesis, matched[picks])
            ).all()
        ):
            return False
        # A pair takes over the rows of an earlier finding that was one of its members.
        absorbed = [
            f
            for f in self.findings
            if set(f.hypothesis) < set(fit.hypothesis)
            or ({v.cause for v in f.hypothesis} <= {v.cause for v in fit.hypothesis})
        ]
        for finding in absorbed:
            if np.isin(finding.rows, matched).all():
                self.findings.remove(finding)
                self.pending[finding.rows] = True
        new = self.pending[matched]
        after = (self.theirs[matched] - values)[new]
        self.findings.append(
            Finding(fit.hypothesis, matched[new], after, self.precision, group, rivals)
        )
        self.pending[matched] = False
        return True

    def _absorb(self) -> None:
        """A row that would pass under a cause already found is explained by it."""
        for finding in self.findings:
            rows = np.flatnonzero(self.pending)
            if len(rows) and not finding.group:
                left = self.theirs[rows] - predict(
                    Priced(self.book.take(rows), routes.fast), finding.hypothesis, self.measure
                )
                near = np.abs(left) <= np.minimum(
                    self.limit[rows], 30 * self._tolerance(finding.hypothesis, rows)
                )
                finding.rows = np.concatenate([finding.rows, rows[near]])
                finding.after = np.concatenate([finding.after, left[near]])
                self.pending[rows[near]] = False
