"""What a pricer may answer, and the ways in which it can fail to."""

import json
from collections.abc import Mapping
from decimal import Decimal
from numbers import Real
from typing import Any

from aswproof.market.errors import quoted
from aswproof.market.measures import MEASURES

Reply = dict[str, float] | None


class PricerError(Exception):
    """`kind` is raised, hung, died or rubbish. Only after the first is it asked again."""

    def __init__(self, kind: str, message: str) -> None:
        super().__init__(message)
        self.kind = kind


def reply_of(answer: Any) -> Reply:
    """None declines the case."""
    if answer is None or (isinstance(answer, Mapping) and not answer):
        return None
    if not isinstance(answer, Mapping):
        raise PricerError(
            "rubbish", f"answered {quoted(answer)}, which is not a mapping of measures"
        )
    if answer.get("error"):
        raise PricerError("raised", f"raised {str(answer['error'])[:500]}")
    if not any(name in MEASURES for name in answer):
        raise PricerError(
            "rubbish",
            f"answered with the keys {quoted(list(answer))}; name them as our measures, such"
            " as par_asw_bp",
        )
    reply = {name: _number(name, answer[name]) for name in MEASURES if answer.get(name) is not None}
    return reply or None


def _number(name: str, value: Any) -> float:
    try:
        if isinstance(value, Real | Decimal | str) and not isinstance(value, bool):
            return float(value)
        return float(value.item())  # an array of one number
    except (ValueError, TypeError, OverflowError, AttributeError):
        raise PricerError(
            "rubbish", f"answered {quoted(value)} for {name}, which is not a number"
        ) from None


def parse_line(line: bytes) -> Reply:
    try:
        answer = json.loads(line) if line.strip() else None
    except (ValueError, RecursionError):
        text = quoted(line.decode(errors="replace").strip())
        raise PricerError(
            "rubbish", f"printed {text}, which is not JSON; send logs to standard error"
        ) from None
    return reply_of(answer)
