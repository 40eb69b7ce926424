"""A chart's legend, and the entries that several charts have."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from relay_planner.language import (
    marked,
    tr,
)
from relay_planner.ui.charts.ink import DASHED, SOLID, Face, Fonts, Ink, screen_fonts
from relay_planner.ui.theme import Theme, current_theme

_SWATCH = 18
_GAP = 12


@dataclass(frozen=True, slots=True)
class Entry:
    #: A marked text.
    text: str
    paint: Callable[[Ink, QRectF], None]

    @property
    def name(self) -> str:
        return tr(self.text)


def present(*entries: tuple[object, Entry]) -> list[Entry]:
    """A legend lists only the marks that its drawing has."""
    return [entry for is_there, entry in entries if is_there]


def point(name: str, paint: Callable[[Ink, float, float], None]) -> Entry:
    return Entry(name, lambda ink, box: paint(ink, box.center().x(), box.center().y()))


def stroke(name: str, colour: Callable[[Theme], QColor], width: float, style: Qt.PenStyle = SOLID) -> Entry:
    def paint(ink: Ink, box: QRectF) -> None:
        y = box.center().y()
        line = QLineF(box.left() + width / 2, y, box.right() - width / 2, y)
        ink.lines([line], colour(ink.theme), width, style)

    return Entry(name, paint)


BROKEN = point(marked("Breaks a rule"), lambda ink, x, y: ink.badge(x, y, "!", ink.theme.error))
RELAY = point(marked("Relay"), Ink.relay)
HOLD = point(marked("Hold"), lambda ink, x, y: ink.hold(x, y + 2))
OVERNIGHT = point(marked("Overnight"), Ink.moon)
NO_DRIVER = stroke(marked("Uncovered"), lambda theme: theme.error, 2, DASHED)
UNCOVERED = Entry(marked("Uncovered"), Ink.uncovered)
RIDING = Entry(marked("Riding"), lambda ink, box: ink.ride(box, ink.theme.trips[0]))
SECOND = Entry(marked("Second driver"), lambda ink, box: ink.second(box, ink.theme.trips[0]))
TRANSFER_LINE = stroke(marked("Transfer"), lambda theme: theme.text, 1.2, DASHED)


def _line_height(fonts: Fonts) -> int:
    return fonts.size + 6


def _places(entries: Sequence[Entry], fonts: Fonts, width: float) -> list[QRectF]:
    places, x, y = [], 0.0, 0
    for entry in entries:
        needed = _SWATCH + 4 + fonts.width(entry.name, Face.LABEL)
        if x and x + needed > width:
            x, y = 0.0, y + _line_height(fonts)
        places.append(QRectF(round(x), y, needed, _line_height(fonts)))
        x += needed + _GAP
    return places


def legend_height(entries: Sequence[Entry], fonts: Fonts, width: float) -> int:
    return round(_places(entries, fonts, width)[-1].bottom()) if entries else 0


def paint_legend(ink: Ink, entries: Sequence[Entry], corner: QPointF, width: float) -> None:
    for entry, place in zip(entries, _places(entries, ink.fonts, width), strict=True):
        place.translate(corner)
        entry.paint(ink, QRectF(place.left(), place.top() + 3, _SWATCH, place.height() - 6))
        ink.text(place.adjusted(_SWATCH + 4, 0, 0, 0), entry.name, ink.theme.text, Face.LABEL)


class Legend(QWidget):
    """Wraps to the width that it is given."""

    def __init__(self) -> None:
        super().__init__()
        self.entries: list[Entry] = []
        policy = QSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        self.setAccessibleName(tr("Legend"))

    def set_entries(self, entries: list[Entry]) -> None:
        self.entries = entries
        self.updateGeometry()
        self.update()

    def heightForWidth(self, width: int) -> int:
        return legend_height(self.entries, screen_fonts(self.font()), width)

    def sizeHint(self) -> QSize:
        return QSize(400, _line_height(screen_fonts(self.font())))

    def paintEvent(self, event: QPaintEvent) -> None:
        top = max(0, self.height() - self.heightForWidth(self.width())) // 2
        with QPainter(self) as painter:
            ink = Ink(painter, current_theme(), screen_fonts(self.font()))
            paint_legend(ink, self.entries, QPointF(0, top), self.width())
