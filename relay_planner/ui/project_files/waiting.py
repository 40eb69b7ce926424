"""Runs a slow read or write while the window goes on painting."""

import threading
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, wait
from functools import partial
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QProgressBar, QVBoxLayout, QWidget

from relay_planner.fileio.progress import Progress
from relay_planner.language import tr
from relay_planner.ui.jobs import Job, Work
from relay_planner.ui.labels import plain_label

T = TypeVar("T")

#: Anything quicker is over before a dialog could be read.
_UNNOTICED_SECONDS = 0.4


def cancellable(work: Callable[[Progress], T]) -> Work[T]:
    """Work on a file as a job's work, which a stop ends at its next report of progress."""

    def run(stop: threading.Event, report: Progress) -> T:
        def report_or_cancel(share: float) -> None:
            if stop.is_set():
                raise CancelledError
            report(share)

        return work(report_or_cancel)

    return run


def show_share(bar: QProgressBar, share: float) -> None:
    bar.setMaximum(100 if share else 0)
    bar.setValue(round(100 * share))


class _Waiting(QDialog):
    def __init__(self, parent: QWidget, text: str, job: Job, may_cancel: bool) -> None:
        super().__init__(
            parent, Qt.WindowType.Dialog | Qt.WindowType.CustomizeWindowHint | Qt.WindowType.WindowTitleHint
        )
        self._may_cancel = may_cancel
        self.setWindowTitle(tr("Relay Planner"))
        self.setMinimumWidth(340)
        bar = QProgressBar(maximum=0, textVisible=False)
        layout = QVBoxLayout(self)
        layout.addWidget(plain_label(text))
        layout.addWidget(bar)
        if may_cancel:
            buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
            buttons.rejected.connect(self.reject)
            layout.addWidget(buttons)
        job.progressed.connect(partial(show_share, bar))
        job.done.connect(self.accept)
        job.failed.connect(self.accept)

    def see_through(self) -> bool:
        """Returns whether the work was left to finish."""
        finished = self.exec() == QDialog.DialogCode.Accepted
        self.deleteLater()
        return finished

    def reject(self) -> None:
        """Escape must not close it where the work would go on regardless."""
        if self._may_cancel:
            super().reject()


def _wait(parent: QWidget, text: str, work: Work[T], may_cancel: bool) -> Future[T] | None:
    """None if the user cancels."""
    job = Job(parent, queued=False)
    future = job.start(work)
    finished = (
        wait([future], _UNNOTICED_SECONDS).done or _Waiting(parent, text, job, may_cancel).see_through()
    )
    job.abandon()
    job.deleteLater()
    return future if finished else None


def wait_for(parent: QWidget, text: str, work: Callable[[], T]) -> T:
    """Returns what `work` returns, or raises what it raises."""
    future = _wait(parent, text, lambda *_: work(), may_cancel=False)
    assert future
    return future.result()


def wait_or_cancel(parent: QWidget, text: str, work: Callable[[Progress], T]) -> T | None:
    """The same with progress and Cancel, which gives None."""
    future = _wait(parent, text, cancellable(work), may_cancel=True)
    return future.result() if future else None
