"""Solves scenarios in turn in the background, and keeps their plans as one undo step at the end."""

import threading
from collections.abc import Callable, Iterable

from PySide6.QtCore import QObject, Signal

from relay_planner.language import tr
from relay_planner.planning.scenarios.scenario import Scenario, members
from relay_planner.planning.scenarios.solving import Search, borrowing, is_settled, solve_scenario, with_plan
from relay_planner.reporting.summary import format_gap, has_bound
from relay_planner.solver.result import Progress
from relay_planner.ui.document import Document
from relay_planner.ui.jobs import WAITING, Job, describe_failure


class ScenarioSolver(QObject):
    #: `scenarios`, or which one is being solved.
    changed = Signal()
    #: The share of the time allowed that is used, and what is going on in words.
    progressed = Signal(float, str)
    #: How it ended, in plain words.
    finished = Signal(str)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._job = Job(self)
        #: The first is being solved.
        self._waiting: list[tuple[Scenario, Search]] = []
        self._solved: list[Scenario] = []
        self._failures: list[str] = []
        self._stopped = False
        self._job.progressed.connect(self._tell)
        self._job.stopping.connect(self._drop_the_rest)
        self._job.done.connect(self._take)
        self._job.failed.connect(self._fail)
        document.replaced.connect(self.abandon)
        document.scenarios_changed.connect(self._follow_document)

    @property
    def running(self) -> bool:
        return bool(self._waiting)

    @property
    def scenarios(self) -> tuple[Scenario, ...]:
        """The project's, with the plans found so far. A step for each would get between the user's edits."""
        scenarios = self._document.scenarios
        for solved in self._solved:
            scenarios = with_plan(scenarios, solved)[0]
        return scenarios

    def place(self, scenario: Scenario) -> int | None:
        """0 while it is being solved, and more while it waits."""
        return next((n for n, (other, _) in enumerate(self._waiting) if _same(scenario, other)), None)

    def add(self, scenarios: Iterable[Scenario], search: Search) -> None:
        was_running = self.running
        self._waiting += [(s, search) for s in scenarios if not is_settled(s) and self.place(s) is None]
        self._stopped = False
        if self.running and not was_running:
            self._start()
        self.changed.emit()

    def keep_found(self) -> None:
        """Puts the plans found so far into the project."""
        if (scenarios := self.scenarios) != self._document.scenarios:
            self._document.keep_scenarios(tr("solve scenarios"), scenarios)

    def abandon(self) -> None:
        """Returns once the solver's process is gone. What was found is dropped."""
        if self.running:
            self._job.abandon()
            self._waiting, self._solved, self._failures = [], [], []
            self.changed.emit()
            self.finished.emit("")

    def _drop_the_rest(self) -> None:
        """After Stop, the one being solved keeps its best plan so far, and the rest stay as they are."""
        self._stopped = True
        del self._waiting[1:]
        self.changed.emit()

    def _follow_document(self) -> None:
        """Work on what has been deleted, or undone, ends."""
        if self.running:
            scenarios = self.scenarios
            current, *rest = (any(map(s.asks_the_same, scenarios)) for s, _ in self._waiting)
            self._waiting[1:] = [job for job, wanted in zip(self._waiting[1:], rest, strict=True) if wanted]
            if not current:
                self._job.stop()
        self.changed.emit()

    def _start(self) -> None:
        scenario, search = self._waiting[0]
        others, found = members(self.scenarios, scenario.study), self._solved

        def work(stop: threading.Event, report: Callable[[object], None]) -> list[Scenario]:
            solved = solve_scenario(scenario, search, others, report, stop)
            return [*(each if stop.is_set() else borrowing(each, solved) for each in found), solved]

        self._job.start(work)
        self._tell(Progress(0, "", None))

    def _tell(self, progress: Progress) -> None:
        (scenario, search), best = self._waiting[0], progress.best
        done = len(self._solved) + len(self._failures)
        total = done + len(self._waiting)
        parts = [tr("Solving {number} of {total}: {name}", number=done + 1, total=total, name=scenario.name)]
        if best and best.gap is not None and has_bound(best) and best.covers_most:
            parts.append(tr("within {gap} of the best possible", gap=format_gap(best.gap)))
        if self._job.is_waiting:
            parts = [tr(WAITING)]
        share = (done + min(1, progress.seconds / search.time_limit)) / total
        self.progressed.emit(share, tr("Stopping…") if self._stopped else " · ".join(parts))

    def _take(self, found: list[Scenario]) -> None:
        search, added = self._waiting[0][1], with_plan(self.scenarios, found[-1])[1]
        self._solved = found
        if not self._stopped:
            self._waiting[1:1] = [(scenario, search) for scenario in added]
        self._go_on()

    def _fail(self, error: Exception) -> None:
        name, cause = self._waiting[0][0].name, describe_failure(error)
        self._failures.append(tr("“{name}” was not solved. {cause}", name=name, cause=cause))
        self._go_on()

    def _go_on(self) -> None:
        del self._waiting[0]
        if self._waiting:
            self._start()
            self.changed.emit()
            return
        self.keep_found()
        failures, self._solved, self._failures = self._failures, [], []
        self.changed.emit()
        ending = (
            tr("Stopped. The plans found so far are kept.")
            if self._stopped
            else tr("The scenarios are solved.")
        )
        self.finished.emit("\n".join(failures) or ending)


def _same(one: Scenario, other: Scenario) -> bool:
    return one.is_called_like(other) and one.asks_the_same(other)
