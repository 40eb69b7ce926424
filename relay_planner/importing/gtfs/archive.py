"""The files of a feed, as streams of rows."""

import io
import lzma
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from operator import itemgetter
from pathlib import Path, PurePosixPath
from typing import IO, Any, NamedTuple

from relay_planner.fileio.disk import unreadable
from relay_planner.fileio.limits import MAX_FEED_BYTES, guard_zip, size_text
from relay_planner.fileio.progress import Progress
from relay_planner.fileio.text_table import TextTable
from relay_planner.importing.feed.remarks import Remarks, listed
from relay_planner.language import tr
from relay_planner.values.faults import Fault, InputError

_ESSENTIAL = ("stop_times.txt", "trips.txt", "stops.txt")
_CALENDARS = ("calendar.txt", "calendar_dates.txt")
_READ = (*_ESSENTIAL, *_CALENDARS, "agency.txt", "routes.txt", "frequencies.txt")
#: For the files that are held in memory. The others are bounded by the trips that are chosen.
_MOST_ROWS = {
    **dict.fromkeys(("agency.txt", "routes.txt", "calendar.txt", "frequencies.txt"), 1_000_000),
    "calendar_dates.txt": 20_000_000,
}
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, UnicodeDecodeError)


class _Member(NamedTuple):
    size: int
    open: Callable[[], IO[bytes]]


def is_gtfs(path: Path) -> bool:
    """A folder, a .zip, or one file of an unpacked feed. Nothing is opened: the reader names any fault."""
    if path.suffix.lower() == ".zip" or path.is_dir():
        return True
    return path.name.lower() in _READ and all(path.with_name(name).is_file() for name in _ESSENTIAL)


@contextmanager
def _disk_errors(path: Path) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise InputError(tr("no such file"), path) from None
    except _DAMAGE:
        raise InputError(tr("it is damaged, or is not a zip file; get the feed again"), path) from None
    except NotImplementedError:
        raise InputError(tr("it is packed in an unusual way; unpack it and open the folder"), path) from None
    except OSError as error:
        raise unreadable(path, error) from None


class _Metered(io.RawIOBase):
    """Reports each read, outside the handling of errors, so that a cancel passes through as it is."""

    def __init__(self, stream: IO[bytes], path: Path, advance: Callable[[int], None]) -> None:
        self._stream, self._path, self._advance = stream, path, advance

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        with _disk_errors(self._path):
            data = self._stream.read(len(buffer))
        buffer[: len(data)] = data
        self._advance(len(data))
        return len(data)


class Archive:
    def __init__(
        self, path: Path, members: dict[str, _Member], passes: Sequence[str], progress: Progress
    ) -> None:
        self.path = path
        self.remarks = Remarks()
        self._members = members
        self._progress = progress
        self._total = sum(members[name].size for name in passes if name in members) or 1
        self._done = 0
        self._read: set[str] = set()

    def error(self, name: str, row: int, cause: str) -> InputError:
        return InputError([Fault(tr("{name}, row {row}", name=name, row=row), cause)], self.path)

    def rows(
        self, name: str, required: Sequence[str], optional: Sequence[str] = ()
    ) -> Iterator[tuple[int, tuple[str, ...]]]:
        """Each row's number and its cells in these columns, two or more. An absent file has no rows."""
        if name not in self._members:
            return
        is_new = name not in self._read
        self._read.add(name)
        with _disk_errors(self.path):
            stream = self._members[name].open()
        with stream:
            try:
                table = TextTable(io.BufferedReader(_Metered(stream, self.path, self._advance)), name)
                rows = iter(table)
                number, header = next(rows, (1, list(required)))
                header = [heading.lower() for heading in header]
                if missing := [column for column in required if column not in header]:
                    raise self.error(
                        name, number, tr("the heading “{heading}” is missing", heading=missing[0])
                    )
                width, most = len(header), _MOST_ROWS.get(name, MAX_FEED_BYTES)
                # An absent column reads the blank cell that is added to each row.
                pick = itemgetter(*(header.index(c) if c in header else -1 for c in (*required, *optional)))
                for number, cells in rows:
                    if number > most:
                        raise InputError(
                            tr("it has over {most:,} rows, the most that can be read", most=most), name
                        )
                    if len(cells) != width:
                        if is_new and any(cells[width:]):
                            what = tr(
                                "rows of {name} have more cells than headings, and may be misread", name=name
                            )
                            self.remarks.add(what, tr("row {row}", row=number))
                        cells += [""] * (width - len(cells))
                    cells.append("")
                    yield number, pick(cells)
            except InputError as error:
                if error.source != name:
                    raise
                faults = (Fault(f"{name}, {f.where}".rstrip(", "), f.cause) for f in error.faults)
                raise InputError(faults, self.path) from None
        if table.guessed:
            self.remarks.say(
                tr(
                    "{name} is not UTF-8, so it was read as {encoding}; check the accents in names",
                    name=name,
                    encoding=table.guessed,
                )
            )

    def _advance(self, size: int) -> None:
        self._done += size
        self._progress(min(1.0, self._done / self._total))


