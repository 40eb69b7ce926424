"""The filled cells of an .xlsx file, as a person sees them in a spreadsheet.

This goes below pandas, which hides what a careful reader needs: where a value stands, whether it is
formatted as a time, merged cells, and formulas that were never calculated.
"""

import datetime as dt
import io
import re
import warnings
import zipfile
from bisect import bisect_left
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar, cast

from openpyxl import load_workbook
from openpyxl.reader.excel import ExcelReader
from openpyxl.utils.cell import range_boundaries
from openpyxl.utils.datetime import to_excel

from relay_planner.fileio import limits
from relay_planner.fileio.disk import read_bytes
from relay_planner.fileio.progress import Progress, no_progress
from relay_planner.fileio.xlsx_slimming import slimmed
from relay_planner.language import tr
from relay_planner.values.clock import DAY, format_duration
from relay_planner.values.faults import InputError

#: The document property that says which of our workbooks a file is.
FORMAT_PROPERTY = "Relay Planner format"  # untranslated
#: How an .xls file starts, and an .xlsx file that is locked.
OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"
#: A count of days this large is a calendar date, from 1927 on.
FIRST_DATE = 10_000

_MERGE = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_ESCAPED_CONTROL = re.compile(r"_x(00[01][0-9A-Fa-f])_")
_ROWS_A_STEP = 250
# A title is often merged across the whole sheet.
_WIDEST_MERGE = 256
_Result = TypeVar("_Result")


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


def error_cell(text: str) -> Cell:
    return Cell(text, fault=tr("the cell holds the error {text}", text=text))


def is_minutes_as_days(cell: Cell) -> bool:
    """A cell that once held 8:00 keeps its time format, and takes a 30 typed later for 30 days."""
    return cell.is_time and cell.number is not None and cell.number > 1 and cell.number % 1 == 0


def spreadsheet_bytes(path: Path) -> bytes:
    """Raises InputError for a file that is missing, empty, too large or only a lock."""
    if path.name.startswith("~$"):
        raise InputError(tr("this is Excel's lock file; open “{name}” instead", name=path.name[2:]), path)
    if path.is_file() and path.stat().st_size > limits.MAX_SHEET_BYTES:
        most = limits.size_text(limits.MAX_SHEET_BYTES)
        raise InputError(tr("it is over {most}, the most that can be read; import a part", most=most), path)
    if not (raw := read_bytes(path)):
        raise InputError(tr("the file is empty"), path)
    return raw


def read_workbook(path: Path, progress: Progress = no_progress) -> Contents:
    """Raises InputError, with what to do about it, for a file that is not a readable workbook."""
    raw = spreadsheet_bytes(path)
    if raw.startswith(OLE_SIGNATURE):
        cause = tr("it is locked with a password, or is an old .xls file; save it as .xlsx with no password")
        raise InputError(cause, path)
    if not raw.startswith(b"PK"):
        raise InputError(
            tr("this is not an Excel workbook; open it in a spreadsheet and save it as .xlsx"), path
        )
    # Progress is told between the steps, so that whatever it raises to cancel is not taken for damage.
    slim = _run(_slimmed(raw, path), path, lambda done: progress(done / 4))
    return _run(_contents(slim), path, lambda done: progress((1 + 3 * done) / 4))


def _run(steps: Generator[float, None, _Result], path: Path, progress: Progress) -> _Result:
    with closing(steps):
        while True:
            try:
                with warnings.catch_warnings():
                    # openpyxl warns of each feature that it would lose on saving.
                    warnings.filterwarnings("ignore", module="openpyxl")
                    done = next(steps)
            except StopIteration as end:
                return cast(_Result, end.value)
            except InputError:
                raise
            # A damaged file can fail in zip, zlib, XML or any of openpyxl's own checks.
            except Exception as error:
                cause = tr(
                    "it is damaged, or is not an Excel workbook; open it "
                    "in a spreadsheet and save it as .xlsx"
                )
                raise InputError(cause, path) from error
            progress(done)


