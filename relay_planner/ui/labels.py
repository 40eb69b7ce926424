"""Labels that show the user's text as it is, never as markup, and the small widgets beside them."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QCheckBox, QLabel, QProgressBar, QSizePolicy

from relay_planner.ui.theme import plain_tooltip

_INDENT = 6


def plain_label(text: str = "", *, scale: float = 1.0, bold: bool = False) -> QLabel:
    label = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=True)
    font = label.font()
    font.setPointSizeF(font.pointSizeF() * scale)
    font.setBold(bold)
    label.setFont(font)
    return label


def progress_bar(steps: int = 0) -> QProgressBar:
    """With no steps, it shows only that work goes on."""
    bar = QProgressBar(maximum=steps, textVisible=False)
    bar.setFixedSize(120, 10)
    return bar


class ElidedLabel(QLabel):
    """One line that takes the room there is, and never widens the window."""

    def __init__(self, text: str = "") -> None:
        super().__init__(text, textFormat=Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self._shorter: tuple[str, ...] = ()

    def setText(self, text: str, *shorter: str) -> None:
        """Where the text does not fit, the first of `shorter` that does stands in for it."""
        self._shorter = shorter
        super().setText(text)
        self.setToolTip(plain_tooltip(text) if text else "")

    @property
    def shown(self) -> str:
        """Cut between words, since half a number would pass for a whole one."""
        metrics, room = self.fontMetrics(), self.width() - _INDENT
        for text in (self.text(), *self._shorter):
            if metrics.horizontalAdvance(text) <= room:
                return text
        cut = metrics.elidedText(self.text(), Qt.TextElideMode.ElideRight, room)
        words = cut.rpartition(" ")[0].rstrip(" ·+,")
        return f"{words}…" if words else cut

    def sizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height())

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def paintEvent(self, event: QPaintEvent) -> None:
        area = self.rect().adjusted(_INDENT, 0, 0, 0)
        with QPainter(self) as painter:
            painter.drawText(area, Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine, self.shown)


def check_box(text: str, is_checked: bool) -> QCheckBox:
    box = QCheckBox(text)
    box.setChecked(is_checked)
    return box
