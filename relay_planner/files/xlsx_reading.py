"""The filled cells of an .xlsx file, as a person sees them in a spreadsheet.

This goes below pandas, which hides what a careful reader needs: where a value stands, whether it is
formatted as a time, merged cells, and formulas that were never calculated.
"""

import datetime as dt
import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from openpyxl import load_workbook
from openpyxl.reader.excel import ExcelReader
from openpyxl.utils.cell import range_boundaries
from openpyxl.utils.datetime import to_excel

from relay_planner.files.disk import read_bytes
from relay_planner.model.clock import DAY, format_duration
from relay_planner.model.faults import InputError

#: The document property that says which of our workbooks a file is.
FORMAT_PROPERTY = "Relay Planner format"
#: About fifty times a timetable of 2,000 trips.
MAX_UNPACKED_BYTES = 100 * 2**20

_OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"
_MERGE = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_ESCAPED_CONTROL = re.compile(r"_x(00[01][0-9A-Fa-f])_")
# A count of days this large is a calendar date, from 1927 on.
_FIRST_DATE = 10_000


@dataclass(frozen=True, slots=True)
class Cell:
    """`text` is trimmed. Where the cell is formatted as a time or a date, `number` counts days."""

    text: str = ""
    number: float | None = None
    is_time: bool = False
    #: Why the cell's value cannot be known.
    fault: str = ""


BLANK = Cell()

#: Filled cells by row and then by column, both counted from 1 and in order.
Grid = dict[int, dict[int, Cell]]


@dataclass(frozen=True, slots=True)
class Contents:
    format: str | None
    sheets: dict[str, Grid]


def trim(text: str) -> str:
    """Without the spaces at its ends, including the invisible ones that come with pasted text."""
    return text.strip().strip("\u200b\ufeff").strip()


def number_cell(number: float) -> Cell:
    return Cell(str(number) if isinstance(number, int) else f"{number:.15g}", number)


def time_cell(days: float) -> Cell:
    return Cell(format_duration(round(days * DAY)), days, is_time=True)


def read_workbook(path: Path) -> Contents:
    """Raises InputError, with what to do about it, for a file that is not a readable workbook."""
    raw = read_bytes(path)
    if path.name.startswith("~$"):
        raise InputError(f"this is Excel's lock file; open “{path.name[2:]}” instead", path)
    if not raw:
        raise InputError("the file is empty", path)
    if raw.startswith(_OLE_SIGNATURE):
        cause = "it is locked with a password, or is an old .xls file; save it as .xlsx with no password"
        raise InputError(cause, path)
    if not raw.startswith(b"PK"):
        raise InputError("this is not an Excel workbook; open it in a spreadsheet and save it as .xlsx", path)
    try:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            size = sum(entry.file_size for entry in archive.infolist())
        if size <= MAX_UNPACKED_BYTES:
            with warnings.catch_warnings():
                # openpyxl warns of each feature that it would lose on saving.
                warnings.filterwarnings("ignore", module="openpyxl")
                return _contents(raw)
    # A damaged file can fail in zip, zlib, XML or any of openpyxl's own checks.
    except Exception as error:
        cause = "it is damaged, or is not an Excel workbook; open it in a spreadsheet and save it as .xlsx"
        raise InputError(cause, path) from error
    cause = f"it unpacks to over {MAX_UNPACKED_BYTES >> 20} MB; copy the filled rows into a new workbook"
    raise InputError(cause, path)


def _contents(raw: bytes) -> Contents:
    reader = ExcelReader(io.BytesIO(raw), read_only=True, data_only=True, keep_links=False)
    reader.read()
    book: Any = reader.wb
    parts = {sheet.name: link.target for sheet, link in reader.parser.find_sheets()}
    sheets = {}
    for sheet in book.worksheets:
        # Streaming skips empty rows cheaply, but tells nothing of merges, nor of formulas beside values.
        xml = reader.archive.read(parts[sheet.title])
        formulas = _formulas(raw, sheet.title) if _FORMULA.search(xml) else set()
        sheets[sheet.title] = grid = _grid(sheet, formulas, book.epoch)
        _fill_merges(grid, [area.decode() for area in _MERGE.findall(xml)])
    marks = {item.name: str(item.value) for item in book.custom_doc_props}
    return Contents(marks.get(FORMAT_PROPERTY), sheets)


def _formulas(raw: bytes, title: str) -> set[tuple[int, int]]:
    sheet: Any = load_workbook(io.BytesIO(raw), read_only=True, keep_links=False)[title]
    sheet.reset_dimensions()
    return {(cell.row, cell.column) for row in sheet.rows for cell in row if cell.data_type == "f"}


def _grid(sheet: Any, formulas: set[tuple[int, int]], epoch: dt.datetime) -> Grid:
    grid: Grid = {}
    # The size that a file declares is often wrong.
    sheet.reset_dimensions()
    for row, cells in enumerate(sheet.rows, 1):
        for column, source in enumerate(cells, 1):
            if source.value is not None:
                cell = _cell(source, epoch)
            elif (row, column) in formulas and source.data_type != "str":
                cause = "the formula has no saved result; open the file in a spreadsheet and save it again"
                cell = Cell("=", fault=cause)
            else:
                continue
            if cell.text:
                grid.setdefault(row, {})[column] = cell
    return grid


def _cell(source: Any, epoch: dt.datetime) -> Cell:
    value = source.value
    if source.data_type == "e":
        return Cell(value, fault=f"the cell holds the error {value}")
    if isinstance(value, str):
        return Cell(trim(_ESCAPED_CONTROL.sub(lambda found: chr(int(found[1], 16)), value)))
    if isinstance(value, bool):
        return Cell(str(value).upper())
    if isinstance(value, int | float):
        digits = source.number_format
        if isinstance(value, int) and not digits.strip("0"):
            return Cell(str(value).zfill(len(digits)), value)
        return number_cell(value)
    days = to_excel(value, epoch)  # type: ignore[no-untyped-call]
    return Cell(str(value), is_time=True) if days >= _FIRST_DATE else time_cell(days)


def _fill_merges(grid: Grid, areas: list[str]) -> None:
    """A merged area shows its first cell. Rows and columns that are otherwise empty stay so."""
    rows, columns = list(grid), sorted({column for cells in grid.values() for column in cells})
    for area in areas:
        left, top, right, bottom = (edge or 0 for edge in range_boundaries(area))
        shown = grid.get(top, {}).get(left)
        for row in rows[bisect_left(rows, top) : bisect_right(rows, bottom)]:
            covered = columns[bisect_left(columns, left) : bisect_right(columns, right)]
            cells = grid[row] | dict.fromkeys(covered, shown)
            grid[row] = {column: cell for column, cell in sorted(cells.items()) if cell}
