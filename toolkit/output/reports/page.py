"""A report as HTML: one page to file, or its summary alone for a notebook."""

from datetime import date
from typing import Any

from aswproof.validation.diagnosis.summary import amount

from ..pages.drawing import data_url, image, page, script, styled, typeset
from ..showing import in_notebook
from . import blocks
from .findings import worst
from .listing import listing
from .report import Report
from .summary import summary

LARGEST_PAGE = 4_800_000  # bytes; the cells of further measures are left to the workbook
_LONGEST_WORD = 28  # a longer one may be broken anywhere, so that its table fits the paper


def report_page(report: Report) -> bytes:
    from .contents import TITLE, sections

    rows, contents = listing(report), sections(report)
    values = {
        **_helpers(contents),
        **script("report.js"),
        "title": TITLE,
        "source": report._evidence.source,
        "verdict": report.verdict,
        "sections": contents,
        "listing": rows,
    }
    bare = page("report.html", data=rows.data(0), **values)
    return page("report.html", data=rows.data(LARGEST_PAGE - len(bare)), **values)


def report_fragment(report: Report) -> str:
    """It has no script, and its styles touch nothing outside it."""
    shown = [*summary(report, report._summary()).blocks, *worst(report._evidence)]
    return in_notebook(page("report-fragment.html", blocks=shown, **_helpers([])).decode())


def _helpers(contents: list[blocks.Section]) -> dict[str, Any]:
    """What the templates of blocks call. Each picture is drawn once."""
    pictures = [b for section in contents for b in section.blocks if isinstance(b, blocks.Picture)]
    with styled():
        urls = {id(picture): data_url(image(picture.figure, "svg")) for picture in pictures}
    return {
        "kind_of": lambda block: type(block).__name__,
        "url_of": lambda picture: urls[id(picture)],
        "cell": _cell,
        "style_of": _style,
        "bars": _bars,
        "typeset": typeset,
    }


def _cell(value: blocks.Cell) -> str:
    match value:
        case float():
            return f"{value:z.4g}"
        case int():
            return f"{value:,}"
    return "" if value is None else str(value)


def _style(value: blocks.Cell, is_numeric: bool) -> str:
    if is_numeric:
        return "n"
    if isinstance(value, date):
        return "date"
    return "long" if any(len(word) > _LONGEST_WORD for word in _cell(value).split()) else ""


def _bars(fall: blocks.Waterfall) -> list[tuple[blocks.Bar, str, float, float]]:
    """Each with its amount, and its left edge and width as percents of the room for bars."""
    levels = [level for bar in fall.bars for level in (bar.start, bar.end)]
    low, gap = min(levels), fall.bars[-1].end
    span = (max(levels) - low) or 1.0
    return [
        (
            bar,
            amount(bar.end - bar.start, gap),
            100 * (min(bar.start, bar.end) - low) / span,
            100 * abs(bar.end - bar.start) / span,
        )
        for bar in fall.bars
    ]
