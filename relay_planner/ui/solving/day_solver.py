"""Solves the working day in the background, and puts each plan that arrives into the document."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from relay_planner.language import marked, tr, tr_as
from relay_planner.model.problem import Problem
from relay_planner.planning.crew_size import size_crew
from relay_planner.reporting.summary import BY_HAND
from relay_planner.solver.result import Progress, Result, SolverError, StoppedBy
from relay_planner.solver.supervisor import solve
from relay_planner.ui.document import Document
from relay_planner.ui.jobs import Job, describe_failure
from relay_planner.ui.solving.request import Request
from relay_planner.values.faults import InputError

_ENDINGS: dict[StoppedBy | None, str] = {
    StoppedBy.USER: marked("Stopped after {time}"),
    StoppedBy.TIME: marked("Time ran out after {time}"),
}


def format_seconds(seconds: float) -> str:
    minutes, rest = divmod(max(1, int(seconds)), 60)
    return f"{minutes} min {rest} s" if minutes else f"{rest} s"  # untranslated


def _beats(earlier: Result, later: Result) -> bool:
    """Only plans of one engine compete: whoever picks another engine wants to see its plan."""
    compete = earlier.engine == later.engine or (earlier.engine == BY_HAND and later.engine != "dissertation")
    if not compete or earlier.problem != later.problem or not earlier.report.legal:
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
        #: What the running solve was given.
        self._given = Problem()
        self._told: set[str] = set()
        self.job = Job(self)
        self.job.progressed.connect(self._show_progress)
        self.job.done.connect(lambda result: self.finished.emit(self._settle(result)))
        self.job.failed.connect(self._fail)
        document.replaced.connect(self.abandon)
        # Its plan would go to the wrong day.
        document.turned.connect(self.abandon)

    @property
    def running(self) -> bool:
        return self.job.running

    def start(self, request: Request) -> None:
        self.abandon()
        self._given, self._told = self._document.planned, set()
        run = partial(
            partial(size_crew, cities=request.homes) if request.homes else solve,
            self._given,
            time_limit=request.effort.seconds,
            gap=request.effort.gap,
            engine=request.engine,
            solver=request.solver,
        )
        self.job.start(lambda stop, report: run(on_progress=report, stop=stop))
        self.started.emit(request)

    def abandon(self) -> None:
        """Returns once the solver's process is gone. What it found is dropped."""
        if self.running:
            self.job.abandon()
            self._document.preview(None)
            self.finished.emit("")

    def _show_progress(self, progress: Progress) -> None:
        if progress.best:
            self._document.preview(progress.best, self._given)
        self._tell(progress.notices)
        self.progressed.emit(progress)

    def _fail(self, error: Exception) -> None:
        self._settle(error.best if isinstance(error, SolverError) else None)
        if isinstance(error, InputError):
            # The problem is at fault, such as for pins that contradict the rules, and not the solver.
            self.failed.emit(tr("Not solved: {error}", error=error))
            self.finished.emit(tr("Not solved"))
        else:
            self.failed.emit(describe_failure(error))
            self.finished.emit(tr("Failed; the last plan is kept") if self._document.result else tr("Failed"))

    def _settle(self, result: Result | None) -> str:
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
        added = result.problem.drivers[len(self._given.drivers) :]
        label = tr_as("undo", "size the crew") if added else tr_as("undo", "solve")
        document.keep_solved(label, result, added)
        return took

    def _tell(self, notices: tuple[str, ...]) -> None:
        for notice in notices:
            if notice not in self._told:
                self._told.add(notice)
                self.noticed.emit(notice)
