"""Judge a row that lacks what data has: is it a total, a heading or a note, or may it be a bond?

A row that may be a bond is kept, so that it is refused for what it lacks.
"""

import re
from collections.abc import Callable, Sequence
from enum import Enum
from functools import cache

import polars as pl

from aswproof.market.errors import InputError
from aswproof.market.words import squash

from . import looks
from .header_rows import is_units_row, states_a_scale
from .sheets import Sheet

NameOf = Callable[[str], str | None]

_SUMS = (
    r"(grand |sub[- ]?|portfolio |fund )?totals?|sum|count|(weighted |wtd\.? )?(average|avg\.?)"
    r"|mean|median|min(imum)?|max(imum)?|gesamt|(gesamt|zwischen)?summe|totale|totaal|итого|合計|合计"
)
_TOTAL = re.compile(rf"(?i)({_SUMS})( ?/ ?({_SUMS}))?( \(.*\))? ?:?")
# Total is an issuer too, so a longer label needs more evidence.
_TOTAL_OF = re.compile(rf"(?i)({_SUMS})\b.*|.* (sub-?)?totals? ?:?")
_NOTE = re.compile(
    r"(?i)^([*©†(\[]|#\s|//|notes?\b|nb\b|end\b|eof$|page \d|as (of|at)\b|data\b)|:(\s|$)"
    r"|\b(sources?|copyright|disclaimers?|confidential|generated|exported|printed|created"
    r"|downloaded|updated|prepared|run (date|time)|rows?|records?|indicative|internal use)\b"
)
_CAPTION = re.compile(r"(?i).*:|(number of |total )?(rows|records)( count)?")
_SECTION = re.compile(
    r"(?i)\b(bonds|notes|bills|gilts|bunds|treasuries|governments?|govies|sovereigns?|corporates?"
    r"|financials|industrials|utilities|agencies|supranationals?|covered|securities|conventionals?"
    r"|linkers|floaters|swaps|deposits|futures|years|maturities|(ultra-)?short|medium|long"
    r"|frns|tips|perpetuals|(index|inflation)[- ]linked|floating rate"
    r"|high yield|investment grade|section|sector|portfolio)\b"
)
# A coupon and then a year or a date, as in "T 4 1/2 02/15/36" and "4.25% Treasury Gilt 2036".
_DESCRIPTION = re.compile(r"(\d ?%|\d[.,]\d|[¼½¾⅛⅜⅝⅞]|\d \d/\d|^[A-Z]+ \d+ ).*(\d{4}|[/ ']\d\d)\b")
_DOTTED_DATE = re.compile(r"\d+\.\d+\.\d+")
_RULE = re.compile(r"[-=_*:+ ]*[-=_*]{3}[-=_*:+ ]*")
_MAY_BE_A_TENOR = re.compile(r"(?i)(\d+ ?[dwmyx][a-z]{0,5} ?)+\d*|[ots]/?n")
_LONGEST_NAME = 80
_WORDS_OF_A_SENTENCE = 5
_SHORTEST_CODE = 6
_SAMPLE = 2000


class Remark(Enum):
    """How one such row is spoken of, and how several are."""

    TOTAL = ("a total", "totals")
    HEADER = ("the header again", "the header again")
    HEADING = ("a section heading", "section headings")
    NOTE = ("a note", "notes")
    RULE = ("a ruled line", "ruled lines")
    MARGIN = ("a remark beside the table", "remarks beside the table")


def holds_dates(name: str | None) -> bool:
    """Whether the column of ours with this name is one of dates."""
    return name in ("settlement", "maturity", "date", "month") or str(name).endswith("_date")


def is_key(name: str | None) -> bool:
    """Every instrument and every pillar has a date or a tenor, and no total has."""
    return holds_dates(name) or name == "tenor"


