"""The legend's entries for the coaches, the time-distance diagram and the map."""

from collections.abc import Callable

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor

from relay_planner.language import (
    marked,
)
from relay_planner.ui.charts.gantt_legend import Entry
from relay_planner.ui.charts.ink import Ink
from relay_planner.ui.theme import Theme

SOLID, DASHED, DOTTED = Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine


def present(*entries: tuple[object, Entry]) -> list[Entry]:
    """A legend lists only the marks that its drawing has."""
    return [entry for is_there, entry in entries if is_there]


def point(name: str, paint: Callable[[Ink, float, float], None]) -> Entry:
    return Entry(name, lambda ink, box: paint(ink, box.center().x(), box.center().y()))


def stroke(name: str, colour: Callable[[Theme], QColor], width: float, style: Qt.PenStyle = SOLID) -> Entry:
    def paint(ink: Ink, box: QRectF) -> None:
        y = box.center().y()
        ink.lines(
            [QLineF(box.left() + width / 2, y, box.right() - width / 2, y)], colour(ink.theme), width, style
        )

    return Entry(name, paint)


RELAY = point(marked("Relay"), Ink.relay)
HOLD = point(marked("Hold"), lambda ink, x, y: ink.hold(x, y + 2))
OVERNIGHT = point(marked("Overnight"), Ink.moon)
NO_DRIVER = stroke(marked("Uncovered"), lambda theme: theme.error, 2, DASHED)
