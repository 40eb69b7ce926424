"""Rotations in the Plan menu, and the tab that comes with them."""

import threading
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal

from relay_planner.language import marked, tr, tr_as, tr_count
from relay_planner.model.patterns import RestPattern
from relay_planner.model.rotation import rotation_kinds
from relay_planner.planning.rotations.planner import NO_HOMES, plan_rotations
from relay_planner.planning.rotations.result import USUAL_ALLOWANCE, RotationResult
from relay_planner.solver.result import StoppedBy
from relay_planner.ui.actions import make_action
from relay_planner.ui.project_files.dialogs import Button
from relay_planner.ui.project_files.exporting import WORKBOOK, export_file
from relay_planner.ui.solving.controls import put_right
from relay_planner.ui.solving.day_solver import format_seconds
from relay_planner.ui.tool_context import ToolContext
from relay_planner.ui.week.job_strip import JobStrip
from relay_planner.ui.week.strips import StaleStrip
from relay_planner.values.faults import Place, Table

if TYPE_CHECKING:
    from relay_planner.ui.rotations.view import RotationsView

_KINDS = WORKBOOK | {".pdf": marked("PDF document"), ".json": marked("Rotations file")}
#: The search ends this close to its bound, as that of a day does.
_GAP = 0.001


class Rotations(JobStrip):
    roster_wanted = Signal()

    def __init__(self, context: ToolContext) -> None:
        super().__init__(context, marked("The rotations were not planned. {cause}"))
        self._workspace, document = context.workspace, context.document
        self.view: RotationsView | None = None
        #: The rotations and the drivers that the tab was last given.
        self._shown: tuple[object, ...] = ()
        action = partial(make_action, context.window)
        self.plan = action(tr("Plan the rotations…"), self._plan, "Ctrl+Shift+T")
        self.hire = action(tr("Hire"), self._hire)
        self.hire.setToolTip(tr("Add the drivers who are still to be hired to the timetable"))
        self.roster = action(tr("Roster…"), self.roster_wanted.emit)
        self.roster.setToolTip(tr("Give these rotations' duties to the drivers, for a week or a month"))
        self.export = action(tr("Rotations…"), self._export)
        self.export.setIconText(tr("Export…"))
        self.delete = action(tr("Delete"), self._delete)
        self.stale_strip = StaleStrip([self.plan])
        self.stale_strip.label.setText(
            tr("The timetable has been edited since these rotations were planned.")
        )
        for strip in (self, self.stale_strip):
            self._workspace.add_strip(strip)

        self.job.done.connect(self._keep)
        document.replaced.connect(self._start_over)
        for signal in (document.rotations_changed, document.faults_changed, self.job.running_changed):
            signal.connect(self._follow)
        self._workspace.views.currentChanged.connect(self._follow)
        self._follow()

    def _plan(self) -> None:
        from relay_planner.ui.rotations.dialog import RotationDialog

        self._document.typing_must_end.emit()
        problem, old, faults = self._document.problem, self._document.rotations, self._document.faults
        if faults:
            return self._workspace.refuse(put_right(len(faults)), faults[0].place)
        if not problem.trips:
            return self._workspace.refuse(tr("Add some trips first."), Place(Table.TRIPS))
        if not rotation_kinds(problem):
            return self._workspace.refuse(tr(NO_HOMES), Place(Table.CITIES))
        pattern, allowance = (old.pattern, old.allowance) if old else (RestPattern(), USUAL_ALLOWANCE)
        if not (request := RotationDialog(self._context.window, problem, pattern, allowance).ask()):
            return None
        solver = self._context.controls.solver.chosen

        def work(stop: threading.Event, report: Callable[[object], None]) -> RotationResult:
            return plan_rotations(
                problem,
                pattern=request.pattern,
                allowance=request.allowance,
                time_limit=request.seconds,
                gap=_GAP,
                solver=solver,
                on_progress=report,
                stop=stop,
            )

        return self._run(work, request.seconds)

    def _keep(self, result: RotationResult) -> None:
        if result.stopped_by is StoppedBy.USER and not result.rotations:
            self._document.remarked.emit(tr("Stopped before any rotation was planned."))
            return
        self._document.keep_rotations(tr_as("undo", "plan the rotations"), result)
        for notice in result.notices:
            self._workspace.notify(notice)
        self._document.remarked.emit(tr("Planned in {time}.", time=format_seconds(result.seconds)))
        self._turn_to_tab()

    def _hire(self) -> None:
        document = self._document
        document.typing_must_end.emit()
        if result := document.current_rotations:
            count = len(result.staffed.drivers) - len(document.problem.drivers)
            document.edit(tr_as("undo", "hire the drivers"), result.staffed, Place(Table.DRIVERS))
            document.remarked.emit(tr_count("Hired {count:,} driver.", "Hired {count:,} drivers.", count))
            self._follow()

    def _set_allowance(self, percent: int) -> None:
        if result := self._document.rotations:
            self._document.keep_rotations(
                tr_as("undo", "change the allowance"), replace(result, allowance=percent / 100)
            )

    def _delete(self) -> None:
        self._document.keep_rotations(tr_as("undo", "delete the rotations"), None)
        self._document.remarked.emit(tr("Deleted the rotations. Undo brings them back."))

    def _export(self) -> None:
        from relay_planner.exporting.rotations.formats import write_rotations
        from relay_planner.ui.handouts.rotation_sheets import write_rotations_pdf

        document, dialogs = self._document, self._context.dialogs
        document.typing_must_end.emit()
        if (result := document.current_rotations or document.rotations) is None:
            return
        question = self.stale_strip.label.text(), tr("Export them all the same?")
        if (
            not result.fits(document.problem)
            and dialogs.ask(*question, Button.Yes | Button.Cancel) != Button.Yes
        ):
            return
        export_file(
            document,
            dialogs,
            lambda path: (write_rotations_pdf if path.suffix.lower() == ".pdf" else write_rotations)(
                result, path
            ),
            title=tr("Export the rotations"),
            name=tr("{title} rotations", title=document.title),
            kinds=_KINDS,
            failure=tr("The rotations could not be exported."),
        )

    def _turn_to_tab(self) -> None:
        if self.view and self._document.rotations:
            self._workspace.views.turn_to(self.view)

    def _start_over(self) -> None:
        self._follow()
        if self._document.kept is None and self._document.roster is None:
            self._turn_to_tab()

    def _follow(self) -> None:
        document, views = self._document, self._workspace.views
        current = document.current_rotations
        result = current or document.rotations
        if result and self.view is None:
            from relay_planner.ui.rotations.view import RotationsView

            self.view = RotationsView([self.hire, self.roster, self.export, self.delete])
            self.view.edited.connect(partial(document.keep_rotations, tr_as("undo", "edit the rotations")))
            self.view.allowance.valueChanged.connect(self._set_allowance)
        shown = document.rotations, result and result.problem
        if self.view and not (self._shown and all(a is b for a, b in zip(shown, self._shown, strict=True))):
            self._shown = shown
            self.view.set_result(result)
            if result and views.indexOf(self.view) < 0:
                views.addTab(self.view, tr("Rotations"))
            elif not result:
                self._workspace.remove_tab(self.view)
        is_in_front = result is not None and views.currentWidget() is self.view
        missing = sum(count.to_hire for count in current.head_counts) if current and is_in_front else 0
        self.hire.setText(tr("Hire {count:,}", count=missing) if missing else tr("Hire"))
        self.hire.setEnabled(bool(missing))
        self.plan.setEnabled(not self.job.running)
        self.export.setVisible(result is not None)
        self.stale_strip.setVisible(is_in_front and current is None)
