"""Where the time-distance diagram's cities and minutes are."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator

from PySide6.QtCore import QLineF

from relay_planner.checking.report import Crew, Segment
from relay_planner.ui.charts.clock_axis import ClockAxis
from relay_planner.ui.charts.drawing import Viewport
from relay_planner.ui.charts.ink import Fonts
from relay_planner.view_models.axis import spread
from relay_planner.view_models.diagram import Diagram

#: Above the first city and below the last, for the trips' names.
RIM = 22


class Grid:
    def __init__(self, diagram: Diagram, port: Viewport, fonts: Fonts) -> None:
        self.axis = ClockAxis(port, diagram.start, diagram.end, fonts)
        places = spread(list(diagram.cities.values()), port.sheet.height() - 2 * RIM, fonts.size + 2)
        top = port.sheet.top() + RIM
        self.y = {city: round(top + at) + 0.5 for city, at in zip(diagram.cities, places, strict=True)}

    def line(self, crew: Crew) -> QLineF:
        x, leg = self.axis.x, crew.leg
        return QLineF(x(crew.departure), self.y[leg.origin], x(crew.arrival), self.y[leg.destination])

    def stay(self, city: str, start: int, end: int) -> QLineF:
        return QLineF(self.axis.x(start), self.y[city], self.axis.x(end), self.y[city])

    def has(self, start: int, end: int) -> bool:
        return end >= self.axis.first and start <= self.axis.last

    def in_view(self, coaches: list[list[Crew]]) -> list[list[Crew]]:
        """Without the legs that are out of sight, except those that a stop in sight leads from or to."""
        seen = []
        for crews in coaches:
            if self.has(crews[0].departure, crews[-1].arrival):
                first = bisect_left(crews, self.axis.first, key=lambda crew: crew.departure) - 1
                last = bisect_left(crews, self.axis.last, key=lambda crew: crew.arrival)
                seen.append(crews[max(0, first) : last + 1])
        return seen

    def way(self, segments: Iterable[Segment]) -> Iterator[QLineF]:
        """Parts of a driver's day, as far as they are among these cities."""
        for segment in segments:
            ends = segment.city, segment.destination
            if all(city in self.y for city in ends):
                x = self.axis.x
                yield QLineF(x(segment.start), self.y[ends[0]], x(segment.end), self.y[ends[1]])
