"""The strips above the views: which day of the roster is open, and why the roster is out of date."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QWidget

from relay_planner.ui.labels import ElidedLabel, plain_label
from relay_planner.ui.theme import current_theme


def _button(action: QAction, arrow: Qt.ArrowType = Qt.ArrowType.NoArrow) -> QToolButton:
    button = QToolButton(arrowType=arrow)
    button.setDefaultAction(action)
    return button


class DayStrip(QWidget):
    def __init__(self, back: QAction, before: QAction, after: QAction, later: QAction) -> None:
        super().__init__()
        self.back, self.later = _button(back), _button(later)
        self.before, self.after = (
            _button(before, Qt.ArrowType.LeftArrow),
            _button(after, Qt.ArrowType.RightArrow),
        )
        self.date, self.about = plain_label(bold=True), ElidedLabel()
        self.date.setWordWrap(False)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(4, 3, 4, 3)
        for widget in (self.back, self.before, self.after, self.date, self.about, self.later):
            layout.addWidget(widget)
        self.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), current_theme().accent_fill)


class StaleStrip(QWidget):
    def __init__(self, actions: Sequence[QAction]) -> None:
        super().__init__()
        self.label = plain_label()
        self.label.setMinimumWidth(1)
        self.buttons = [_button(action) for action in actions]
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 3, 4, 3)
        layout.addWidget(self.label, 1)
        for button in self.buttons:
            layout.addWidget(button)
        self.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), current_theme().warning_fill)
