"""One number as people write it, as exact decimal text."""

import re
from decimal import Context, Decimal
from fractions import Fraction

from aswproof.market import limits
from aswproof.market.measures import Unit

# The last two are how Bloomberg says that a bond has no such term.
BLANKS = frozenset(
    {"", "-", "--", "–", "—", "n/a", "n.a.", "na", "null", "#n/a n/a", "#n/a field not applicable"}
)
_SIGNS = str.maketrans({"−": "-", "–": "-", "’": "'", "\xa0": " ", "\u202f": " ", "\u2009": " "})
# East Asian keyboards type ASCII's characters at full width.
FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_CURRENCY = re.compile(r"^\s*[$€£¥]|[$€£¥]\s*$")
EITHER_WAY = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
MARKED = r"^([+-]?[1-9][0-9]{0,2}\.[0-9]{3})e0$"  # what `unambiguous` gives
_ISO_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_SUFFIX = re.compile(r" ?(%|bps?)$")
_THIRTY_SECONDS = re.compile(r"([0-9]{1,3})[-':]([0-3][0-9])(?:([0-7])| ?(\+)| ?([¼½¾⅛⅜⅝⅞]))?")
_FRACTION = re.compile(
    r"(?:([0-9]{1,9})[ -])?([0-9]{1,300})/([0-9]{1,300})|([0-9]{1,9}) ?([¼½¾⅛⅜⅝⅞])"
)
_MANTISSA = re.compile(r"[0-9]+\.?[0-9]*|\.[0-9]+")
_EXPONENT = re.compile(r"[+-]?[0-2]?[0-9]{1,2}")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]*))?")
_EIGHTHS = " ⅛¼⅜½⅝¾⅞"
EXACT = Context(prec=2 * limits.NUMBER_LENGTH)
# The power of ten that turns a number with a suffix into a column's unit.
_SHIFTS = {
    "%": {Unit.PERCENT: 0, Unit.PRICE: 0, Unit.BP: 2, Unit.RATIO: -2},
    "bp": {Unit.PERCENT: -2, Unit.BP: 0},
}


def unambiguous(text: str) -> str:
    """A number that a program stored, marked so that no one takes its point for a separator."""
    return text + "e0" if EITHER_WAY.fullmatch(text) else text


def _parts(text: str) -> tuple[str, str, str]:
    """The sign, the digits and the unit."""
    text = text.translate(FULL_WIDTH).translate(_SIGNS).strip().lower().removeprefix("'")
    negative = text[:1] == "(" and text[-1:] == ")"
    text = text[1:-1].strip() if negative else text
    unit = ""
    if suffix := _SUFFIX.search(text[-len(" bps") :]):
        text, unit = text.removesuffix(suffix[0]), suffix[1].removesuffix("s")
    if not negative and text[:1] in ("+", "-"):
        negative, text = text[0] == "-", text[1:].lstrip()
    elif not negative and text[-1:] == "-":
        negative, text = True, text[:-1]
    return ("-" if negative else ""), text, unit


def decimal_mark(text: str) -> str | None:
    """The decimal mark, if this number alone settles it."""
    digits = _parts(text)[1]
    marks = re.findall("[.,]", digits)
    if (
        not marks
        or EITHER_WAY.fullmatch(digits.removesuffix("e0"))
        or re.search("[^-+0-9.,' e]", digits)
    ):
        return None
    return marks[-1] if marks.count(marks[-1]) == 1 else None


def parse_number(text: str, unit: Unit, mark: str | None) -> str:
    """Text that `Fraction` reads exactly. `mark` is the decimal mark, where that is known."""
    if len(text) > limits.NUMBER_LENGTH:
        raise ValueError(f"is longer than {limits.NUMBER_LENGTH} characters; round it")
    if text.startswith("="):
        raise ValueError(
            "is a formula with no stored value; open the workbook, recalculate all of it"
            " (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it"
        )
    if _ISO_DATE.fullmatch(text):
        raise ValueError("is a date, not a number; if a number is meant, format its cell as one")
    sign, digits, suffix = _parts(_CURRENCY.sub("", text, count=1) if unit is Unit.PRICE else text)
    if suffix and unit not in _SHIFTS[suffix]:
        raise ValueError(f"has the unit {suffix}, but the column is {unit}; convert it")
    shift = _SHIFTS[suffix][unit] if suffix else 0
    fraction = _fraction(digits, unit)
    if fraction is not None:
        fraction *= Fraction(10) ** shift
        value = EXACT.divide(fraction.numerator, fraction.denominator)
        return sign + (f"{value:f}" if value == fraction else str(fraction))
    number = _decimal(digits, unit, mark, in_percent=suffix == "%")
    return f"{EXACT.scaleb(Decimal(sign + number), shift):f}"


def _decimal(digits: str, unit: Unit, mark: str | None, in_percent: bool) -> str:
    """Text that `Decimal` reads."""
    mantissa, letter, exponent = digits.partition("e")
    mantissa = _with_point(mantissa, unit, mark, small=bool(letter) or in_percent)
    if not _MANTISSA.fullmatch(mantissa) or (letter and not _EXPONENT.fullmatch(exponent)):
        raise ValueError("is not a number; write it like 101.25")
    return mantissa + letter + exponent


def _fraction(digits: str, unit: Unit) -> Fraction | None:
    if unit is Unit.PRICE and (match := _THIRTY_SECONDS.fullmatch(digits)):
        return _in_thirty_seconds(match)
    match = _FRACTION.fullmatch(digits)
    if match is None:
        return None
    whole, numerator, denominator, before_glyph, glyph = match.groups()
    if glyph:
        return int(before_glyph) + Fraction(_EIGHTHS.index(glyph), 8)
    if int(denominator) == 0:
        return None
    return int(whole or 0) + Fraction(int(numerator), int(denominator))


def _in_thirty_seconds(match: re.Match[str]) -> Fraction:
    """A last digit or a glyph counts eighths of a thirty-second, and a plus is half of one."""
    points, ticks, digit, plus, glyph = match.groups()
    if int(ticks) > 31:
        raise ValueError("has more than 31 thirty-seconds; write it like 96-30+")
    if plus:
        eighths = 4
    elif glyph:
        eighths = _EIGHTHS.index(glyph)
    else:
        eighths = int(digit or 0)
    return int(points) + Fraction(8 * int(ticks) + eighths, 256)


def _with_point(digits: str, unit: Unit, mark: str | None, small: bool) -> str:
    """Drop thousands separators and make the decimal mark a point.

    A `small` number, such as a percent or a mantissa, does not run to thousands.
    """
    if EITHER_WAY.fullmatch(digits):
        separator = digits[-4]
        likely_decimal = separator == "." or unit is not Unit.BP
        if small or separator == mark or (mark is None and likely_decimal):
            return digits.replace(",", ".")
        if mark is None or unit is not Unit.BP:
            raise ValueError(
                f"could be {digits.replace(',', '.')} or {digits.replace(separator, '')};"
                " say which mark is decimal with --decimal point or --decimal comma,"
                " or write the number without a separator"
            )
        return digits.replace(separator, "")
    if grouped := _GROUPED.fullmatch(digits):
        whole, separator, decimals = grouped.groups(default="")
        return f"{whole.replace(separator, '')}.{decimals}"
    return digits.replace(",", ".")
