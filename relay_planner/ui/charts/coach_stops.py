"""The cities and times written round a coach's bar, as far as they fit."""

from collections.abc import Sequence
from itertools import pairwise

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from relay_planner.checking.report import Crew
from relay_planner.ui.charts.clock_axis import ClockAxis
from relay_planner.ui.charts.drawing import PAD
from relay_planner.ui.charts.ink import CENTRE, Face, Ink
from relay_planner.values.clock import format_clock
from relay_planner.view_models.label_placement import LabelSpace
from relay_planner.view_models.lines import city_label

#: How much of a text may lie before the point that it names, the best first.
_SHARES = (0.5, 0.75, 0.25, 0.95, 0.05)
#: A name is shortened to fit beside the bar, but to no fewer pixels than this.
_LEAST_NAME = 45


def paint_above(
    ink: Ink,
    line: LabelSpace,
    text: str,
    x: float,
    foot: float,
    colour: QColor,
    face: Face = Face.SMALL,
    shares: Sequence[float] = _SHARES,
) -> None:
    width, height = ink.fonts.width(text, face) + PAD, ink.fonts.size + 1
    if box := line.take((x - share * width, foot - height - 1, width, height) for share in shares):
        ink.text(QRectF(*box), text, colour, face, CENTRE)


def paint_stops(
    ink: Ink, line: LabelSpace, axis: ClockAxis, crews: Sequence[Crew], bar: QRectF, plot: QRectF
) -> None:
    """Cities where the driver changes come first, then the two ends, then the other stops."""
    theme = ink.theme
    stops = [(before.driver != crew.driver, before.arrival, crew) for before, crew in pairwise(crews)]

    def paint_between(changes: bool) -> None:
        for is_change, arrival, crew in stops:
            if is_change == changes and axis.first <= arrival <= axis.last:
                x, name = axis.x((arrival + crew.departure) / 2), city_label(crew.leg.origin)
                colour, shares = (theme.text, _SHARES) if changes else (theme.muted, _SHARES[:1])
                paint_above(ink, line, name, x, bar.top(), colour, shares=shares)

    paint_between(changes=True)
    origin, departure = city_label(crews[0].leg.origin), format_clock(crews[0].departure)
    destination, arrival = city_label(crews[-1].leg.destination), format_clock(crews[-1].arrival)
    for city, time, edge, is_start in (
        (origin, departure, bar.left(), True),
        (destination, arrival, bar.right(), False),
    ):
        room = (edge - plot.left() if is_start else plot.right() - edge) - PAD
        room -= ink.fonts.width(f"{time} ", Face.SMALL)
        fits = room >= min(_LEAST_NAME, ink.fonts.width(city, Face.SMALL))
        name = ink.fonts.shortened(city, Face.SMALL, room) if fits else ""
        text = (f"{name} {time}" if is_start else f"{time} {name}").strip()
        width = ink.fonts.width(text, Face.SMALL)
        left = edge - width - 4 if is_start else edge + 4
        ink.text(QRectF(left, bar.top(), width, bar.height()), text, theme.muted, Face.SMALL)
        if not fits and plot.left() <= edge <= plot.right():
            paint_above(ink, line, city, edge, bar.top(), theme.muted)
    paint_between(changes=False)
