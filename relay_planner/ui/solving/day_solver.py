"""The one owner of the running solve. It puts each plan that arrives into the document."""

import threading
from functools import partial

from PySide6.QtCore import QObject, QThread, Signal

from relay_planner.language import marked, tr, tr_as
from relay_planner.model.problem import Problem
from relay_planner.planning.crew_size import size_crew
from relay_planner.reporting.summary import BY_HAND
from relay_planner.solver.result import Progress, Result, SolverError, StoppedBy
from relay_planner.solver.supervisor import solve
from relay_planner.ui.document import Document
from relay_planner.ui.solving.request import Request
from relay_planner.values.faults import InputError

_ENDINGS: dict[StoppedBy | None, str] = {
    StoppedBy.USER: marked("Stopped after {time}"),
    StoppedBy.TIME: marked("Time ran out after {time}"),
}


def format_seconds(seconds: float) -> str:
    minutes, rest = divmod(max(1, int(seconds)), 60)
    return f"{minutes} min {rest} s" if minutes else f"{rest} s"  # untranslated


class _Job(QThread):
    """Keeps only its latest progress, so a busy window skips plans and never falls behind."""

    progressed = Signal()

    def __init__(self, problem: Problem, request: Request, parent: QObject) -> None:
        super().__init__(parent)
        self.problem, self._request = problem, request
        self.stop = threading.Event()
        self.progress: Progress | None = None
        self.result: Result | None = None
        self.failure = tr("The solve failed unexpectedly.")
        #: The problem is at fault, such as for pins that contradict the rules, and not the solver.
        self.refused = False

    def run(self) -> None:
        homes = self._request.homes
        try:
            self.result = (partial(size_crew, cities=homes) if homes else solve)(
                self.problem,
                time_limit=self._request.effort.seconds,
                gap=self._request.effort.gap,
                engine=self._request.engine,
                solver=self._request.solver,
                on_progress=self._report,
                stop=self.stop,
            )
        except SolverError as error:
            self.result, self.failure = error.best, str(error)
        except InputError as error:
            self.failure, self.refused = tr("Not solved: {error}", error=error), True
        except OSError as error:
            self.failure = tr("The solver could not be started: {error}", error=error)
        else:
            self.failure = ""

    def _report(self, progress: Progress) -> None:
        self.progress = progress
        self.progressed.emit()


def _beats(earlier: Result, later: Result) -> bool:
    """Only plans of one engine compete: whoever picks another engine wants to see its plan."""
    rivals = earlier.engine == later.engine or (earlier.engine == BY_HAND and later.engine != "dissertation")
    if not rivals or earlier.problem != later.problem or not earlier.report.legal:
        return False

    def rank(result: Result) -> tuple[int, float, float]:
        return len(result.report.uncovered), result.cost, -(result.lower_bound or 0)

    return rank(earlier) < rank(later)


class DaySolver(QObject):
    #: The Request.
    started = Signal(object)
    #: A Progress.
    progressed = Signal(object)
    #: How it ended, in plain words. Empty if its project is gone.
    finished = Signal(str)
    noticed = Signal(str)
    failed = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._job: _Job | None = None
        self._shown: Progress | None = None
        self._told: set[str] = set()
        document.replaced.connect(self.abandon)
        # Its plan would go to the wrong day.
        document.turned.connect(self.abandon)

    @property
    def running(self) -> bool:
        return self._job is not None

    def start(self, request: Request) -> None:
        self.abandon()
        self._shown, self._told = None, set()
        self._job = _Job(self._document.planned, request, self)
        self._job.progressed.connect(self._show_progress)
        self._job.finished.connect(self._finish)
        self._job.start()
        self.started.emit(request)

    def stop(self) -> None:
        """Ends the solve with the best plan so far."""
        if self._job:
            self._job.stop.set()

    def abandon(self) -> None:
        """Returns once the solver's process is gone. What it found is dropped."""
        if self._job:
            self._release(self._job)
            self._document.preview(None)
            self.finished.emit("")

    def _release(self, job: _Job) -> None:
        self._job = None
        job.stop.set()
        job.wait()
        job.deleteLater()

    def _show_progress(self) -> None:
        # A signal may still be queued from a job that was abandoned.
        if self._job is None or (progress := self._job.progress) is None or progress is self._shown:
            return
        self._shown = progress
        if progress.best:
            self._document.preview(progress.best, self._job.problem)
        self._tell(progress.notices)
        self.progressed.emit(progress)

    def _finish(self) -> None:
        job = self._job
        if job is None or not job.isFinished():
            return
        self._release(job)
        ending = self._settle(job.result, job.problem)
        if job.failure:
            self.failed.emit(job.failure)
            ending = tr("Failed; the last plan is kept") if self._document.result else tr("Failed")
        self.finished.emit(tr("Not solved") if job.refused else ending)

    def _settle(self, result: Result | None, given: Problem) -> str:
        """Keeps the result, unless that would cost the user a better plan. Returns which it was."""
        document = self._document
        if result is None or (result.stopped_by is StoppedBy.USER and not result.plan.duties):
            document.preview(None)
            return tr("Stopped before any plan was found")
        self._tell(result.notices)
        took = tr(
            _ENDINGS.get(result.stopped_by, marked("Solved in {time}")), time=format_seconds(result.seconds)
        )
        if document.kept and _beats(document.kept, result):
            document.preview(None)
            return tr("{ending}. The earlier plan is no worse, so it stays", ending=took)
        added = result.problem.drivers[len(given.drivers) :]
        label = tr_as("undo", "size the crew") if added else tr_as("undo", "solve")
        document.keep_solved(label, result, added)
        return took

    def _tell(self, notices: tuple[str, ...]) -> None:
        for notice in notices:
            if notice not in self._told:
                self._told.add(notice)
                self.noticed.emit(notice)
