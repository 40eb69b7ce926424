"""Where Qt keeps its plugins."""

from pathlib import Path

from PySide6.QtCore import QLibraryInfo


def x11_plugin() -> str | None:
    """None where Qt keeps it elsewhere."""
    path = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath), "platforms", "libqxcb.so")
    return str(path) if path.exists() else None
