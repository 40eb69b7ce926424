"""A date that is typed whole or picked from a calendar. Qt's QDateEdit turns 2021-06-16 into another date."""

import datetime as dt

from PySide6.QtCore import QDate, Signal
from PySide6.QtWidgets import (
    QCalendarWidget,
    QHBoxLayout,
    QLineEdit,
    QMenu,
    QPushButton,
    QWidget,
    QWidgetAction,
)

from relay_planner.language import PORTUGUESE, language, tr
from relay_planner.ui.labels import ElidedLabel
from relay_planner.values.dates import DAY_NAMES


def _typed(text: str) -> QDate:
    """Where dates are shown with the day first, they may be typed either way."""
    date = QDate.fromString(text, "yyyy-M-d")
    return QDate.fromString(text, "d/M/yyyy") if not date.isValid() and language() == PORTUGUESE else date


class DateBox(QWidget):
    #: The user chose another date.
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        #: None until the user chooses one.
        self.chosen: dt.date | None = None
        self.text = QLineEdit(self, placeholderText=tr("yyyy-mm-dd"))
        # While it is the only child. Set later, the proxy makes Tab circle inside the box.
        self.setFocusProxy(self.text)
        self.text.setMaximumWidth(self.fontMetrics().horizontalAdvance("0" * 15))
        self.text.editingFinished.connect(self._read_typing)
        self.calendar = QCalendarWidget()
        self.calendar.setVerticalHeaderFormat(QCalendarWidget.VerticalHeaderFormat.NoVerticalHeader)
        self.calendar.setDateRange(QDate(1, 1, 1), QDate(9999, 12, 31))
        self.calendar.clicked.connect(self._choose)
        self.calendar.activated.connect(self._choose)
        self._menu = QMenu(self)
        holder = QWidgetAction(self._menu)
        holder.setDefaultWidget(self.calendar)
        self._menu.addAction(holder)
        self._menu.aboutToShow.connect(self.calendar.setFocus)
        button = QPushButton(tr("Calendar"), autoDefault=False)
        button.setMenu(self._menu)
        self.remark = ElidedLabel()
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self.text, button, self.remark):
            layout.addWidget(widget)

    def suggest(self, date: dt.date) -> None:
        """Shows the date that the reader took, unless the user has chosen or is typing one."""
        if self.chosen is None and not self.text.isModified():
            self._show(QDate(date.year, date.month, date.day))

    def _show(self, date: QDate) -> None:
        self.text.setText(date.toString("dd/MM/yyyy" if language() == PORTUGUESE else "yyyy-MM-dd"))
        self.remark.setText(tr(DAY_NAMES[date.dayOfWeek() - 1]))
        self.calendar.setSelectedDate(date)

    def _read_typing(self) -> None:
        if not self.text.isModified():
            return
        date = _typed(self.text.text().strip())
        if date.isValid() and date.year() > 0:
            self._choose(date)
        else:
            self._show(self.calendar.selectedDate())
            self.remark.setText(tr("Not changed: write it as yyyy-mm-dd"))

    def _choose(self, date: QDate) -> None:
        self._menu.close()
        self._show(date)
        self.chosen = dt.date(date.year(), date.month(), date.day())
        self.changed.emit()
