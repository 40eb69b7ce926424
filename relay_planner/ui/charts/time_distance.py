"""The time-distance diagram: cities down and time across, each coach a line in its driver's colour."""

import math
from collections import defaultdict
from itertools import pairwise

from PySide6.QtCore import QLineF, QMarginsF, QPointF, QRectF, QSizeF

from relay_planner.checking.report import Crew
from relay_planner.language import (
    marked,
)
from relay_planner.ui.charts import legend
from relay_planner.ui.charts.clock_axis import axis_height
from relay_planner.ui.charts.drawing import PAD, PlanDrawing, Spot, Viewport
from relay_planner.ui.charts.ink import CENTRE, DASHED, DOTTED, RIGHT, SOLID, Face, Fonts, Ink
from relay_planner.ui.charts.time_distance_grid import RIM, Grid
from relay_planner.view_models.coaches import rider_lanes, wheel_stints
from relay_planner.view_models.diagram import Diagram
from relay_planner.view_models.index import Pick, PlanIndex
from relay_planner.view_models.label_placement import LabelSpace, distance_to_line
from relay_planner.view_models.lines import city_label
from relay_planner.view_models.tips import describe_leg, describe_relay

_REACH = 7
#: With more legs than this in view, lines are thin, other lines left out and only the selection named.
_CROWD = 160


