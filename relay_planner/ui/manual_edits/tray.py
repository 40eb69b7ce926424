"""Places to drop legs that may have no row in view: no driver, the best takers, and idle drivers."""

from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from relay_planner.language import (
    tr,
)
from relay_planner.planning.manual_edits.options import Option, Options
from relay_planner.ui.charts.ink import CENTRE, Face, Ink, screen_fonts
from relay_planner.ui.manual_edits.marks import colour_of, faint, price_of
from relay_planner.ui.theme import current_theme

_LEAST_HEIGHT = 30
_GAP = 6


@dataclass(frozen=True, slots=True)
class Chip:
    """With no option, it opens the list of all drivers."""

    text: str
    option: Option | None
    box: QRectF


class Tray(QWidget):
    """Covers the chart's legend during a drag, so that no row moves or is hidden."""

    def __init__(self, view: QWidget) -> None:
        super().__init__(view)
        self._view = view
        self.chips: list[Chip] = []
        self.pointed: Chip | None = None
        self.is_under_pointer = False
        self.hide()

    def offer(self, options: Options, top: int) -> None:
        top = min(top + 1, self._view.height() - _LEAST_HEIGHT)
        self.setGeometry(0, top, self._view.width(), self._view.height() - top)
        uncover = options.of(None)
        fixed = [*([(tr("No driver"), uncover)] if uncover else []), (tr("Another driver…"), None)]
        room = self.width() - _GAP - sum(self._width(text) + _GAP for text, _ in fixed)
        takers: list[tuple[str, Option | None]] = []
        for text, option in _takers(options):
            if (room := room - self._width(text) - _GAP) >= 0:
                takers.append((text, option))
        self.chips, left = [], float(_GAP)
        for text, offered in (*fixed[:-1], *takers, fixed[-1]):
            self.chips.append(Chip(text, offered, QRectF(left, 3, self._width(text), self.height() - 6)))
            left += self._width(text) + _GAP
        self.show()
        self.raise_()

    def withdraw(self) -> None:
        self.pointed, self.is_under_pointer = None, False
        self.hide()

    def point_at(self, point: QPointF) -> None:
        self.is_under_pointer = QRectF(self.rect()).contains(point)
        self.pointed = next((chip for chip in self.chips if chip.box.contains(point)), None)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = current_theme()
        with QPainter(self) as painter:
            ink = Ink(painter, theme, screen_fonts(self.font()))
            ink.fill(QRectF(self.rect()), theme.band)
            for chip in self.chips:
                colour = colour_of(theme, chip.option) if chip.option else theme.muted
                lit = chip is self.pointed
                ink.fill(chip.box, colour if lit else faint(colour, 30))
                ink.outline(chip.box, colour)
                ink.text(chip.box, chip.text, theme.background if lit else theme.text, Face.LABEL, CENTRE)

    def _width(self, text: str) -> int:
        return min(220, round(screen_fonts(self.font()).width(text, Face.LABEL)) + 3 * _GAP)


def _takers(options: Options) -> list[tuple[str, Option]]:
    """The best first. One idle driver stands for them all, and comes early since he has no row."""
    idle = [option for option in options.legal if option.idle][:1]
    best = [option for option in options.legal if not option.idle or option in idle]
    if idle and idle[0] not in best[:2]:
        best.insert(1, best.pop(best.index(idle[0])))
    names = (tr("{driver} (idle)", driver=o.taker) if o.idle else o.taker for o in best)
    return [(f"{name}  {price_of(option)}", option) for name, option in zip(names, best, strict=True)]
