"""A report as a workbook: a sheet for each section of the page, and then every row."""

import io
from collections.abc import Sequence
from math import ceil
from typing import Any

from matplotlib.figure import Figure
from openpyxl.drawing.image import Image
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter

from ..pages.drawing import image, styled
from ..workbooks import (
    BOLD,
    HEADER_FILL,
    add_table,
    cell_of,
    fit_to_page,
    new_workbook,
    number_format,
    saved,
)
from . import blocks, plots
from .contents import TITLE, sections
from .report import Report

_COLUMNS, _WIDTH = 10, 14  # of every sheet of words, and each one's width in characters
_LABEL_AND_TEXT, _MEANING_AND_FORMULA = (2, 8), (3, 7)  # the columns that each spans
_LINE_POINTS, _BOX_POINTS, _TALLEST_POINTS = 15, 36, 409
_LINE_PIXELS, _PICTURE_PIXELS = 20, 860
_SMALLEST_FIXED = 1e-4
_ROWS_DECIMALS = {"notional": 2, "money_at_stake": 2}
_LARGE = Font(name="Calibri", size=14, bold=True)
_FIXED_WIDTH = Font(name="Consolas", size=10)
_ON_COLOUR = Font(name="Calibri", size=14, bold=True, color="FFFFFF")
_VERDICT_COLOURS = {"pass": "14703C", "fail": "B3261E"}
_OTHER_VERDICT, _MARKED = "7A5C00", PatternFill("solid", fgColor="FDECEA")
_RULE = Side(style="thin", color="888888")
_BOX = Border(left=_RULE, right=_RULE, top=_RULE, bottom=_RULE)


def report_workbook(report: Report) -> bytes:
    workbook = new_workbook()
    for place, section in enumerate(sections(report)):
        sheet = _Sheet(workbook.create_sheet(section.title))
        sheet.line([section.title if place else TITLE], font=_LARGE)
        for block in section.blocks:
            sheet.skip(1)
            sheet.add(block)
    add_table(workbook, "Rows", report._every_line(with_labels=True), _ROWS_DECIMALS)
    return saved(workbook)


class _Sheet:
    """It is written from the top down. A value may span several columns."""

    def __init__(self, sheet: Any) -> None:
        self.sheet, self.written = sheet, 0
        sheet.sheet_view.showGridLines = False
        fit_to_page(sheet, "portrait")
        for number in range(1, _COLUMNS + 1):
            sheet.column_dimensions[get_column_letter(number)].width = _WIDTH

    def add(self, block: blocks.Block) -> None:
        match block:
            case str():
                self.line([block])
            case blocks.Heading(text):
                self.line([text], font=BOLD)
            case blocks.Verdict(verdict, text):
                fill = PatternFill("solid", fgColor=_VERDICT_COLOURS.get(verdict, _OTHER_VERDICT))
                self.line([verdict.upper(), text], _LABEL_AND_TEXT, font=_ON_COLOUR, fill=fill)
            case blocks.Points(points):
                for lead, text in points:
                    self.line([f"{lead}. {text}" if lead else text])
            case blocks.Facts(facts):
                for fact in facts:
                    self.line(fact, _LABEL_AND_TEXT)
            case blocks.Table():
                self._table(block)
            case blocks.Waterfall(title, bars):
                parts: list[list[blocks.Cell]] = [[bar.name, bar.end - bar.start] for bar in bars]
                self._table(blocks.Table(["Cause", "Part"], parts, title))
                self._picture(plots.waterfall(block))
            case blocks.Picture(figure):
                self._picture(figure)
            case blocks.Equations(equations, glossary):
                for each in equations:
                    pair = [each.meaning, each.plain]
                    self.line(pair[::-1] if glossary else pair, _MEANING_AND_FORMULA)
            case blocks.Code(text):
                for line in text.splitlines():
                    self.line([line], font=_FIXED_WIDTH)
            case blocks.Form(headers, lines):
                spans = _spans([1] * len(headers), _COLUMNS)
                self.line(headers, spans, font=BOLD, fill=HEADER_FILL)
                for line in lines:
                    boxes = [line, *[None] * (len(headers) - 1)]
                    self.line(boxes, spans, _BOX_POINTS, border=_BOX)

    def _table(self, table: blocks.Table) -> None:
        if table.caption:
            self.line([table.caption], font=BOLD)
        needs = [_columns_needed(column) for column in zip(*table.rows, strict=True)]
        spans = _spans(needs, min(sum(needs) + 1, _COLUMNS))
        self.line(table.headers, spans, right=table.numeric, font=BOLD, fill=HEADER_FILL)
        for place, row in enumerate(table.rows):
            style: dict[str, Any] = {"fill": _MARKED} if place in table.marked else {}
            self.line(row, spans, right=table.numeric, **style)

    def _picture(self, figure: Figure) -> None:
        with styled():
            picture = Image(io.BytesIO(image(figure, "png")))
        picture.height = round(picture.height * _PICTURE_PIXELS / picture.width)
        picture.width = _PICTURE_PIXELS
        self.sheet.add_image(picture, f"A{self.written + 1}")
        self.skip(ceil(picture.height / _LINE_PIXELS))

    def skip(self, lines: int) -> None:
        for _ in range(lines):
            self.line([None], [1])

    def line(
        self,
        values: Sequence[blocks.Cell],
        spans: Sequence[int] = (_COLUMNS,),
        least_height: float = 0,
        right: Sequence[bool] = (),
        **style: Any,
    ) -> None:
        """A merged cell does not grow to fit its text, so the line's height is worked out here."""
        self.written += 1
        cells: list[Any] = []
        scale, lines = style.get("font", BOLD).size / BOLD.size, 1
        for place, (value, span) in enumerate(zip(values, spans, strict=True)):
            first, last = (get_column_letter(len(cells) + n) for n in (1, span))
            if span > 1:
                self.sheet.merged_cells.add(f"{first}{self.written}:{last}{self.written}")
            side = "right" if right and right[place] else "left"
            alignment = Alignment(side, "top", wrap_text=isinstance(value, str), indent=1)
            spanned = [value, *[None] * (span - 1)]
            cells += [self._cell(each, alignment=alignment, **style) for each in spanned]
            if isinstance(value, str):
                lines = max(lines, ceil(scale * len(value) / (span * _WIDTH)))
        height = max(lines * _LINE_POINTS * scale, least_height)
        self.sheet.row_dimensions[self.written].height = min(height, _TALLEST_POINTS)
        self.sheet.append(cells)

    def _cell(self, value: blocks.Cell, **style: Any) -> Any:
        if isinstance(value, float) and abs(value) >= _SMALLEST_FIXED:
            value = blocks.significant(value)
        if isinstance(value, blocks.Amount):
            cell = cell_of(self.sheet, value.value)
            cell.number_format = f"#,##{number_format(value.decimals)}"
        else:
            cell = cell_of(self.sheet, value)
            if isinstance(value, float) and value:
                cell.number_format = "0.0##E+00"
        for name, setting in style.items():
            setattr(cell, name, setting)
        return cell


def _columns_needed(cells: Sequence[blocks.Cell]) -> int:
    """For the longest text to fit on one line."""
    longest = max((len(cell) for cell in cells if isinstance(cell, str)), default=0)
    return max(ceil(longest / _WIDTH), 1)


def _spans(needs: Sequence[int], columns: int) -> list[int]:
    """Each has one column, and the others go one by one to whichever is the most cramped."""
    spans = [1] * len(needs)
    for _ in range(columns - len(needs)):
        spans[max(range(len(needs)), key=lambda place: needs[place] / spans[place])] += 1
    return spans
