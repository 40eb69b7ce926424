"""Paints the roster's cells and its drivers' names, each as two lines."""

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter, QPen
from PySide6.QtWidgets import QHeaderView, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from relay_planner.language import tr_as
from relay_planner.ui.editors.grid_model import Index
from relay_planner.ui.theme import Theme, current_theme
from relay_planner.ui.week.roster_model import SUMS, RosterModel
from relay_planner.values.clock import format_duration
from relay_planner.view_models.roster_table import Cell

_Align = Qt.AlignmentFlag
_Line = tuple[str, QColor]
_MARGIN, _REST_BAR = 3, 3
_WIDEST_NAME = 18


def _write(painter: QPainter, area: QRect, first: _Line, second: _Line, align: _Align) -> None:
    metrics = painter.fontMetrics()
    top = area.top() + (area.height() - 2 * metrics.height()) // 2 - 1
    for number, (text, colour) in enumerate((first, second)):
        line = QRect(area.left(), top + number * metrics.height(), area.width(), metrics.height())
        painter.setPen(colour)
        shown = metrics.elidedText(text, Qt.TextElideMode.ElideRight, area.width())
        painter.drawText(line, align | Qt.TextFlag.TextSingleLine, shown)


def _paint_day(painter: QPainter, area: QRect, cell: Cell, theme: Theme) -> None:
    if cell.is_broken or cell.work:
        painter.fillRect(area, theme.error_fill if cell.is_broken else theme.accent_fill)
    elif cell.is_off:
        painter.fillRect(area, theme.rule)
    first = (cell.title, theme.text if cell.work or cell.is_off else theme.good)
    second = (cell.away_in, theme.night) if cell.away_in else (cell.work, theme.muted)
    if cell.is_broken:
        second = (tr_as("cell", "Breaks a rule"), theme.error)
    _write(painter, area.adjusted(1, 0, -1, 0), first, second, _Align.AlignHCenter)
    for start, end in cell.resting:
        left, width = area.left() + start * area.width(), (end - start) * area.width()
        painter.fillRect(QRectF(left, area.bottom() + 1 - _REST_BAR, width + 1, _REST_BAR), theme.good)


class Cells(QStyledItemDelegate):
    def __init__(self, model: RosterModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._model = model

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if (table := self._model.table) is None:
            return
        theme, area = current_theme(), option.rect
        one, day = self._model.rows[index.row()], index.column() - len(SUMS)
        painter.save()
        painter.setFont(option.font)
        painter.fillRect(area, theme.background if day >= 0 else theme.band)
        if day >= 0:
            _paint_day(painter, area, table.cell(one, day), theme)
        else:
            overtime = f"+{format_duration(one.overtime)}" if one.overtime and not index.column() else ""
            is_nothing = not (one.nights_away if index.column() else one.work)
            first = (index.data(), theme.muted if is_nothing else theme.text)
            inner = area.adjusted(0, 0, -2 * _MARGIN, 0)
            _write(painter, inner, first, (overtime, theme.warning), _Align.AlignRight)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.setPen(QPen(theme.accent, 2))
            painter.drawRect(area.adjusted(1, 1, -1, -1))
        painter.restore()


class Names(QHeaderView):
    """Each driver over his home city. They stay put while the days scroll."""

    def __init__(self, model: RosterModel, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Vertical, parent)
        self._model = model
        self.setFont(parent.font())
        self.setSectionsClickable(True)
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setDefaultSectionSize(2 * self.fontMetrics().height() + 2 * _MARGIN)

    def fit(self) -> None:
        metrics: QFontMetrics = self.fontMetrics()
        drivers = self._model.table.report.roster.problem.drivers if self._model.table else ()
        names = {text for driver in drivers for text in (driver.label, driver.home)}
        widest = max(map(metrics.horizontalAdvance, names), default=0)
        self.setFixedWidth(min(widest, _WIDEST_NAME * metrics.averageCharWidth()) + 4 * _MARGIN)

    def sizeHint(self) -> QSize:
        return QSize(self.minimumWidth(), 0)

    def paintSection(self, painter: QPainter, rect: QRect, logicalIndex: int) -> None:
        theme, driver = current_theme(), self._model.rows[logicalIndex].driver
        is_current = self.selectionModel().currentIndex().row() == logicalIndex
        painter.fillRect(rect, theme.accent_fill if is_current else theme.band)
        painter.setPen(theme.grid)
        painter.drawLine(rect.bottomLeft(), rect.bottomRight())
        painter.setFont(self.font())
        inner = rect.adjusted(2 * _MARGIN, 0, -_MARGIN, 0)
        _write(painter, inner, (driver.label, theme.text), (driver.home, theme.muted), _Align.AlignLeft)
