"""The files that a live pricer is made of, found without running it."""

import os
import re
import shlex
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from importlib.machinery import PathFinder
from pathlib import Path

from aswproof.market.errors import InputError, Problem

from .destinations import is_same_file

# What a pricer loads in turn cannot be known beforehand, so no existing code is written over.
_CODE = re.compile(
    r"\.(py[cdwx]?|[cm]?js|ts|r|jl|m|q|rb|pl|lua|sh|bat|ps1|java|class|jar|scala|kt|cs|fs|vb|bas"
    r"|go|rs|hs|ml|[ch](pp)?|cc|f90|so|dll|dylib|exe|wasm)",
    re.IGNORECASE,
)
# These set a file's name off inside one argument: --config=a.ini, a.jar:b.jar, sh -c "node a.js".
_SEPARATORS = re.compile(r"""[\s=:;,'"<>|&()@]+""")


def files_of(target: str | None, command: str | None) -> list[str]:
    """Each file once, under the first name that it goes by."""
    found: dict[str, str] = {}
    candidates = [*_target_files(target or ""), *_command_files(command or "")]
    for name in filter(os.path.isfile, candidates):
        found.setdefault(os.path.realpath(name), name)
    return list(found.values())


def guard_pricer(outputs: Iterable[str | None], target: str | None, command: str | None) -> None:
    """Refuse an output that would replace a part of the pricer."""
    files = files_of(target, command)
    for output in outputs:
        if output is None or not os.path.isfile(output):
            continue
        if any(is_same_file(output, file) for file in files):
            raise InputError(Problem("is one of the pricer's files; choose another name", output))
        if _CODE.fullmatch(Path(output).resolve().suffix):
            raise InputError(
                Problem("is code, which the pricer may be using; choose another name", output)
            )


def _target_files(target: str) -> Iterator[str]:
    where = target.rpartition(":")[0]
    yield from (target, where)
    yield from _module_files(where)


def _module_files(module: str) -> Iterator[str]:
    """The module's file and those of the packages above it."""
    folders = [os.getcwd(), *sys.path]
    for name in module.split("."):
        found = PathFinder.find_spec(name, folders) if name.isidentifier() else None
        if found is None:
            return
        if found.origin:
            yield found.origin
        folders = list(found.submodule_search_locations or ())


def _command_files(command: str) -> Iterator[str]:
    """Every word that could name a file, a program on the PATH or a Python module."""
    words = _SEPARATORS.split(command)
    with suppress(ValueError):  # bad quoting is reported when the command is run
        arguments = [word.strip('"') for word in shlex.split(command, posix=os.name != "nt")]
        words += [*arguments, *(argument.partition("=")[2] for argument in arguments)]
    for word in filter(None, words):
        yield shutil.which(word) or word
        yield word
        yield from _module_files(word)
