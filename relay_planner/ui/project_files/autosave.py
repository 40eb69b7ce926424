"""Keeps a recovery copy for as long as there is unsaved work, and offers those that a crash left."""

import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from relay_planner.language import tr
from relay_planner.ui.document import Document
from relay_planner.ui.jobs import Job
from relay_planner.ui.project_files.dialogs import Button, FileDialogs
from relay_planner.ui.project_files.projects import Projects
from relay_planner.ui.project_files.recovery import RecoveryCopy, abandoned_copies
from relay_planner.ui.project_files.state import OpenProject
from relay_planner.values.dates import format_date
from relay_planner.values.faults import InputError

_DELAY_MS = 1500
#: The pause is at least this many times the last write, which shares Python's lock with the window.
_REST = 10


class Autosave(QObject):
    """It outlives a window that is rebuilt. The project is frozen values, so a thread can write it."""

    noticed = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._copy = RecoveryCopy()
        self._job = Job(self, queued=False)
        self._pending: list[Future[None]] = []
        self._has_copy = False
        self._seconds, self._is_failing = 0.0, False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.save_now)

    def follow(self, document: Document, projects: Projects) -> None:
        self._document, self._projects = document, projects
        for signal in (document.status_changed, document.result_changed):
            signal.connect(self._note_change)

    def save_now(self) -> None:
        self._timer.stop()
        if self._document.unsaved:
            self._has_copy = True
            self._submit(partial(self._write, self._copy, self._projects.state()))

    def close(self, *, keep: bool) -> None:
        """Returns once the disk is as it should be."""
        self._timer.stop()
        if keep:
            self.save_now()
        wait(self._pending)
        (self._copy.release if keep else self._copy.delete)()

    def offer_recovery(self, dialogs: FileDialogs) -> bool:
        """Returns whether some work was recovered. Any more waits for the next start."""
        for copy in abandoned_copies():
            notices: list[str] = []
            try:
                work = copy.read(notices.append)
            except InputError as error:
                text = tr("Unsaved work from an earlier run was found, but it cannot be read.")
                answer = dialogs.ask(text, str(error), Button.Discard | Button.Cancel, Cancel=tr("&Later"))
                (copy.delete if answer == Button.Discard else copy.release)()
                continue
            answer = _ask(dialogs, work, copy)
            if answer == Button.Yes:
                self._projects.restore(work)
                # It goes on as this window's copy, so that a second crash loses nothing either.
                self._copy, self._has_copy = copy, True
                for notice in notices:
                    self.noticed.emit(notice)
                return True
            (copy.delete if answer == Button.Discard else copy.release)()
        return False

    def _note_change(self) -> None:
        # The timer is not put back, so steady typing cannot hold the copy off.
        if self._document.unsaved:
            if not self._timer.isActive():
                self._timer.start(max(_DELAY_MS, round(1000 * _REST * self._seconds)))
        elif self._has_copy:
            self._timer.stop()
            self._has_copy = False
            self._submit(self._copy.delete)

    def _submit(self, step: Callable[[], None]) -> None:
        """Each step waits for the one before, so that a write and the deletion after it keep their order."""
        earlier = self._pending

        def work(*_: object) -> None:
            wait(earlier)
            step()

        self._pending = [self._job.start(work)]

    def _write(self, copy: RecoveryCopy, work: OpenProject) -> None:
        started = time.thread_time()
        try:
            copy.write(work)
        except Exception as error:
            # Whatever the cause, the user must know that the net is gone, and only once.
            if not self._is_failing:
                self.noticed.emit(tr("Autosave is not working, so save often. {cause}", cause=error))
            self._is_failing = True
        else:
            self._is_failing = False
        self._seconds = time.thread_time() - started


def _ask(dialogs: FileDialogs, work: OpenProject, copy: RecoveryCopy) -> Button:
    text = tr("Relay Planner closed before the changes to “{name}” were saved.", name=work.title)
    detail = tr(
        "Recover the work as it was on {date} at {time}? No file of yours changes until you save.",
        date=format_date(copy.time.date(), year=True),
        time=copy.time.time().isoformat("minutes"),
    )
    buttons = Button.Yes | Button.Discard | Button.Cancel
    return dialogs.ask(text, detail, buttons, Yes=tr("&Recover"), Discard=tr("&Discard"), Cancel=tr("&Later"))
