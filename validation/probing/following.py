"""Further questions that `check` puts to a pricer when its diagnosis leaves a doubt."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from ..evidence import Evidence
from ..live.cases import Case
from .asking import Ask
from .curves import YEAR
from .flows import PROBED
from .outcome import FORMAT
from .probes import Prober

_MOST_DESIGNED = 4
# A separating bond has regular periods.
_OF_ITS_OWN_SCHEDULE = ("issue_date", "first_coupon_date", "last_coupon_date", "end_of_month")


def designed_cases(
    evidence: Evidence, cases: Sequence[Case], only: Mapping[str, Sequence[Any]]
) -> list[Case]:
    """For each cause that has a rival, a relative of a failing case on which the two differ."""
    designed: list[Case] = []
    for finding in evidence.findings.by_cause:
        if terms := finding["separating_bond"]:
            failing = evidence.diagnosis.left[finding["measures"][0]].comparison.failing
            like = cases[int(failing.argmax())]
            kept = {key: value for key, value in like.items() if key not in _OF_ITS_OWN_SCHEDULE}
            case = kept | terms | {"id": f"designed-{len(designed) + 1}"}
            unsupported = (name for name, allowed in only.items() if case[name] not in allowed)
            designed.append(case | {name: like[name] for name in unsupported})
    return designed[:_MOST_DESIGNED]


def designed_note(before: Evidence, after: Evidence) -> str:
    def rivalled(evidence: Evidence) -> int:
        return sum(finding["ambiguous"] for finding in evidence.findings.by_cause)

    count = len(after.designed)
    return (
        f"{count} more case{'s were' if count > 1 else ' was'} designed to tell rival causes apart."
        f" Causes with a rival: {rivalled(before)} before, {rivalled(after)} after."
    )


def probe_gap(
    evidence: Evidence, cases: Sequence[Case], ask: Ask, progress: Callable[[str, int, int], None]
) -> dict[str, Any] | None:
    """The flows of one case whose spread the model misses, in the JSON form of `probe`."""
    book, left = evidence.book, evidence.diagnosis.left
    for measure in (name for name in PROBED if name in left):
        rows = np.flatnonzero(left[measure].missed & np.isfinite(left[measure].comparison.gaps))
        if len(rows):
            # A short bond takes few calls, but one in its last year shows little.
            life = (book.maturity.days - book.settlement.days)[rows]
            in_last_year, has_fixing = life < YEAR, book.first_fixing.filled[rows]
            best_first = np.lexsort([life, in_last_year, has_fixing])  # the last key counts most
            row = int(rows[best_first[0]])
            entry = Prober(ask, progress, [measure]).probe(cases[row], book.bond(row))
            return {"format": FORMAT, "bonds": [entry]}
    return None
