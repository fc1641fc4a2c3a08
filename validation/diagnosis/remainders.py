"""Describe the gaps that no named cause accounts for."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from aswproof.market.book import Floats, Ints, Mask
from aswproof.market.measures import MEASURES
from aswproof.market.phrases import counted
from aswproof.numeric.routes import fast

from ..compare import Comparison
from .naming import MANY_ROWS
from .rows import Rows, Scope, spread_out

_ROWS_LOOKED_AT = 5000
_STRONG_TREND = 0.4
_STANDARD_ERRORS = 3
# Gaps are all but the same within this share of the largest, or within so many printed digits.
_NEARLY_CONSTANT, _DIGITS_OF_ROUNDING = 0.02, 1.5
_SEPARATES = 0.25  # of the variance of the gaps' ranks
_IF_NONE_IS_MEANT = (
    "An error or N/A fails; where no result is meant, as for a bill, leave the cell empty or"
    " leave out the row with --where."
)


@dataclass(frozen=True)
class Left:
    """What the model leaves of one measure: in every row, and the failing rows that it misses."""

    comparison: Comparison
    gaps: Floats
    missed: Mask


def remainder(rows: Rows, left: Left, some_named: bool) -> dict[str, Any]:
    measure, unit = left.comparison.measure, MEASURES[left.comparison.measure].unit
    missed = np.flatnonzero(left.missed)
    finite = missed[np.isfinite(left.gaps[missed])]
    gaps, sentences = left.gaps[finite], []
    if len(finite) < len(missed):
        sentences.append(f"{_rows_have(len(missed) - len(finite))} no finite number.")
        sentences.append(_IF_NONE_IS_MEANT)
    if len(finite):
        span = f"runs from {gaps.min():.4g} to {gaps.max():.4g}"
        cause = "further cause" if some_named else "cause"
        size = f"is {gaps[0]:.4g}" if len(gaps) == 1 else span
        sentences.append(
            f"{_rows_have(len(finite))} a gap that no {cause} explains; it {size} {unit}."
        )
        if not left.comparison.marks.values[finite].any():
            sentences.append("Theirs is zero, which may stand for no result.")
    moves: dict[str, float] = {}
    label = None
    if len(finite) >= MANY_ROWS:
        moves = _moves_with(rows, left, spread_out(finite, _ROWS_LOOKED_AT))
        constant = np.ptp(gaps) < max(
            _NEARLY_CONSTANT * np.abs(gaps).max(),
            _DIGITS_OF_ROUNDING * left.comparison.marks.printed,
        )
        sentences.append(
            "It is all but the same in each." if constant else _trends(moves, len(gaps))
        )
    if len(finite) >= MANY_ROWS // 2 and (found := _separation(rows, left)):
        label, sentence = found
        sentences.append(sentence)
    return {
        "measure": measure,
        "rows": len(missed),
        "moves_with": moves,
        "separated_by": label,
        "text": " ".join(sentences),
    }


def _rows_have(count: int) -> str:
    return f"{counted(count, 'row')} {'has' if count == 1 else 'have'}"


def _trends(moves: dict[str, float], count: int) -> str:
    least = max(_STRONG_TREND, _STANDARD_ERRORS / np.sqrt(count - 1))
    trends = [
        f"{'rises' if value > 0 else 'falls'} with {name} (rank correlation {value:.2f})"
        for name, value in moves.items()
        if abs(value) > least
    ]
    if not trends:
        return "It moves with none of maturity, price, accrued and the value itself."
    return f"It {'; it '.join(trends)}."


def _moves_with(rows: Rows, left: Left, where: Ints) -> dict[str, float]:
    book = rows.book.take(where)
    prices = fast(book, ["clean_price", "accrued"])
    drivers: dict[str, Any] = {
        "maturity": book.maturity.days - book.settlement.days,
        "price": prices["clean_price"],
        "accrued": prices["accrued"],
        "the value itself": left.comparison.ours[where],
    }
    gaps, found = _ranks(left.gaps[where]), {}
    for name, values in drivers.items():
        ranks = _ranks(values)
        if scale := float(np.linalg.norm(ranks) * np.linalg.norm(gaps)):
            found[name] = round(float(ranks @ gaps) / scale, 3)
    return found


def looked_at(left: Left) -> Ints:
    usable = left.comparison.marks.checked & np.isfinite(left.gaps)
    parts = (np.flatnonzero(usable & kind) for kind in (left.missed, ~left.missed))
    return np.concatenate([spread_out(part, _ROWS_LOOKED_AT // 2) for part in parts])


def _separation(rows: Rows, left: Left) -> tuple[str, str] | None:
    """The label whose groups differ most in the size of what is left, or in its sign."""
    where = looked_at(left)
    gaps = np.where(left.missed[where], left.gaps[where], 0)
    some, best, found = rows.take(where), _SEPARATES, None
    for label, groups in some.groupings().items():
        masks = [mask for _, mask in groups]
        share = max(_share_explained(_ranks(values), masks) for values in (np.abs(gaps), gaps))
        if share > best:
            best, found = share, (label, groups)
    if found is None:
        return None
    label, groups = found
    unit, wrong = MEASURES[left.comparison.measure].unit, gaps != 0
    worse = Scope(label, tuple(v for v, mask in groups if wrong[mask].mean() > wrong.mean()))
    inside = worse.holds(some)
    if inside.any() and wrong[inside].mean() > 2 * wrong[~inside].mean():
        return label, (
            f"It shows in {wrong[inside].mean():.0%} of the rows where {worse}, and in"
            f" {wrong[~inside].mean():.0%} of the others."
        )
    usual = sorted((float(np.median(gaps[mask])), value) for value, mask in groups)
    ends = [
        f"{gap:.3g} {unit} where {Scope(label, (value,))}" for gap, value in (usual[0], usual[-1])
    ]
    return label, f"It is usually {' and '.join(ends)}."


def _share_explained(ranks: Floats, groups: list[Mask]) -> float:
    """Less what so many groups might explain by chance."""
    total = float(ranks @ ranks)
    between = sum(float(ranks[mask].sum()) ** 2 / int(mask.sum()) for mask in groups)
    return between / total - _STANDARD_ERRORS * len(groups) / len(ranks) if total else 0.0


def _ranks(values: Floats) -> Floats:
    """Centred on zero, with ties sharing their mean rank."""
    _, positions, counts = np.unique(values, return_inverse=True, return_counts=True)
    return np.asarray((np.cumsum(counts) - counts / 2)[positions] - len(values) / 2)
