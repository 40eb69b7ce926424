"""Starts Qt for drawing into files, where there may be no window and no display."""

import sys
from functools import cache

from PySide6.QtWidgets import QApplication

from relay_planner.ui.qt_language import apply_language_to_qt


def ensure_application() -> None:
    """Fonts need an application."""
    if QApplication.instance() is None:
        _start()
        apply_language_to_qt()


@cache
def _start() -> QApplication:
    """The cache keeps it alive."""
    # Windows and macOS always have a desktop, and off screen Windows finds no fonts.
    flags = (
        []
        if sys.platform in ("win32", "darwin")
        else ["-platform", "offscreen", "-platformtheme", "offscreen"]
    )
    return QApplication(["relay-planner", *flags])
