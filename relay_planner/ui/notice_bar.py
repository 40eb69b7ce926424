"""A strip for what the user should know but need not answer."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QWidget

from relay_planner.language import tr
from relay_planner.ui.labels import plain_label
from relay_planner.ui.theme import current_theme

#: The strip must leave room for the chart, however much a file has to say.
_MOST_NOTICES, _MOST_LETTERS = 3, 190
#: How many letters may be given up so as not to end in the middle of a list's item.
_LONGEST_ITEM = 40


def _shortened(text: str, most: int) -> str:
    if len(text) <= most:
        return text
    comma = text.rfind(", ", most - _LONGEST_ITEM, most)
    start = text[:comma] if comma > 0 else text[:most].rsplit(" ", 1)[0]
    return tr("{start} … More under Progress.", start=start)


class NoticeBar(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._notices: list[str] = []
        self._is_error = False
        self.label = plain_label()
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.label.setMinimumWidth(1)
        dismiss = QToolButton(autoRaise=True)
        dismiss.setText(tr("Dismiss"))
        dismiss.clicked.connect(self.clear)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 3, 3, 3)
        layout.addWidget(self.label, 1)
        layout.addWidget(dismiss, alignment=Qt.AlignmentFlag.AlignTop)
        self.hide()

    def add(self, text: str, *, is_error: bool = False) -> None:
        """An error goes first, so that it is never the one left out."""
        most = _MOST_LETTERS * (2 if is_error else 1)
        short = _shortened(text, most)
        self._notices.insert(0 if is_error else len(self._notices), short)
        self._is_error |= is_error
        lines = self._notices[:_MOST_NOTICES]
        if more := len(self._notices) - len(lines):
            lines.append(tr("… and {count:,} more under Progress, below.", count=more))
        self.label.setText("\n".join(lines))
        self.show()
        self.update()

    def clear(self) -> None:
        self._notices, self._is_error = [], False
        self.label.clear()
        self.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = current_theme()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.error_fill if self._is_error else theme.warning_fill)
