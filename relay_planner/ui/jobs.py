"""Runs all of the window's background work. Solves take turns in one queue, and one Stop ends them all."""

import sys
import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import cache
from typing import Any, TypeVar

from PySide6.QtCore import QMetaMethod, QObject, QTimer, Signal

from relay_planner.language import marked, tr
from relay_planner.solver.result import SolverError
from relay_planner.values.faults import InputError

T = TypeVar("T")
#: Is given the event that asks it to stop, and a function to report progress to. It must touch no widget.
Work = Callable[[threading.Event, Callable[[Any], None]], T]

WAITING = marked("Waiting for another solve to end…")
#: A job is heard from at most this often, so a busy window skips reports and never falls behind.
_POLL_MS = 30
#: How long the program's end waits for work outside the queue, which may be slow to notice a stop.
_GRACE_SECONDS = 2


def describe_failure(error: Exception) -> str:
    """For the user. An error that nothing expected also goes to the log and the error dialog."""
    if isinstance(error, InputError | SolverError):
        return str(error)
    if isinstance(error, OSError):
        return tr("The solver could not be started: {error}", error=error)
    sys.excepthook(type(error), error, error.__traceback__)
    return tr("It failed unexpectedly.")


class _Task(threading.Thread):
    """One execution of a job. A daemon, so that work which ignores a stop cannot keep the program open."""

    def __init__(self, work: Work[Any]) -> None:
        super().__init__(daemon=True)
        self._work = work
        self.stop = threading.Event()
        self.future: Future[Any] = Future()
        self.latest_report: deque[object] = deque(maxlen=1)

    @property
    def has_started(self) -> bool:
        return self.ident is not None

    def run(self) -> None:
        try:
            self.future.set_result(self._work(self.stop, self.latest_report.append))
        except Exception as error:
            self.future.set_exception(error)


class Job(QObject):
    """One tool's background work, of which only the latest start counts. Signals come on the window's thread.

    Work that must not wait for a long solve, such as saving a file, is not `queued`. Stop leaves it alone.
    """

    #: The work's latest report, which may hold a partial result. The last one comes before `done`.
    progressed = Signal(object)
    #: What the work returned, also after a stop.
    done = Signal(object)
    #: The exception that the work raised.
    failed = Signal(object)
    #: The user has pressed Stop, and the work has yet to end.
    stopping = Signal()
    #: It has started, or ended in any way.
    running_changed = Signal(bool)

    def __init__(self, parent: QObject, *, queued: bool = True) -> None:
        super().__init__(parent)
        self.queued = queued

    @property
    def running(self) -> bool:
        """Also while it waits for its turn."""
        return self in job_queue().tasks

    @property
    def is_waiting(self) -> bool:
        return self.running and not job_queue().tasks[self].has_started

    @property
    def is_stopping(self) -> bool:
        return self.running and job_queue().tasks[self].stop.is_set()

    def start(self, work: Work[T]) -> Future[T]:
        self.abandon()
        job_queue().add(self, task := _Task(work))
        return task.future

    def stop(self) -> None:
        """Asks this work alone to end with what it has."""
        if self.running:
            job_queue().tasks[self].stop.set()

    def abandon(self) -> None:
        """Nothing more is heard of the work. If it is queued, this returns once its solver is gone."""
        if self.running:
            job_queue().remove(self)


class JobQueue(QObject):
    """Owns every running job. One solve runs at a time, because each uses all of the cores."""

    #: A job has started or ended.
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        #: In the order of their start.
        self.tasks: dict[Job, _Task] = {}
        self._timer = QTimer(self, singleShot=True, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)

    @property
    def solves(self) -> list[Job]:
        """The queue. The first is running, and the others wait."""
        return [job for job in self.tasks if job.queued]

    def stop(self) -> None:
        """Each solve ends with its best result so far."""
        for job in self.solves:
            job.stop()
            job.stopping.emit()

    def shut_down(self) -> None:
        """Returns once the solver's process is gone. What the jobs found is dropped."""
        started = [task.future for task in self.tasks.values() if task.has_started]
        # From the back, so that no waiting job gets its turn.
        for job in reversed(list(self.tasks)):
            job.abandon()
        wait(started, _GRACE_SECONDS)

    def add(self, job: Job, task: _Task) -> None:
        self.tasks[job] = task
        self._announce(job)

    def remove(self, job: Job) -> None:
        task = self.tasks.pop(job)
        task.stop.set()
        if job.queued and task.has_started:
            task.join()
        self._announce(job)

    def _announce(self, changed: Job) -> None:
        """Starts each job whose turn it is, and tells of the change."""
        for job, task in self.tasks.items():
            if not task.has_started and (not job.queued or job is self.solves[0]):
                task.start()
        if not self._timer.isActive():
            self._timer.start()
        changed.running_changed.emit(changed.running)
        self.changed.emit()

    def _poll(self) -> None:
        if self.tasks:
            # First, because a slot may open a dialog that waits for another job.
            self._timer.start()
        for job, task in list(self.tasks.items()):
            has_ended = task.future.done()
            # Any slot may abandon a job, or start it anew.
            if task.latest_report and self.tasks.get(job) is task:
                job.progressed.emit(task.latest_report.pop())
            if has_ended and self.tasks.get(job) is task:
                self.remove(job)
                if (error := task.future.exception()) is None:
                    job.done.emit(task.future.result())
                elif job.isSignalConnected(QMetaMethod.fromSignal(job.failed)):
                    job.failed.emit(error)
                else:
                    raise error


@cache
def job_queue() -> JobQueue:
    """The program's only one."""
    return JobQueue()
