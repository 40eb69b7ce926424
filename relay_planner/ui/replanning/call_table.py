"""Who must be told what, with a tick for each who has been."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QEvent, QModelIndex, QPersistentModelIndex, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QBrush, QGuiApplication, QKeyEvent, QKeySequence, QPainter
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
)

from relay_planner.exporting.call_list import call_lines
from relay_planner.language import marked, tr
from relay_planner.planning.replanning.calls import Calls
from relay_planner.ui.selection import Selection
from relay_planner.ui.theme import current_theme
from relay_planner.values.clock import format_clock

_TITLES = (marked("Told"), marked("By", "deadline"), marked("Who"), marked("What to say"))


class _Padded(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        return super().sizeHint(option, index) + QSize(12, 8)

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        super().paint(painter, option, index)
        if index.column() == 0:
            # The style's own outline of an empty box cannot be seen in the dark theme.
            cell = QStyleOptionViewItem(option)
            self.initStyleOption(cell, index)
            box = cell.widget.style().subElementRect(
                QStyle.SubElement.SE_ItemViewItemCheckIndicator, cell, cell.widget
            )
            painter.save()
            painter.setPen(current_theme().muted)
            painter.drawRect(box.adjusted(0, 0, -1, -1))
            painter.restore()


class CallTable(QTableWidget):
    """With a selection it has ticks, and follows it. Without, it is only to be read."""

    #: The rows whose ticks the user wants changed.
    toggled = Signal(list)

    def __init__(self, selection: Selection | None = None) -> None:
        super().__init__(0, len(_TITLES))
        self._selection, self._calls = selection, Calls(0)
        self.setAccessibleName(tr("Who must be told what"))
        self.setHorizontalHeaderLabels([tr(title) for title in _TITLES])
        self.setColumnHidden(0, selection is None)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.setItemDelegate(_Padded(self))
        self.verticalHeader().hide()
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(len(_TITLES) - 1, QHeaderView.ResizeMode.Stretch)
        header.setHighlightSections(False)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        # The words wrap in what the other columns leave.
        # Queued, as the header tells of a width before it has it.
        header.sectionResized.connect(self.resizeRowsToContents, Qt.ConnectionType.QueuedConnection)
        if selection:
            self.itemChanged.connect(lambda item: self.toggled.emit([item.row()]))
            self.itemSelectionChanged.connect(self._pick)
            selection.changed.connect(self._follow)

    def show_calls(self, calls: Calls) -> None:
        old, self._calls = self._calls, calls
        ticks = [row for row, (a, b) in enumerate(zip(old.messages, calls.messages, strict=False)) if a != b]
        if old.toggled(ticks) == calls:
            # The rows stay, and with them the user's place in the list.
            with QSignalBlocker(self):
                for row in ticks:
                    self._mark(row)
            return
        with QSignalBlocker(self):
            self.setRowCount(0)
            self.setRowCount(len(calls.messages))
            for row, message in enumerate(calls.messages):
                by = tr("Now") if message.by <= calls.now else format_clock(message.by)
                # The panel is low and wide.
                words = (" " if self._selection else "\n").join(message.sentences)
                for column, text in enumerate(("", by, message.recipient, words)):
                    item = QTableWidgetItem(text)
                    item.setTextAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
                    self.setItem(row, column, item)
                self._mark(row)
        self.resizeRowsToContents()
        self._follow()

    def copy(self, rows: Sequence[int] = ()) -> None:
        """With no rows, all of them."""
        messages = tuple(self._calls.messages[row] for row in rows) or self._calls.messages
        QGuiApplication.clipboard().setText("\n".join(call_lines(replace(self._calls, messages=messages))))

    def event(self, event: QEvent) -> bool:
        is_copy = isinstance(event, QKeyEvent) and event.matches(QKeySequence.StandardKey.Copy)
        if is_copy and event.type() == QEvent.Type.ShortcutOverride:
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy(self._rows())
        elif event.key() == Qt.Key.Key_Space and self._selection:
            self.toggled.emit(self._rows())
        else:
            super().keyPressEvent(event)

    def _rows(self) -> list[int]:
        return sorted({index.row() for index in self.selectedIndexes()})

    def _mark(self, row: int) -> None:
        is_told = self._calls.messages[row].told
        for column in range(len(_TITLES)):
            if item := self.item(row, column):
                item.setForeground(QBrush(current_theme().muted) if is_told else QBrush())
                if column == 0:
                    item.setCheckState(Qt.CheckState.Checked if is_told else Qt.CheckState.Unchecked)

    def _pick(self) -> None:
        if self._selection and len(rows := self._rows()) == 1:
            message = self._calls.messages[rows[0]]
            trip, leg = message.leg or (None, None)
            self._selection.select(trip, message.driver, leg)

    def _follow(self) -> None:
        if (picked := self._selection) is None:
            return
        messages = list(enumerate(self._calls.messages))
        rows = [row for row, m in messages if m.driver and m.driver == picked.driver]
        rows = rows or [row for row, m in messages if m.leg and m.leg[0] == picked.trip]
        if not set(rows) & set(self._rows()):
            with QSignalBlocker(self):
                self.clearSelection()
                if rows:
                    self.setCurrentCell(rows[0], 0)
