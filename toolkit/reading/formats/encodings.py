"""From text in any encoding to UTF-8."""

import codecs
import re

from aswproof.market.errors import InputError, quoted, warn

from .kinds import OPENING_BYTES

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAMPLE_BYTES = 2**20
_VALID_FOR_EACH_STRAY = 4
_LAST_PLANE = 0x10  # of Unicode
# In UTF-16, one byte of each pair has several times the zeros of the other, and zeros are not rare.
_ZEROS_FOR_EACH_STRAY, _BYTES_FOR_EACH_ZERO = 4, 20
_SAMPLE_LINES = 200


def as_utf8(data: bytes, encoding: str | None, source: str) -> bytes:
    """Without a byte-order mark, and with plain line ends."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    encoding = encoding or _unmarked_width(data[:OPENING_BYTES])
    if encoding or not data.isascii():
        try:
            text = data.decode(encoding or "utf-8")
        except LookupError:
            raise InputError(f"--encoding {quoted(encoding)} is unknown; try cp1252") from None
        except ValueError:
            if encoding:
                raise InputError(
                    f"is not {encoding} text; give its code page with --encoding"
                ) from None
            text = _guessed(data, source)
        data = text.lstrip("\ufeff").encode(errors="replace")
    data = data.rstrip(b"\x1a\0")
    if b"\0" in data:
        line = data.count(b"\n", 0, data.index(b"\0")) + 1
        raise InputError(
            f"is not a text file, as line {line} has a NUL character; remove it, or save the"
            " table as CSV, xlsx, JSON or Parquet"
        )
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in data else data


def _unmarked_width(opening: bytes) -> str | None:
    """UTF-16 and UTF-32 show by where their zero bytes fall, since digits and commas have them."""
    if b"\0" not in opening or not any(opening):
        return None
    for encoding, highest, next_highest in (("utf-32-le", 3, 2), ("utf-32-be", 0, 1)):
        if not any(opening[highest::4]) and max(opening[next_highest::4], default=0) <= _LAST_PLANE:
            return encoding
    even, odd = opening[::2].count(0), opening[1::2].count(0)
    by_chance = max(_ZEROS_FOR_EACH_STRAY * min(even, odd), len(opening) // _BYTES_FOR_EACH_ZERO)
    if max(even, odd) > by_chance:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _guessed(data: bytes, source: str) -> str:
    """Text in a code page is seldom valid UTF-8 by chance, so much that is valid shows UTF-8."""
    text = data.decode(errors="replace")
    invalid = text.count("\ufffd")
    valid = len(text) - len(text.encode("ascii", errors="ignore")) - invalid
    if valid > _VALID_FOR_EACH_STRAY * invalid:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        warn(f"{source} was read as UTF-8, but line {line} is not; --encoding names another")
        return text
    encoding = _code_page(data)
    warn(f"{source} is not UTF-8, and was read as {encoding}; --encoding names another")
    return data.decode(encoding, errors="replace")


def _code_page(data: bytes) -> str:
    """A few accents are no evidence for a detector; whole words in another script are."""
    from charset_normalizer import from_bytes

    lines = re.findall(rb"(?m)^.*[\x80-\xff]{3}.*$", data[:_SAMPLE_BYTES])
    best = from_bytes(b"\n".join(lines[:_SAMPLE_LINES])).best() if lines else None
    return best.encoding if best else "cp1252"
