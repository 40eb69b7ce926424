"""The open project. Every change to it is a labelled step on the undo stack."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QUndoCommand, QUndoStack

from relay_planner.language import tr
from relay_planner.model.following import carry_pins
from relay_planner.model.merging import add_problem
from relay_planner.model.problem import Problem
from relay_planner.planning.manual_edits.revising import revise
from relay_planner.planning.replanning.calls import Calls
from relay_planner.planning.rotations.result import RotationResult
from relay_planner.planning.scenarios.scenario import Scenario
from relay_planner.planning.week.draft import Draft
from relay_planner.planning.week.earlier import EarlierRoster, put_away
from relay_planner.solver.result import Result
from relay_planner.storage.project import Project
from relay_planner.ui.document_state import DocumentState
from relay_planner.values.faults import Place
from relay_planner.values.plan import Pin, Plan
from relay_planner.values.records import WEEKDAYS, Driver, weekday_of


class _Step(QUndoCommand):
    def __init__(self, label: str, forward: Callable[[], None], back: Callable[[], None]) -> None:
        super().__init__(label)
        self._forward, self._back = forward, back

    def redo(self) -> None:
        self._forward()

    def undo(self) -> None:
        self._back()


class Document(DocumentState):
    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        # Others listen through this, because the stack also signals while it is being destroyed.
        self.undo_stack.indexChanged.connect(self.status_changed)
        #: Where Save writes. None for a new project, an import or a sample.
        self.path: Path | None = None

    @property
    def title(self) -> str:
        return self.path.stem if self.path else self.problem.name or tr("Untitled")

    @property
    def unsaved(self) -> bool:
        return not self.undo_stack.isClean() or self._preview is not None

    def load(self, project: Project, path: Path | None) -> None:
        self.problem, self.kept, self._preview, self.path = project.problem, project.result, None, path
        self._source, self._rechecked, self._judge = project.result, None, None
        self.calls = calls = project.calls
        # The file does not say which weekday was planned, but its plan does, or its re-plan among equal days.
        dated = weekday_of(project.problem.date) if project.problem.date else None
        likely = calls.day if calls and calls.day and calls.date == project.problem.date else dated
        days = (
            day
            for day in (likely, dated, None, *WEEKDAYS)
            if project.result and self._is_planned(project.result.problem, day)
        )
        self.day = next(days, likely)
        self.roster, self.open_day = project.roster, None
        self.rotations, self.earlier_rosters = project.rotations, project.earlier_rosters
        self.undo_stack.clear()
        self._faults = None
        self.replaced.emit()
        self._set_scenarios(project.scenarios)
        self.roster_changed.emit()
        self.rotations_changed.emit()
        self._set_problem(project.problem)
        self.calls_changed.emit()
        self.turn_to(project.open_day)

    def mark_saved(self, path: Path) -> None:
        self.path = path
        self.undo_stack.setClean()
        self.status_changed.emit()

    def mark_unsaved(self) -> None:
        self.undo_stack.resetClean()
        self.status_changed.emit()

    def edit(self, label: str, problem: Problem, place: Place | None = None) -> None:
        """`label` completes “Undo …”, and `place` is where an undo takes the user."""
        problem, losers = carry_pins(self.problem, problem)
        if problem != self.problem:
            # The user is already there when the edit is first made.
            places = iter([None])
            self.undo_stack.push(
                _Step(
                    label,
                    lambda: self._set_problem(problem, next(places, place)),
                    partial(self._set_problem, self.problem, place),
                )
            )
        if losers:
            self.remarked.emit(
                tr(
                    "This drops pins of these drivers: {drivers}. Undo restores them.",
                    drivers=", ".join(losers),
                )
            )

    def edit_by_hand(self, label: str, pins: tuple[Pin, ...], plan: Plan | None = None) -> None:
        """Sets the pins, and a plan made by hand from `result`, as one step. Pins alone outdate no plan."""
        if self.open_day is not None:
            self._edit_day_by_hand(label, self.open_day, pins, plan)
            return
        problem, source = replace(self.problem, pins=pins), self._source
        if plan is None and problem == self.problem:
            return
        if plan is None and self.kept and not self.out_of_date:
            plan = self.kept.plan
        if plan is None or source is None:
            self.edit(label, problem)
            return
        result = revise(source, problem.on_day(self.day), plan)
        self.undo_stack.push(
            _Step(
                label,
                partial(self._set_both, self.problem if problem == self.problem else problem, result, source),
                partial(self._set_both, self.problem, self.kept, source),
            )
        )

    def keep(self, label: str, result: Result) -> None:
        self._preview = None
        if (roster := self.roster) and (day := self.open_day) is not None:
            # A tool may have edited the timetable to go with its plan.
            if not (
                roster.is_problem_of(day, result.problem) or self.faults or roster.is_behind(self.problem)
            ):
                roster = roster.under(self.problem)
            roster = roster.with_day(day, result.plan, roster.pins.get(day, ()))
            own = result if result.problem == roster.result(day).problem else None
            self._push_roster(label, roster, own, own)
            return
        back = partial(self._set_result, self.kept, self._source)
        self.undo_stack.push(_Step(label, partial(self._set_result, result, result), back))

    def keep_solved(self, label: str, result: Result, drivers: tuple[Driver, ...]) -> None:
        """A plan of the whole day and any new drivers that it needs, as one step. It ends a re-plan."""
        with self._one_step(label):
            if drivers:
                # Merged, since drivers may have been typed in during the solve.
                self.edit(label, add_problem(self.problem, Problem(drivers=drivers)).problem)
            self.keep(label, result)
            if self.replanned_at is not None:
                self.keep_calls(label, None)

    def keep_with_problem(self, label: str, problem: Problem, result: Result) -> None:
        """An edit and the plan that goes with it, as one step."""
        with self._one_step(label):
            self.edit(label, problem)
            self.keep(label, result)

    def keep_replanned(self, label: str, problem: Problem, result: Result, calls: Calls) -> None:
        with self._one_step(label):
            self.keep_calls(label, calls)
            self.keep_with_problem(label, problem, result)

    def keep_calls(self, label: str, calls: Calls | None) -> None:
        if calls != self.calls:
            self.undo_stack.push(
                _Step(label, partial(self._set_calls, calls), partial(self._set_calls, self.calls))
            )

    def keep_scenarios(self, label: str, scenarios: tuple[Scenario, ...]) -> None:
        self.undo_stack.push(
            _Step(
                label, partial(self._set_scenarios, scenarios), partial(self._set_scenarios, self.scenarios)
            )
        )

    def keep_roster(self, label: str, roster: Draft | None) -> None:
        """An open day stays open, so the new roster must have it."""
        self._push_roster(label, roster)

    def keep_new_roster(self, label: str, roster: Draft, problem: Problem | None = None) -> None:
        """The one before it is put away. `problem` has the drivers as the roster needs them."""
        self.turn_to(None)
        with self._one_step(label):
            if problem and problem.date != self.problem.date:
                self.move_on(label, problem)
            elif problem:
                self.edit(label, problem)
            self.keep_earlier(label, put_away(self.earlier_rosters, self.roster, roster))
            self.keep_roster(label, roster)

    def keep_earlier(self, label: str, earlier: tuple[EarlierRoster, ...]) -> None:
        if earlier != self.earlier_rosters:
            back = partial(self._set_earlier, self.earlier_rosters)
            self.undo_stack.push(_Step(label, partial(self._set_earlier, earlier), back))

    def keep_rotations(self, label: str, rotations: RotationResult | None) -> None:
        back = partial(self._set_rotations, self.rotations)
        self.undo_stack.push(_Step(label, partial(self._set_rotations, rotations), back))

    def move_on(self, label: str, problem: Problem, result: Result | None = None) -> None:
        """Makes the problem's own date the working day, with this plan and no re-plan, as one step."""
        day = weekday_of(problem.date) if problem.date else None
        kept, source = (self.kept, self._source) if self.open_day is None else self._aside
        back = partial(self._set_day, self.problem, self.day, kept, source, self.open_day)
        forward = partial(self._set_day, problem, day, result, result, None)
        with self._one_step(label):
            self.keep_calls(label, None)
            self.undo_stack.push(_Step(label, forward, back))

    @contextmanager
    def _one_step(self, label: str) -> Iterator[None]:
        self.undo_stack.beginMacro(label)
        try:
            yield
        finally:
            self.undo_stack.endMacro()

    def _edit_day_by_hand(self, label: str, day: int, pins: tuple[Pin, ...], plan: Plan | None) -> None:
        if self.roster and self.kept and self._source and (plan is not None or pins != self.pins):
            roster = self.roster.with_day(day, plan := plan or self.kept.plan, pins)
            problem = replace(self.kept.problem, pins=roster.pins.get(day, ()))
            self._push_roster(label, roster, revise(self._source, problem, plan), self._source)

    def _push_roster(
        self, label: str, roster: Draft | None, result: Result | None = None, source: Result | None = None
    ) -> None:
        forward = partial(self._set_roster, roster, self.open_day, result, source)
        back = partial(self._set_roster, self.roster, self.open_day, self.kept, self._source)
        self.undo_stack.push(_Step(label, forward, back))
