"""Options that add known amounts to each row, so that the best model is plain to see.

The bonds are at par on a coupon date: accrued is 0, the price is 100 and the yield is the coupon.
Each option costs 6.5 and its rarity. A gap costs its log, down to a floor of 1, and matches at 2.
"""

from contextlib import contextmanager
from dataclasses import replace
from unittest.mock import patch

import numpy as np
from support.parts import cells, labelled, without_curve

from aswproof.market.book import Numbers
from aswproof.validation.diagnosis import screening
from aswproof.validation.diagnosis.choices.catalogue import ORDER
from aswproof.validation.diagnosis.choices.declaring import ALL, Option, choice
from aswproof.validation.diagnosis.model import Step
from aswproof.validation.diagnosis.search import Search

_BOND = {"settlement": "2027-03-15", "maturity": "2029-03-15", "coupon": 1, "clean_price": 100}
_BOOK = without_curve(_BOND)
_NAMES, _PER_POINT = list(ORDER), 64


def adding(cause, rarity=0, by_column=False, **amounts):
    """A step whose cause is one letter. Its amounts, by measure, repeat down the rows."""

    def finish(result):
        own = np.ravel(amounts[result.measure])
        rows = np.rint((result.book.coupon.values - 1) * _PER_POINT).astype(int)
        return result.values + own[rows % len(own)]

    option = Option(cause, f"add {cause}", finish=finish, measures=set(amounts), rarity=rarity)
    return Step(choice(_NAMES[ord(cause) - ord("A")], cause, ALL, option, by_column=by_column)[0])


# As in the real catalogue, some option bears on every measure.
IDLE = adding("Z", accrued=0, dirty_price=0, yield_pct=0)


def bonds(count, **labels):
    coupons = Numbers(1 + np.arange(count) / _PER_POINT)
    return labelled(_BOOK.take(np.zeros(count, np.int64)).replace(coupon=coupons), **labels)


def gapped(floor=1, limit=2, labels=None, **gaps):
    """Cells whose marks lie so far from our values."""
    rows = bonds(len(next(iter(gaps.values()))), **(labels or {}))
    ours = {"accrued": 0, "dirty_price": 100, "clean_price": 100}
    ours["yield_pct"] = rows.book.coupon.values
    marks = {name: ours[name] + np.array(own, float) for name, own in gaps.items()}
    failing = np.abs(np.array(list(gaps.values()), float)) > limit
    return replace(cells(rows, floor, limit, **marks), failing=failing)


@contextmanager
def offering(*steps):
    """These are all that a search may try."""
    options = [own.option for own in steps if not own.option.numbers]
    numbers = [own for own in steps if own.option.numbers]
    with patch.multiple(screening, OPTIONS=options, BUNDLES=(), numbers_to_try=lambda *_: numbers):
        yield


def searching(marks, *steps):
    with offering(*steps):
        return Search(marks, own_curves=True)


def causes(model):
    return "".join(own.option.cause for own in model.steps)
