"""The files of an earlier roster, which must not pass for part of the new one in their folder."""

import re
from collections.abc import Iterable, Sequence
from itertools import count
from pathlib import Path

from relay_planner.fileio.os_errors import os_cause
from relay_planner.language import tr
from relay_planner.values.faults import InputError

_DAY_FILE = re.compile(r"day-[1-9]\d?\.(problem|plan)\.json")
_DRIVER_FILE = re.compile(r"driver(-[\w-]+)?( \(\d+\))?\.(pdf|ics)")


def old_day_files(folder: Path, new: Iterable[Path]) -> list[Path]:
    return _others(folder, _DAY_FILE, new)


def old_driver_files(folder: Path, new: Iterable[Path]) -> list[Path]:
    return _others(folder, _DRIVER_FILE, new)


def set_aside(paths: Sequence[Path]) -> None:
    """Adds `.old` to each name, and replaces nothing. Raises InputError if one cannot be renamed."""
    for path in paths:
        names = (path.with_name(f"{path.name}{f'.{n}' if n > 1 else ''}.old") for n in count(1))
        try:
            path.rename(next(name for name in names if not name.exists()))
        except OSError as error:
            cause = tr(
                "this is from an earlier roster, and cannot be renamed: {cause}", cause=os_cause(error)
            )
            raise InputError(cause, path) from None


def _others(folder: Path, pattern: re.Pattern[str], new: Iterable[Path]) -> list[Path]:
    # Where case does not count, an old file with another case is the one that is written over.
    written = {path.name.casefold() for path in new}
    return sorted(
        path
        for path in folder.glob("*")
        if pattern.fullmatch(path.name) and path.name.casefold() not in written
    )
