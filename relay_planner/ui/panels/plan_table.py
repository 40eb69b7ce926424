"""A read-only table whose lines are parts of a plan, kept in step with the shared selection."""

from collections.abc import Sequence
from functools import cache

from PySide6.QtCore import QAbstractTableModel, QEvent, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import (
    QFocusEvent,
    QGuiApplication,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from relay_planner.ui.editors.clipboard import to_mime
from relay_planner.ui.editors.grid_model import Cell
from relay_planner.ui.selection import Selection
from relay_planner.ui.theme import current_theme, plain_tooltip
from relay_planner.view_models.listing import Line
from relay_planner.view_models.order import natural_key

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
#: Longer tables keep to one line a row, since measuring every row is slow.
_MOST_WRAPPED = 60


class _LineModel(QAbstractTableModel):
    """Sorts its own list: a proxy would call Python for every comparison of thousands of lines."""

    def __init__(
        self, titles: Sequence[str], selection: Selection, light_up: bool, parent: QTableView
    ) -> None:
        super().__init__(parent)
        self.titles, self.selection, self.light_up = titles, selection, light_up
        self.lines: list[Line] = []
        self._order: tuple[int, Qt.SortOrder] | None = None

    def set_lines(self, lines: Sequence[Line]) -> None:
        self.beginResetModel()
        self.lines = list(lines)
        if self._order:
            column, order = self._order
            natural = cache(natural_key)
            self.lines.sort(
                key=lambda line: (
                    line.numbers[column] if column in line.numbers else natural(line.cells[column])
                ),
                reverse=order == Qt.SortOrder.DescendingOrder,
            )
        self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = column, order
        self.set_lines(self.lines)

    def is_lit(self, line: Line) -> bool:
        trip, driver = self.selection.trip, self.selection.driver
        return (
            trip is not None and line.trip == trip
            if driver is None
            else driver in (line.driver, line.partner)
        )

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.lines)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.titles)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> str | None:
        named = role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal
        return self.titles[section] if named else None

    def data(self, index: _Index, role: int = 0) -> object:
        line = self.lines[index.row()]
        if role == Qt.ItemDataRole.DisplayRole:
            return line.cells[index.column()]
        if role == Qt.ItemDataRole.ToolTipRole:
            return plain_tooltip(line.cells[index.column()])
        if role == Qt.ItemDataRole.BackgroundRole:
            if line.flagged and index.column() == len(self.titles) - 1:
                return current_theme().warning_fill
            if self.light_up and self.is_lit(line):
                return current_theme().accent_fill
        return None


class PlanTable(QTableView):
    """With `light_up`, every line about the selected driver or trip is tinted.

    Where width is short, the last column keeps up to `last_share` of it.
    """

    def __init__(
        self, titles: Sequence[str], selection: Selection, light_up: bool = False, last_share: float = 0.3
    ) -> None:
        super().__init__()
        self._selection = selection
        self._model = _LineModel(titles, selection, light_up, self)
        self._placeholder = ""
        self._wanted_widths: list[int] = []
        self._last_share = last_share
        #: Whether the change of selection being announced was made in this table.
        self.picking = False
        self._following = False
        self.setModel(self._model)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(self.fontMetrics().height() + 6)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        header.setStretchLastSection(True)
        header.setHighlightSections(False)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        self.selectionModel().currentRowChanged.connect(self._pick)
        self.clicked.connect(self._pick)
        self._model.modelReset.connect(self._mark_selection)
        selection.changed.connect(self._show_selection)

    @property
    def lines(self) -> Sequence[Line]:
        return self._model.lines

    def set_lines(self, lines: Sequence[Line], placeholder: str = "") -> None:
        """`placeholder` is shown while there are no lines."""
        self._placeholder = placeholder
        position = self.verticalScrollBar().value()
        wraps = len(lines) <= _MOST_WRAPPED
        self.setWordWrap(wraps)
        modes = QHeaderView.ResizeMode
        self.verticalHeader().setSectionResizeMode(modes.ResizeToContents if wraps else modes.Fixed)
        self._model.set_lines(lines)
        self._wanted_widths = []
        for column, title in enumerate(self._model.titles):
            longest = sorted({title + "   ", *(line.cells[column] for line in lines)}, key=len)[-5:]
            self._wanted_widths.append(max(map(self.fontMetrics().horizontalAdvance, longest)) + 16)
        self._fit_columns()
        self.verticalScrollBar().setValue(position)

    def _fit_columns(self) -> None:
        """Narrow columns get what they want, and the wide ones share what is left."""
        if not self._wanted_widths:
            return
        *others, last = self._wanted_widths
        # Room is left for a scroll bar, so that its coming does not change the widths and so the rows.
        room = self.contentsRect().width() - self.verticalScrollBar().sizeHint().width()
        last = min(last, round(room * self._last_share))
        room -= last
        self.setColumnWidth(len(others), last)
        by_width = sorted(enumerate(others), key=lambda item: item[1])
        for done, (column, wanted) in enumerate(by_width):
            width = min(wanted, room // (len(by_width) - done))
            self.setColumnWidth(column, width)
            room -= width

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit_columns()

    def _pick(self, index: QModelIndex) -> None:
        if index.isValid() and not self._following:
            line = self.lines[index.row()]
            self.picking = True
            self._selection.select(line.trip, line.driver, line.legs[0] if line.legs else None)
            self.picking = False

    def _mark_selection(self) -> int | None:
        """Makes the selected line current, and returns the row that is worth showing."""
        picked = self._selection
        rows = (
            row
            for row, line in enumerate(self.lines)
            if (line.trip, line.driver) == (picked.trip, picked.driver) and picked.leg in line.legs
        )
        row = next(rows, None)
        self._following = True
        self.setAutoScroll(False)
        self.setCurrentIndex(_ROOT if row is None else self._model.index(row, 0))
        self.setAutoScroll(True)
        self._following = False
        if row is None and self._model.light_up:
            return next((row for row, line in enumerate(self.lines) if self._model.is_lit(line)), None)
        return row

    def _show_selection(self) -> None:
        if not self.picking and (row := self._mark_selection()) is not None:
            self.scrollTo(self._model.index(row, 0))
        self.viewport().update()

    def focusInEvent(self, event: QFocusEvent) -> None:
        # Qt makes the first line current when the table gains the focus, which is not a choice.
        self._following = True
        super().focusInEvent(event)
        self._following = False

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and _is_copy(event):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if _is_copy(event):
            rows = sorted(index.row() for index in self.selectionModel().selectedRows())
            cells = [[Cell(text, is_text=True) for text in self.lines[row].cells] for row in rows]
            QGuiApplication.clipboard().setMimeData(to_mime(cells))
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.lines:
            with QPainter(self.viewport()) as painter:
                painter.setPen(current_theme().muted)
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect(), flags, self._placeholder)


def _is_copy(event: QEvent) -> bool:
    return isinstance(event, QKeyEvent) and event.matches(QKeySequence.StandardKey.Copy)
