"""Paints the pins."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPen

from relay_planner.ui.charts.gantt_frame import Frame
from relay_planner.ui.charts.ink import Ink

#: A drawing pin, from its point. Plain lines, because not every font has the symbol.
_OUTLINE = ((0, 0), (1, -4), (4.5, -4), (2.5, -7), (2.5, -10), (3.5, -12))
_PIN = (*_OUTLINE, *((-x, y) for x, y in reversed(_OUTLINE[1:])))


def paint_pin(ink: Ink, x: float, y: float) -> None:
    """With its point at (x, y), and a rim that sets it off from any bar."""
    points = [QPointF(x + across, y + down) for across, down in _PIN]
    ink.painter.setBrush(ink.theme.text)
    for pen in (QPen(ink.theme.background, 2), QPen(ink.theme.text, 0.3)):
        ink.painter.setPen(pen)
        ink.painter.drawPolygon(points)


def paint_pinned_legs(ink: Ink, frame: Frame, index: int) -> None:
    """A whole duty has one pin, beside its driver's name."""
    rows, row = frame.rows, frame.rows.rows[index]
    if not rows.has_pins or row.driver_id in rows.pinned_duties:
        return
    for segment in row.segments:
        if segment.leg and rows.is_pinned(row, segment.leg):
            bar = frame.bar(index, segment.start, segment.end)
            paint_pin(
                ink, min(bar.left() + 9, bar.center().x()), bar.top() + (10 if frame.sizes.compact else 5)
            )
