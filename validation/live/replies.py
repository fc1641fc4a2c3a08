"""What a pricer may answer, and the ways in which it can fail to."""

import json
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any

from aswproof.market.errors import quoted
from aswproof.market.measures import MEASURES

# By key: its numbers, whether or not they are named as our measures, and None for a null or for
# a figure that is not one plain number.
Reply = dict[str, float | None] | None
_DEEPEST = 3  # objects inside one another
LONGEST_ERROR = 500  # characters


class PricerError(Exception):
    """`kind` is raised, hung, died or rubbish.

    A program that died and can be started again counts as having raised.
    """

    def __init__(self, kind: str, message: str) -> None:
        super().__init__(message)
        self.kind = kind

    @property
    def is_fatal(self) -> bool:
        """Whether the pricer cannot be asked again."""
        return self.kind != "raised"


def reply_of(answer: Any) -> Reply:
    """None declines the case."""
    if answer is None or (isinstance(answer, Mapping) and not answer):
        return None
    if not isinstance(answer, Mapping):
        raise PricerError(
            "rubbish", f"answered {quoted(answer)}, which is not a mapping of measures"
        )
    if answer.get("error"):
        # Our own worker passes on a bad answer in this way.
        said = str(answer["error"])[:LONGEST_ERROR]
        raise PricerError("raised", said if said.startswith("answered ") else f"raised {said}")
    reply: dict[str, float | None] = {}
    for key, value in _flattened(answer, _DEEPEST):
        if value is None or key in MEASURES:
            reply[str(key)] = None if value is None else _number(key, value)
        else:
            try:
                reply[str(key)] = _number(key, value)
            except PricerError:
                if _may_hold_a_figure(value):
                    reply[str(key)] = None  # the key stays, so that its name can bar a pass
    if not reply:
        raise unnamed(answer)
    return reply


def _flattened(answer: Mapping[Any, Any], depth: int) -> Iterator[tuple[Any, Any]]:
    """A result inside an object gets a key such as spreads.asw, so that it is not lost."""
    for key, value in answer.items():
        if depth and isinstance(value, Mapping) and key not in MEASURES:
            yield from ((f"{key}.{name}", own) for name, own in _flattened(value, depth - 1))
        else:
            yield key, value


def _may_hold_a_figure(value: Any) -> bool:
    """Such as "12.3 bp", a list, or a library's own rate object. A flag or a remark holds none."""
    if isinstance(value, str):
        return any(letter.isdigit() for letter in value)
    return not isinstance(value, bool)


def unnamed(keys: Iterable[Any]) -> PricerError:
    return PricerError(
        "rubbish",
        f"answered with the keys {quoted(list(keys))}; name them as our measures, or map one as"
        " in --column THEIRS=par_asw_bp",
    )


def _number(name: str, value: Any) -> float:
    try:
        if isinstance(value, Real | Decimal | str) and not isinstance(value, bool):
            return float(value)
        return float(value.item())  # an array of one number
    except (ValueError, TypeError, OverflowError, AttributeError):
        raise PricerError(
            "rubbish", f"answered {quoted(value)} for {name}, which is not a number"
        ) from None


def parse_line(line: bytes) -> Any:
    try:
        return json.loads(line) if line.strip() else None
    except (ValueError, RecursionError):
        text = quoted(line.decode(errors="replace").strip())
        raise PricerError(
            "rubbish", f"printed {text}, which is not JSON; send logs to standard error"
        ) from None
