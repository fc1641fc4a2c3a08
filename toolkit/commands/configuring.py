"""Fill a command's flags from its --config."""

from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any

import click
from click.core import ParameterSource

from aswproof.market.errors import InputError, Problem

# The names in a config file, where a command's own differ.
_STORED_AS = {"ids": "id"}


def with_config(command: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(command)
    def run(**given: Any) -> Any:
        context, path = click.get_current_context(), given.get("config")
        if path is None:
            return command(**given)
        from aswproof.inputs.config import merged, read_config

        stored, own = read_config(path), {}
        for flag in context.command.params:
            name = str(flag.name)
            key = _STORED_AS.get(name, name)
            if key in stored:
                own[name] = _converted(stored[key], flag, context, path)
        if "values" in stored:  # no flag could spell it
            own["values"] = stored["values"]
        typed = {
            name: value
            for name, value in given.items()
            if context.get_parameter_source(name) is ParameterSource.COMMANDLINE
        }
        context.params.update(given | merged(own, typed))
        return command(**context.params)

    return run


def _converted(value: Any, flag: click.Parameter, context: click.Context, path: str) -> Any:
    """As the flag would hand it over."""
    if flag.name == "ids":
        return tuple(map(str, value if isinstance(value, list) else [value]))
    if isinstance(value, Mapping) or flag.multiple:
        return value
    text = ",".join(map(str, value)) if isinstance(value, list) else str(value)
    try:
        return flag.type.convert(text, flag, context)
    except click.BadParameter as error:
        raise InputError(Problem(f"{flag.name}: {error.message}", path)) from None
