"""Plans the week in the background, under a strip with its progress and Stop."""

import threading
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton

from relay_planner.language import tr, tr_as
from relay_planner.model.problem import Problem
from relay_planner.planning.week.draft import Draft
from relay_planner.planning.week.result import WeekError, WeekProgress, WeekResult
from relay_planner.solver.result import StoppedBy
from relay_planner.ui.actions import icon
from relay_planner.ui.jobs import WAITING, Job, describe_failure, job_queue
from relay_planner.ui.labels import ElidedLabel, progress_bar
from relay_planner.ui.solving.day_solver import format_seconds
from relay_planner.ui.tool_context import ToolContext

if TYPE_CHECKING:
    from relay_planner.ui.week.dialogs import WeekRequest


class Planning(QFrame):
    #: A new roster is in the document.
    planned = Signal()

    def __init__(self, context: ToolContext) -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self._context, self._document = context, context.document
        #: The roster whose later days are being planned, if it is not a whole new one.
        self._base: Draft | None = None
        self.job = Job(self)
        self.bar, self.status = progress_bar(), ElidedLabel()
        self.bar.setToolTip(tr("How many of the days are planned"))
        self.stop = QPushButton(icon("stop"), tr("Stop"))
        self.stop.setToolTip(tr("Stop, and keep the days that are planned"))
        self.stop.clicked.connect(job_queue().stop)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 3, 4, 3)
        for widget in (self.bar, self.status, self.stop):
            layout.addWidget(widget)
        self.hide()

        self.job.running_changed.connect(self.setVisible)
        self.job.progressed.connect(self._show_progress)
        self.job.stopping.connect(lambda: self.status.setText(tr("Stopping…")))
        self.job.done.connect(self._keep)
        self.job.failed.connect(self._fail)
        context.document.replaced.connect(self.job.abandon)

    def plan_week(self) -> None:
        from relay_planner.ui.week.dialogs import WeekDialog

        problem, old = self._document.problem, self._document.roster
        start = old.start if old and not old.is_behind(problem) else None
        dialog = WeekDialog(self._context.window, problem, start, len(old.report.days) if old else 7)
        if request := dialog.ask():
            self._start(problem, request, None, 0)

    def plan_later_days(self) -> None:
        from relay_planner.planning.week.planner import default_seconds
        from relay_planner.ui.week.dialogs import WeekRequest

        if (roster := self._document.roster) and (day := self._document.open_day) is not None:
            problem, later = roster.morning(day + 1), roster.report.days[day + 1 :]
            request = WeekRequest(later[0].date, len(later), default_seconds(problem, len(later)))
            self._start(problem, request, roster, day + 1)

    def _start(self, problem: Problem, request: "WeekRequest", base: Draft | None, first: int) -> None:
        from relay_planner.planning.week.planner import plan_week

        solver = self._context.controls.solver.chosen

        def work(stop: threading.Event, report: Callable[[object], None]) -> tuple[WeekResult, Draft]:
            try:
                found = plan_week(
                    problem,
                    request.start,
                    request.days,
                    time_limit=request.seconds,
                    solver=solver,
                    on_progress=report,
                    stop=stop,
                )
            except WeekError as error:
                found = replace(error.week, notices=(str(error),))
            plans = found.report.roster.plans
            return found, base.with_later_days(first, plans) if base else Draft.of(found.report)

        self._base = base
        self._context.workspace.notices.clear()
        self.bar.setRange(0, request.days)
        self.bar.setValue(0)
        self.job.start(work)
        self.status.setText(tr(WAITING) if self.job.is_waiting else tr("Starting…"))

    def _show_progress(self, progress: WeekProgress) -> None:
        self.bar.setValue(progress.days_done)
        if not self.job.is_stopping:
            self.status.setText(f"{format_seconds(progress.seconds)} · {progress.activity}")

    def _keep(self, outcome: tuple[WeekResult, Draft]) -> None:
        (found, roster), document, notify = outcome, self._document, self._context.workspace.notify
        is_stopped = found.stopped_by is StoppedBy.USER
        if is_stopped and not any(plan.duties for plan in found.report.roster.plans):
            document.remarked.emit(tr("Stopped before any day was planned."))
            return
        if self._base and self._base is not document.roster:
            notify(
                tr(
                    "The roster was changed while its later days were being planned, "
                    "so they stay as they were."
                )
            )
            return
        document.turn_to(None)
        label = tr_as("undo", "plan the later days") if self._base else tr_as("undo", "plan the week")
        document.keep_roster(label, roster)
        if is_stopped:
            # The notice of the day that was cut short would pass for the whole week's.
            notify(tr("Stopped. The days that were not reached have no duties."))
        elif found.stopped_by is None:
            self._context.workspace.notices.add(" ".join(found.notices), is_error=True)
        else:
            for notice in found.notices:
                notify(notice)
            document.remarked.emit(tr("Planned in {time}.", time=format_seconds(found.seconds)))
        self.planned.emit()

    def _fail(self, error: Exception) -> None:
        cause = describe_failure(error)
        self._context.workspace.notices.add(
            tr("The week was not planned. {cause}", cause=cause), is_error=True
        )
        self._context.workspace.progress.appendPlainText(cause)
