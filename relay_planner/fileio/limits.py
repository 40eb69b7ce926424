"""How much an import may hold. Each limit is far above real use, and is met before the work is done."""

import zipfile

from relay_planner.language import marked, tr
from relay_planner.values.faults import InputError

#: A spreadsheet, on disk or unpacked: about fifty times a timetable of 2,000 trips.
MAX_SHEET_BYTES = 100 * 2**20
#: An .xlsx file, unpacked, with its empty cells: some forty columns formatted down to the last row.
MAX_FORMATTED_BYTES = 2**30
#: A GTFS feed, unpacked. Feeds are streamed, and a nation's takes a few gigabytes.
MAX_FEED_BYTES = 8 * 2**30
#: Filled rows of one spreadsheet file.
MAX_ROWS = 200_000
#: Filled cells of one spreadsheet file.
MAX_CELLS = 2_000_000
#: Where a sheet ends. Only a damaged file has cells beyond.
LAST_ROW, LAST_COLUMN = 2**20, 2**14
#: Of a cell that is interpreted. The time to take a text apart can grow with the square of its length.
MAX_TEXT = 2000
#: Lists and objects within each other, in JSON. Ours go about ten deep.
MAX_DEPTH = 100
MAX_TRIPS = 20_000
MAX_DRIVERS = 50_000
#: For `require_at_most`.
ROWS, CELLS, TRIPS, DRIVERS = marked("rows"), marked("cells"), marked("trips"), marked("drivers")

_MAX_ENTRIES = 10_000
# Timetables pack about 20 to 1, and a bomb about 1,000 to 1.
_MAX_RATIO = 300
_HARMLESS_BYTES = 32 * 2**20


def size_text(size: int) -> str:
    return f"{size >> 30} GB" if size >= 2**30 else f"{size >> 20} MB"  # untranslated


def locked(source: object) -> InputError:
    return InputError(tr("it is locked with a password; save a copy with no password"), source)


def guard_zip(archive: zipfile.ZipFile, source: object, most_bytes: int) -> None:
    """Raises InputError for an archive that is locked or unpacks to too much, without unpacking it.

    The declared sizes can be trusted, because `zipfile` never yields more than an entry declares.
    """
    entries = archive.infolist()
    if len(entries) > _MAX_ENTRIES:
        raise InputError(
            tr("it holds over {most:,} files, which no timetable does", most=_MAX_ENTRIES), source
        )
    if any(entry.flag_bits & 1 for entry in entries):
        raise locked(source)
    size = sum(entry.file_size for entry in entries)
    require_unpacked(size, source, most_bytes)
    if size > max(_HARMLESS_BYTES, _MAX_RATIO * sum(entry.compress_size for entry in entries)):
        cause = tr(
            "it unpacks to {size}, over {ratio} times its size, which no timetable does",
            size=size_text(size),
            ratio=_MAX_RATIO,
        )
        raise InputError(cause, source)


def require_unpacked(size: int, source: object, most: int = MAX_SHEET_BYTES) -> None:
    if size > most:
        raise InputError(
            tr("it unpacks to over {size}, the most that can be read", size=size_text(most)), source
        )


def require_at_most(count: int, most: int, things: str, source: object = "") -> None:
    """`things` is a marked plural, such as "trips"."""
    if count > most:
        raise InputError(
            tr(
                "it has over {most:,} {things}, the most that can be read; import a part",
                most=most,
                things=tr(things),
            ),
            source,
        )
