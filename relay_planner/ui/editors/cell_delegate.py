"""Paints a grid's cells, and lets them be typed in."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, QPoint, QSize, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPalette
from PySide6.QtWidgets import QLineEdit, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from relay_planner.ui.editors.grid_model import GridModel, Index
from relay_planner.ui.theme import current_theme
from relay_planner.values.faults import fold

_FAULT = QColor("#e5484d")
_FAULT_WASH = QColor(229, 72, 77, 55)
_RULE = QColor(128, 128, 128, 70)
_CORNER = 8
_PADDING = QSize(0, 6)
_Key = Qt.Key
_LEAVING_KEYS = (_Key.Key_Tab, _Key.Key_Backtab, _Key.Key_Return, _Key.Key_Enter, _Key.Key_Up, _Key.Key_Down)


class _CellEditor(QLineEdit):
    """Completes a name in place, as a spreadsheet does, once only one can be meant."""

    def __init__(self, names: Sequence[str], parent: QWidget) -> None:
        super().__init__(parent)
        self.setFrame(False)
        self._names = names

    def keyPressEvent(self, event: QKeyEvent) -> None:
        super().keyPressEvent(event)
        text = self.text()
        typed = text.rpartition(";")[2].lstrip()
        if not (typed and event.text() and event.text().isprintable() and self.cursorPosition() == len(text)):
            return
        start = fold(typed)
        matches = [name for name in self._names if fold(name[: len(typed)]) == start]
        if matches and all(name.startswith(matches[0]) for name in matches):
            rest = matches[0][len(typed) :]
            self.insert(rest)
            self.cursorBackward(True, len(rest))


class CellDelegate(QStyledItemDelegate):
    #: The QKeyEvent that ended the typing, and should now move the cursor.
    left_by = Signal(object)

    def __init__(self, model: GridModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._model = model

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        # Filled straight from the cell: the default asks the model seven times, which is slow from Python.
        cell = self._model.cell(index)
        option.text = cell.text or cell.estimate or cell.hint
        option.features |= QStyleOptionViewItem.ViewItemFeature.HasDisplay
        if cell.checked is not None:
            option.features |= QStyleOptionViewItem.ViewItemFeature.HasCheckIndicator
            option.checkState = Qt.CheckState.Checked if cell.checked else Qt.CheckState.Unchecked
        if cell.bold or not cell.text:
            font, palette = option.font, option.palette
            font.setBold(cell.bold)
            font.setItalic(not cell.text)
            if not cell.text:
                palette.setColor(QPalette.ColorRole.Text, current_theme().muted)
            option.font, option.palette = font, palette
        if cell.fault:
            option.backgroundBrush = _FAULT_WASH  # type: ignore[assignment]
        elif cell.heading:
            option.backgroundBrush = option.palette.window()

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return super().sizeHint(option, index) + _PADDING

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        is_cursor = option.state & QStyle.StateFlag.State_HasFocus
        has_fault = self._model.cell(index).fault
        painter.save()
        painter.setPen(_RULE)
        painter.drawPolyline([option.rect.bottomLeft(), option.rect.bottomRight(), option.rect.topRight()])
        if is_cursor:
            painter.setPen(option.palette.accent().color())
            for inset in (0, 1):
                painter.drawRect(option.rect.adjusted(inset, inset, -1 - inset, -1 - inset))
        if has_fault:
            # A shape as well as a colour, and one that still shows in a selected cell.
            corner = option.rect.topRight() + QPoint(1, 0)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(_FAULT)
            painter.drawPolygon([corner, corner - QPoint(_CORNER, 0), corner + QPoint(0, _CORNER)])
        painter.restore()

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        return _CellEditor(self._model.completions(index.column()), parent)

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        editor.setGeometry(option.rect.adjusted(2, 2, -2, -2))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if (
            isinstance(watched, _CellEditor)
            and isinstance(event, QKeyEvent)
            and event.type() is QEvent.Type.KeyPress
            and event.key() in _LEAVING_KEYS
        ):
            self.finish(watched)
            self.left_by.emit(event)
            return True
        return super().eventFilter(watched, event)

    def finish(self, editor: QWidget) -> None:
        self.commitData.emit(editor)
        self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.NoHint)
