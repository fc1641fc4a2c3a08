"""Find a table's header among its first rows. It may lie under a title and take several rows."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import takewhile

from aswproof.market.errors import InputError

from . import looks
from .sheets import taken_for

Recognises = Callable[[str], bool]
Row = Sequence[str]

TITLE_ROWS = 50
# Units that change what a number means, by the spelling that goes into the header.
_SCALES = {
    "%": r"(%|pct|per ?cent(age)?)( ?(p\.? ?a\.?|per (annum|year)|of (par|face|nominal)))?",
    "bp": r"(bps?|b\.p\.|basis ?points?)( ?p\.? ?a\.?)?",
    "per 100": r"(per|/) ?[$€£]?100( (par|face|nominal))?",
    "decimal": r"decimals?|fraction",
    "per 1000": r"(per|/) ?[$€£]?1,?000( (par|face|nominal))?",
}
# Words in a row of units that say nothing which the cells do not.
_NEUTRAL = re.compile(
    r"units?:?|-+|n/a|date|text|string|number|numeric|float|int(eger)?|code|iso|32nds|points|pts"
    r"|[dmy]{1,4}([-/. ]?[dmy]{2,4}){2}|years?|yrs?|(times |#|no\.? ?)?(per |a |/)(year|annum|yr)"
    r"|p\.? ?a\.?|#|x|ratio|[$€£¥]|ccy|usd|eur|gbp|jpy|chf|cad|aud|sek"
)
_OTHER_UNIT = re.compile(r"[(\[].*[)\]]|days|months|'?000s?|mm|mn|bn|millions?|thousands?")
# Over a header that we know, these make it the header of something else.
_QUALIFIER = re.compile(
    r"(?i)\b(float(ing)?|swap leg|prev(ious)?|prior|(time|years) to|change|chg|diff(erence)?)\b"
)


@dataclass(frozen=True)
class Header:
    """`rows` are the places of the rows that make up the header, and `named` counts our columns."""

    names: Sequence[str]
    rows: range
    named: int


def find_header(rows: Sequence[Row], recognises: Recognises) -> Header:
    """Built round the row that names the most columns. Cells come without padding."""
    if not any(map(any, rows)):
        return Header([], range(len(rows)), 0)
    first = last = _best_row(rows, recognises)
    names = list(rows[first])
    if last + 1 < len(rows) and _continues(names, rows[last + 1], recognises):
        last += 1
        names = _joined(names, rows[last], recognises)
    elif first and _may_head(rows[first - 1]):
        joined = _joined(rows[first - 1], names, recognises)
        if joined[: len(names)] != names and _adds_to(names, joined, recognises):
            first, names = first - 1, joined
    if last + 1 < len(rows) and is_units_row(rows[last + 1]):
        last += 1
        units = _padded(rows[last], len(names))
        names = [_with_unit(name, unit) for name, unit in zip(names, units, strict=False)]
    return Header(names, range(first, last + 1), _named(names, recognises))


def note_on_title(
    header: Header, rows: Sequence[Row], lines: Sequence[int], recognises: Recognises
) -> tuple[str, ...]:
    """Account for the rows above the header. A row of data among them is refused."""
    title = [place for place in range(header.rows.start) if any(rows[place])]
    below = next((row for row in rows[header.rows.stop :] if sum(map(bool, row)) > 1), [])
    ours = [place for place, name in enumerate(header.names) if recognises(name)]
    for place in title:
        if _is_like(rows[place], below, ours):
            raise InputError(
                f"line {lines[place]} looks like a row of data, but the header is on line"
                f" {lines[header.rows.start]}; put one header above all the rows"
            )
    if not title:
        return ()
    return (taken_for([lines[place] for place in title], "a title", "a title"),)


def _is_like(row: Row, data: Row, places: Sequence[int]) -> bool:
    """Whether a row has dates and numbers in just the places where a row of data has them."""

    def kinds(cells: Row) -> list[tuple[bool, bool]]:
        cells = _padded(cells, max(places, default=0) + 1)
        return [(looks.is_value(cells[place]), looks.is_date(cells[place])) for place in places]

    found = kinds(row)
    return sum(is_value for is_value, _ in found) >= 2 and found == kinds(data)


def _named(row: Row, recognises: Recognises) -> int:
    return len({cell for cell in row if cell and recognises(cell)})


def _best_row(rows: Sequence[Row], recognises: Recognises) -> int:
    scores = [_named(row, recognises) for row in rows]
    widths = [sum(map(bool, row)) for row in rows]
    if not max(scores):
        # With no name to go by, it is the last full row above the first row of values.
        full = [place for place, width in enumerate(widths) if 2 * width > max(widths)]
        above = list(takewhile(lambda place: sum(map(looks.is_value, rows[place])) < 2, full))
        return above[-1] if 0 < len(above) < len(full) else full[0]
    best = [place for place, score in enumerate(scores) if score == max(scores)]

    def merit(place: int) -> tuple[bool, bool]:
        """A title such as "Date, 2026-12-21" may name as many columns as the header does."""
        has_date = any(map(looks.is_date, rows[place]))
        return not has_date, widths[place] > 1

    return max(best, key=merit)


def _padded(row: Row, width: int) -> list[str]:
    return [*row, *[""] * (width - len(row))]


def _is_words(row: Row) -> bool:
    return not any(
        looks.is_value(cell) or looks.has_code(cell) or looks.is_missing(cell)
        for cell in row
        if cell and not _is_unit(cell)
    )


def _may_head(row: Row) -> bool:
    """Words alone in the first cell are a title or a heading, and no part of a header."""
    return any(row[1:]) and _is_words(row)


def _continues(upper: Row, lower: Row, recognises: Recognises) -> bool:
    if not _may_head(lower) or is_units_row(lower) or list(lower) == list(upper):
        return False
    joined = _joined(upper, lower, recognises)
    if 2 * _named(joined, recognises) <= _named(upper, recognises):
        return False  # a row of data that has only words
    return any(
        any(map(str.isalpha, cell)) and not _is_unit(cell, strictly=True) and recognises(name)
        for cell, name in zip(lower, joined, strict=False)
        if not looks.is_missing(cell)
    )


def _adds_to(names: Row, joined: Row, recognises: Recognises) -> bool:
    """Whether the row above matters to a column of ours. If not, it is the end of a title."""
    return any(
        name != whole and (recognises(name) or recognises(whole))
        for name, whole in zip(_padded(names, len(joined)), joined, strict=True)
    )


def _joined(upper: Row, lower: Row, recognises: Recognises) -> list[str]:
    """One name for each column. A word above may stand for the empty cells on its right too."""
    width = max(len(upper), len(lower))
    counts = Counter(lower)
    names, group = [], ""
    for above, below in zip(_padded(upper, width), _padded(lower, width), strict=True):
        group = above or group
        if not below or below == above:
            names.append(above)
        elif above and _is_unit(above, strictly=True):
            names.append(_with_unit(below, above))
            group = ""
        elif _is_unit(below, strictly=True):
            names.append(_with_unit(above, below))
        elif known := next(filter(recognises, [f"{group} {below}", f"{below} {group}"]), None):
            names.append(known.strip())
        elif above and _is_unit(below) and (recognises(above) or not recognises(below)):
            names.append(_with_unit(above, below))
        elif counts[below] > 1 or _QUALIFIER.search(group) or (above and not recognises(below)):
            names.append(f"{group} {below}".strip())
        else:
            names.append(below)
    return names


def _bare(unit: str) -> str:
    return unit.lower().strip("()[] ").removeprefix("in ")


def _scale(unit: str) -> str | None:
    return next((name for name, forms in _SCALES.items() if re.fullmatch(forms, _bare(unit))), None)


def states_a_scale(cell: str) -> bool:
    return _scale(cell) is not None


def _is_unit(cell: str, strictly: bool = False) -> bool:
    """Strictly, a word such as "date" or "years" is no unit, as it may be part of a name."""
    if _scale(cell) or _OTHER_UNIT.fullmatch(cell.lower()):
        return True
    return not strictly and _NEUTRAL.fullmatch(_bare(cell)) is not None


def is_units_row(row: Row) -> bool:
    filled = [cell for cell in row if cell]
    telling = [cell for cell in filled if cell.strip("-") and not looks.is_missing(cell)]
    alone_in_first_cell = not any(row[1:])
    return bool(telling) and not alone_in_first_cell and all(map(_is_unit, filled))


def _with_unit(name: str, unit: str) -> str:
    """The header "Name (unit)". Whoever matches headers then judges whether the unit is ours."""
    bare = _scale(unit) or _bare(unit)
    counts_days = bare == "days" and re.search(r"(?i)lag|div|days", name)
    if not name or not bare or counts_days or _NEUTRAL.fullmatch(bare):
        return name
    return name if name.lower().endswith(f"({bare})") else f"{name} ({bare})"
