"""Writes styled, printable sheets in which text is always text.

openpyxl writes the workbook, its styles and each sheet's settings. The cells themselves are put in here,
because its object for each cell takes most of ten seconds on a plan of 2,000 trips.
"""

import io
import re
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, cast
from xml.sax.saxutils import escape

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.packaging.custom import StringProperty
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter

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
_SHEET_DATA = re.compile(rb"<sheetData\s*/>|<sheetData>.*</sheetData>", re.DOTALL)
_LOOKS_ESCAPED = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")
# Or Excel marks every id such as 007 with a green corner, and offers to turn it into 7.
_IDS_ARE_TEXT = b'<ignoredErrors><ignoredError sqref="A1:Z1048576" numberStoredAsText="1"/></ignoredErrors>'
# Excel refuses a sheet whose elements are out of order, and that one goes before any chart.
_AFTER_IGNORED_ERRORS = re.compile(rb"(?=<drawing\b|</worksheet>)")
# A4 inside the margins, in points, and the points in one unit of column width.
_LANDSCAPE_PAGE, _PORTRAIT_PAGE, _WIDTH_UNIT = (784, 500), (537, 747), 5.25
_MOST_PAGE_BREAKS = 1023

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


def _cell_xml(address: str, value: Value, style_id: int) -> str:
    """Text is marked as text, so `=1+1` is no formula and `#N/A` no error."""
    start = f'<c r="{address}" s="{style_id}"'
    if value is None or value == "":
        return f"{start}/>"
    if not isinstance(value, str):
        return f"{start}><v>{value}</v></c>"
    text = escape(_LOOKS_ESCAPED.sub("_x005F_", _UNWRITABLE.sub("\ufffd", value[:MAX_CELL_LENGTH])))
    return f'{start} t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'  # untranslated


def _dress(target: Any, style: Style) -> None:
    def side(colour: str) -> Side:
        return Side("thin", colour) if colour else Side()

    target.number_format = style.format
    target.font = Font(_FONT, sz=style.size, b=style.bold, i=style.italic, color=style.colour)
    target.alignment = Alignment(style.align, "center", wrap_text=style.wrap, indent=style.indent)
    target.border = Border(side(style.left), Side(), side(style.above), side(style.below))
    if style.hatch:
        target.fill = PatternFill("lightUp", style.hatch, style.fill)
    elif style.fill:
        target.fill = PatternFill("solid", style.fill)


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


class _MemoryWriter(ExcelWriter):
    """openpyxl's own writer puts each sheet in a temporary file, and on a full disk fails with tracebacks."""

    def __init__(self, workbook: Workbook, archive: zipfile.ZipFile) -> None:
        super().__init__(workbook, archive)
        self._parts = archive

    def write_worksheet(self, ws: Any) -> None:
        ws._drawing = SpreadsheetDrawing()
        ws._drawing.charts = ws._charts
        writer: Any = WorksheetWriter(ws, io.BytesIO())
        writer.write()
        ws._rels = writer._rels
        self._parts.writestr(ws.path[1:], writer.read())
        self.manifest.append(ws)


class Book:
    """`format` marks the file, and `name` is printed on each page."""

    def __init__(self, format: str, name: str) -> None:
        self.name = _UNWRITABLE.sub("\ufffd", " ".join(name.split()))[:100]
        self.workbook = cast(Any, Workbook())
        # Column widths count the digits of the default font, which openpyxl has no public way to set.
        self.workbook._fonts = IndexedList([Font(_FONT, sz=10)])
        self.workbook._named_styles["Normal"].font = self.workbook._fonts[0]  # untranslated
        self.workbook.remove(self.workbook.worksheets[0])
        self.workbook.properties.creator = _PRODUCT
        self.workbook.properties.title = self.name
        self.workbook.custom_doc_props.append(StringProperty(FORMAT_PROPERTY, format))
        self.sheets: list[Sheet] = []
        self._style_ids: dict[Style, int] = {}

    def style_id(self, style: Style) -> int:
        if (known := self._style_ids.get(style)) is None:
            cell = WriteOnlyCell(self.workbook.worksheets[0])
            _dress(cell, style)
            known = self._style_ids[style] = cell.style_id
        return known

    def save(self, path: Path) -> None:
        draft, final = io.BytesIO(), io.BytesIO()
        for sheet in self.sheets:
            # So that the size which the sheet declares is true.
            sheet.settings.cell(1, 1)
            sheet.settings.cell(sheet.row, len(sheet.widths))
        _MemoryWriter(self.workbook, zipfile.ZipFile(draft, "w")).save()
        parts = {f"xl/worksheets/sheet{number}.xml": sheet for number, sheet in enumerate(self.sheets, 1)}
        with zipfile.ZipFile(draft) as source, zipfile.ZipFile(final, "w", zipfile.ZIP_DEFLATED) as target:
            for name in source.namelist():
                xml = source.read(name)
                if name in parts:
                    before, after = _SHEET_DATA.split(xml)
                    after = _AFTER_IGNORED_ERRORS.sub(_IDS_ARE_TEXT, after, count=1)
                    xml = before + parts[name].rows_xml() + after
                target.writestr(name, xml)
        write_bytes(path, final.getvalue())


