"""Config files: any option, in TOML. What the user gives directly wins."""

import os
import tomllib
from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any

from aswproof.market.errors import InputError, Problem, check_format, quoted

from . import selection
from .options import CONDITIONS, FILE_OPTIONS, OPTION_NAMES, TEXT_OPTIONS, Options

FORMAT = 1
PATHS = (
    *FILE_OPTIONS,
    *("curve", "projection", "baseline", "write_baseline", "output", "html", "junit"),
    *("model", "write_model", "rows"),
)
_TABLES = ("column", "set", "default", "scale", "values", "rounded", "tolerance", "only", "pricer")
# One file serves every command, and each takes the options that it has.
_OF_COMMANDS = (
    "measures tolerance rounded min_checked no_diagnosis diagnose digits jobs scheduler form"
    " measure id of wrt hold study vary at seed examples only skip timeout pricer notional"
)
_KEYS = {*PATHS, *OPTION_NAMES, *_OF_COMMANDS.split()}
_SYNONYMS = {"format": "form", "output_format": "form", "columns": "column"}
_NESTED = (*_TABLES, *CONDITIONS, "set_where", "vary", "at")
_LISTS = ("measures", "id", "curve_skip", "skip")
_NUMBERS = {"seed": (int,), "examples": (int,), "timeout": (int, float)}
# An option that is given directly also wins over the stored ones that it stands in for.
_REPLACES = {"flat_rate": ("curve", "projection", "curve_kind"), "curve": ("flat_rate",)}
_SWITCHES = ("keep_going", "skip_matured", "extrapolate", "no_diagnosis", "diagnose")
_TEXTS = (*TEXT_OPTIONS, "measures", "skip", "notional")


def read_config(path: Any) -> dict[str, Any]:
    """Options under their keyword names, with paths that start from the file's folder."""
    from aswproof.reading.formats.files import read_text

    try:
        document = tomllib.loads(read_text(path))
        return _options(document, os.path.dirname(path))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        message = f"is not valid TOML ({error}); mend it there"
        raise InputError(Problem(message, str(path))) from None
    except InputError as error:
        raise InputError(Problem(p.message, str(path)) for p in error.problems) from None


def _options(document: Mapping[str, Any], folder: str) -> dict[str, Any]:
    found = {}
    for key, value in document.items():
        name = key.lstrip("-").replace("-", "_")
        if name == "format" and isinstance(value, int):  # as text, it is the output's format
            check_format(value, FORMAT)
            continue
        name = _SYNONYMS.get(name, name)
        _check(name, value)
        found[name] = _as_a_flag_gives(name, value, folder)
    if "diagnose" in found or "no_diagnosis" in found:
        found["diagnose"] = found.get("diagnose", True) and not found.get("no_diagnosis")
        found["no_diagnosis"] = not found["diagnose"]
    options_among(found)
    return found


def _as_a_flag_gives(name: str, value: Any, folder: str) -> Any:
    """So that a file means the same to a function as to a command, whose flags convert it."""
    if name in PATHS and value != "-":
        return os.path.join(folder, value)
    if name == "thirty_seconds":
        return _switch(name, value)
    if name in _TEXTS and isinstance(value, list):
        return [str(each) for each in value]
    if name in _TEXTS and type(value) in (int, float):
        return str(value)
    return value


def _switch(name: str, value: Any) -> bool:
    import click

    try:
        return bool(click.BOOL.convert(str(value), None, None))
    except click.BadParameter:
        raise InputError(f"{name} is {quoted(value)}; write true or false") from None


def _check(name: str, value: Any) -> None:
    if name not in _KEYS or name == "config":
        near = get_close_matches(name, _KEYS - {"config"}, 1)
        advice = f"did you mean {near[0]}?" if near else "bond columns go under [set] or [default]"
        raise InputError(f"{quoted(name)} is not an option; {advice}")
    if name in PATHS and not isinstance(value, str):
        raise InputError(f'{name} is not a path; write it as {name} = "file.csv"')
    if name in _SWITCHES and not isinstance(value, bool):
        raise InputError(f"{name} is {quoted(value)}; write true or false, with no quotes")
    if name in _TABLES and name != "tolerance" and not isinstance(value, Mapping):
        raise InputError(f"{name} is not a table; put its lines under [{name}]")
    if name == "column" and not all(isinstance(ours, str) for ours in value.values()):
        raise InputError('[column] takes lines such as "Their header" = "our_name"')
    is_several = isinstance(value, Mapping) or (isinstance(value, list) and name not in _LISTS)
    if is_several and name not in _NESTED:
        raise InputError(f"{name} takes one value; write it as {name} = ...")
    if name in _NUMBERS and type(value) not in _NUMBERS[name]:
        raise InputError(f"{name} is {quoted(value)}; write a number, with no quotes")
    if name == "pricer":
        from aswproof.validation.live.declarations import check_keys, declaration_of

        check_keys(value)
        declaration_of(value)
    elif name in CONDITIONS:
        selection.conditions(value)
    elif name == "set_where":
        selection.rules(value)


def merged(stored: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """`given` holds only what the user gave directly. Within a table, each line counts alone."""
    replaced = {key for name in given for key in _REPLACES.get(name, ())}
    found = {name: value for name, value in stored.items() if name not in replaced} | dict(given)
    for name in stored.keys() & given.keys():
        found[name] = _combined(name, stored[name], given[name])
    if "set_where" in stored:
        rules = [
            rule.without(given.get("set", {})) for rule in selection.rules(stored["set_where"])
        ]
        found["set_where"] = [*rules, *selection.rules(given.get("set_where", ()))]
    return found


def _combined(name: str, stored: Any, given: Any) -> Any:
    """An option that is both in the file and given directly."""
    if name == "tolerance":
        own = _as_table(given)
        return own if "" in own else {**_as_table(stored), **own}
    if name == "column":  # a header that the user names now takes the column from any other
        taken = set(filter(None, given.values()))
        return {**{theirs: ours for theirs, ours in stored.items() if ours not in taken}, **given}
    if name in _TABLES:
        return {**stored, **given}
    if name == "where":
        typed = selection.conditions(given)
        named = {condition.column for condition in typed}
        kept = [each for each in selection.conditions(stored) if each.column not in named]
        return [*kept, *typed]
    return given


def _as_table(tolerance: Any) -> dict[str, Any]:
    return dict(tolerance) if isinstance(tolerance, Mapping) else {"": tolerance}


def configured(options: Mapping[str, Any], **arguments: Any) -> tuple[Options, dict[str, Any]]:
    """A function's options and its own arguments, with the gaps filled from any `config`."""
    direct = Options.of(options)
    if direct.config is None and arguments.keys().isdisjoint(OPTION_NAMES):
        return direct, arguments
    given = {name: value for name, value in {**options, **arguments}.items() if value is not None}
    if "config" in given:
        given = merged(read_config(given.pop("config")), given)
    return options_among(given), {name: given.get(name) for name in arguments}


def options_among(given: Mapping[str, Any]) -> Options:
    return Options.of({name: value for name, value in given.items() if name in OPTION_NAMES})
