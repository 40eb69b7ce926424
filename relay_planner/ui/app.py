"""Starts the window."""

import gc
import signal
from contextlib import closing
from pathlib import Path

from PySide6.QtCore import QSettings, QTimer
from PySide6.QtWidgets import QApplication

from relay_planner.solver.process import warm_up
from relay_planner.ui.window import MainWindow


def run(path: Path | None, *, as_copy: bool = False, language: str | None = None) -> int:
    """Shows `path`, or else the start page, until the window is closed. A copy is never saved to its file."""
    app = QApplication.instance() or QApplication(["relay-planner"])
    # The one style that follows the system's dark theme on every platform.
    QApplication.setStyle("Fusion")
    # Python's own handler would wait for Qt to hand back control. The solver's process ends with this one.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # A large plan is some 100,000 objects. By default each would set off full
    # collections, which halt every thread.
    gc.set_threshold(50_000)
    window = MainWindow(
        QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "relay-planner", "window")
    )
    window.show()
    if path:
        QTimer.singleShot(0, lambda: window.projects.open(path, as_copy=as_copy))
    with closing(warm_up()):
        return app.exec()
