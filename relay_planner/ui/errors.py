"""An error that nothing expected: one plain dialog and a log. The program goes on, with its project."""

import datetime as dt
import platform
import sys
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import PySide6
from platformdirs import user_log_path
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QMessageBox

from relay_planner.language import tr

_MOST_BYTES = 1_000_000


def log_path() -> Path:
    return user_log_path("relay-planner", appauthor=False) / "errors.log"


def _write_log(details: str) -> Path | None:
    path, now = log_path(), dt.datetime.now().astimezone()
    versions = (
        f"{platform.platform()}, Python {platform.python_version()}, Qt {PySide6.__version__}"  # untranslated
    )
    with suppress(OSError):
        if path.stat().st_size > _MOST_BYTES:
            path.replace(path.with_suffix(".old.log"))
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8", errors="backslashreplace") as log:
            log.write(f"{now.isoformat(' ', 'seconds')}, {versions}\n{details}\n")
    except OSError:
        return None
    return path


def show_error(text: str, details: str, log: Path | None) -> None:
    if log:
        where = tr("If you report it, send this file:\n{file}", file=log)
    else:
        where = tr("If you report it, copy the details below.")
    box = QMessageBox(QMessageBox.Icon.Warning, tr("Relay Planner"), "", QMessageBox.StandardButton.Ok)
    box.setParent(QApplication.activeModalWidget() or QApplication.activeWindow(), box.windowFlags())
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{text}\n\n{where}")
    box.setDetailedText(details)
    box.exec()
    box.deleteLater()


def report_failure_to_start(error: Exception) -> None:
    details = "".join(traceback.format_exception(error))
    show_error(
        tr("Relay Planner could not start, because of an unexpected error."), details, _write_log(details)
    )


class ErrorGuard(QObject):
    #: Before the dialog, so that the work can be put somewhere safe.
    occurred = Signal()
    #: What is said in place of a second dialog.
    remarked = Signal(str)
    _caught = Signal(str, object, bool)

    def __init__(self) -> None:
        super().__init__()
        #: Each error's kind and line. One in painting would otherwise come back as fast as it is dismissed.
        self._seen: set[str] = set()
        self._is_showing = False
        # Queued, because an error may come from any thread, or from the middle of painting.
        self._caught.connect(self._tell, Qt.ConnectionType.QueuedConnection)

    @contextmanager
    def watching(self) -> Iterator[None]:
        """Qt's slots and threads report to the first hook, and Python's threads to the second."""
        before = sys.excepthook, threading.excepthook
        sys.excepthook = lambda _kind, error, _trace: self._catch(error)
        threading.excepthook = lambda caught: self._catch(caught.exc_value)
        try:
            yield
        finally:
            sys.excepthook, threading.excepthook = before

    def _catch(self, error: BaseException | None) -> None:
        if error is None:
            return
        details = "".join(traceback.format_exception(error))
        place = f"{type(error)}{traceback.extract_tb(error.__traceback__)[-1:]}"
        is_new = place not in self._seen
        self._seen.add(place)
        # A windowed program on Windows has none.
        if is_new and sys.stderr:
            with suppress(OSError, ValueError):
                sys.stderr.write(details)
        self._caught.emit(details, _write_log(details) if is_new else None, is_new)

    def _tell(self, details: str, log: Path | None, is_new: bool) -> None:
        if not is_new:
            self.remarked.emit(tr("The same unexpected error has happened again."))
            return
        self.occurred.emit()
        if self._is_showing:
            return
        self._is_showing = True
        try:
            text = tr(
                "Something went wrong, and the last action may not have finished. "
                "Your project is still open: check it, and save it."
            )
            show_error(text, details, log)
        finally:
            self._is_showing = False
