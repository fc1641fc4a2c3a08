"""One bond with no file. Each of its common terms is both a flag and a keyword argument."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from aswproof.market.errors import InputError, Problem, quoted
from aswproof.market.measures import QUOTES

from .options import Options


@dataclass(frozen=True)
class BondFlag:
    """It answers to its short name, and also to its column's."""

    short_name: str
    column: str
    metavar: str
    help: str

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys([self.short_name, self.column]))

    @property
    def spellings(self) -> list[str]:
        return [f"--{name.replace('_', '-')}" for name in self.names]


BOND_FLAGS = {
    flag.column: flag
    for flag in (
        BondFlag("settlement", "settlement", "DATE", "The day on which the buyer pays."),
        BondFlag("maturity", "maturity", "DATE", "The day of redemption."),
        BondFlag("coupon", "coupon", "PCT", "The yearly coupon rate."),
        BondFlag("price", "clean_price", "PRICE", "The clean price, as 101.25 or 101-08."),
        BondFlag("dirty_price", "dirty_price", "PRICE", "Or the dirty price."),
        BondFlag("yield", "yield_pct", "PCT", "Or the yield."),
        BondFlag("par_asw", "par_asw_bp", "BP", "Or the par/par spread."),
        BondFlag("mva_asw", "mva_asw_bp", "BP", "Or the MVA spread."),
        BondFlag("z_spread", "z_spread_bp", "BP", "Or the Z-spread."),
        BondFlag("market", "market", "NAME", "A market's conventions, such as us-treasury."),
        BondFlag("frequency", "frequency", "N", "Coupons in a year; by default 2."),
        BondFlag("day_count", "day_count", "DAY_COUNT", "Of coupons; by default ACT/ACT ICMA."),
    )
}
BOND_KEYWORDS = tuple(name for flag in BOND_FLAGS.values() for name in flag.names)
EXAMPLE = "--settlement 2026-12-23 --maturity 2036-03-15 --coupon 4.5 --price 101.25"
_ANY_QUOTE = "--price (or --yield, or a spread such as --par-asw)"


@dataclass(frozen=True)
class OneBond:
    """Stands where a file of bonds would. `cells` holds the flags' values, by column."""

    cells: Mapping[str, Any]

    def check(self, options: Options) -> None:
        """--set and --default may give a term too."""
        stated = {*self.cells, *options.set}
        quotes = [flag_of(name) for name in QUOTES if name in stated]
        if len(quotes) > 1 and not options.quote:
            raise InputError(
                f"{' and '.join(quotes)} each fix the price; give one, and the rest is worked out"
            )
        needs = {
            "--settlement": {"settlement", "price_date"},
            "--maturity": {"maturity"},
            "--coupon": {"coupon"},
        }
        if options.quote in QUOTES:
            needs[flag_of(options.quote)] = {options.quote}
        else:
            needs[_ANY_QUOTE] = set(QUOTES)
        given = {*stated, *options.default}
        missing = [flag for flag, columns in needs.items() if given.isdisjoint(columns)]
        if len(missing) == len(needs):
            raise InputError(f"give a file of bonds, or one bond's terms, as in {EXAMPLE}")
        if missing:
            raise InputError(f"one bond with no file also needs {', '.join(missing)}")


def flag_of(column: str) -> str:
    return BOND_FLAGS[column].spellings[0] if column in BOND_FLAGS else f"--set {column}"


def take_bonds(bonds: Any, given: dict[str, Any], required: bool = True) -> Any:
    """The file or table, or else the bond that the flags describe. They are taken out of `given`.

    With neither, it is None unless a bond is `required`.
    """
    if bonds is not None and given.keys().isdisjoint(BOND_KEYWORDS):
        return bonds
    cells = {}
    for column, flag in BOND_FLAGS.items():
        taken = [given.pop(name, None) for name in flag.names]
        values = [value for value in taken if value is not None]
        if len(values) > 1:
            raise InputError(f"{' and '.join(flag.names)} are the same thing; give one of them")
        if values:
            cells[column] = _one_value(column, values[0])
    if bonds is None:
        return OneBond(cells) if cells or required else None
    if cells:
        raise InputError(
            Problem(
                f"{flag_of(column)} is for one bond with no file; leave out the file, or give every"
                f" row this value with --set {column}=VALUE"
            )
            for column in cells
        )
    return bonds


def _one_value(column: str, value: Any) -> Any:
    if hasattr(value, "__len__") and not isinstance(value, str):
        raise InputError(
            f"{flag_of(column)} is {quoted(value)}; give one value, or put several bonds in a table"
        )
    if isinstance(value, str) and not value.strip():
        raise InputError(f"{flag_of(column)} is empty; give its value")
    return value


def input_named(name: str) -> str:
    """The column of an input to move. `derive` and --price call the clean price just the price."""
    return "clean_price" if name == "price" else name
