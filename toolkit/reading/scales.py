"""What `--scale` multiplies: a column by our name or its header, or a whole curve by its role."""

from collections.abc import Mapping, Sequence
from typing import Any

from aswproof.inputs.options import Options
from aswproof.market.errors import InputError, quoted
from aswproof.market.words import squash

from .cells.scaling import scaled
from .tables import Table

# Each stands for the rates of one file, whatever their headers, and so reaches no other file.
ROLES = (
    *("curve", "projection", "float_curve", "float_projection"),
    *("government_curve", "overnight_fixings"),
)
_POWERS_OF_TEN = {float(f"1e{power}"): power for power in range(-9, 10)}


class Scales(dict[str, Any]):
    """The factors of `--scale`. `found` gains the files in which each name was found."""

    def __init__(self, factors: Mapping[str, Any]) -> None:
        super().__init__(factors)
        self.found: dict[str, set[str]] = {}


def only(scale: Mapping[str, Any], role: str) -> Scales:
    """For a file that no other factor is meant for."""
    own = Scales({given: factor for given, factor in scale.items() if given == role})
    if isinstance(scale, Scales):
        own.found = scale.found
    return own


def scale_named_columns(table: Table, options: Options) -> None:
    for given in options.scale:
        if given not in ROLES:
            names = [name for name in table.headers if _names(given, table, name)]
            _scale(table, names, given, options)


def scale_rates(table: Table, names: Sequence[str], role: str, kind: str, options: Options) -> None:
    """Which columns hold a file's rates, and of what `kind`, may be known only once it is open."""
    if role in options.scale:
        _scale(table, names, role, options)
    if kind in options.scale:
        _scale(table, [name for name in names if not _names(kind, table, name)], kind, options)


def _names(given: str, table: Table, name: str) -> bool:
    return given == name or squash(given) == squash(table.headers[name])


def _scale(table: Table, names: Sequence[str], given: str, options: Options) -> None:
    power = _power(given, options.scale[given])
    for name in names:
        table.columns[name] = scaled(table.columns[name], power, options.decimal)
        if isinstance(options.scale, Scales):
            options.scale.found.setdefault(given, set()).add(table.source)


def _power(given: str, factor: Any) -> int:
    try:
        return _POWERS_OF_TEN[float(factor)]
    except (TypeError, ValueError, OverflowError, KeyError):
        message = f"--scale {given}={quoted(factor)}: give a power of ten, such as 100"
        raise InputError(message) from None
