"""Writes styled, printable sheets in which text is always text.

XlsxWriter does the writing. openpyxl, which reads workbooks, is several times slower at it, needs temporary
files, and has no public way to set the default font.
"""

import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from xlsxwriter import Workbook

from relay_planner.fileio.disk import write_bytes
from relay_planner.fileio.xlsx_reading import FORMAT_PROPERTY

INK, MUTED, NAVY, PALE, RULE, WHITE = "1F2933", "616E7C", "1F3A5F", "E8EEF5", "D0D7DE", "FFFFFF"
MAX_CELL_LENGTH = 32_767
#: Points for one line of text, and what a row adds around its lines.
LINE_HEIGHT, ROW_PADDING = 13.0, 4.0

_PRODUCT = "Relay Planner"  # untranslated
# Every system has Arial or a font of the same widths, so that pages break where they are planned to.
_FONT = "Arial"  # untranslated
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
# A4 inside the margins, in points, and the points in one unit of column width.
_LANDSCAPE_PAGE, _PORTRAIT_PAGE, _WIDTH_UNIT = (784, 500), (537, 747), 5.25
_MOST_PAGE_BREAKS = 1023
_PIXELS_PER_UNIT = 7
#: Excel's own numbers.
_A4, _THIN, _SOLID, _HATCHED = 9, 1, 1, 14

Value = str | float | None


@dataclass(frozen=True, slots=True)
class Style:
    """Colours are RRGGBB. `above`, `below` and `left` are the colours of borders."""

    format: str = "@"
    align: Literal["left", "center", "right"] = "left"
    size: int = 10
    bold: bool = False
    italic: bool = False
    colour: str = INK
    fill: str = ""
    hatch: str = ""
    above: str = ""
    below: str = ""
    left: str = ""
    wrap: bool = False
    indent: int = 0


TEXT = Style()
TITLE = Style(size=16, bold=True, colour=NAVY)
SECTION = Style(size=12, bold=True, colour=NAVY, below=NAVY)
NOTE = Style(colour=MUTED, wrap=True)
HEADING = Style(bold=True, colour=WHITE, fill=NAVY, wrap=True)


def _format_properties(style: Style) -> dict[str, Any]:
    properties = {
        "num_format": style.format,
        "font_size": style.size,
        "bold": style.bold,
        "italic": style.italic,
        "font_color": f"#{style.colour}",
        "align": style.align,
        "valign": "vcenter",
        "text_wrap": style.wrap,
        "indent": style.indent,
    }
    for side, colour in (("left", style.left), ("top", style.above), ("bottom", style.below)):
        if colour:
            properties |= {side: _THIN, f"{side}_color": f"#{colour}"}
    if style.hatch:
        properties |= {"pattern": _HATCHED, "fg_color": f"#{style.hatch}", "bg_color": f"#{style.fill}"}
    elif style.fill:
        properties |= {"pattern": _SOLID, "fg_color": f"#{style.fill}"}
    return properties


