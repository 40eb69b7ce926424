"""A duty's cost, term by term, beside its steps."""

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from relay_planner.language import (
    tr,
)
from relay_planner.reporting.summary import format_cost
from relay_planner.ui.charts.ink import RIGHT, Face, Ink, screen_fonts
from relay_planner.ui.theme import current_theme, plain_tooltip

_PAD = 8


class CostList(QWidget):
    """Hidden while it has no terms. The total is on top, so that a low panel still shows it."""

    def __init__(self) -> None:
        super().__init__()
        self.lines: list[tuple[str, str]] = []
        self.setAccessibleName(tr("Cost of the selected duty"))

    def set_terms(self, terms: list[tuple[str, float]]) -> None:
        total = [(tr("Cost"), sum(cost for _, cost in terms))] if terms else []
        self.lines = [(name, format_cost(cost)) for name, cost in total + terms]
        text = "\n".join(f"{name}: {cost}" for name, cost in self.lines)
        self.setToolTip(plain_tooltip(text))
        self.setAccessibleDescription(text)
        self.setVisible(bool(terms))
        self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        fonts = screen_fonts(self.font())
        # No narrower than for the usual terms, so that the steps keep their width from driver to driver.
        usual = tr("{minutes} min overtime at {rate}", minutes=120, rate=format_cost(1.8))
        texts = [f"{usual} {format_cost(216)}", *map(" ".join, self.lines)]
        return QSize(round(max(fonts.width(text, Face.LABEL) for text in texts)) + 3 * _PAD, 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, fonts = current_theme(), screen_fonts(self.font())
        step = max(fonts.size, min(fonts.size + 7, self.height() // max(1, len(self.lines))))
        with QPainter(self) as painter:
            ink = Ink(painter, theme, fonts)
            for number, (name, cost) in enumerate(self.lines):
                line = QRectF(_PAD, number * step, self.width() - 2 * _PAD, step)
                face = Face.LABEL if number else Face.BOLD
                ink.text(line, name, theme.text, face)
                ink.text(line, cost, theme.text, face, RIGHT)
            ink.fill(QRectF(_PAD, step - 1, self.width() - 2 * _PAD, 1), theme.muted)
