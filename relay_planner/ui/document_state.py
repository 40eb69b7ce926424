"""What the open project holds, and which plan of it is on screen. `Document` makes the changes."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from PySide6.QtCore import QObject, QTimer, Signal

from relay_planner.model.problem import Problem
from relay_planner.model.validation import find_faults
from relay_planner.planning.manual_edits.revising import recheck
from relay_planner.planning.replanning.calls import Calls
from relay_planner.planning.rotations.result import RotationResult
from relay_planner.planning.scenarios.scenario import Scenario
from relay_planner.planning.week.draft import Draft
from relay_planner.planning.week.earlier import EarlierRoster
from relay_planner.rules.violations import Violation
from relay_planner.solver.result import Result
from relay_planner.values.faults import Fault, Place
from relay_planner.values.plan import Pin

#: Long enough for the edited cell to be painted before a large problem is validated.
_VALIDATION_DELAY_MS = 30

Judge = Callable[[Result], Iterable[Violation]]


class DocumentState(QObject):
    """The problem may have faults. `kept` may be an earlier problem's plan; `result` is how it is shown.

    While a day of the roster is open, `kept`, `planned` and `pins` are that day's, but `problem` is not.
    """

    #: Another project took this one's place. The other signals follow.
    replaced = Signal()
    problem_changed = Signal()
    #: An import has just changed the problem, perhaps beyond recognition.
    imported = Signal()
    faults_changed = Signal()
    #: The plan, or whether it is out of date.
    result_changed = Signal()
    scenarios_changed = Signal()
    calls_changed = Signal()
    #: The roster, or which of its days is open. `result_changed` follows.
    roster_changed = Signal()
    rotations_changed = Signal()
    #: Another day of the roster is open, or none any more.
    turned = Signal()
    #: The title, whether there is unsaved work, or what can be undone.
    status_changed = Signal()
    #: The Place that an undo or a redo changed.
    revisited = Signal(object)
    #: A sentence about the last edit.
    remarked = Signal(str)
    #: Emit this before reading the problem, so that a half-typed cell is part of it.
    typing_must_end = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.problem = Problem()
        #: The weekday whose trips are planned. None is every trip.
        self.day: str | None = None
        #: The plan on the undo stack, which a running solve's plan covers up.
        self.kept: Result | None = None
        #: What `kept` was before any edits by hand, whose bounds may hold again after the next one.
        self._source: Result | None = None
        #: An out-of-date `kept` under the latest problem that had no faults, and that problem and day.
        self._rechecked: tuple[Result, Problem, str | None] | None = None
        self._judge: Judge | None = None
        #: The last result given to the judge, and the same with his violations.
        self._judged: tuple[Result, Result] | None = None
        self._preview: Result | None = None
        self.scenarios: tuple[Scenario, ...] = ()
        #: Of the last re-plan, which may be another day's.
        self.calls: Calls | None = None
        self.roster: Draft | None = None
        self.earlier_rosters: tuple[EarlierRoster, ...] = ()
        self.rotations: RotationResult | None = None
        #: The roster's day that is on screen, from 0. None is the working day.
        self.open_day: int | None = None
        #: The working day's `kept` and `_source`, while a day is open.
        self._aside: tuple[Result | None, Result | None] = (None, None)
        #: What the running solve was given. A plan that sizes the crew has more drivers than that.
        self._solving: Problem | None = None
        #: The last answer of `_is_planned`, with the problem, the day and the other problem it was for.
        self._compared: tuple[Problem, str | None, Problem, bool] | None = None
        self._faults: list[Fault] | None = None
        self._validation = QTimer(self, singleShot=True, interval=_VALIDATION_DELAY_MS)
        self._validation.timeout.connect(self.faults_changed)
        self._rechecking = QTimer(self, singleShot=True)
        self._rechecking.timeout.connect(self._recheck)

    @property
    def faults(self) -> list[Fault]:
        if self._faults is None:
            self._faults = find_faults(self.problem)
        return self._faults

    @property
    def result(self) -> Result | None:
        """The plan on screen."""
        if self._preview:
            return self._preview
        result = self._rechecked[0] if self._rechecked else self.kept
        if result is None or self._judge is None:
            return result
        if self._judged is None or self._judged[0] is not result:
            violations = (*result.report.violations, *self._judge(result))
            self._judged = result, replace(result, report=replace(result.report, violations=violations))
        return self._judged[1]

    @property
    def stored(self) -> Result | None:
        """The working day's plan, with the problem that it was made for, which may be an earlier one."""
        return (self._preview or self.kept) if self.open_day is None else self._aside[0]

    @property
    def pins(self) -> tuple[Pin, ...]:
        """Those of the day on screen."""
        return self.problem.pins if self.open_day is None else self.planned.pins

    @property
    def current_rotations(self) -> RotationResult | None:
        """Unless the timetable has changed under them."""
        rotations = self.rotations
        return rotations.beside(self.problem) if rotations and rotations.fits(self.problem) else None

    @property
    def replanned_at(self) -> int | None:
        """When the day on screen was last re-planned, if it was. What happened before then must stay."""
        calls = self.calls
        is_shown = calls and self.open_day is None and calls.is_of(self.problem.date, self.day)
        return calls.now if calls and is_shown else None

    @property
    def is_checked(self) -> bool:
        """Whether `result` is a finished plan, judged by the problem as it now stands."""
        if self.kept is None or self._preview:
            return False
        last = self._rechecked
        return not self.out_of_date or (last is not None and last[1] is self.problem and last[2] == self.day)

    @property
    def planned(self) -> Problem:
        """What Solve works on."""
        if self.kept and self.open_day is not None:
            return self.kept.problem
        return self.problem.on_day(self.day)

    @property
    def out_of_date(self) -> bool:
        if self.roster and self.open_day is not None:
            return not self.roster.fits(self.problem)
        solved = self._solving if self._preview else self.kept.problem if self.kept else None
        return solved is not None and not self._is_planned(solved, self.day)

    def judge_also(self, judge: Judge | None) -> None:
        """Adds a tool's own violations to each plan on screen, until another project is loaded.

        They are marked, listed and exported with the checker's, but not saved.
        """
        self._judge, self._judged = judge, None
        self.result_changed.emit()

    def choose_day(self, day: str | None) -> None:
        self.turn_to(None)
        self.day = day
        self._expect_recheck()
        self.result_changed.emit()

    def preview(self, result: Result | None, solving: Problem | None = None) -> None:
        """Shows the plan of a solve of `solving` in place of the kept one. None goes back to that."""
        self._preview, self._solving = result, solving
        if result is None:
            self._expect_recheck()
        self.result_changed.emit()
        self.status_changed.emit()

    def turn_to(self, day: int | None) -> None:
        """Opens a day of the roster, or with None goes back to the working day."""
        if day != self.open_day:
            self._set_roster(self.roster, day)

    def _set_roster(
        self,
        roster: Draft | None,
        day: int | None,
        result: Result | None = None,
        source: Result | None = None,
    ) -> None:
        """`result` is the open day's, where it says more than the roster does."""
        was = self.open_day
        if was is None:
            self._aside = self.kept, self._source
        if roster is None or day is None:
            day, (result, source) = None, self._aside
        elif result is None:
            result = source = roster.result(day)
        self.roster, self.open_day = roster, day
        self.kept, self._source, self._rechecked, self._judged = result, source, None, None
        if day != was:
            self._preview = None
            self.turned.emit()
        self._expect_recheck()
        self.roster_changed.emit()
        self.result_changed.emit()
        self.status_changed.emit()

    def _set_day(
        self, problem: Problem, day: str | None, kept: Result | None, source: Result | None, shown: int | None
    ) -> None:
        self.turn_to(None)
        self.day, self.kept, self._source, self._rechecked = day, kept, source, None
        self._set_problem(problem)
        self.turn_to(shown)

    def _set_scenarios(self, scenarios: tuple[Scenario, ...]) -> None:
        self.scenarios = scenarios
        self.scenarios_changed.emit()

    def _set_rotations(self, rotations: RotationResult | None) -> None:
        self.rotations = rotations
        self.rotations_changed.emit()

    def _set_earlier(self, earlier: tuple[EarlierRoster, ...]) -> None:
        self.earlier_rosters = earlier
        self.roster_changed.emit()

    def _set_calls(self, calls: Calls | None) -> None:
        was, self.calls = self.replanned_at, calls
        self.calls_changed.emit()
        if self.replanned_at != was:
            # Advice on the plan depends on how much of it is past.
            self.result_changed.emit()

    def _is_planned(self, solved: Problem, day: str | None) -> bool:
        """Every plan of a solve asks the same, so the problems are compared only once."""
        last = self._compared
        if last is None or last[0] is not self.problem or last[1] != day or last[2] is not solved:
            planned = self.problem.on_day(day)
            last = self._compared = self.problem, day, solved, replace(solved, name=planned.name) == planned
        return last[3]

    def _set_problem(self, problem: Problem, place: Place | None = None) -> None:
        self.problem, self._faults = problem, None
        self._validation.start()
        self._expect_recheck()
        self.problem_changed.emit()
        self.result_changed.emit()
        self.status_changed.emit()
        if place:
            self.revisited.emit(place)

    def _set_result(self, result: Result | None, source: Result | None) -> None:
        self.turn_to(None)
        self.kept, self._source, self._rechecked = result, source, None
        if self.out_of_date:
            self._expect_recheck()
        self.result_changed.emit()

    def _set_both(self, problem: Problem, result: Result | None, source: Result | None) -> None:
        """At once, so that no view sees the plan with the wrong pins."""
        self.turn_to(None)
        if problem is self.problem:
            self._set_result(result, source)
        else:
            self.kept, self._source, self._rechecked = result, source, None
            self._set_problem(problem)

    def _expect_recheck(self) -> None:
        if self.kept and self._rechecked and self._is_planned(self.kept.problem, self.day):
            self._rechecked = None
        # A large plan takes long enough to check that it should wait for a pause in the typing.
        self._rechecking.start(_VALIDATION_DELAY_MS + len(self.problem.trips) // 3)

    def _recheck(self) -> None:
        if self.kept and self.open_day is None and not (self._preview or self.is_checked or self.faults):
            self._rechecked = recheck(self.kept, self.planned), self.problem, self.day
            self.result_changed.emit()
