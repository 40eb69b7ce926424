"""Runs a slow read or write while the window goes on painting."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any, Generic, TypeVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QProgressBar, QVBoxLayout, QWidget

from relay_planner.fileio.progress import Progress
from relay_planner.language import tr
from relay_planner.ui.labels import plain_label

T = TypeVar("T")

#: Anything quicker is over before a dialog could be read.
_UNNOTICED_SECONDS = 0.4
POLL_MS = 15


class _CancelledError(Exception):
    """Unwinds the work from inside its report of progress."""


class Task(Generic[T]):
    """Work on a thread of its own, which must not touch any widget."""

    def __init__(self, work: Callable[[Progress], T]) -> None:
        self.future: Future[T] = Future()
        self._share, self._cancelled = 0.0, False
        # A daemon, so that cancelled work which has yet to notice cannot keep the program from ending.
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    def cancel(self) -> None:
        """Returns at once. The work ends at its next report of progress."""
        self._cancelled = True

    def show_on(self, bar: QProgressBar) -> None:
        bar.setMaximum(100 if self._share else 0)
        bar.setValue(round(100 * self._share))

    def _run(self, work: Callable[[Progress], T]) -> None:
        try:
            self.future.set_result(work(self._report))
        except Exception as error:
            self.future.set_exception(error)

    def _report(self, share: float) -> None:
        if self._cancelled:
            raise _CancelledError
        self._share = share


class _Waiting(QDialog):
    def __init__(self, parent: QWidget, text: str, task: Task[Any], may_cancel: bool) -> None:
        super().__init__(
            parent, Qt.WindowType.Dialog | Qt.WindowType.CustomizeWindowHint | Qt.WindowType.WindowTitleHint
        )
        self._task, self._may_cancel = task, may_cancel
        self.setWindowTitle(tr("Relay Planner"))
        self.setMinimumWidth(340)
        self._bar = QProgressBar(maximum=0, textVisible=False)
        layout = QVBoxLayout(self)
        layout.addWidget(plain_label(text))
        layout.addWidget(self._bar)
        if may_cancel:
            buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
            buttons.rejected.connect(self.reject)
            layout.addWidget(buttons)
        self._poll = QTimer(self, interval=POLL_MS)
        self._poll.timeout.connect(self._follow)

    def see_through(self) -> bool:
        """Returns whether the work was left to finish."""
        self._poll.start()
        finished = self.exec() == QDialog.DialogCode.Accepted
        self._poll.stop()
        self.deleteLater()
        return finished

    def reject(self) -> None:
        """Escape must not close it where the work would go on regardless."""
        if self._may_cancel:
            self._task.cancel()
            super().reject()

    def _follow(self) -> None:
        self._task.show_on(self._bar)
        if self._task.future.done():
            self.accept()


def wait_for(parent: QWidget, text: str, work: Callable[[], T]) -> T:
    """Returns what `work` returns, or raises what it raises."""
    task = Task(lambda _: work())
    if wait([task.future], _UNNOTICED_SECONDS).not_done:
        _Waiting(parent, text, task, may_cancel=False).see_through()
    return task.future.result()


def wait_or_cancel(parent: QWidget, text: str, work: Callable[[Progress], T]) -> T | None:
    """The same with progress and Cancel, which gives None."""
    task = Task(work)
    is_quick = wait([task.future], _UNNOTICED_SECONDS).done
    if is_quick or _Waiting(parent, text, task, may_cancel=True).see_through():
        return task.future.result()
    return None