class TimeDistance(PlanDrawing):
    """`driver` is the one whose day it is, if it is not a line's."""

    def __init__(self, index: PlanIndex, diagram: Diagram, fonts: Fonts, driver: str | None = None) -> None:
        super().__init__(index, fonts)
        self.diagram, self.title, self.coaches, self._driver = diagram, diagram.title, diagram.coaches, driver
        self._legs = {crew.leg.key: crew for crews in diagram.coaches for crew in crews}
        self._relays = [index.relays[key] for key in self._legs if key in index.relays]
        self._left = max(fonts.width(city_label(city), Face.LABEL) for city in diagram.cities) + 3 * PAD
        crews = self._legs.values()
        aboard = [driver] if driver else dict.fromkeys(name for crew in crews for name in crew.aboard)
        self._transfers = [
            segment
            for name in aboard
            for segment in index.timelines[name].segments
            if segment.transfer and {segment.city, segment.destination} <= diagram.cities.keys()
        ]
        self.legend = legend.present(
            (True, legend.stroke(marked("Coach, in its driver's colour"), lambda theme: theme.trips[0], 2.5)),
            (
                any(c.riders for c in crews),
                legend.stroke(marked("Riding"), lambda t: t.trips[2], 2, DOTTED),
            ),
            (any(c.second for c in crews), legend.stroke(marked("Second driver"), lambda t: t.trips[2], 1)),
            (self._transfers, legend.TRANSFER_LINE),
            (
                any(c.leg.ride_only for c in crews),
                legend.stroke(marked("Other operator"), lambda t: t.muted, 2),
            ),
            (diagram.others, legend.stroke(marked("Other line"), lambda theme: theme.road, 1)),
            (driver, legend.stroke(marked("The driver's way"), lambda theme: theme.glow, 9)),
            (self._relays, legend.RELAY),
            (index.holds.keys() & self._legs, legend.HOLD),
            (driver is not None and index.timelines[driver].overnight, legend.OVERNIGHT),
            (any(crew.is_uncovered for crew in crews), legend.NO_DRIVER),
            (index.violations.keys() & self._legs, legend.BROKEN),
        )

    def margins(self, width: float) -> QMarginsF:
        return QMarginsF(round(min(self._left, 0.22 * width)), axis_height(self.fonts), 0, 0)

    def extent(self, room: QSizeF, zoom: float) -> QSizeF:
        least = 2 * RIM + (len(self.diagram.cities) - 1) * (self.fonts.size + 2)
        return QSizeF(room.width() * zoom, max(room.height(), least))

    def cuts(self, width: float, most: float) -> list[float]:
        whole = round(self.extent(QSizeF(width, min(most, width / 2)), 1).height())
        return [*range(0, whole, round(most)), whole]

    def paint(self, ink: Ink, port: Viewport, pick: Pick) -> None:
        theme, plot, grid = ink.theme, port.plot, Grid(self.diagram, port, self.fonts)
        grid.axis.paint_grid(ink, plot.bottom())
        meeting = {relay.city for relay in self._relays}
        for city, y in grid.y.items():
            ink.fill(QRectF(plot.left(), y - 0.5, plot.width(), 1), theme.grid)
            cell = QRectF(port.box.left(), y - PAD, plot.left() - port.box.left() - PAD, 2 * PAD)
            ink.text(
                cell, city_label(city), theme.text if city in meeting else theme.muted, Face.LABEL, RIGHT
            )
        ink.fill(QRectF(plot.left() - 1, plot.top(), 1, plot.height()), theme.grid)
        coaches = grid.in_view(self.diagram.coaches)
        crowded = sum(map(len, coaches)) > _CROWD
        driver = pick.driver or self._driver
        with ink.clipped(plot):
            if timeline := self.index.timelines.get(driver or ""):
                ink.lines(list(grid.way(timeline.segments)), theme.glow, 11)
            if not crowded:
                others = (crew for crew in self.diagram.others if grid.has(crew.departure, crew.arrival))
                ink.lines(list(map(grid.line, others)), theme.road, 1)
                ink.lines(list(grid.way(self._transfers)), theme.text, 1.2, DASHED)
            self._paint_coaches(ink, grid, coaches, 1 if crowded else 2.4)
            self._paint_picked(ink, grid, pick)
            room = LabelSpace((plot.left(), plot.top(), plot.width(), plot.height()))
            self._paint_marks(ink, grid, room, coaches, crowded)
            if timeline and timeline.overnight and timeline.end_city in grid.y:
                x, y = grid.axis.x(timeline.end) + 12, grid.y[timeline.end_city] - 9
                ink.moon(x, y)
                room.block((x - 6, y - 6, 12, 12))
            trips = {pick.trip, *(crew.leg.trip for crew in self.index.aboard(driver))}
            named = [crews for crews in coaches if crews[0].leg.trip in trips]
            named += [] if crowded else [crews for crews in coaches if crews[0].leg.trip not in trips]
            self._paint_names(ink, grid, room, named)
        grid.axis.paint_clock(ink, "")

    def spot(self, port: Viewport, point: QPointF) -> Spot | None:
        if not port.plot.contains(point):
            return None
        grid, x, y = Grid(self.diagram, port, self.fonts), point.x(), point.y()
        gaps = [(math.hypot(grid.axis.x(r.departure) - x, grid.y[r.city] - y), r) for r in self._relays]
        if near := [relay for gap, relay in sorted(gaps, key=lambda item: item[0]) if gap <= _REACH]:
            tip = "\n\n".join(describe_relay(self.index, relay) for relay in near[:3])
            return Spot(tip, [Pick(relay.leg.trip, relay.taker, relay.leg.index) for relay in near])

        def away(crew: Crew) -> float:
            line = grid.line(crew)
            return distance_to_line(x, y, line.x1(), line.y1(), line.x2(), line.y2())

        crew = min([*self._legs.values(), *self.diagram.others], key=away)
        if away(crew) > _REACH:
            return None
        picks = [Pick(crew.leg.trip, driver, crew.leg.index) for driver in crew.aboard or [None]]
        return Spot(describe_leg(self.index, crew), picks)

    def locate(self, port: Viewport, pick: Pick) -> QRectF | None:
        crew = next((crew for crew in self.index.picked(pick) if crew.leg.key in self._legs), None)
        if crew is None:
            return None
        line = Grid(self.diagram, port, self.fonts).line(crew)
        return QRectF(line.p1(), line.p2()).normalized()

    def _paint_coaches(self, ink: Ink, grid: Grid, coaches: list[list[Crew]], width: float) -> None:
        driven: dict[str | None, list[QLineF]] = defaultdict(list)
        foreign: list[QLineF] = []

        def lines_of(crew: Crew) -> list[QLineF]:
            return foreign if crew.leg.ride_only else driven[crew.driver]

        for crews in coaches:
            for before, crew in pairwise(crews):
                lines_of(before).append(grid.stay(crew.leg.origin, before.arrival, crew.departure))
            for crew in crews:
                lines_of(crew).append(line := grid.line(crew))
                for seat, rider in enumerate(filter(None, (crew.second, *crew.riders)), 1):
                    side = line.normalVector().unitVector()
                    beside = line.translated(QPointF(side.dx(), side.dy()) * seat * (width + 2))
                    pen = (1, SOLID) if rider == crew.second else (min(2, width), DOTTED)
                    ink.lines([beside], self.colour(ink, rider), *pen)
        ink.lines(foreign, ink.theme.muted, min(2, width))
        for driver, lines in driven.items():
            if driver is None:
                ink.lines(lines, ink.theme.error, 2, DASHED)
            else:
                ink.lines(lines, self.colour(ink, driver), width)

    def _paint_picked(self, ink: Ink, grid: Grid, pick: Pick) -> None:
        for crew in self.index.picked(pick) if pick.trip is not None else ():
            if crew.leg.origin in grid.y and crew.leg.destination in grid.y:
                lines = [grid.line(crew)]
                ink.lines(lines, ink.theme.text, 6)
                if crew.is_uncovered:
                    ink.lines(lines, ink.theme.error_fill, 4)
                    ink.lines(lines, ink.theme.error, 2, DASHED)
                elif crew.driver is not None:
                    ink.lines(lines, self.colour(ink, crew.driver), 3.5)

    def _paint_marks(
        self, ink: Ink, grid: Grid, room: LabelSpace, coaches: list[list[Crew]], crowded: bool
    ) -> None:
        index = self.index
        for crew in (crew for crews in coaches for crew in crews):
            key, x, y = crew.leg.key, grid.axis.x(crew.departure), grid.y[crew.leg.origin]
            if key in index.relays and crowded:
                ink.fill(QRectF(x - 2, y - 2, 4, 4), ink.theme.text)
            elif key in index.relays:
                ink.relay(x, y)
                room.block((x - 5, y - 5, 10, 10))
            elif not crowded:
                # Tells a call from a coach that only crosses this city's line on another branch.
                ink.disc(x, y, 2.2, ink.theme.muted)
            if not crowded and crew.leg.is_last:
                ink.disc(grid.axis.x(crew.arrival), grid.y[crew.leg.destination], 2.2, ink.theme.muted)
            if key in index.holds:
                ink.hold(x, y - 8)
                room.block((x - 6, y - 15, 12, 10))
            if key in index.violations:
                middle = grid.line(crew).center()
                ink.badge(middle.x(), middle.y(), "!", ink.theme.error)

    def _paint_names(self, ink: Ink, grid: Grid, room: LabelSpace, coaches: list[list[Crew]]) -> None:
        """Each driver on his line, and each trip where it sets out, as far as there is room."""
        theme, words, height = ink.theme, ink.words, self.fonts.size + 1
        own = (crews for crews in coaches if not crews[0].leg.ride_only)
        named = [(s, s.driver or words.no_driver) for crews in own for s in wheel_stints(crews)]
        others = (s for crews in coaches for lane in rider_lanes(crews) for s in lane)
        named += [(s, (words.second if s.is_second else words.rides)(s.driver)) for s in others]
        for stint, text in named:
            width = self.fonts.width(text, Face.SMALL_BOLD) + PAD
            lines = sorted(map(grid.line, stint.crews), key=QLineF.length, reverse=True)
            points = (
                line.pointAt(share) for line in lines[:3] if line.length() > 12 for share in (0.5, 0.3, 0.7)
            )
            if box := room.take((p.x() - width / 2, p.y() - height / 2, width, height) for p in points):
                colour = theme.error if stint.driver is None else self.colour(ink, stint.driver)
                ink.tag(QRectF(*box), text, colour)
        for crews in coaches:
            text, line = words.trip(crews[0].leg.trip), grid.line(crews[0])
            width, x, y = self.fonts.width(text, Face.SMALL) + 4, line.x1(), line.y1()
            behind = (x - width / 2, y - height - 4 if line.dy() > 0 else y + 4, width, height)
            if box := room.take([behind, (x - 7 - width, y - height / 2, width, height)]):
                ink.fill(QRectF(*box).adjusted(1, 1, -1, -1), theme.background)
                ink.text(QRectF(*box), text, theme.muted, Face.SMALL, CENTRE)