@contextmanager
def open_archive(path: Path, passes: Sequence[str], progress: Progress) -> Iterator[Archive]:
    """`passes` names each file as often as it will be read, to measure progress."""
    if path.is_dir() or (path.suffix.lower() != ".zip" and is_gtfs(path)):
        folder = path if path.is_dir() else path.parent
        with _disk_errors(folder):
            # Unpacking often makes a folder within the folder.
            files = [*folder.iterdir()]
            if not any(file.name.lower() in _ESSENTIAL for file in files):
                files += folder.glob("*/*.txt")
            found = {
                file.relative_to(folder).as_posix(): _Member(file.stat().st_size, partial(_open_file, file))
                for file in files
                if file.is_file()
            }
        yield Archive(folder, _feed_members(found, folder), passes, progress)
        return
    with _disk_errors(path):
        packed = zipfile.ZipFile(path)
    with packed:
        guard_zip(packed, path, MAX_FEED_BYTES)
        found = {e.filename: _Member(e.file_size, partial(packed.open, e)) for e in packed.infolist()}
        yield Archive(path, _feed_members(found, path), passes, progress)


def _open_file(file: Path) -> IO[bytes]:
    return file.open("rb")


def _feed_members(found: dict[str, _Member], path: Path) -> dict[str, _Member]:
    folders: dict[str, dict[str, _Member]] = {}
    for name, member in found.items():
        inner = PurePosixPath(name.replace("\\", "/"))
        if inner.name.lower() in _READ:
            folders.setdefault(str(inner.parent), {})[inner.name.lower()] = member
    if not folders:
        zips = [name for name in found if name.lower().endswith(".zip")]
        cause = tr("this is not a GTFS feed: it has no stop_times.txt")
        if zips:
            cause += "; " + tr("open one of the zip files inside it: {names}", names=listed(zips))
        raise InputError(cause, path)
    if len(feeds := [name for name, members in folders.items() if "stop_times.txt" in members]) > 1:
        raise InputError(
            tr("it holds several feeds; open one of its folders: {names}", names=listed(sorted(feeds))), path
        )
    members = folders[feeds[0]] if feeds else max(folders.values(), key=len)
    missing = [name for name in _ESSENTIAL if name not in members]
    if members.keys().isdisjoint(_CALENDARS):
        missing.append(tr("{first} or {second}", first=_CALENDARS[0], second=_CALENDARS[1]))
    if missing:
        names = tr(" and no ").join(missing)
        raise InputError(tr("this GTFS feed is incomplete: it has no {names}", names=names), path)
    if sum(member.size for member in members.values()) > MAX_FEED_BYTES:
        raise InputError(
            tr("it holds over {most}, the most that can be read", most=size_text(MAX_FEED_BYTES)), path
        )
    return members
