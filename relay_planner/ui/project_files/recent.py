"""The files that were opened or saved last."""

import os
from pathlib import Path

from PySide6.QtCore import QSettings

_MOST = 6


class RecentFiles:
    def __init__(self, settings: QSettings) -> None:
        self._settings = settings

    def paths(self) -> list[Path]:
        """Newest first, without those that have since gone."""
        stored = self._settings.value("recent")
        # An INI file gives a list of one back as a bare string.
        names = stored if isinstance(stored, list) else [stored] if stored else []
        # Path.is_file raises for a folder that may no longer be entered.
        return [Path(name) for name in names if os.path.isfile(name)]  # noqa: PTH113

    def add(self, path: Path) -> None:
        paths = list(dict.fromkeys([path.absolute(), *self.paths()]))
        self._settings.setValue("recent", [str(path) for path in paths[:_MOST]])
