"""The filled cells of an Excel 97-2003 file."""

import datetime as dt
import io

import xlrd

from relay_planner.fileio import limits
from relay_planner.fileio.progress import Progress
from relay_planner.fileio.xlsx_reading import (
    BLANK,
    FIRST_DATE,
    Cell,
    Grid,
    error_cell,
    fill_merges,
    number_cell,
    time_cell,
    trim,
)
from relay_planner.language import tr
from relay_planner.values.faults import InputError


def read_xls(raw: bytes, source: object, progress: Progress) -> tuple[dict[str, Grid], frozenset[str]]:
    """The sheets, and the titles of the hidden ones."""
    try:
        book = xlrd.open_workbook(
            file_contents=raw, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    # A damaged file can fail anywhere in xlrd.
    except Exception as error:
        # A locked .xlsx file is wrapped in this older container.
        if "encrypted" in str(error) or "EncryptedPackage".encode("utf-16-le") in raw:
            raise limits.locked(source) from None
        cause = tr(
            "it is damaged, is locked with a password, or is not a spreadsheet; save it again as .xlsx"
        )
        raise InputError(cause, source) from error
    sheets: dict[str, Grid] = {}
    filled = 0
    for index, sheet in enumerate(book.sheets()):
        grid = sheets[sheet.name] = {}
        for row in range(sheet.nrows):
            cells = (_cell(book, cell) for cell in sheet.row(row))
            if kept := {column: cell for column, cell in enumerate(cells, 1) if cell.text}:
                grid[row + 1] = kept
            filled += len(kept)
            limits.require_at_most(filled, limits.MAX_CELLS, limits.CELLS, source)
            if row % 1000 == 0:
                progress((index + row / sheet.nrows) / book.nsheets)
        areas = sheet.merged_cells
        fill_merges(
            grid, ((range(top + 1, end + 1), range(left + 1, right + 1)) for top, end, left, right in areas)
        )
    return sheets, frozenset(sheet.name for sheet in book.sheets() if sheet.visibility)


def _cell(book: xlrd.Book, cell: xlrd.sheet.Cell) -> Cell:
    value = cell.value
    if isinstance(value, str):
        return Cell(trim(value)) if value else BLANK
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(int(value), "#N/A"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return Cell(str(bool(value)).upper())
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= value < 10 * FIRST_DATE:
        if value < FIRST_DATE:
            return time_cell(value)
        epoch = dt.datetime(1904, 1, 1) if book.datemode else dt.datetime(1899, 12, 30)
        return Cell(str(epoch + dt.timedelta(seconds=round(value * 86_400))), is_time=True)
    style = book.format_map.get(book.xf_list[cell.xf_index or 0].format_key)
    digits = (style and style.format_str) or "General"  # untranslated
    if value % 1 == 0 and not digits.strip("0"):
        return Cell(str(int(value)).zfill(len(digits)), value)
    return number_cell(value)