def height_for(text: str, width: float) -> float:
    """The height of a row that wraps this text. Spreadsheets do not fit merged cells themselves."""
    lines = 0
    for paragraph in text.split("\n"):
        # A unit of width holds a little more than one letter of running text.
        room, used = max(1.0, width * 1.05), 0.0
        lines += 1
        for word in paragraph.split(" "):
            if used and used + len(word) > room:
                lines, used = lines + 1, 0
            lines += int(len(word) // room)
            used += len(word) % room + 1
    return min(409.0, lines * LINE_HEIGHT + ROW_PADDING)


class Book:
    """`format` marks the file, and `name` is printed on each page."""

    def __init__(self, format: str, name: str) -> None:
        self.name = _UNWRITABLE.sub("\ufffd", " ".join(name.split()))[:100]
        self._bytes = io.BytesIO()
        font = {"font_name": _FONT, "font_size": 10}
        self.workbook = Workbook(self._bytes, {"in_memory": True, "default_format_properties": font})
        self.workbook.set_properties({"author": _PRODUCT, "title": self.name})
        self.workbook.set_custom_property(FORMAT_PROPERTY, format)
        self._formats: dict[Style, Any] = {}

    def format_of(self, style: Style) -> Any:
        if (known := self._formats.get(style)) is None:
            known = self._formats[style] = self.workbook.add_format(_format_properties(style))
        return known

    def save(self, path: Path) -> None:
        self.workbook.close()
        write_bytes(path, self._bytes.getvalue())


class Sheet:
    """Filled from the top down, and printed on A4, one page wide.

    Rows and columns count from 1, where those of `worksheet` count from 0. `row` is the last row added.
    """

    def __init__(self, book: Book, title: str, widths: Sequence[float], *, landscape: bool = True) -> None:
        self.book, self.title, self.widths, self.row = book, title, widths, 0
        self.worksheet = sheet = book.workbook.add_worksheet(title)
        self._heights: list[float] = []
        self._header_rows = 0
        self._page = _LANDSCAPE_PAGE if landscape else _PORTRAIT_PAGE
        for column in range(1, len(widths) + 1):
            self.style_column(column, None)
        sheet.hide_gridlines(2)
        if landscape:
            sheet.set_landscape()
        sheet.set_paper(_A4)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(left=0.4, right=0.4, top=0.65, bottom=0.65)
        sheet.set_header(f"&L{book.name.replace('&', '&&')}&R&A")
        sheet.set_footer(f"&L{_PRODUCT}&R&P / &N")  # untranslated
        # Or Excel marks every id such as 007 with a green corner, and offers to turn it into 7.
        sheet.ignore_errors({"number_stored_as_text": "A1:Z1048576"})

    def add(
        self, cells: Iterable[tuple[Value, Style]] = (), height: float = LINE_HEIGHT + ROW_PADDING
    ) -> None:
        self.row += 1
        self._heights.append(height)
        self.worksheet.set_row(self.row - 1, height)
        for column, (value, style) in enumerate(cells, 1):
            self.put(column, value, style)

    def put(self, column: int, value: Value, style: Style, span: int = 1) -> None:
        """Sets a cell of the last row, merged across `span` columns."""
        place, look = (self.row - 1, column - 1), self.book.format_of(style)
        if span > 1:
            # Excel draws a merged cell's long borders from each cell under it.
            under = look if style.above or style.below else None
            self.worksheet.merge_range(*place, self.row - 1, column + span - 2, None, under)
        if value is None or value == "":
            self.worksheet.write_blank(*place, None, look)
        elif isinstance(value, str):
            self.worksheet.write_string(*place, _UNWRITABLE.sub("\ufffd", value), look)
        else:
            self.worksheet.write_number(*place, value, look)

    def link(self, text: str, style: Style, title: str) -> None:
        """Makes the first cell of the last row lead to another sheet."""
        self.worksheet.write_url(self.row - 1, 0, f"internal:'{title}'!A1", self.book.format_of(style), text)

    def paragraph(self, text: str, style: Style = NOTE) -> None:
        """A row of text across the whole sheet."""
        self.add(
            height=min(409.0, height_for(text, sum(self.widths) * 10 / style.size) * style.size / 10 + 2)
        )
        self.put(1, text, style, len(self.widths))

    def style_column(self, column: int, style: Style | None) -> None:
        """Applies to the cells that are left empty."""
        pixels = round(self.widths[column - 1] * _PIXELS_PER_UNIT)
        self.worksheet.set_column_pixels(column - 1, column - 1, pixels, style and self.book.format_of(style))

    def end_header(self, frozen_columns: int = 0) -> None:
        """The rows so far stay on screen, and are repeated on each page."""
        self._header_rows = self.row
        self.worksheet.freeze_panes(self.row, frozen_columns)
        self.worksheet.repeat_rows(0, self.row - 1)

    def keep_together(self, first_rows: Sequence[int]) -> None:
        """Breaks pages only above these rows, where the rows up to the next of them fit on one page."""
        width, height = self._page
        # Printers and fonts differ a little, and a page that overflows leaves a nearly empty one.
        room = 0.95 * height * max(1.0, sum(self.widths) * _WIDTH_UNIT / width)
        room -= sum(self._heights[: self._header_rows])
        used, breaks = 0.0, []
        for first, following in zip(first_rows, [*first_rows[1:], self.row + 1], strict=False):
            needed = sum(self._heights[first - 1 : following - 1])
            if used and used + needed > room:
                breaks.append(first - 1)
                used = 0.0
            used += needed
        self.worksheet.set_h_pagebreaks(breaks[:_MOST_PAGE_BREAKS])
