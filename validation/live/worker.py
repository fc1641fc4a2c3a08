"""Serve a Python pricer over JSON Lines. The first line is its declaration, or an error."""

import json
import os
import runpy
import sys
from collections.abc import Callable
from functools import reduce
from importlib import import_module
from typing import Any

from aswproof.market.errors import InputError

from .calling import Caller
from .replies import LONGEST_ERROR, PricerError, reply_of


def load(target: str) -> Callable[..., Any]:
    """`module:function` or `path.py:function`, looked for from the working folder first."""
    where, _, name = target.rpartition(":")
    first, *rest = name.split(".")
    if where.endswith(".py"):
        sys.path.insert(0, os.path.dirname(os.path.abspath(where)))
        function = runpy.run_path(where)[first]
    else:
        sys.path.insert(0, os.getcwd())
        function = getattr(import_module(where), first)
    found: Callable[..., Any] = reduce(getattr, rest, function)
    if not callable(found):
        raise TypeError(f"{name} is not a function")
    return found


def _plain(value: Any) -> Any:
    """For whatever a declaration holds that JSON lacks."""
    return sorted(value, key=str) if isinstance(value, set | frozenset) else str(value)


def serve(target: str, configured: dict[str, Any]) -> None:
    # The pricer may print, and read; neither must touch the conversation.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "w", encoding="ascii")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)

    def say(value: Any) -> None:
        print(json.dumps(value, default=_plain), file=replies, flush=True)

    try:
        function = Caller(load(target), configured)
    except InputError as error:
        say(str(error))
        return
    except Exception as error:
        say(f"{target} could not be loaded ({error!r}); give module:function")
        return
    say(function.said)
    for line in requests:
        try:
            say(reply_of(function(json.loads(line))))
        except PricerError as error:
            say({"error": str(error).removeprefix("raised ")})
        except (Exception, SystemExit) as error:
            say({"error": repr(error)[:LONGEST_ERROR]})


if __name__ == "__main__":
    _, target, declared, *folders = sys.argv
    del sys.argv[2:]  # the pricer may read its arguments
    sys.path[:] = dict.fromkeys([*folders, *sys.path])
    serve(target, json.loads(declared))
