"""Copies of unsaved work, in the user's own folder. Each window has one, and holds its lock while it runs."""

import datetime as dt
import json
import secrets
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from platformdirs import user_state_path
from PySide6.QtCore import QLockFile

from relay_planner.fileio.disk import Notify, write_bytes
from relay_planner.fileio.json_text import read_json
from relay_planner.fileio.schema import Entry, Weekday, conform, require_format
from relay_planner.language import marked
from relay_planner.storage.project import project_from_json, project_to_json
from relay_planner.ui.project_files.state import OpenProject

FORMAT = "relay-planner-recovery/1"


class _Stored(Entry):
    title: str
    path: str | None
    fingerprint: str | None
    day: Weekday | None
    project: dict[str, Any]


def recovery_folder() -> Path:
    return user_state_path("relay-planner", appauthor=False) / "recovery"


class RecoveryCopy:
    def __init__(self, name: str = "") -> None:
        # A folder each, so that a write that was cut short goes with it.
        self._folder = recovery_folder() / (name or secrets.token_hex(8))
        self.path = self._folder / "work.json"
        self._lock = QLockFile(f"{self._folder}.lock")
        # Only its owner's death frees it, however old it is.
        self._lock.setStaleLockTime(0)

    @property
    def time(self) -> dt.datetime:
        return dt.datetime.fromtimestamp(self.path.stat().st_mtime)

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        """Leaves the copy for a later start to offer."""
        self._lock.unlock()

    def delete(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)
        self.release()

    def write(self, work: OpenProject) -> None:
        """Raises InputError or OSError."""
        self._folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        self.claim()
        data = {
            "format": FORMAT,
            "title": work.title,
            "path": work.path and str(work.path.absolute()),
            "fingerprint": work.fingerprint,
            "day": work.day,
            "project": project_to_json(work.project),
        }
        write_bytes(self.path, json.dumps(data).encode())

    def read(self, notify: Notify) -> OpenProject:
        """Raises InputError."""
        data = read_json(self.path, notify)
        require_format(data, FORMAT, marked("recovery file"), self.path)
        stored = conform(_Stored, data, self.path)
        # What there is to say of its keys was said when it was first opened.
        project = project_from_json(stored.project, self.path, lambda _: None)
        # No file can have a NUL in its name, and the work is worth having without one.
        path = Path(stored.path) if stored.path and "\0" not in stored.path else None
        return OpenProject(project, stored.title, path, stored.fingerprint, stored.day, unsaved=True)


def abandoned_copies() -> Iterator[RecoveryCopy]:
    """Those whose windows have died, newest first. Each is claimed, so no other window offers it too."""
    try:
        folders = [(path.stat().st_mtime, path.name) for path in recovery_folder().iterdir() if path.is_dir()]
    except OSError:
        return
    for _, name in sorted(folders, reverse=True):
        copy = RecoveryCopy(name)
        if copy.claim():
            if copy.path.is_file():
                yield copy
            else:
                copy.delete()
