"""A panel of lines that each offer a change, with a button to apply it."""

from collections.abc import Sequence

from PySide6.QtCore import QAbstractItemModel, QEvent, QModelIndex, QPersistentModelIndex, QRect, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPalette
from PySide6.QtWidgets import (
    QHBoxLayout,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionButton,
    QStyleOptionViewItem,
    QVBoxLayout,
    QWidget,
)

from relay_planner.language import marked, tr
from relay_planner.ui.panels.plan_table import PlanTable
from relay_planner.ui.selection import Selection

APPLY = marked("Apply")
_Index = QModelIndex | QPersistentModelIndex


class _Button(QStyledItemDelegate):
    """Painted, since thousands of real buttons would be slow. A cell with no text has none."""

    def __init__(self, table: "OfferTable") -> None:
        super().__init__(table)
        self._table = table
        self._pressed: int | None = None

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        table = self._table
        table.style().drawPrimitive(QStyle.PrimitiveElement.PE_PanelItemViewItem, option, painter, table)
        if index.data():
            button = QStyleOptionButton()
            button.initFrom(table)
            button.rect, button.text, button.state = (
                table.button_area(index),
                index.data(),
                QStyle.StateFlag.State_Raised,
            )
            if table.can_apply:
                button.state |= QStyle.StateFlag.State_Enabled
            else:
                button.palette.setCurrentColorGroup(QPalette.ColorGroup.Disabled)
            table.style().drawControl(QStyle.ControlElement.CE_PushButton, button, painter, table)

    def editorEvent(
        self, event: QEvent, model: QAbstractItemModel, option: QStyleOptionViewItem, index: _Index
    ) -> bool:
        if isinstance(event, QMouseEvent) and event.button() == Qt.MouseButton.LeftButton:
            is_on = self._table.button_area(index).contains(event.position().toPoint())
            if event.type() == QEvent.Type.MouseButtonRelease and is_on and self._pressed == index.row():
                self._table.apply(index.row())
            # The second half of a double click must not apply the line that has moved up.
            is_press = event.type() == QEvent.Type.MouseButtonPress
            self._pressed = index.row() if is_press and is_on else None
        return False


class OfferTable(PlanTable):
    """The last cell of a line is its button. Enter presses it too."""

    #: The row.
    applied = Signal(int)

    def __init__(self, titles: Sequence[str], selection: Selection) -> None:
        super().__init__((*titles, ""), selection, light_up=True, last_share=0.1)
        self.can_apply = False
        self.setItemDelegateForColumn(len(titles), _Button(self))

    def allow(self, can_apply: bool) -> None:
        self.can_apply = can_apply
        self.viewport().update()

    def button_area(self, index: _Index) -> QRect:
        cell, metrics = self.visualRect(index), self.fontMetrics()
        area = QRect(0, 0, min(cell.width(), metrics.horizontalAdvance(tr(APPLY)) + 24), metrics.height() + 5)
        area.moveCenter(cell.center())
        area.moveLeft(cell.left())
        return area

    def apply(self, row: int) -> None:
        if self.can_apply and row >= 0 and self.lines[row].cells[-1]:
            self.applied.emit(row)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.apply(self.currentIndex().row())
        else:
            super().keyPressEvent(event)


def arrange(panel: QWidget, heading: Sequence[QWidget], table: OfferTable) -> None:
    row = QHBoxLayout()
    row.setContentsMargins(0, 2, 6, 0)
    for widget in heading:
        row.addWidget(widget)
    layout = QVBoxLayout(panel)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(2)
    layout.addLayout(row)
    layout.addWidget(table)
    panel.setFocusProxy(table)
