"""What stands in the map's corners: the scale, and the cities where most happens."""

from PySide6.QtCore import QRectF

from relay_planner.language import (
    format_number,
    tr,
)
from relay_planner.ui.charts.drawing import PAD
from relay_planner.ui.charts.ink import RIGHT, Face, Ink
from relay_planner.view_models.label_placement import LabelSpace
from relay_planner.view_models.lines import city_label
from relay_planner.view_models.map_layout import MapLayout

_SCALE_KM = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000)
_LONGEST_SCALE = 110


def paint_scale(ink: Ink, plot: QRectF, room: LabelSpace, pixels_to_km: float) -> None:
    if km := next((km for km in reversed(_SCALE_KM) if km * pixels_to_km <= _LONGEST_SCALE), None):
        left, foot, length = plot.left() + 2 * PAD, plot.bottom() - 2 * PAD, round(km * pixels_to_km)
        for box in ((left, foot, length, 1), (left, foot - 4, 1, 4), (left + length - 1, foot - 4, 1, 4)):
            ink.fill(QRectF(*box), ink.theme.muted)
        ink.text(QRectF(left + 4, foot - 16, 80, 14), tr("{km:,} km", km=km), ink.theme.muted, Face.SMALL)
        room.block((left, foot - 16, max(length, 60), 18))


def paint_rankings(ink: Ink, plot: QRectF, room: LabelSpace, layout: MapLayout, map_left: float) -> None:
    """Only where the map leaves the corner free."""
    theme, size = ink.theme, ink.fonts.size
    line = QRectF(plot.left() + 2 * PAD, plot.top() + PAD, 11 * size, size + 4)
    for title, towns in layout.rankings:
        height = (len(towns) + 1) * line.height()
        if line.right() + 4 * size > map_left or line.top() + height > plot.bottom() - 3 * size:
            return
        room.block((line.left(), line.top(), line.width() + PAD, height))
        ink.text(line, title, theme.muted, Face.SMALL_BOLD)
        ink.fill(QRectF(line.left(), line.bottom() - 1, line.width(), 1), theme.grid)
        for name, number in towns:
            line.translate(0, line.height())
            ink.text(line.adjusted(0, 0, -2 * size, 0), city_label(name), theme.text, Face.SMALL)
            ink.text(line, format_number(number), theme.text, Face.SMALL, RIGHT)
        line.translate(0, line.height() + PAD)
