"""The type that each argument of a public function should have, and what is said of another."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, fields
from numbers import Integral, Real
from typing import Any

from aswproof.market import words
from aswproof.market.errors import InputError, Problem, quoted

from .options import TEXT_OPTIONS, Options

# What Python raises when code meets a value of a type that it does not expect.
TYPE_FAULTS = (TypeError, AttributeError, ValueError)
SWITCHES = frozenset({"diagnose", "sums", *(o.name for o in fields(Options) if o.type is bool)})


@dataclass(frozen=True)
class _Kind:
    wanted: str
    fits: Callable[[Any], bool]


def _instance(wanted: str, types: Any) -> _Kind:
    return _Kind(wanted, lambda value: isinstance(value, types))


def _all_text(values: Any) -> bool:
    return isinstance(values, Iterable) and all(isinstance(each, str) for each in values)


def _is_by_name(value: Any) -> bool:
    return isinstance(value, Mapping) and _all_text(value)


def _is_renaming(value: Any) -> bool:
    return _is_by_name(value) and _all_text(ours for ours in value.values() if ours is not None)


def _is_by_name_twice(value: Any) -> bool:
    return _is_by_name(value) and all(isinstance(inner, Mapping) for inner in value.values())


_NAMES_OF_KIND = {
    _Kind("a dict with names for its keys", _is_by_name): "set default scale rounded only vary at",
    _Kind("a dict of text, as in {'Cpn': 'coupon'}", _is_renaming): "column",
    _Kind("a dict of dicts, as in {'frequency': {'H': 2}}", _is_by_name_twice): "values",
    _Kind("text, or a list of texts", _all_text): "measures skip assume curve_skip",
    _instance("text", str): " ".join(TEXT_OPTIONS)
    + " name claim curves of wrt hold study measure key notional format compounding",
    _instance("a number", Real): "timeout tolerance_bp",
    _instance("a whole number", Integral): "seed examples digits order",
    _instance("text, or a list of a program and its arguments", Iterable): "command",
    _instance("a path", str | os.PathLike): "config baseline write_baseline write_model save"
    " output html junit rows",
}
_KINDS = {name: kind for kind, names in _NAMES_OF_KIND.items() for name in names.split()}


def blame_wrong_types(error: Exception, given: Mapping[str, Any]) -> None:
    """Raise an InputError in place of `error`, if some argument is of the wrong type.

    We look only once a call has failed. So a sound call pays nothing, and a value that serves in
    spite of its type, such as a Decimal for a number, is not refused.
    """
    if not isinstance(error, InputError) and (problems := list(_wrong_types(given))):
        raise InputError(problems) from error


def _wrong_types(given: Mapping[str, Any]) -> Iterator[Problem]:
    from aswproof.reading.curves.reader import CurveInput

    for name, value in given.items():
        if isinstance(value, CurveInput):
            yield from _wrong_types(value._options)
        if value is not None and name in _KINDS and not _KINDS[name].fits(value):
            found = f"{quoted(value)}, of type {type(value).__name__}"
            yield Problem(f"{name} is {found}; give {_KINDS[name].wanted}")


def check_switch(name: str, value: Any) -> None:
    """Python takes the text "false" for true, so no failure would show that mistake."""
    if isinstance(value, str) and value and not _says_yes(value):
        raise InputError(f"{name} is {quoted(value)}; give True or False, with no quotes")


def _says_yes(text: str) -> bool:
    try:
        return words.flag(text)
    except ValueError:
        return words.squash(text) == "on"
