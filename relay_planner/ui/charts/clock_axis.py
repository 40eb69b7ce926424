"""Time across a drawing."""

from PySide6.QtCore import QRectF

from relay_planner.ui.charts.drawing import PAD, Viewport
from relay_planner.ui.charts.ink import Face, Fonts, Ink
from relay_planner.values.clock import DAY, format_clock
from relay_planner.view_models.ticks import round_times


def axis_height(fonts: Fonts) -> int:
    return 2 * fonts.size + 2


class ClockAxis:
    """The minutes from `start` to `end` across a port's sheet, with an `inset` for a label at either end."""

    def __init__(self, port: Viewport, start: float, end: float, fonts: Fonts, inset: bool = True) -> None:
        self._port, self._start = port, start
        self._label = fonts.width("00:00+1" if end >= DAY or start < 0 else "00:00", Face.LABEL) + 2 * PAD
        margin = min(self._label - PAD, port.sheet.width() / 4) if inset else 0
        self._left = port.sheet.left() + margin
        #: Pixels to the minute.
        self.scale = (port.sheet.width() - 2 * margin) / max(1, end - start)
        #: The minutes in view.
        self.first, self.last = self.minute_at(port.plot.left()), self.minute_at(port.plot.right())

    def x(self, minute: float) -> float:
        return self._left + (minute - self._start) * self.scale

    def minute_at(self, x: float) -> float:
        return self._start + (x - self._left) / self.scale

    def paint_grid(self, ink: Ink, bottom: float) -> None:
        top = self._port.plot.top()
        for minute in self._ticks():
            colour = ink.theme.grid if minute % DAY else ink.theme.road
            ink.fill(QRectF(round(self.x(minute)), top, 1, bottom - top), colour)

    def paint_clock(self, ink: Ink, corner: str) -> None:
        theme, box, plot = ink.theme, self._port.box, self._port.plot
        height = plot.top() - box.top()
        ink.fill(QRectF(box.left(), box.top(), box.width(), height), theme.background)
        ink.fill(QRectF(box.left(), plot.top() - 1, box.width(), 1), theme.muted)
        heading = QRectF(box.left() + PAD, box.top(), plot.left() - box.left() - PAD, height - 2)
        ink.text(heading, corner, theme.muted, Face.SMALL)
        for minute in self._ticks():
            x = round(self.x(minute))
            ink.fill(QRectF(x, plot.top() - 5, 1, 4), theme.muted)
            text = format_clock(minute)
            width = ink.fonts.width(text, Face.LABEL)
            if plot.left() - 3 * PAD <= x - width / 2 <= min(plot.right() + PAD, box.right()) - width:
                ink.text(QRectF(x - width / 2, box.top(), width, height - 2), text, theme.text, Face.LABEL)

    def _ticks(self) -> range:
        return round_times(self.first, self.last, self.scale, self._label)