class Judge:
    """`sound` marks the rows that are plainly data, with which the others are compared."""

    def __init__(self, sheet: Sheet, name_of: NameOf, sound: pl.Series) -> None:
        self._sheet, self._name_of = sheet, name_of
        names = [name_of(header) for header in sheet.headers]
        self._ours = {place for place, name in enumerate(names) if name}
        self._keys = {place for place, name in enumerate(names) if is_key(name)}
        headed = [place for place, header in enumerate(sheet.headers) if header]
        self._width = headed[-1] + 1 if headed else 0
        self._header_rows = [_words(row) for row in sheet.header_rows.values()]
        self._sample = sound.arg_true().gather_every(len(sound) // _SAMPLE + 1)
        self._shapes = cache(self._shapes_in)

    def remark(self, cells: Sequence[str], line: int, at_foot: bool) -> Remark | None:
        """What a row is, if it cannot be data. `at_foot` says that no data follows it."""
        filled = {place: cell for place, cell in enumerate(cells) if cell}
        if _words(cells) in self._header_rows:
            return Remark.HEADER
        if all(_RULE.fullmatch(cell[:_LONGEST_NAME]) for cell in filled.values()):
            return Remark.RULE
        if self._ours and min(filled) >= self._width:
            return Remark.MARGIN
        self._refuse_another_header(cells, line)
        place, label = next(iter(filled.items()))
        others = {k: cell for k, cell in filled.items() if cell != label}  # a merged cell repeats
        if label.startswith("# ") and not others:
            return Remark.NOTE
        if self._is_total(label, others) or (at_foot and self._is_bare_total(filled)):
            return Remark.TOTAL
        if self._may_name_a_bond(place, label):
            return None
        if others:
            return Remark.NOTE if _is_broken_note(label, list(others.values()), at_foot) else None
        return self._lone(place, label, at_foot)

    def titles_a_curve(self, cells: Sequence[str]) -> bool:
        """For a row just above a repeated header, where a name such as EURIBOR 6M is no pillar."""
        names = {self._name_of(header) for header in self._sheet.headers}
        filled = {cell for cell in cells if cell}
        if len(filled) != 1 or not names & {"date", "tenor"}:
            return False
        (text,) = filled
        return not looks.is_value(text) and not _MAY_BE_A_TENOR.fullmatch(text)

    def _refuse_another_header(self, cells: Sequence[str], line: int) -> None:
        if is_units_row(cells) and any(map(states_a_scale, cells)):
            raise InputError(
                f"line {line} gives other units than those of the header; use one unit in each"
                " column, and state it in the header"
            )
        names = {self._name_of(cell) for cell in cells if 0 < len(cell) <= _LONGEST_NAME} - {None}
        if len(names) >= max(2, len(self._ours) / 2) and not any(map(looks.is_value, cells)):
            raise InputError(
                f"line {line} starts a second table with other headers; give each table a file or"
                " a sheet of its own, or give both the same columns"
            )

    def _is_total(self, label: str, others: dict[int, str]) -> bool:
        if len(label) > _LONGEST_NAME or not _TOTAL_OF.fullmatch(label):
            return False
        figures = {place: cell for place, cell in others.items() if not looks.is_missing(cell)}
        if self._keys & set(figures) or not all(map(looks.is_number, figures.values())):
            return False
        if _TOTAL.fullmatch(label):
            return bool(self._keys) or not self._ours & set(figures)
        return bool(figures) and not self._ours & set(figures) and not _describes_a_bond(label)

    def _is_bare_total(self, filled: dict[int, str]) -> bool:
        """Sums with no label, and only in columns that are not read, such as market values."""
        beside_ours = bool(self._keys) and not {0, *self._ours} & set(filled)
        return beside_ours and all(map(looks.is_number, filled.values()))

    def _may_name_a_bond(self, place: int, text: str) -> bool:
        if looks.is_value(text) or looks.is_failure(text) or looks.holds_a_row(text):
            return True
        if len(text) > _LONGEST_NAME:
            return False
        return (
            looks.has_code(text) or _describes_a_bond(text) or _shape(text) in self._shapes(place)
        )

    def _lone(self, place: int, text: str, at_foot: bool) -> Remark | None:
        names_a_section = len(text) <= _LONGEST_NAME and bool(_SECTION.search(text))
        if names_a_section and not at_foot and not text.endswith("."):
            return Remark.HEADING
        if _NOTE.search(text) or len(text.split()) >= _WORDS_OF_A_SENTENCE:
            return Remark.NOTE
        has_digit = any(map(str.isdigit, text))
        if names_a_section or (not has_digit and self._holds_no_words(place)):
            return Remark.NOTE if at_foot else Remark.HEADING
        return Remark.NOTE if at_foot and " " in text and not text[0].isdigit() else None

    def _cells_in(self, place: int) -> list[str]:
        cells = self._sheet.columns[place].gather(self._sample).cast(pl.String).drop_nulls()
        return [cell.strip()[:_LONGEST_NAME] for cell in cells.unique() if cell.strip()]

    def _shapes_in(self, place: int) -> dict[str, bool]:
        """The shapes of a column's cells, each with whether it is that of a code or a value."""
        return {
            _shape(cell): looks.is_value(cell) or _is_like_a_code(cell)
            for cell in self._cells_in(place)
        }

    def _holds_no_words(self, place: int) -> bool:
        is_tenor = self._name_of(self._sheet.headers[place]) == "tenor"  # ON and TN are tenors
        return not is_tenor and all(self._shapes(place).values())


def _words(cells: Sequence[str]) -> list[str]:
    return [squash(cell[:_LONGEST_NAME]) or cell for cell in cells if cell]


def _is_like_a_code(text: str) -> bool:
    return len(text) >= _SHORTEST_CODE and " " not in text and not text.isalpha()


def _describes_a_bond(text: str) -> bool:
    return _DESCRIPTION.search(_DOTTED_DATE.sub("1/1/2000", text)) is not None


def _shape(text: str) -> str:
    """Alike for ids of one style: "Bond 7" and "Bond 12" are both "Aa 9"."""
    return re.sub(r"(.)\1+", r"\1", "".join(map(_shape_of_character, text)))


def _shape_of_character(character: str) -> str:
    if character.isdigit():
        return "9"
    if character.isupper():
        return "A"
    return "a" if character.isalpha() else character


def _is_broken_note(label: str, others: Sequence[str], at_foot: bool) -> bool:
    """A label with its value, or a sentence that its commas have cut into cells."""
    if any(looks.has_code(cell) or looks.is_missing(cell) for cell in others):
        return False
    values = [cell for cell in others if looks.is_value(cell)]
    if _NOTE.search(label):
        if not values:
            return at_foot or label.startswith("# ")
        # "Source Energy, 99.5" is a bond and its price.
        is_time = looks.is_date(values[0]) or re.fullmatch(r"(19|20)\d\d", values[0])
        return at_foot and len(values) == 1 and bool(is_time or _CAPTION.fullmatch(label))
    words = " ".join([label, *others]).split()
    ends_a_sentence = others[-1].endswith(".") and len(words) >= _WORDS_OF_A_SENTENCE
    in_lower_case = sum(word.islower() for word in words) >= _WORDS_OF_A_SENTENCE
    return at_foot and not values and (ends_a_sentence or in_lower_case)
