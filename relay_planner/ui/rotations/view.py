"""The Rotations tab: the head count of each base, over the chart of the rotations' weeks."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QAction, QPalette, QShowEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLabel,
    QSplitter,
    QTableWidget,
    QTableWidgetItem,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from relay_planner.exporting.rotations import wording
from relay_planner.language import tr
from relay_planner.planning.manual_edits.tours import Move
from relay_planner.planning.rotations.planner import edited
from relay_planner.planning.rotations.result import RotationResult
from relay_planner.ui.actions import make_action
from relay_planner.ui.charts.days_chart import DaysChart
from relay_planner.ui.labels import ElidedLabel
from relay_planner.ui.rotations.dialog import allowance_box
from relay_planner.ui.theme import current_theme, plain_tooltip
from relay_planner.ui.week.days_view import DaysView, Trial
from relay_planner.view_models.days_rows import DaysRows

_FIGURES = (*wording.HEAD_COUNT, *wording.WORKING_LIFE)


def _tried(result: RotationResult, rows: DaysRows, move: Move) -> Trial:
    after = edited(result, rows.lines.rotations(move))
    return Trial.of(after, result.report.violations, after.report.violations)


class RotationsView(QWidget):
    #: The RotationResult after a move, or with a week more or less.
    edited = Signal(object)

    def __init__(self, actions: list[QAction]) -> None:
        super().__init__()
        self._result: RotationResult | None = None
        self._is_filled = False
        self.title, self.verdict = ElidedLabel(), ElidedLabel()
        font = self.title.font()
        font.setBold(True)
        self.title.setFont(font)
        self.allowance, self.chart = allowance_box(0), DaysView(tr("Rotations"))
        self.table = QTableWidget(0, len(_FIGURES))
        self.table.setCornerButtonEnabled(False)
        self.table.setAccessibleName(tr("Head count"))
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.table.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.table.setTabKeyNavigation(False)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        for column, figure in enumerate(_FIGURES):
            heading = QTableWidgetItem(_in_two_lines(tr(figure.heading)))
            heading.setToolTip(plain_tooltip(tr(figure.meaning)))
            self.table.setHorizontalHeaderItem(column, heading)
        self.add_week = make_action(self, tr("&Add a week after this one"), partial(self._resize, True))
        self.drop_week = make_action(self, tr("&Remove this empty week"), partial(self._resize, False))
        self.chart.canvas.addActions([self.add_week, self.drop_week])
        self._arrange(actions)

        self.chart.edited.connect(self.edited)
        self.chart.selection.changed.connect(self._follow_selection)
        self.table.currentCellChanged.connect(self._go_to_rotation)

    def set_result(self, result: RotationResult | None) -> None:
        """Worked out only when it is in front."""
        self._result, self._is_filled = result, False
        if result is None:
            self.chart.show_rows(None, None)
        elif self.isVisible():
            self._fill()

    def showEvent(self, event: QShowEvent) -> None:
        if not self._is_filled:
            self._fill()

    def _arrange(self, actions: list[QAction]) -> None:
        top = QHBoxLayout()
        top.setContentsMargins(2, 0, 4, 0)
        for widget in (self.verdict, QLabel(tr("Allowance")), self.allowance):
            top.addWidget(widget)
        for action in actions:
            top.addWidget(button := QToolButton())
            button.setDefaultAction(action)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.setObjectName("rotations")
        splitter.addWidget(self.table)
        splitter.addWidget(self.chart)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([190, 400])
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 6, 0, 0)
        layout.setSpacing(3)
        layout.addWidget(self.title)
        layout.addLayout(top)
        layout.addWidget(splitter, 1)
        self.setFocusProxy(self.chart)

    def _fill(self) -> None:
        if (result := self._result) is None:
            return
        self._is_filled, report = True, result.report
        self.title.setText(wording.rotations_headline(result))
        palette = self.palette()
        if report.violations or report.uncovered:
            palette.setColor(QPalette.ColorRole.WindowText, current_theme().error)
        self.title.setPalette(palette)
        pattern = tr("The pattern asked for is {pattern}.", pattern=wording.pattern_words(result.pattern))
        faults = (violation.message for violation in report.own_violations)
        words = [
            wording.rotations_verdict(result),
            *faults,
            pattern,
            *wording.departures(result),
            wording.reuse_of(report),
        ]
        self.verdict.setText(" ".join(words), words[0])
        with QSignalBlocker(self.allowance):
            self.allowance.setValue(round(100 * result.allowance))
        self._fill_table(wording.figure_rows(result, _FIGURES))
        rows = DaysRows(report)
        self.chart.show_rows(rows, partial(_tried, result, rows))
        self._follow_selection()

    def _fill_table(self, rows: list[list[int | str]]) -> None:
        with QSignalBlocker(self.table):
            self.table.setRowCount(len(rows))
            self.table.setVerticalHeaderLabels([str(row[0]) for row in rows])
            for row, (_, *values) in enumerate(rows):
                for column, value in enumerate(values):
                    item = QTableWidgetItem(str(value))
                    item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                    self.table.setItem(row, column, item)
        self.table.resizeColumnsToContents()

    def _go_to_rotation(self, row: int) -> None:
        chart, port = self.chart.canvas.drawing, self.chart.canvas.port
        if self._result and 0 <= row < len(self._result.rotations) and isinstance(chart, DaysChart) and port:
            first = self._result.report.weeks[row][0].driver.id
            self.chart.selection.select(driver=first)
            self.chart.canvas.scroll_by(down=chart.strip(port, first).top() - port.plot.top())

    def _follow_selection(self) -> None:
        rows, row = self.chart.rows, self.chart.selection.driver
        for action, is_added in ((self.add_week, True), (self.drop_week, False)):
            action.setEnabled(
                bool(rows and row and row in rows.row_of and rows.lines.can_resize(row, is_added))
            )

    def _resize(self, is_added: bool) -> None:
        if self._result and (rows := self.chart.rows) and (row := self.chart.selection.driver):
            self.edited.emit(edited(self._result, rows.lines.with_week(row, is_added)))


def _in_two_lines(text: str) -> str:
    spaces = [index for index, letter in enumerate(text) if letter == " "]
    cut = min(spaces, key=lambda index: abs(2 * index - len(text)), default=None)
    return text if cut is None else f"{text[:cut]}\n{text[cut + 1 :]}"
