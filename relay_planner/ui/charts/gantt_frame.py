"""Where things go: the chart's margins, and the mapping from minutes and rows to pixels."""

import math
from collections.abc import Iterable

from PySide6.QtCore import QPointF, QRectF

from relay_planner.checking.report import Segment
from relay_planner.language import (
    tr,
    tr_as,
)
from relay_planner.ui.charts.clock_axis import ClockAxis, axis_height
from relay_planner.ui.charts.drawing import PAD, Viewport
from relay_planner.ui.charts.ink import Face, Fonts
from relay_planner.view_models.gantt_rows import GanttRows, Row
from relay_planner.view_models.lines import city_label

#: Room beside the day's first and last bars, for their marks.
DAY_MARGIN = 0.03
#: A click this many pixels from a leg still picks it.
_REACH = 2


def row_height(fonts: Fonts, compact: bool) -> int:
    return fonts.size + 7 if compact else 2 * fonts.size + 9


class Sizes:
    """A roomy row has two lines of text. A compact one has one, so its margins are wider."""

    def __init__(self, rows: GanttRows, fonts: Fonts, compact: bool, width: float) -> None:
        unit = fonts.size
        self.compact = compact
        self.axis = axis_height(fonts)
        self.row = row_height(fonts, compact)
        self.above_bar = 2 if compact else unit
        self.bar = self.row - self.above_bar - 4

        def widest(texts: Iterable[str], face: Face, extra: float, share: float) -> int:
            longest = sorted(set(texts), key=len)[-12:]
            return round(min(max(fonts.width(t, face) for t in longest) + extra + 2 * PAD, share * width))

        names = [tr("Driver"), *(row.name for row in rows.rows)]
        cities = [
            tr_as("chart margin", "Ends"),
            *(city_label(row.sleeps_in) for row in rows.rows if row.sleeps_in),
        ]
        homes = [tr("Home city"), *map(city_label, {row.group for row in rows.rows})]
        self.home = widest(homes, Face.SMALL_BOLD, 0, 0.125 if compact else 0.17)
        marks = bool(rows.violations) + bool(rows.pinned_duties)
        name = widest(names, Face.NORMAL, PAD + marks * (unit + 4), 0.17)
        city = widest(cities, Face.LABEL, unit + 2, 0.135)
        self.work = widest(["10:00  +2:00"], Face.SMALL_BOLD, 0, 0.2)
        self.left = self.home + name if compact else max(self.home, name)
        self.right = (
            city + self.work
            if compact
            else max(city, self.work, widest([tr("Ends, work")], Face.SMALL, 0, 0.2))
        )


def whole_day(rows: GanttRows) -> tuple[float, float]:
    margin = max(10, DAY_MARGIN * (rows.end - rows.start))
    return rows.start - margin, rows.end + margin


class Frame:
    """One view of the rows: the minutes from `start` to `end`, and down from row `top`."""

    def __init__(self, rows: GanttRows, sizes: Sizes, port: Viewport, fonts: Fonts) -> None:
        self.rows, self.sizes, self.box, self.plot = rows, sizes, port.box, port.plot
        self.axis = axis = ClockAxis(port, *whole_day(rows), fonts, inset=False)
        self.start, self.end, self.scale, self.minute_at = axis.first, axis.last, axis.scale, axis.minute_at
        self.top = port.scrolled.y() / sizes.row
        bottom = self.top + self.plot.height() / sizes.row
        self.visible = range(max(0, math.floor(self.top)), min(len(rows.rows), math.ceil(bottom - 1e-6)))
        self._left, self._top = port.plot.left(), port.sheet.top()

    def x(self, minute: float) -> int:
        return round(self._left + (minute - self.start) * self.scale)

    def y(self, row: int) -> int:
        return round(self._top + row * self.sizes.row)

    def middle(self, row: int) -> float:
        """Of the row's bars."""
        return self.y(row) + self.sizes.above_bar + self.sizes.bar / 2

    def row_at(self, y: float) -> int | None:
        row = math.floor(self.top + (y - self.plot.top()) / self.sizes.row)
        return row if y >= self.plot.top() and row in self.visible else None

    def strip(self, row: int) -> QRectF:
        return QRectF(self.box.left(), self.y(row), self.box.width(), self.sizes.row)

    def bar(self, row: int, start: float, end: float) -> QRectF:
        """At least two pixels wide, and cut off just out of sight so that zooming in costs nothing."""
        least, most = self.box.left(), self.box.right()
        left, right = min(max(self.x(start), least), most), min(max(self.x(end), least), most)
        return QRectF(left, self.y(row) + self.sizes.above_bar, max(2, right - left), self.sizes.bar)

    def under(self, point: QPointF) -> tuple[Row | None, Segment | None]:
        if (index := self.row_at(point.y())) is None:
            return None, None
        row, minute = self.rows.rows[index], self.minute_at(point.x())

        def pixels_away(segment: Segment) -> float:
            return max(segment.start - minute, minute - segment.end, 0) * self.scale

        nearest = min(row.segments, key=pixels_away, default=None) if self.plot.contains(point) else None
        return row, nearest if nearest and pixels_away(nearest) <= _REACH else None