class Sheet:
    """Filled from the top down, and printed on A4, one page wide. `row` is the last row added."""

    def __init__(self, book: Book, title: str, widths: Sequence[float], *, landscape: bool = True) -> None:
        self.book, self.widths, self.row = book, widths, 0
        self.settings: Worksheet = book.workbook.create_sheet(title)
        book.sheets.append(self)
        self._heights: list[float] = []
        #: Each row's cells as XML, by column.
        self._rows: list[dict[int, str]] = []
        self._header_rows = 0
        self._page = _LANDSCAPE_PAGE if landscape else _PORTRAIT_PAGE
        sheet: Any = self.settings
        for column, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(column)].width = width
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.orientation = "landscape" if landscape else "portrait"
        sheet.page_setup.paperSize, sheet.page_setup.fitToHeight = sheet.PAPERSIZE_A4, 0
        margins = sheet.page_margins
        margins.left = margins.right = 0.4
        margins.top = margins.bottom = 0.65
        margins.header = margins.footer = 0.3
        sheet.oddHeader.left.text = book.name.replace("&", "&&")
        sheet.oddHeader.right.text = "&A"
        sheet.oddFooter.left.text = _PRODUCT
        sheet.oddFooter.right.text = "&P / &N"

    def add(
        self, cells: Iterable[tuple[Value, Style]] = (), height: float = LINE_HEIGHT + ROW_PADDING
    ) -> None:
        self.row += 1
        self._heights.append(height)
        self._rows.append({})
        for column, (value, style) in enumerate(cells, 1):
            self.put(column, value, style)

    def put(self, column: int, value: Value, style: Style, span: int = 1) -> None:
        """Sets a cell of the last row, merged across `span` columns."""
        address = f"{get_column_letter(column)}{self.row}"
        self._rows[-1][column] = _cell_xml(address, value, self.book.style_id(style))
        if span > 1:
            # `merge_cells` compares each area with all the others, which takes minutes on a timeline.
            area = CellRange(None, column, self.row, column + span - 1, self.row)
            self.settings.merged_cells.ranges.add(area)

    def link(self, column: int, title: str) -> None:
        """Makes a cell of the last row lead to another sheet."""
        cell: Any = self.settings.cell(self.row, column)
        cell.hyperlink = Hyperlink(cell.coordinate, location=f"'{title}'!A1")

    def paragraph(self, text: str, style: Style = NOTE) -> None:
        """A row of text across the whole sheet."""
        self.add(
            height=min(409.0, height_for(text, sum(self.widths) * 10 / style.size) * style.size / 10 + 2)
        )
        self.put(1, text, style, len(self.widths))

    def style_column(self, column: int, style: Style) -> None:
        """Applies to the cells that are left empty."""
        _dress(self.settings.column_dimensions[get_column_letter(column)], style)

    def end_header(self, frozen_columns: int = 0) -> None:
        """The rows so far stay on screen, and are repeated on each page."""
        self._header_rows = self.row
        self.settings.freeze_panes = f"{get_column_letter(frozen_columns + 1)}{self.row + 1}"
        self.settings.print_title_rows = f"1:{self.row}"

    def keep_together(self, first_rows: Sequence[int]) -> None:
        """Breaks pages only above these rows, where the rows up to the next of them fit on one page."""
        width, height = self._page
        # Printers and fonts differ a little, and a page that overflows leaves a nearly empty one.
        room = 0.95 * height * max(1.0, sum(self.widths) * _WIDTH_UNIT / width)
        room -= sum(self._heights[: self._header_rows])
        used = 0.0
        for first, following in zip(first_rows, [*first_rows[1:], self.row + 1], strict=False):
            needed = sum(self._heights[first - 1 : following - 1])
            if used and used + needed > room and len(self.settings.row_breaks) < _MOST_PAGE_BREAKS:
                self.settings.row_breaks.append(Break(first - 1))
                used = 0.0
            used += needed

    def rows_xml(self) -> bytes:
        rows = (  # untranslated
            f'<row r="{row}" ht="{height}" customHeight="1">{"".join(cells[c] for c in sorted(cells))}</row>'
            for row, (height, cells) in enumerate(zip(self._heights, self._rows, strict=True), 1)
        )
        return f"<sheetData>{''.join(rows)}</sheetData>".encode()
