"""Writes the reference that ends docs/python.md, from signatures, docstrings and the options."""

import inspect
import re
import sys
import textwrap
from collections.abc import Callable, Collection, Iterator
from dataclasses import fields
from functools import cached_property
from keyword import iskeyword
from pathlib import Path
from typing import Any

import aswproof
from aswproof.inputs.bond_flags import BOND_FLAGS, BOND_KEYWORDS
from aswproof.inputs.keywords import DECLARED_OPTIONS
from aswproof.inputs.options import OPTION_NAMES, Options

_START = (
    "## Reference\n\n<!-- From here on, `make docs` writes this page from the code. -->\n\n"
    "The classes `Curve`, `Report`, `InputError` and `InputWarning` can be imported from\n"
    "`aswproof`. The others are only returned by its functions.\n"
)
_WIDTH = 100
_PYTHON_FORMS = {
    "THEIRS=OURS": "`{theirs: ours}`",
    "COLUMN=VALUE": "`{column: value}`",
    "COLUMN=FACTOR": "`{column: factor}`",
    "COLUMN=A,B": '`"column=a,b"`, or a list of those',
    "COLUMN=A,B COLUMN=VALUE": '`[("column=a,b", "column=value")]`',
    "-": "`{column: {theirs: ours}}`",
    "FILE": "a file",
    "PCT": "percent",
    "BP": "bp",
    "N": "a number",
    "TYPE,TYPE": '`"type,type"`',
    "true|false": "`True` or `False`",
    "": "`True` or `False`",
}


def page(existing: str) -> str:
    """The guide at the top of the page is kept as it is."""
    guide = existing.partition(_START.splitlines()[0] + "\n")[0]
    public = [getattr(aswproof, name) for name in aswproof.__all__]
    functions = [each for each in public if not inspect.isclass(each)]
    returned = [inspect.signature(function).return_annotation for function in functions]
    classes = dict.fromkeys(filter(_is_ours, [*returned, *filter(inspect.isclass, public)]))
    sections = [*map(_function, functions), *map(_class, classes), _options(), _one_bond()]
    return guide + "\n".join([_START, *sections])


def _is_ours(kind: Any) -> bool:
    return inspect.isclass(kind) and kind.__module__.startswith("aswproof.")


def _arguments(function: Callable[..., Any]) -> str:
    """Without the types, which say little where a table may be a path, rows or a frame."""
    shown = [
        parameter.replace(annotation=parameter.empty)
        for name, parameter in inspect.signature(function).parameters.items()
        if name != "self" and not name.startswith("_")
    ]
    return str(inspect.Signature(shown)).replace("'", '"')


def _call(name: str, function: Callable[..., Any]) -> str:
    call = f"aswproof.{name}{_arguments(function)}"
    return f"```text\n{textwrap.fill(call, _WIDTH, subsequent_indent='    ')}\n```"


def _documentation(name: str, documented: Any) -> str:
    if not documented.__doc__:
        raise ValueError(f"{name} is public, and so needs a docstring")
    return inspect.cleandoc(documented.__doc__)


def _function(function: Callable[..., Any]) -> str:
    name, returned = function.__name__, inspect.signature(function).return_annotation
    facts = []
    if _is_ours(returned):
        facts.append(f"It returns [`{returned.__name__}`](#{returned.__name__.lower()}).")
    if options := DECLARED_OPTIONS[name]:
        facts.append(f"It takes {_which(options)}.")
    parts = [f"### {name}()", _call(name, function), _documentation(name, function)]
    return "\n\n".join([*parts, "\n".join(facts)]).rstrip() + "\n"


def _which(options: Collection[str]) -> str:
    groups = {"all the [options](#options)": OPTION_NAMES, "[one bond](#one-bond)": BOND_KEYWORDS}
    whole = {words: names for words, names in groups.items() if set(names) <= set(options)}
    covered = {name for names in whole.values() for name in names}
    others = [f"`{name}`" for name in options if name not in covered]
    if not whole:
        return f"these [options](#options): {', '.join(others)}"
    return " and ".join([*whole, *others])


def _class(kind: type[Any]) -> str:
    name = kind.__name__
    parts = [f"### {name}"]
    if kind is aswproof.Curve:  # the only one that users make
        parts.append(_call(name, kind))
    parts.append(_documentation(name, kind))
    if members := list(_members(kind)):
        parts.append(_table(["Member", "Meaning"], members))
    return "\n\n".join(parts) + "\n"


def _members(kind: type[Any]) -> Iterator[list[str]]:
    own: dict[str, Any] = {}
    for base in filter(_is_ours, reversed(kind.__mro__)):
        own |= {name: member for name, member in vars(base).items() if not name.startswith("_")}
    for name, member in own.items():
        arguments = "" if isinstance(member, property | cached_property) else _arguments(member)
        yield [f"`{name}{arguments}`", _documentation(f"{kind.__name__}.{name}", member)]


def _value(metavar: str, choices: Collection[str] = ()) -> str:
    if choices:
        return ", ".join(f"`{choice}`" for choice in choices)
    return _PYTHON_FORMS.get(metavar, f"a {metavar.lower().replace('_', ' ')}")


def _as_keywords(text: str) -> str:
    return re.sub(r"--([a-z-]+)", lambda flag: f"`{flag[1].replace('-', '_')}`", text)


def _options() -> str:
    rows = [
        [
            f"`{option.name}`",
            _value(option.metadata["metavar"], option.metadata["choices"]),
            _as_keywords(option.metadata["help"]),
        ]
        for option in fields(Options)
    ]
    return f"### Options\n\n{_table(['Keyword', 'Value', 'Meaning'], rows)}\n"


def _one_bond() -> str:
    rows = [
        [
            ", ".join(f"`{name}`" for name in flag.names if not iskeyword(name)),
            _value(flag.metavar),
            _as_keywords(flag.help),
        ]
        for flag in BOND_FLAGS.values()
    ]
    table = _table(["Keyword", "Value", "Meaning"], rows)
    return f"### One bond\n\nThese describe one bond, in place of `bonds`.\n\n{table}\n"


def _table(headers: list[str], rows: list[list[str]]) -> str:
    def line(cells: list[str]) -> str:
        return f"| {' | '.join(' '.join(cell.split()) for cell in cells)} |"

    return "\n".join([line(headers), "|---" * len(headers) + "|", *map(line, rows)])


if __name__ == "__main__":
    path = Path(sys.argv[1])
    path.write_text(page(path.read_text(encoding="utf-8")), encoding="utf-8")
