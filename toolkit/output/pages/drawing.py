"""What every picture and page shares."""

import base64
import hashlib
import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from importlib.resources import files
from typing import Any

import matplotlib
from jinja2 import Environment, PackageLoader, StrictUndefined
from matplotlib.figure import Figure

from aswproof import __version__
from aswproof.market.book import Book, Floats
from aswproof.validation.terminal import shortened

_LONGEST_TEXT = 4000
_DOTS_PER_INCH = 130
# Okabe and Ito's colours, which stay apart under colour blindness.
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"]
_STYLE: Any = {
    "axes.prop_cycle": f"cycler(color={COLOURS})",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e6e6e6",
    "legend.frameon": False,
    "svg.hashsalt": "aswproof",
    "text.parse_math": False,  # users' text stays text
}


@contextmanager
def styled() -> Iterator[None]:
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def image(figure: Figure, form: str, **settings: Any) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(
        buffer,
        format=form,
        dpi=_DOTS_PER_INCH,
        metadata={"Date": None} if form == "svg" else {"Software": None},
        **settings,
    )
    return buffer.getvalue()


def years_to_maturity(book: Book) -> Floats:
    return (book.maturity.days - book.settlement.days) / 365.25


def data_url(svg: bytes) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(svg).decode()


@lru_cache(maxsize=1024)
def typeset(latex: str) -> str:
    """As a picture, so that the page needs no font."""
    with styled():
        figure = Figure()
        text = re.sub(r"\\limits|\\displaystyle", "", latex).replace(r"\frac", r"\dfrac")
        figure.text(0, 0, f"${text}$", fontsize=14, parse_math=True, math_fontfamily="cm")
        return data_url(image(figure, "svg", bbox_inches="tight", pad_inches=0.04))


def script(name: str) -> dict[str, str]:
    """A template's script, and the hash by which the page's policy lets it alone run."""
    source = files("aswproof.output.pages.templates").joinpath(name).read_text("utf-8")
    digest = hashlib.sha256(source.encode()).digest()
    return {"script": source, "script_hash": base64.b64encode(digest).decode()}


def page(template: str, **values: Any) -> bytes:
    environment = Environment(
        loader=PackageLoader("aswproof.output.pages", "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["plain"] = lambda text: shortened(text, _LONGEST_TEXT)
    return (
        environment.get_template(template)
        .render(version=__version__, **values)
        .encode(errors="replace")
    )
