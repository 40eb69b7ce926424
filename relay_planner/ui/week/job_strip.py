"""The strip above the views while a roster or rotations are planned, with its progress and Stop."""

from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton

from relay_planner.language import tr
from relay_planner.planning.week.result import WeekProgress
from relay_planner.solver.result import Progress
from relay_planner.ui.actions import icon
from relay_planner.ui.jobs import WAITING, Job, Work, describe_failure, job_queue
from relay_planner.ui.labels import ElidedLabel, progress_bar
from relay_planner.ui.solving.day_solver import format_seconds
from relay_planner.ui.tool_context import ToolContext


class JobStrip(QFrame):
    def __init__(self, context: ToolContext, failure: str) -> None:
        """`failure` is a marked text, with a place for the cause."""
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self._context, self._document, self._failure = context, context.document, failure
        self.job = Job(self)
        self.bar, self.status = progress_bar(), ElidedLabel()
        self.bar.setToolTip(tr("How much of the time allowed is used"))
        self.stop = QPushButton(icon("stop"), tr("Stop"))
        self.stop.setToolTip(tr("Stop, and keep what is planned so far"))
        self.stop.clicked.connect(job_queue().stop)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 3, 4, 3)
        for widget in (self.bar, self.status, self.stop):
            layout.addWidget(widget)
        self.hide()

        self.job.running_changed.connect(self.setVisible)
        self.job.progressed.connect(self._show_progress)
        self.job.stopping.connect(lambda: self.status.setText(tr("Stopping…")))
        self.job.failed.connect(self._fail)
        context.document.replaced.connect(self.job.abandon)

    def _run(self, work: Work[object], seconds: float) -> None:
        self._context.workspace.notices.clear()
        self.bar.setRange(0, max(1, round(seconds)))
        self.bar.setValue(0)
        self.job.start(work)
        self.status.setText(tr(WAITING) if self.job.is_waiting else tr("Starting…"))

    def _show_progress(self, progress: WeekProgress | Progress) -> None:
        self.bar.setValue(min(self.bar.maximum(), round(progress.seconds)))
        if not self.job.is_stopping:
            self.status.setText(f"{format_seconds(progress.seconds)} · {progress.activity}")

    def _fail(self, error: Exception) -> None:
        cause = describe_failure(error)
        self._context.workspace.notices.add(tr(self._failure, cause=cause), is_error=True)
        self._context.workspace.progress.appendPlainText(cause)
