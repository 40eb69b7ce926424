"""Takes the cells that are only formatted out of an .xlsx file, before the slow reading of the rest.

A sheet that was given borders down to its last row unpacks to hundreds of megabytes around a small table.
"""

import io
import re
import zipfile
from collections.abc import Generator, Iterator
from typing import IO

from openpyxl.utils import column_index_from_string

from relay_planner.fileio import limits
from relay_planner.language import tr
from relay_planner.values.faults import InputError

_CHUNK = 2**17
_ROW = re.compile(rb"<(?:\w+:)?row(?=[ >/])")
_CELL = re.compile(rb"<(?:\w+:)?c[ >/]")
_EMPTY_CELL = re.compile(rb"<(?:\w+:)?c r=[^<>]*(?:/>|></(?:\w+:)?c>)")
_UNPLACED_CELL = re.compile(rb"<(?:\w+:)?c(?:[>/]| (?!r=))")
_FAR_COLUMN = re.compile(rb"c r=[\"']([A-Z]{3})\d")
# The ends of a value, of text in line and of a formula.
_CONTENT = (b"v>", b"is>", b"f>")
# Each row is read out to its last cell.
_MOST_AREA = 10 * limits.MAX_CELLS


def _is_sheet(entry: zipfile.ZipInfo) -> bool:
    return entry.filename.startswith("xl/worksheets/")


def guard_xlsx(archive: zipfile.ZipFile, source: object) -> None:
    """Raises InputError for one that is locked or too large, without unpacking it."""
    limits.guard_zip(archive, source, limits.MAX_FORMATTED_BYTES)
    limits.require_unpacked(sum(e.file_size for e in archive.infolist() if not _is_sheet(e)), source)


def slimmed(archive: zipfile.ZipFile, source: object) -> Generator[float, None, bytes]:
    """Yields the share that is done, and returns the smaller file. Raises InputError past a limit."""
    guard_xlsx(archive, source)
    total = sum(entry.file_size for entry in archive.infolist()) or 1
    result = io.BytesIO()
    done = rows = cells = area = 0
    with zipfile.ZipFile(result, "w") as slim:
        for entry in {entry.filename: entry for entry in archive.infolist()}.values():
            if not _is_sheet(entry):
                slim.writestr(entry.filename, archive.read(entry))
            else:
                with archive.open(entry) as stream, slim.open(entry.filename, "w") as kept:
                    for xml in _filled(stream):
                        kept.write(xml)
                        height = len(_ROW.findall(xml))
                        rows, cells = rows + height, cells + len(_CELL.findall(xml))
                        area += _far_area(xml, height)
                        _require_small(result.tell(), rows, cells, area, source)
                        yield (done + stream.tell()) / total
            done += entry.file_size
    return result.getvalue()


def _far_area(xml: bytes, height: int) -> int:
    """At most how many cells are passed on the way to those from column AAA on."""
    columns = [column_index_from_string(name.decode()) for name in _FAR_COLUMN.findall(xml)]
    return min(sum(columns), height * max(columns, default=0))


def _require_small(size: int, rows: int, cells: int, area: int, source: object) -> None:
    limits.require_unpacked(size, source)
    limits.require_at_most(rows, limits.MAX_ROWS, limits.ROWS, source)
    limits.require_at_most(cells, limits.MAX_CELLS, limits.CELLS, source)
    if area > _MOST_AREA:
        raise InputError(
            tr("it has filled cells far to the right; copy the table into a new workbook"), source
        )


def _filled(stream: IO[bytes]) -> Iterator[bytes]:
    """A sheet's XML, in pieces that are cut before a row."""
    rest, tag = b"", b""
    while chunk := stream.read(_CHUNK):
        if not tag and (first := _ROW.search(chunk)):
            tag = first[0] + b" "
        xml = rest + chunk
        cut = xml.rfind(tag) if tag else -1
        xml, rest = (xml[:cut], xml[cut:]) if cut > 0 else (xml, b"")
        if cut > 0 and xml.startswith(tag) and not any(end in xml for end in _CONTENT):
            # One row stays, because a row may be numbered only as the next after another.
            xml = xml[xml.rfind(tag) :]
        yield _without_empty_cells(xml)
    yield rest


def _without_empty_cells(xml: bytes) -> bytes:
    if not _UNPLACED_CELL.search(xml):
        return _EMPTY_CELL.sub(b"", xml)
    # A cell with no address stands next to the one before it, so its row must stay whole.
    rows = re.split(rb"(?=%s)" % _ROW.pattern, xml)
    return b"".join(row if _UNPLACED_CELL.search(row) else _EMPTY_CELL.sub(b"", row) for row in rows)
