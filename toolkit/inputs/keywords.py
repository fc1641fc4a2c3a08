"""What a public function says of a keyword that it does not take, or of a wrong type."""

import inspect
from collections.abc import Callable, Collection, Mapping
from difflib import get_close_matches
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from .argument_types import SWITCHES, TYPE_FAULTS, blame_wrong_types, check_switch

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

_RETURNED = "the function returns its result, so save that"
_SHARED_WORK = "give executor=, such as a ProcessPoolExecutor or a Dask client's get_executor()"
# Flags that only the command line has, with what to do in Python.
_INSTEAD = {"output": _RETURNED, "format": _RETURNED}
OF_WORKERS = {"jobs": _SHARED_WORK, "scheduler": _SHARED_WORK}
OF_REPORTS = {"format": "end the name given to output= in .csv, .json or .xlsx"}
# By function, the names that its `**options` may hold. The manual lists them.
DECLARED_OPTIONS: dict[str, Collection[str]] = {}


def checks_keywords(
    options: Collection[str] = (), instead: Mapping[str, str] | None = None
) -> Callable[[Callable[_Arguments, _Result]], Callable[_Arguments, _Result]]:
    """`options` are the names that the function's `**options` may hold.

    `instead` says what to do in place of each flag of its command that it does not take.
    """

    def decorate(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
        DECLARED_OPTIONS[function.__name__] = options
        parameters = inspect.signature(function).parameters.values()
        known = [*(p.name for p in parameters if p.kind is not p.VAR_KEYWORD), *options]
        ordinary = frozenset(known) - SWITCHES

        @wraps(function)
        def checked(*arguments: Any, **keywords: Any) -> _Result:
            for name in keywords:
                if name in ordinary:
                    continue
                if name not in known:
                    advice = _advice(name, known, {**_INSTEAD, **(instead or {})})
                    fault = f"got an unexpected keyword argument {name!r}"
                    raise TypeError(f"{function.__name__}() {fault}; {advice}")
                check_switch(name, keywords[name])
            try:
                return function(*arguments, **keywords)
            except TYPE_FAULTS as error:
                positional = (p.name for p in parameters if p.kind is p.POSITIONAL_OR_KEYWORD)
                blame_wrong_types(error, dict(zip(positional, arguments, strict=False)) | keywords)
                raise

        return checked

    return decorate


def _advice(name: str, known: Collection[str], instead: Mapping[str, str]) -> str:
    from aswproof.reading.bonds.columns import NAMES

    if name in instead:
        return f"--{name.replace('_', '-')} is only for the command line: {instead[name]}"
    if f"{name}s" in known:
        return f"did you mean {name}s?"
    if name in NAMES and "set" in known:
        return f"it is a bond's column, so give set={{{name!r}: ...}}"
    public = [each for each in known if not each.startswith("_")]
    if near := get_close_matches(name, public, 1):
        return f"did you mean {near[0]}?"
    return "help() on the function lists those that it takes"
