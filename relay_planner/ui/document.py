"""The open project. Every change to it is a labelled step on the undo stack."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from relay_planner.files.project import Project
from relay_planner.model.faults import Fault, Place
from relay_planner.model.problem import WEEKDAYS, Problem
from relay_planner.model.validation import find_faults
from relay_planner.solver.result import Result

#: Long enough for the edited cell to be painted before a large problem is validated.
_VALIDATION_DELAY_MS = 30


class _Step(QUndoCommand):
    def __init__(self, label: str, forward: Callable[[], None], back: Callable[[], None]) -> None:
        super().__init__(label)
        self._forward, self._back = forward, back

    def redo(self) -> None:
        self._forward()

    def undo(self) -> None:
        self._back()


class Document(QObject):
    """The problem may have faults. `result` is the plan on screen, which may be of an earlier problem."""

    #: Another project took this one's place. The other signals follow.
    replaced = Signal()
    problem_changed = Signal()
    faults_changed = Signal()
    #: The plan, or whether it is out of date.
    result_changed = Signal()
    #: The title, whether there is unsaved work, or what can be undone.
    status_changed = Signal()
    #: The Place that an undo or a redo changed.
    revisited = Signal(object)
    #: Emit this before reading the problem, so that a half-typed cell is part of it.
    typing_must_end = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        # Others listen through this, because the stack also signals while it is being destroyed.
        self.undo_stack.indexChanged.connect(self.status_changed)
        self.problem = Problem()
        #: Where Save writes. None for a new project, an import or a sample.
        self.path: Path | None = None
        #: The weekday whose trips are planned. None is every trip.
        self.day: str | None = None
        #: The plan on the undo stack, which a running solve's plan covers up.
        self.kept: Result | None = None
        self._preview: Result | None = None
        self._faults: list[Fault] | None = None
        self._validation = QTimer(self, singleShot=True, interval=_VALIDATION_DELAY_MS)
        self._validation.timeout.connect(self.faults_changed)

    @property
    def title(self) -> str:
        return self.path.stem if self.path else self.problem.name or "Untitled"

    @property
    def unsaved(self) -> bool:
        return not self.undo_stack.isClean() or self._preview is not None

    @property
    def faults(self) -> list[Fault]:
        if self._faults is None:
            self._faults = find_faults(self.problem)
        return self._faults

    @property
    def result(self) -> Result | None:
        return self._preview or self.kept

    @property
    def planned(self) -> Problem:
        """What Solve works on."""
        return self.problem.on_day(self.day) if self.day else self.problem

    @property
    def out_of_date(self) -> bool:
        return self.result is not None and not self._is_plan_of(self.result, self.day)

    def load(self, project: Project, path: Path | None) -> None:
        self.problem, self.kept, self._preview, self.path = project.problem, project.result, None, path
        # The file does not say which weekday was planned, but its plan does.
        days = (day for day in (None, *WEEKDAYS) if project.result and self._is_plan_of(project.result, day))
        self.day = next(days, None)
        self.undo_stack.clear()
        self._faults = None
        self.replaced.emit()
        self._set_problem(project.problem)

    def mark_saved(self, path: Path) -> None:
        self.path = path
        self.undo_stack.setClean()
        self.status_changed.emit()

    def edit(self, label: str, problem: Problem, place: Place | None = None) -> None:
        """`label` completes “Undo …”, and `place` is where an undo takes the user."""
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

    def choose_day(self, day: str | None) -> None:
        self.day = day
        self.result_changed.emit()

    def preview(self, result: Result | None) -> None:
        """Shows a running solve's plan in place of the kept one. None goes back to that."""
        self._preview = result
        self.result_changed.emit()
        self.status_changed.emit()

    def keep(self, label: str, result: Result) -> None:
        self._preview = None
        self.undo_stack.push(
            _Step(label, partial(self._set_result, result), partial(self._set_result, self.kept))
        )

    def _is_plan_of(self, result: Result, day: str | None) -> bool:
        planned = self.problem.on_day(day) if day else self.problem
        return replace(result.problem, name=planned.name) == planned

    def _set_problem(self, problem: Problem, place: Place | None = None) -> None:
        self.problem, self._faults = problem, None
        self._validation.start()
        self.problem_changed.emit()
        self.result_changed.emit()
        self.status_changed.emit()
        if place:
            self.revisited.emit(place)

    def _set_result(self, result: Result | None) -> None:
        self.kept = result
        self.result_changed.emit()