def _slimmed(raw: bytes, path: Path) -> Generator[float, None, bytes]:
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        return (yield from slimmed(archive, path))


def _contents(raw: bytes) -> Generator[float, None, Contents]:
    reader = ExcelReader(io.BytesIO(raw), read_only=True, data_only=True, keep_links=False)
    reader.read()
    book: Any = reader.wb
    parts = {sheet.name: link.target for sheet, link in reader.parser.find_sheets()}
    sheets: dict[str, Grid] = {}
    for index, sheet in enumerate(book.worksheets):
        # Streaming skips empty rows cheaply, but tells nothing of merges, nor of formulas beside values.
        xml = reader.archive.read(parts[sheet.title])
        height = max(1, xml.count(b"row>"))
        formulas: set[tuple[int, int]] = set()
        if _FORMULA.search(xml):
            unsolved = load_workbook(io.BytesIO(raw), read_only=True, keep_links=False)[sheet.title]
            for seen, (row, cells) in enumerate(_rows(unsolved)):
                formulas.update((row, at) for at, cell in enumerate(cells, 1) if cell.data_type == "f")
                if seen % _ROWS_A_STEP == 0:
                    yield index / len(parts)
        grid = sheets[sheet.title] = {}
        for seen, (row, cells) in enumerate(_rows(sheet)):
            if filled := _filled(row, cells, formulas, book.epoch):
                grid[row] = filled
            if seen % _ROWS_A_STEP == 0:
                yield (index + min(1, seen / height)) / len(parts)
        fill_merges(grid, _merges(xml))
    marks = {item.name: str(item.value) for item in book.custom_doc_props}
    return Contents(marks.get(FORMAT_PROPERTY), sheets)


def _rows(sheet: Any) -> Iterator[tuple[int, Any]]:
    # The size that a file declares is often wrong.
    sheet.reset_dimensions()
    for row, cells in enumerate(sheet.rows, 1):
        # openpyxl counts its way to whatever number a row claims.
        if row > limits.LAST_ROW:
            raise OverflowError(row)
        if cells:
            yield row, cells


def _filled(row: int, cells: Any, formulas: set[tuple[int, int]], epoch: dt.datetime) -> dict[int, Cell]:
    filled = {}
    for column, source in enumerate(cells, 1):
        if source.value is not None:
            filled[column] = _cell(source, epoch)
        elif (row, column) in formulas and source.data_type != "str":
            cause = tr("the formula has no saved result; open the file in a spreadsheet and save it again")
            filled[column] = Cell("=", fault=cause)
    return {column: cell for column, cell in filled.items() if cell.text}


def _cell(source: Any, epoch: dt.datetime) -> Cell:
    value = source.value
    if source.data_type == "e":
        return error_cell(value)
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
    return Cell(str(value), is_time=True) if days >= FIRST_DATE else time_cell(days)


def _merges(xml: bytes) -> Iterator[tuple[range, range]]:
    for area in _MERGE.findall(xml):
        left, top, right, bottom = (edge or 0 for edge in range_boundaries(area.decode()))
        yield range(top, bottom + 1), range(left, right + 1)


def fill_merges(grid: Grid, areas: Iterable[tuple[range, range]]) -> None:
    """A merged area shows its first cell. Rows and columns that are otherwise empty stay so."""
    rows, columns = list(grid), sorted({column for cells in grid.values() for column in cells})
    for down, across in areas:
        shown = grid.get(down.start, {}).get(across.start)
        covered = columns[bisect_left(columns, across.start) : bisect_left(columns, across.stop)]
        for row in rows[bisect_left(rows, down.start) : bisect_left(rows, down.stop)]:
            cells = grid[row] | dict.fromkeys(covered[:_WIDEST_MERGE], shown)
            grid[row] = {column: cell for column, cell in sorted(cells.items()) if cell}
