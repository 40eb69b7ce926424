"""The comparison: a row for each scenario, with each figure's difference under it."""

from collections.abc import Callable

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
)

from relay_planner.language import tr
from relay_planner.planning.scenarios.comparison import Comparison, Row
from relay_planner.planning.scenarios.measures import COST, MEASURES, UNCOVERED, Measure
from relay_planner.planning.scenarios.scenario import Scenario
from relay_planner.ui.editors.grid_model import Index
from relay_planner.ui.theme import Theme, current_theme, plain_tooltip

#: The names of the theme's colours for a cell's two lines, so that a change of theme needs only a repaint.
_TONES = Qt.ItemDataRole.UserRole
_PAD = 8
_NARROWEST, _WIDEST = 72, 300
_Cell = tuple[str, str, str, str]


class _TwoLines(QStyledItemDelegate):
    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        theme, table = current_theme(), self.parent()
        assert isinstance(table, QTableWidget)
        box: QRect = option.rect
        painter.fillRect(box, theme.accent_fill if index.row() == table.currentRow() else theme.background)
        painter.fillRect(box.adjusted(0, box.height() - 1, 0, 0), theme.rule)
        is_figure = 0 < index.column() <= len(MEASURES)
        align = Qt.AlignmentFlag.AlignRight if is_figure else Qt.AlignmentFlag.AlignLeft
        metrics = table.fontMetrics()
        line = QRect(box.x() + _PAD, box.y() + 3, box.width() - 2 * _PAD, metrics.height())
        for text, tone in zip(index.data().split("\n"), index.data(_TONES).split(), strict=False):
            painter.setPen(_colour(theme, tone))
            painter.drawText(line, align, metrics.elidedText(text, Qt.TextElideMode.ElideRight, line.width()))
            line.translate(0, metrics.height())

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        metrics = option.fontMetrics
        width = max(map(metrics.horizontalAdvance, (index.data() or "").split("\n")))
        return QSize(width + 2 * _PAD + 2, 2 * metrics.height() + 7)


def _colour(theme: Theme, tone: str) -> QColor:
    return {"good": theme.good, "error": theme.error, "warning": theme.warning, "muted": theme.muted}.get(
        tone, theme.text
    )


def _figure(row: Row, measure: Measure) -> _Cell:
    """Green and red are for differences that are proven."""
    tone, found = "muted", row.contrast
    if measure is COST and found and not found.certain:
        tone = "warning"
    elif measure is COST and (change := row.change(COST)):
        tone = "good" if change < 0 else "error"
    own = "error" if measure is UNCOVERED and row.value(measure) else "text"
    return row.value_text(measure), own, row.change_text(measure), tone


class ComparisonTable(QTableWidget):
    def __init__(self) -> None:
        super().__init__(0, len(MEASURES) + 2)
        self.setAccessibleName(tr("Scenarios"))
        self.setItemDelegate(_TwoLines(self))
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setStretchLastSection(True)
        header.setMinimumSectionSize(_NARROWEST)
        header.setMaximumSectionSize(_WIDEST)
        header.setHighlightSections(False)
        header.setSectionsClickable(False)

    def show_comparison(self, comparison: Comparison, activity: Callable[[Scenario], str]) -> None:
        """`activity` says whether a scenario is being solved, or waits to be."""
        for column, title in enumerate(
            [comparison.heading, *(measure.title for measure in MEASURES), tr("Plan")]
        ):
            heading = QTableWidgetItem(f" {title} ")
            side = Qt.AlignmentFlag.AlignRight if 0 < column <= len(MEASURES) else Qt.AlignmentFlag.AlignLeft
            heading.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
            self.setHorizontalHeaderItem(column, heading)
        self.setRowCount(len(comparison.rows))
        for number, row in enumerate(comparison.rows):
            scenario, result = row.scenario, row.scenario.outcome
            is_base = scenario is row.base and len(comparison.rows) > 1
            flawed = scenario.unreadable or (result and not result.report.legal)
            cells: list[_Cell] = [
                (scenario.name, "text", tr("base of the comparison") if is_base else "", "muted"),
                *(_figure(row, measure) for measure in MEASURES),
                (
                    row.proof,
                    "error" if flawed else "text" if result else "muted",
                    activity(scenario),
                    "muted",
                ),
            ]
            tip = plain_tooltip(f"{scenario.name}\n{row.finding}".strip())
            for column, (text, tone, note, note_tone) in enumerate(cells):
                item = QTableWidgetItem("\n".join([" ".join(text.split()), *filter(None, [note])]))
                item.setData(_TONES, f"{tone} {note_tone}")
                item.setToolTip(tip)
                self.setItem(number, column, item)
