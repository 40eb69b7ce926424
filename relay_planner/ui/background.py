"""Runs planning that solves many times on a thread of its own, one job at a time."""

import threading
from collections.abc import Callable

from PySide6.QtCore import QObject, QThread, Signal

from relay_planner.language import tr
from relay_planner.solver.result import SolverError
from relay_planner.values.faults import InputError

#: Is given what tells it to stop, and what reports its progress. Returns its outcome.
Work = Callable[[threading.Event, Callable[[object], None]], object]


class _Job(QThread):
    progressed = Signal(object)

    def __init__(self, work: Work, parent: QObject) -> None:
        super().__init__(parent)
        self._work = work
        self.stop = threading.Event()
        self.outcome: object = None
        self.failure = tr("It failed unexpectedly.")

    def run(self) -> None:
        try:
            self.outcome = self._work(self.stop, lambda news: self.progressed.emit((self, news)))
        except (InputError, SolverError) as error:
            self.failure = str(error)
        except OSError as error:
            self.failure = tr("The solver could not be started: {error}", error=error)
        else:
            self.failure = ""


class Background(QObject):
    #: Whatever the work reports.
    progressed = Signal(object)
    #: What the work returned, also after `stop`.
    done = Signal(object)
    failed = Signal(str)
    #: Whether a job is running.
    running_changed = Signal(bool)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._job: _Job | None = None

    @property
    def running(self) -> bool:
        return self._job is not None

    def start(self, work: Work) -> None:
        self.abandon()
        self._job = _Job(work, self)
        self._job.progressed.connect(self._pass_on)
        self._job.finished.connect(self._finish)
        self._job.start()
        self.running_changed.emit(True)

    def stop(self) -> None:
        """Asks the work to end with what it has."""
        if self._job:
            self._job.stop.set()

    def abandon(self) -> None:
        """Returns once the work has ended. Nothing more is heard of it."""
        if job := self._job:
            self._job = None
            job.stop.set()
            job.wait()
            job.deleteLater()
            self.running_changed.emit(False)

    def _pass_on(self, report: tuple[_Job, object]) -> None:
        # A signal may still be queued from a job that was abandoned.
        if report[0] is self._job:
            self.progressed.emit(report[1])

    def _finish(self) -> None:
        if (job := self._job) and job.isFinished():
            self.abandon()
            if job.failure:
                self.failed.emit(job.failure)
            else:
                self.done.emit(job.outcome)
