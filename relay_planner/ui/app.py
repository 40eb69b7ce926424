"""Starts the window."""

import gc
import signal
from contextlib import closing
from pathlib import Path

from PySide6.QtCore import QSettings, QTimer
from PySide6.QtWidgets import QApplication

from relay_planner.ui.actions import program_icon
from relay_planner.ui.errors import report_failure_to_start
from relay_planner.ui.program import Program


def run(path: Path | None, *, as_copy: bool = False, language: str | None = None) -> int:
    """Shows `path`, or else the start page, until the window is closed. A copy is never saved to its file.

    With no `language`, it is the one chosen in the window's menu, or else the system's.
    """
    app = QApplication.instance() or QApplication(["relay-planner"])
    # The one style that follows the system's dark theme on every platform.
    QApplication.setStyle("Fusion")  # untranslated
    QApplication.setDesktopFileName("relay-planner")
    QApplication.setWindowIcon(program_icon())
    # Python's own handler would wait for Qt to hand back control. The solver's process ends with this one.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # A large plan is some 100,000 objects. By default each would set off full
    # collections, which halt every thread.
    gc.set_threshold(50_000)
    settings = QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "relay-planner", "window")
    try:
        program = Program(settings, language)
        program.finish_starting()
    except Exception as error:
        report_failure_to_start(error)
        raise
    if program.window.was_closed:
        return 0
    from relay_planner.solver.process import warm_up

    QTimer.singleShot(0, lambda: program.open_first(path, as_copy=as_copy))
    with program.errors.watching(), closing(program), closing(warm_up()):
        return app.exec()
