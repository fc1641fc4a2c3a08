"""What a paper prints: numbers with their rounding, and the figures among them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction


class Verdict(StrEnum):
    CONTRADICTED = "contradicted"
    APPROXIMATE = "approximate"
    UNDETERMINED = "undetermined"
    REPRODUCED = "reproduced"


class Cause(StrEnum):
    ERROR = "error"
    FORMULA = "formula"
    INCONSISTENCY = "inconsistency"
    SLIP = "last digit"
    EXTRACTION = "extraction"


@dataclass(frozen=True)
class Printed:
    """A printed number, which stands for anything within `radius` of `value`."""

    name: str
    text: str
    value: Fraction = field(compare=False)
    radius: Fraction = field(compare=False)

    @classmethod
    def read(cls, name: str, text: str, exact: bool = False) -> "Printed":
        """Half a unit of the last digit, unless the text gives its own, as in `56,000±500`."""
        digits, _, stated = text.partition("±")
        number = Decimal(digits.replace(",", ""))
        value = Fraction(number)  # refuses NaN and infinity
        radius = Fraction(stated) if stated else Fraction(10) ** int(number.as_tuple().exponent) / 2
        return cls(name, digits, value, Fraction() if exact else radius)


@dataclass(frozen=True)
class Exhibit:
    """One table or worked example: the names that its formulas may use."""

    numbers: Mapping[str, Printed | date]
    columns: Mapping[str, Mapping[int, Printed | date]]
    definitions: Mapping[str, tuple[tuple[str, ...], str]]  # parameters and formula
    last_row: int


@dataclass(frozen=True)
class Figure:
    paper: str
    exhibit: str
    where: str
    what: str
    recorded: Verdict
    printed: Printed | None = None
    printed_formula: str = ""  # in place of a number: the paper's formula, on an exact example
    damaged: str = ""  # in place of a number: what text extraction left of it
    formula: str = ""
    row: int = 0
    convention: str = ""  # market practice that the paper leaves unsaid
    assumption: str = ""  # a number or a model that the paper leaves unsaid
    cause: Cause | None = None
    note: str = ""


@dataclass(frozen=True)
class Paper:
    name: str
    citation: str
    exhibits: Mapping[str, Exhibit]
    figures: tuple[Figure, ...]
