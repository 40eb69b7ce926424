"""One run of the program: its window, which is made anew for each language, and what outlives that."""

import time
from pathlib import Path

from PySide6.QtCore import QEventLoop, QObject, QSettings, QTimer
from PySide6.QtWidgets import QApplication

from relay_planner.language import LANGUAGES, choose_language, language, system_language
from relay_planner.ui.errors import ErrorGuard
from relay_planner.ui.qt_language import apply_language_to_qt
from relay_planner.ui.window import MainWindow

_MOST_SECONDS_TO_APPEAR = 0.5
_POLL_MS = 30


def stored_language(settings: QSettings) -> str:
    code = str(settings.value("language"))
    return code if code in LANGUAGES else system_language()


class Program(QObject):
    def __init__(self, settings: QSettings, code: str | None = None) -> None:
        """Shows the start page, and no more. `code` is a language for this run alone."""
        super().__init__()
        self._settings = settings
        self.errors = ErrorGuard()
        self._switching = QTimer(self, interval=_POLL_MS)
        self._switching.timeout.connect(self._switch_when_idle)
        choose_language(code or stored_language(settings))
        apply_language_to_qt()
        self.window = MainWindow(settings, start_page_only=True)
        self.window.show()
        end = time.monotonic() + _MOST_SECONDS_TO_APPEAR
        while not self.window.has_painted and time.monotonic() < end:
            # Clicks wait their turn, since there is nothing yet to answer them.
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
            time.sleep(0.002)

    def finish_starting(self) -> None:
        """Most of the program loads here, while the user reads the start page."""
        self.window.complete()
        from relay_planner.ui.project_files.autosave import Autosave

        self.autosave = Autosave()
        self.errors.occurred.connect(self.autosave.save_now)
        self._adopt(self.window)

    def open_first(self, path: Path | None, *, as_copy: bool = False) -> None:
        if not self.autosave.offer_recovery(self.window.dialogs) and path:
            self.window.projects.open(path, as_copy=as_copy)

    def close(self) -> None:
        """Unless the user closed the window, and so was asked about it, unsaved work stays recoverable."""
        self._switching.stop()
        self.autosave.close(keep=not self.window.was_closed)

    def _adopt(self, window: MainWindow) -> None:
        self.autosave.follow(window.document, window.projects)
        self.autosave.noticed.connect(window.workspace.notify)
        self.errors.remarked.connect(window.document.remarked)
        window.commands.language_menu.chosen.connect(self._switch)

    def _switch(self) -> None:
        if stored_language(self._settings) != language():
            self.window.jobs.stop()
            self._switching.start()

    def _switch_when_idle(self) -> None:
        """A solve that is told to stop takes a moment to hand over its best plan."""
        old = self.window
        if old.was_closed or old.jobs.solves or QApplication.activeModalWidget():
            return
        self._switching.stop()
        old.projects.flush_pending()
        state = old.projects.state() if old.workspace.isVisibleTo(old) else None
        old.save_layout()
        old.shut_down()
        choose_language(stored_language(self._settings))
        apply_language_to_qt()
        new = MainWindow(self._settings)
        new.show()
        if state:
            new.projects.restore(state)
            new.workspace.editors.setCurrentIndex(old.workspace.editors.currentIndex())
            new.workspace.views.setCurrentIndex(old.workspace.views.currentIndex())
        old.document.blockSignals(True)
        self.window = new
        self._adopt(new)
        old.hide()
        old.deleteLater()
        new.activateWindow()
