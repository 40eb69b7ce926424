"""The filled cells of an OpenDocument spreadsheet.

Libraries expand repeated rows, so that a few bytes can ask for gigabytes. This counts them first.
"""

import re
import zipfile
import zlib
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError, iterparse

from relay_planner.fileio import limits
from relay_planner.fileio.progress import Progress
from relay_planner.fileio.xlsx_reading import (
    BLANK,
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

_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{part}:1.0}}" for part in ("office", "table", "text", "style")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_DAMAGE = (zipfile.BadZipFile, zlib.error, ParseError, EOFError, LookupError, RuntimeError, OverflowError)


def read_ods(
    archive: zipfile.ZipFile, source: object, progress: Progress
) -> tuple[dict[str, Grid], frozenset[str]]:
    """The sheets, and the titles of the hidden ones."""
    reader = _Reader(source)
    for share in reader.read(archive):
        progress(share)
    return reader.sheets, frozenset(reader.hidden)


class _Reader:
    def __init__(self, source: object) -> None:
        self.source = source
        self.sheets: dict[str, Grid] = {}
        self.hidden: set[str] = set()
        self.hidden_styles: set[str | None] = set()
        self.grid: Grid = {}
        self.merges: list[tuple[range, range]] = []
        self.row = 1
        self.filled = 0

    def read(self, archive: zipfile.ZipFile) -> Iterator[float]:
        """Yields the share done, so that a cancel is never taken for damage."""
        try:
            if b"encryption-data" in archive.read("META-INF/manifest.xml"):
                raise limits.locked(self.source)
            if b"spreadsheet" not in archive.read("mimetype"):
                raise InputError(tr("this is a document of another kind, not a spreadsheet"), self.source)
            size = archive.getinfo("content.xml").file_size
            with archive.open("content.xml") as stream:
                for count, (_, element) in enumerate(iterparse(stream)):
                    self.take(element)
                    if count % 10_000 == 0:
                        yield stream.tell() / size
        except InputError:
            raise
        except (*_DAMAGE, ValueError) as error:
            cause = tr("it is damaged; open it in a spreadsheet and save it again")
            raise InputError(cause, self.source) from error

    def take(self, element: Element) -> None:
        if element.tag == f"{_TABLE}table-row":
            self.add_row(element)
            element.clear()
        elif element.tag == f"{_STYLE}style":
            if any(child.get(f"{_TABLE}display") == "false" for child in element):
                self.hidden_styles.add(element.get(f"{_STYLE}name"))
        elif element.tag == f"{_TABLE}table":
            title = element.get(f"{_TABLE}name", "")
            fill_merges(self.grid, self.merges)
            if element.get(f"{_TABLE}style-name") in self.hidden_styles:
                self.hidden.add(title)
            self.sheets[title], self.grid, self.merges, self.row = self.grid, {}, [], 1

    def add_row(self, element: Element) -> None:
        height, column = _count(element, "rows-repeated"), 1
        cells: dict[int, Cell] = {}
        for child in element:
            width = _count(child, "columns-repeated")
            if child.tag == f"{_TABLE}table-cell" and (cell := _cell(child)).text:
                self.filled += width * height
                limits.require_at_most(self.filled, limits.MAX_CELLS, limits.CELLS, self.source)
                limits.require_at_most(len(self.grid) + height, limits.MAX_ROWS, limits.ROWS, self.source)
                if self.row + height - 1 > limits.LAST_ROW or column + width - 1 > limits.LAST_COLUMN:
                    raise OverflowError(self.row, column)
                cells.update(dict.fromkeys(range(column, column + width), cell))
                down, across = _count(child, "rows-spanned"), _count(child, "columns-spanned")
                if down * across > 1:
                    self.merges.append((range(self.row, self.row + down), range(column, column + across)))
            column += width
        if cells:
            self.grid.update(dict.fromkeys(range(self.row, self.row + height), cells))
        self.row += height


def _count(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}", 1)))


def _words(element: Element) -> str:
    inner = (" " if child.tag == f"{_TEXT}s" else _words(child) for child in element)
    return (element.text or "") + "".join(t + (c.tail or "") for t, c in zip(inner, element, strict=True))


def _cell(element: Element) -> Cell:
    shown = trim("\n".join(_words(line) for line in element.findall(f"{_TEXT}p")))
    kind = element.get(f"{_OFFICE}value-type")
    if element.get(f"{_CALC}value-type") == "error":
        return error_cell(shown)
    if kind == "time" and (found := _DURATION.fullmatch(element.attrib[f"{_OFFICE}time-value"])):
        days, hours, minutes, seconds = (float(part or 0) for part in found.groups()[1:])
        return time_cell((-1 if found[1] else 1) * (days + hours / 24 + minutes / 1440 + seconds / 86_400))
    if kind == "date":
        return Cell(element.attrib[f"{_OFFICE}date-value"].replace("T", " "), is_time=True)
    if kind in ("float", "currency", "percentage"):
        number = float(element.attrib[f"{_OFFICE}value"])
        return Cell(shown, number) if shown.isdecimal() and int(shown) == number else number_cell(number)
    return Cell(shown) if shown else BLANK
