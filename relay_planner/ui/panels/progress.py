"""The story of the last solve: each better plan, each notice, and how it ended."""

from PySide6.QtWidgets import QPlainTextEdit

from relay_planner.checking.report import Report
from relay_planner.language import (
    tr,
)
from relay_planner.reporting.summary import headline
from relay_planner.solver.result import Progress
from relay_planner.ui.solving.day_solver import DaySolver, format_seconds
from relay_planner.ui.solving.request import Request


class ProgressPanel(QPlainTextEdit):
    def __init__(self, day_solver: DaySolver) -> None:
        super().__init__(readOnly=True, maximumBlockCount=2000, tabChangesFocus=True)
        self.setAccessibleName(tr("Progress"))
        self.setPlaceholderText(tr("While solving, each better plan is listed here."))
        self._report: Report | None = None
        day_solver.started.connect(self._start)
        day_solver.progressed.connect(self._follow)
        day_solver.finished.connect(self._finish)

    def _start(self, request: Request) -> None:
        self.setPlainText(f"{request.effort.name}: {request.effort.meaning}.")

    def _follow(self, progress: Progress) -> None:
        if progress.best and progress.best.report is not self._report:
            self._report = progress.best.report
            self.appendPlainText(f"{format_seconds(progress.seconds)}\t{headline(self._report)}")

    def _finish(self, ending: str) -> None:
        self._report = None
        if ending:
            self.appendPlainText(f"{ending}.")
