"""A model as TOML that a person can read and edit. Nothing in the file is ever evaluated."""

import json
from collections.abc import Callable, Mapping
from datetime import date
from difflib import get_close_matches
from math import isfinite
from typing import Any

from aswproof.market import words
from aswproof.market.columns import COLUMNS
from aswproof.market.errors import InputError, check_format, plain, quoted
from aswproof.market.measures import MEASURES

from . import wording
from .choices import fitted
from .choices.catalogue import BY_VALUE, ORDER
from .choices.declaring import Option
from .model import Model, Step
from .rows import CONVENTIONS, SETTLES_FROM, TRAITS, Scope

FORMAT = 1
_KEYS = ("id", "choice", "value", "measures", "where", "where_not")
_MOST_CAUSES, _MOST_TENORS, _LARGEST = 100, 200, 1000
_FINEST_STEP = 1e-15
_SPELLINGS: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(("day_count", "float_day_count"), words.or_bond(words.day_count)),
    **dict.fromkeys(("frequency", "float_frequency"), words.or_bond(words.frequency)),
    **dict.fromkeys(TRAITS, lambda text: "true" if words.flag(text) else "false"),
}
_LABELS = (*CONVENTIONS, *TRAITS, "id", "market", "instrument_type")
_HEADING = """\
# A model of a pricer: each [[cause]] is one way in which it differs from aswproof.
# `validate --model` and `check --model` accept these, and `price --model` follows them.
# Delete a cause to stop accepting it.
"""


def as_toml(model: Model) -> bytes:
    blocks = [f"{_HEADING}format = {FORMAT}\n", *map(_block, model.steps)]
    return "\n".join(blocks).encode(errors="replace")


def _block(step: Step) -> str:
    option = step.option
    fields: dict[str, Any] = {"id": option.cause, "choice": option.choice, "value": option.value}
    if step.measures:
        fields["measures"] = list(step.measures)
    for scope in step.scopes:
        key = "where_not" if scope.negated else "where"
        table = fields.setdefault(key, {})
        table[scope.label] = _merged(table.get(scope.label), scope)
    kind = "An error" if option.kind == "error" else "A convention"
    lines = [
        "[[cause]]",
        f"# {kind}: the pricer appears to {plain(wording.does(step))}.",
        *(f"{key} = {literal(value)}" for key, value in fields.items()),
    ]
    return "".join(f"{line}\n" for line in lines)


def _merged(earlier: list[str] | None, scope: Scope) -> list[str]:
    """A table has one line for a label, and it must pick only the rows that meet both scopes."""
    if earlier is None:
        return list(scope.values)
    if scope.negated:
        return list(dict.fromkeys([*earlier, *scope.values]))
    return [value for value in scope.values if value in earlier]


def literal(value: Any) -> str:
    if isinstance(value, Mapping):
        pairs = (
            f"{key if key.isascii() and key.isidentifier() else literal(key)} = {literal(inner)}"
            for key, inner in value.items()
        )
        return f"{{ {', '.join(pairs)} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(literal, value))}]"
    if isinstance(value, float):
        return repr(float(f"{value:.12g}"))
    # JSON's strings are TOML's, but for the delete character.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def from_document(document: Mapping[str, Any]) -> Model:
    if "format" not in document:
        raise InputError("is not a model, since it has no format; write one with --write-model")
    check_format(document["format"], FORMAT)
    if type(document["format"]) is not int or document["format"] < 1:
        raise InputError(f"its format is {quoted(document['format'])}; write format = {FORMAT}")
    if strays := [key for key in document if key not in ("format", "cause")]:
        raise InputError(
            f"{quoted(strays[0])} is no part of a model; put each cause under [[cause]]"
        )
    entries = document.get("cause", [])
    if not (isinstance(entries, list) and all(isinstance(entry, Mapping) for entry in entries)):
        raise InputError("cause is not a list of tables; start each with [[cause]]")
    if len(entries) > _MOST_CAUSES:
        raise InputError(f"has {len(entries):,} causes; keep to {_MOST_CAUSES}")
    steps: dict[tuple[object, ...], Step] = {}
    for number, entry in enumerate(entries, 1):
        try:
            step = _step(entry)
            if steps.setdefault(step.slot, step) is not step:
                raise ValueError(f"{step.option.choice} is chosen twice; delete one")
        except ValueError as error:
            raise InputError(f"cause {number}: {error}") from None
    return Model.of(steps.values())


def _step(entry: Mapping[str, Any]) -> Step:
    for key in entry:
        if key not in _KEYS:
            raise ValueError(f"{quoted(key)} is not a key; choose from {', '.join(_KEYS)}")
    if "choice" not in entry or "value" not in entry:
        raise ValueError("needs a choice and a value; the manual's page of causes lists them")
    option = _option(entry["choice"], entry["value"])
    if entry.get("id", option.cause) != option.cause:
        raise ValueError(f'{option.choice} belongs to another cause; write id = "{option.cause}"')
    scopes = (scope for key in ("where", "where_not") for scope in _scopes(key, entry.get(key, {})))
    return Step(
        option, tuple(scopes), _measures(entry["measures"]) if "measures" in entry else None
    )


