"""Knows whether the project's file is still what this window last read or wrote."""

import os
from pathlib import Path

from relay_planner.fileio.disk import fingerprint


class FileOnDisk:
    def __init__(self, path: Path | None = None, known: str | None = None) -> None:
        self.path, self.fingerprint = path, known
        #: Its size and time at the last look, and the last other content that was reported.
        self._stamp: tuple[int, int] | None = (-1, -1)
        self._reported = known

    def would_be_lost(self, target: Path) -> bool:
        """Whether saving to `target` would replace someone else's changes to it."""
        if self.path is None or os.path.realpath(target) != os.path.realpath(self.path):
            return False
        return fingerprint(target) not in (None, self.fingerprint)

    def has_news(self) -> bool:
        """True once for each change, and for its going. It reads the file only if that has been touched."""
        if self.path is None:
            return False
        try:
            status = self.path.stat()
            stamp = status.st_size, status.st_mtime_ns
        except OSError:
            stamp = None
        if stamp == self._stamp:
            return False
        now = fingerprint(self.path)
        if stamp and now is None:
            # Another program is holding it for now.
            return False
        is_news = now not in (self._reported, self.fingerprint)
        self._stamp, self._reported = stamp, now
        return is_news
