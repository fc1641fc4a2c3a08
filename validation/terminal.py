"""Tables and paragraphs for a terminal."""

import re
from collections.abc import Sequence
from textwrap import fill
from unicodedata import east_asian_width

from aswproof.market import limits
from aswproof.market.errors import plain

_LINE_WIDTH = 96
_LONGEST_TEXT = 200
_ALWAYS_PADDED_TO = 60
_NUMBER = re.compile(r"-?[0-9]+\.[0-9]*(e[+-]?[0-9]+)?")
# A flag stays on one line with its values, so that it can be copied.
_FLAG = re.compile(r"--[a-z-]+( ('[^']{0,200}'|[^ ]*[=.0-9][^ ]*)){1,2}")
_UNBROKEN = "\0"  # which escaped text never holds


def shortened(text: object, most: int = _LONGEST_TEXT) -> str:
    """A user's text, escaped, and with its middle left out if it is too long to read."""
    whole = str(text)
    if len(whole) <= most:
        return plain(whole)
    return plain(f"{whole[: most // 2]}...{whole[-(most // 4) :]}")


def _cell(text: str) -> str:
    """A number keeps all its digits."""
    if len(text) > _LONGEST_TEXT and _NUMBER.fullmatch(text):
        return shortened(text, limits.NUMBER_LENGTH)
    return shortened(text)


def _width(text: str) -> int:
    """A wide East Asian character takes two places."""
    if text.isascii():
        return len(text)
    return sum(2 if east_asian_width(character) in "WF" else 1 for character in text)


def _column_width(sizes: Sequence[int]) -> int:
    """A cell far longer than the others sticks out, so that they are not all padded to match."""
    most = max(_ALWAYS_PADDED_TO, 2 * sum(sizes) / len(sizes))
    return max(size for size in sizes if size <= most)


def aligned(headers: Sequence[str], rows: Sequence[Sequence[str]], right: Sequence[bool]) -> str:
    """Plain columns. Users' text is escaped here, so that it cannot steer a terminal."""
    cells = [[_cell(cell) for cell in row] for row in [headers, *rows]]
    sizes = [list(map(_width, row)) for row in cells]
    widths = [_column_width(column) for column in zip(*sizes, strict=True)]
    lines = (
        "  ".join(
            " " * (width - size) + cell if flush else cell + " " * (width - size)
            for cell, size, width, flush in zip(row, row_sizes, widths, right, strict=True)
        ).rstrip()
        for row, row_sizes in zip(cells, sizes, strict=True)
    )
    return "\n".join(lines)


def paragraph(text: str, indent: str = "  ") -> str:
    """A path or a number stays whole, but a word longer than any of those is shortened."""
    text = " ".join(shortened(word, limits.NUMBER_LENGTH) for word in text.split(" "))
    wrapped = fill(
        _FLAG.sub(lambda flag: flag[0].replace(" ", _UNBROKEN), text),
        _LINE_WIDTH,
        initial_indent=indent,
        subsequent_indent=indent,
        break_on_hyphens=False,
        break_long_words=False,
    )
    return wrapped.replace(_UNBROKEN, " ")