def _option(choice: Any, value: Any) -> Option:
    names = [name for name in ORDER if name != fitted.RESULT_OFFSET]
    if not isinstance(choice, str) or choice not in names:
        near = get_close_matches(str(choice), names, 1)
        advice = f"did you mean {near[0]}?" if near else f"choose from {', '.join(names)}"
        raise ValueError(f"{quoted(choice)} is not a choice; {advice}")
    match choice:
        case fitted.CURVE_SHIFT | fitted.PROJECTION_SHIFT:
            return fitted.curve_shift(choice, *_tenors(value))
        case fitted.PRICE_OFFSET:
            return fitted.price_offset(_number(value))
        case fitted.PRICE_SHARE:
            return fitted.price_share(_number(value))
        case fitted.FIXING:
            return fitted.fixing(_number(value))
        case fitted.PRINTING:
            return _printing(value)
    text = _text(value)
    if (choice, text) not in BY_VALUE:
        values = ", ".join(own for name, own in BY_VALUE if name == choice)
        raise ValueError(f"{quoted(text)} is not a value of {choice}; choose from {values}")
    return BY_VALUE[choice, text]


def _text(value: Any) -> str:
    """As TOML spells it."""
    return str(value).lower() if isinstance(value, bool) else str(value)


def _number(value: Any) -> float:
    if type(value) not in (int, float) or abs(value) > _LARGEST or not isfinite(value):
        raise ValueError(f"{quoted(value)} is not a number within ±{_LARGEST}; give one, unquoted")
    return float(value)


def _tenors(value: Any) -> tuple[tuple[float, ...], tuple[float, ...]]:
    form = "write value = { years = [1, 5], bp = [0.3, 0.5] }, with the years rising"
    if not (isinstance(value, Mapping) and value.keys() == {"years", "bp"}) or not all(
        isinstance(numbers, list) and 0 < len(numbers) <= _MOST_TENORS for numbers in value.values()
    ):
        raise ValueError(f"the value is not a shift of the curve; {form}")
    years, bp = (tuple(map(_number, value[key])) for key in ("years", "bp"))
    if len(years) != len(bp) or list(years) != sorted(set(years)):
        raise ValueError(f"the years and bp do not pair up; {form}")
    return years, bp


def _printing(value: Any) -> Option:
    if (
        isinstance(value, Mapping)
        and value.keys() == {"rule", "step"}
        and str(value["rule"]) in fitted.ROUNDINGS
        and _number(value["step"]) >= _FINEST_STEP
    ):
        return fitted.printing(value["rule"], float(value["step"]))
    raise ValueError(
        'the value is not a way of rounding; write value = { rule = "truncated", step = 0.001 },'
        f" with a rule from {', '.join(fitted.ROUNDINGS)}"
    )


def _measures(given: Any) -> tuple[str, ...]:
    names = given if isinstance(given, list) else [given]
    for name in names or [""]:
        if not isinstance(name, str) or name not in MEASURES:
            raise ValueError(f"{quoted(name)} is not a measure; choose from {', '.join(MEASURES)}")
    return tuple(names)


def _scopes(key: str, given: Any) -> list[Scope]:
    if not isinstance(given, Mapping):
        raise ValueError(f'{key} is not a table; write {key} = {{ desk = ["rates"] }}')
    scopes = []
    for label, values in given.items():
        listed = values if isinstance(values, list) else [values]
        texts = tuple(map(_text, listed))
        if not texts or any(isinstance(value, Mapping | list) for value in listed):
            raise ValueError(f"{key} gives {quoted(label)} no plain values; list some")
        if label in COLUMNS and label not in _LABELS:
            raise ValueError(
                f"{key} cannot pick rows by {label}; use a column of your own, {SETTLES_FROM} or"
                f" one of {', '.join(_LABELS)}"
            )
        if label == SETTLES_FROM:
            try:
                (day,) = map(date.fromisoformat, texts)
            except ValueError:
                raise ValueError(
                    f"{SETTLES_FROM} is not one date; write it as 2026-12-21"
                ) from None
            texts = (day.isoformat(),)
        scopes.append(
            Scope(label, tuple(_as_labelled(label, text) for text in texts), key == "where_not")
        )
    return scopes


def _as_labelled(label: str, text: str) -> str:
    """In the spelling that rows are labelled with, so that "act/360" does not miss them all."""
    try:
        return str(_SPELLINGS.get(label, str)(text))
    except ValueError as error:
        raise ValueError(f"{label}: {quoted(text)} {error}") from None
