"""Any spreadsheet file, or pasted text, as grids of cells."""

import io
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from relay_planner.fileio import limits
from relay_planner.fileio.progress import Progress, no_progress
from relay_planner.fileio.text_table import TextTable
from relay_planner.fileio.xlsx_reading import (
    OLE_SIGNATURE,
    Cell,
    Grid,
    error_cell,
    read_workbook,
    spreadsheet_bytes,
    trim,
)
from relay_planner.fileio.xlsx_slimming import guard_xlsx
from relay_planner.importing.sheets.ods import read_ods
from relay_planner.importing.sheets.xls import read_xls
from relay_planner.importing.sheets.xlsx_survey import survey_xlsx
from relay_planner.language import marked, tr
from relay_planner.values.faults import InputError

_OTHER_KINDS = {
    b"%PDF": marked("this is not a spreadsheet but a PDF document; copy its table into a spreadsheet"),
    b"\x89PNG": marked("this is not a spreadsheet but a picture"),
    b"\xff\xd8\xff": marked("this is not a spreadsheet but a picture"),
    b"{\\rtf": marked("this is not a spreadsheet but a text document; copy its table into a spreadsheet"),
    b"<": marked(
        "this is not a spreadsheet but a web page or XML; open it in a spreadsheet and save it as .xlsx"
    ),
}
_SHOWN = 60
_ERRORS = ("#REF!", "#N/A", "#N/D", "#VALUE!", "#VALOR!", "#¡VALOR!", "#¡REF!", "#DIV/0!", "#NAME?", "#NOME?")


@dataclass(frozen=True, slots=True)
class Book:
    """Text has one sheet, whose title is empty."""

    #: What messages call it.
    source: str
    name: str
    sheets: dict[str, Grid]
    hidden: frozenset[str] = frozenset()
    #: The guess at a text's encoding, if one was needed.
    notice: str | None = None


def open_book(path: Path, progress: Progress = no_progress, *, encoding: str | None = None) -> Book:
    """Goes by what the file holds. Raises InputError if it is damaged, locked, too large or no table."""
    progress(0)
    raw = spreadsheet_bytes(path)
    hidden: frozenset[str] = frozenset()
    if raw.startswith(OLE_SIGNATURE):
        sheets, hidden = read_xls(raw, path, progress)
    elif raw.startswith(b"PK\x03\x04"):
        with _archive(raw, path) as archive:
            if "content.xml" in archive.namelist():
                sheets, hidden = read_ods(archive, path, progress)
            else:
                hidden = survey_xlsx(archive, path).hidden
                sheets = read_workbook(path, progress).sheets
    else:
        _require_text(raw, path)
        return _text_book(raw, str(path), path.stem, encoding, progress)
    limits.require_at_most(sum(map(len, sheets.values())), limits.MAX_ROWS, limits.ROWS, path)
    if not any(sheets.values()):
        raise InputError(tr("this is not a timetable workbook: every sheet is empty"), path)
    _shorten(sheets.values())
    progress(1)
    return Book(str(path), path.stem, sheets, hidden)


def pasted_book(text: str, progress: Progress = no_progress) -> Book:
    """Cells copied from a spreadsheet, or the text of a CSV file."""
    return _text_book(text.encode(errors="replace"), tr("pasted cells"), "", "utf-8", progress)


def is_own_workbook(path: Path) -> bool:
    """Whether Relay Planner wrote the file, which then has an exact reader. Raises as `open_book` does."""
    raw = spreadsheet_bytes(path)
    if not raw.startswith(b"PK\x03\x04"):
        return False
    with _archive(raw, path) as archive:
        return "content.xml" not in archive.namelist() and survey_xlsx(archive, path).is_own


def _archive(raw: bytes, path: Path) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(io.BytesIO(raw))
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise InputError(tr("it is damaged; open it in a spreadsheet and save it as .xlsx"), path) from None
    if "content.xml" in archive.namelist():
        limits.guard_zip(archive, path, limits.MAX_SHEET_BYTES)
    else:
        guard_xlsx(archive, path)
    return archive


def _require_text(raw: bytes, path: Path) -> None:
    start = raw[:100].removeprefix(b"\xef\xbb\xbf").lstrip()
    for signature, cause in _OTHER_KINDS.items():
        if start.startswith(signature):
            raise InputError(tr(cause), path)
    # Many systems export plain text under the name .xls, but none under these.
    if path.suffix.lower() in (".xlsx", ".xlsm", ".ods"):
        raise InputError(
            tr(
                "this is not an Excel workbook, nor an OpenDocument one; "
                "open it in a spreadsheet and save it as .xlsx"
            ),
            path,
        )


def _text_book(raw: bytes, source: str, name: str, encoding: str | None, progress: Progress) -> Book:
    table = TextTable(raw, source, encoding=encoding)
    lines = max(raw.count(b"\n"), raw.count(b"\r")) + 1
    grid: Grid = {}
    filled = 0
    for row, texts in table:
        if cells := {column: _cell(text) for column, text in enumerate(map(trim, texts), 1) if text}:
            grid[row] = cells
        filled += len(cells)
        limits.require_at_most(len(grid), limits.MAX_ROWS, limits.ROWS, source)
        limits.require_at_most(filled, limits.MAX_CELLS, limits.CELLS, source)
        if row % 1000 == 0:
            progress(row / lines)
    _shorten([grid])
    progress(1)
    return Book(source, name, {"": grid}, notice=table.notice)


def _shorten(grids: Iterable[Grid]) -> None:
    """A long remark does no harm in a column that is left out, and is a question in any other."""
    cause = tr("the cell holds over {most:,} characters; shorten it", most=limits.MAX_TEXT)
    for cells in (cells for grid in grids for cells in grid.values()):
        for at, cell in cells.items():
            if len(cell.text) > limits.MAX_TEXT:
                cells[at] = Cell(f"{cell.text[:_SHOWN]}…", fault=cause)


def _cell(text: str) -> Cell:
    if text in _ERRORS:
        return error_cell(text)
    # Exporters write ="007" to keep a spreadsheet from dropping the zeros.
    return Cell(text[2:-1] if text.startswith('="') and text.endswith('"') else text)
