"""Find the further mark that would tell rival models apart."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from fractions import Fraction
from itertools import product
from typing import Any

import numpy as np

from aswproof.market.bond import Bond
from aswproof.market.book import Book, Floats
from aswproof.market.dates import add_months
from aswproof.market.measures import MAIN_MEASURES, MEASURES

from ..tolerances import DEFAULTS
from .choices.declaring import RISK_MEASURES
from .choices.reporting import can_price
from .model import Model
from .prediction import Predictor
from .rows import Rows

_CLEARLY = 3  # tolerances
# The terms of the bonds that are tried. Each pair of quotes lies either side of par.
_COUPON, _MATURITY_DAY = 6, 15
_DAYS_WAITED, _MONTHS_OF_LIFE = (0, 7), (14, 62, 179)
_CLEAN_PRICES, _YIELDS = (80, 120), (9, 2)
_INSIDE_THE_CURVE = timedelta(14)
_PRICES = ("accrued", "clean_price", "dirty_price")


def _apart(bonds: Sequence[Bond], models: Sequence[Model], measures: Sequence[str]) -> Floats:
    """By measure and bond: the tolerances between the first model and its nearest rival."""
    everywhere = [Model.of(replace(step, scopes=()) for step in model.steps) for model in models]
    values = Predictor(Rows(Book.of(bonds), {})).predict(everywhere, measures)
    tolerances = np.array([DEFAULTS[MEASURES[name].unit] for name in measures])[:, None]
    return np.asarray(np.nan_to_num(np.abs(values[1:] - values[0])).min(axis=0) / tolerances)


def separating_measure(bond: Bond, models: Sequence[Model], given: Sequence[str]) -> str | None:
    """One that they did not give for this bond."""
    book, known = Book.of([bond]), {*given, bond.quoted_as}
    if len(known & set(_PRICES)) > 1:  # any two give the third
        known.update(_PRICES)
    others = [
        name
        for name in (*MAIN_MEASURES, *RISK_MEASURES)
        if name not in known and name != "yield_accrete_bp" and can_price(book, name)
    ]
    if not others:
        return None
    apart = _apart([bond], models, others)[:, 0]
    return next((name for name, by in zip(others, apart, strict=True) if by > _CLEARLY), None)


def separating_bond(like: Bond, models: Sequence[Model], measure: str) -> dict[str, Any] | None:
    """A relative of one of the user's bonds on which the models differ most."""
    probes = _relatives(like)
    if not probes:
        return None
    (apart,) = _apart(probes, models, [measure])
    if not apart.max() > _CLEARLY:
        return None
    bond = probes[int(apart.argmax())]
    quote = float(bond.quote)
    return {
        "settlement": str(bond.settlement),
        "maturity": str(bond.maturity),
        "coupon": _COUPON,
        "frequency": bond.frequency,
        "day_count": str(bond.day_count),
        bond.quoted_as: int(quote),
    }


def _relatives(like: Bond) -> list[Bond]:
    curve = like.market.curve
    end = curve.quotes[-1].pillar - _INSIDE_THE_CURVE if curve else date.max
    plain = like.replace(
        issue_date=None,
        first_coupon_date=None,
        last_coupon_date=None,
        accretion="yield",
        end_of_month=False,
        coupon=Fraction(_COUPON),
    )
    quoted_as, quotes = "clean_price", _CLEAN_PRICES
    if like.quoted_as == "yield_pct":
        quoted_as, quotes = "yield_pct", _YIELDS
    found = []
    for wait, months, quote, frequency in product(
        _DAYS_WAITED, _MONTHS_OF_LIFE, quotes, (like.frequency, 1, 2)
    ):
        start = like.settlement + timedelta(wait)
        maturity = min(add_months(like.settlement, months, _MATURITY_DAY), end)
        if start <= (like.forward_date or start) < maturity:
            terms = {"settlement": start, "maturity": maturity, "frequency": frequency}
            found.append(plain.replace(**terms, quoted_as=quoted_as, quote=Fraction(quote)))
    return found


def terms_text(bond: dict[str, Any]) -> str:
    return ", ".join(f"{name} {value}" for name, value in bond.items())
