"""Runs the search for the best bases, and lists them with what each further one gains."""

from collections.abc import Sequence

from PySide6.QtWidgets import QLabel, QPushButton, QSpinBox, QWidget

from relay_planner.language import format_number, tr, tr_as, tr_count
from relay_planner.planning.bases import DEFAULT_COUNT, BaseChoice, best_bases, with_bases
from relay_planner.reporting.summary import format_cost
from relay_planner.ui.advice.offer_table import APPLY, OfferTable, arrange
from relay_planner.ui.jobs import WAITING, Job, describe_failure
from relay_planner.ui.labels import ElidedLabel, progress_bar
from relay_planner.ui.tool_context import ToolContext
from relay_planner.values.faults import Place, Table
from relay_planner.view_models.listing import Line

_SECONDS_EACH = 12


def _line(number: int, choice: BaseChoice) -> Line:
    report = choice.result.report
    counts = (len(report.uncovered), report.totals.drivers, len(report.overnights))
    cells = f"{number}. {choice.city}", choice.effect(), *map(format_number, counts), format_cost(report.cost)
    return Line((*cells, tr(APPLY)))


class BasesPanel(QWidget):
    def __init__(self, context: ToolContext) -> None:
        super().__init__()
        self._context, self._document = context, context.document
        self._chosen: Sequence[BaseChoice] = ()
        self._failure = ""
        self.job = Job(self)
        self.summary, self.bar, self.button = ElidedLabel(), progress_bar(), QPushButton()
        self.count = QSpinBox(minimum=1, maximum=99, value=DEFAULT_COUNT)
        self.count.setAccessibleName(tr("Bases"))
        titles = (
            tr_as("city", "Base"),
            tr("What it gains"),
            tr("Uncovered legs"),
            tr("Drivers"),
            tr("Overnights"),
        )
        self.table = OfferTable((*titles, tr("Cost")), context.workspace.selection)
        self.table.setAccessibleName(tr("Best bases"))
        arrange(self, (self.summary, self.bar, QLabel(tr("Bases")), self.count, self.button), self.table)

        self.job.progressed.connect(self._list)
        self.job.failed.connect(self._fail)
        self.job.running_changed.connect(self._show_state)
        self.table.applied.connect(self._apply)
        # The user's own solve gets the cores.
        context.day_solver.started.connect(self.job.abandon)
        self._list(())

    def start(self) -> None:
        """The problem must have no faults."""
        problem, count = self._document.planned, self.count.value()
        seconds, solver = _SECONDS_EACH * count, self._context.controls.solver.chosen
        self._failure = ""
        self._list(())
        self.bar.setRange(0, count)
        self.job.start(
            lambda stop, tell: best_bases(
                problem, count, time_limit=seconds, solver=solver, on_progress=tell, stop=stop
            )
        )

    def _list(self, chosen: Sequence[BaseChoice]) -> None:
        self._chosen = chosen
        lines = [_line(number, choice) for number, choice in enumerate(chosen, 1)]
        self.table.set_lines(lines, tr("Each base appears here once a solve has sized a crew with it."))
        self.bar.setValue(len(chosen))
        self._show_state()

    def _fail(self, error: Exception) -> None:
        self._failure = describe_failure(error)
        self._show_state()

    def _show_state(self) -> None:
        is_running = self.job.running
        self.table.allow(True)
        self.button.setText(tr_as("verb", "Stop") if is_running else tr("Look again"))
        self.bar.setVisible(is_running)
        self.count.setEnabled(not is_running)
        about = tr("Apply makes bases of a city and those above it. The choice is not proven the best.")
        self.summary.setText(self._failure or (tr(WAITING) if self.job.is_waiting else about))

    def _apply(self, row: int) -> None:
        document, bases = self._document, [choice.city for choice in self._chosen[: row + 1]]
        document.typing_must_end.emit()
        document.edit(tr("choose bases"), with_bases(document.problem, bases), Place(Table.CITIES))
        done = tr_count("There is now {count:,} base.", "There are now {count:,} bases.", len(bases))
        document.remarked.emit(f"{done} {tr('Size the crew to hire their drivers.')}")
