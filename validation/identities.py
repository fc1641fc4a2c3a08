"""Check a pricer's columns against each other, by proved identities. No curve is needed."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from aswproof.market.book import Book, Floats, Mask
from aswproof.market.measures import PRICE_QUOTES
from aswproof.market.variants import FloatAccrual

from .compare import Comparison, Marks
from .tolerances import Tolerance, tolerance_for


@dataclass(frozen=True)
class Identity:
    """`measure` follows from the pricer's own `source` column and the dirty price."""

    theorem: str
    text: str
    measure: str
    source: str
    factor: Callable[[Floats], Floats]


IDENTITIES = (
    Identity(
        "mva-from-par", "MVA = par × 100/P", "mva_asw_bp", "par_asw_bp", lambda price: 100 / price
    ),
)


def _floater_is_at_par(book: Book) -> Mask:
    """There is one curve, and its forwards are paid on the days to which they accrue."""
    one_curve = book.market.map(lambda market: market.projection is None)
    projected = ~book.first_fixing.filled & ~book.stub_fixings.filled & book.float_lookback.among(0)
    unadjusted = book.float_accrual_dates.among(FloatAccrual.UNADJUSTED)
    return np.asarray(one_curve & projected & book.float_payment_lag.among(0) & ~unadjusted)


def check_identities(
    book: Book, marks: Mapping[str, Marks], stated: Mapping[str, float], dirty_price: Floats
) -> list[tuple[Identity, Comparison]]:
    """On the rows that meet the hypotheses, and whose dirty price needs no curve."""
    holds = _floater_is_at_par(book) & book.quoted_as.among(*PRICE_QUOTES) & ~book.base_index.filled
    found = []
    for identity in IDENTITIES:
        if identity.measure in marks and identity.source in marks:
            rows = holds & marks[identity.measure].checked & marks[identity.source].checked
            if rows.any():
                found.append((identity, _compared(identity, marks, rows, stated, dirty_price)))
    return found


def _compared(
    identity: Identity,
    marks: Mapping[str, Marks],
    rows: Mask,
    stated: Mapping[str, float],
    dirty_price: Floats,
) -> Comparison:
    theirs, source = marks[identity.measure], marks[identity.source]
    own = tolerance_for(identity.measure, theirs, theirs.values, stated)
    of_source = tolerance_for(identity.source, source, source.values, stated)
    factor = identity.factor(dirty_price)
    return Comparison(
        identity.measure,
        replace(theirs, checked=rows),
        ours=source.values * factor,
        tolerance=Tolerance(own.value, f"{own.reason}, plus that of {identity.source} scaled"),
        allowance=of_source.value * np.abs(factor),
    )
