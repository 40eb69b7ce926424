"""The Coaches view: a row for each trip, with who has the wheel and who rides."""

from bisect import bisect_left, bisect_right
from itertools import accumulate

from PySide6.QtCore import QMarginsF, QPointF, QRectF, QSizeF

from relay_planner.language import (
    marked,
    tr,
)
from relay_planner.ui.charts import legend
from relay_planner.ui.charts.clock_axis import ClockAxis, axis_height
from relay_planner.ui.charts.coach_stops import paint_above, paint_stops
from relay_planner.ui.charts.drawing import PAD, PlanDrawing, Spot, Viewport
from relay_planner.ui.charts.ink import CENTRE, Face, Fonts, Ink
from relay_planner.ui.charts.legend import Entry
from relay_planner.ui.charts.words import Words
from relay_planner.view_models.coaches import Stint, coach_rows, rider_lanes, wheel_stints
from relay_planner.view_models.filtering import Shown
from relay_planner.view_models.index import Pick, PlanIndex
from relay_planner.view_models.label_placement import LabelSpace
from relay_planner.view_models.tips import describe_leg, describe_relay, describe_trip

_REACH = 4


class CoachRows(PlanDrawing):
    """Needs at least one trip that is shown."""

    def __init__(self, index: PlanIndex, shown: Shown, fonts: Fonts) -> None:
        super().__init__(index, fonts)
        self.title = tr("Coaches")
        self.coaches = rows = coach_rows(index, shown)
        self._shown, report = shown, index.report
        self._row_of = {crews[0].leg.trip: row for row, crews in enumerate(rows)}
        self._start, self._end = min(c[0].departure for c in rows), max(c[-1].arrival for c in rows)
        self._above, self._bar, self._lane = fonts.size + 4, fonts.size + 5, fonts.size + 2
        ridden = {ride.legs[0].trip for ride in report.rides}
        paired = {crew.leg.trip for crew in report.crews.values() if crew.second}
        self._lanes = {
            trip: rider_lanes(index.crews[trip]) for trip in (ridden | paired) & self._row_of.keys()
        }
        plain = self._above + self._bar + 5
        heights = (plain + self._lane * len(self._lanes.get(trip, ())) for trip in self._row_of)
        self._tops = list(accumulate(heights, initial=0))
        lines = [index.line_of[trip] for trip in self._row_of]
        self._line_number = {line: number for number, line in enumerate(dict.fromkeys(lines))}
        names = sorted({*lines, *map(Words().trip, self._row_of)}, key=len)[-12:]
        self._left = max(fonts.width(name, Face.SMALL_BOLD) for name in names) + 4 * PAD
        self.legend = legend.present(
            (
                report.timelines,
                Entry(marked("At the wheel"), lambda ink, box: ink.fill(box, ink.theme.trips[0])),
            ),
            (paired & self._row_of.keys(), legend.SECOND),
            (ridden & self._row_of.keys(), legend.RIDING),
            (
                any(crews[0].leg.ride_only for crews in rows),
                Entry(marked("Other operator"), Ink.other_operator),
            ),
            (report.relays, legend.RELAY),
            (report.holds, legend.HOLD),
            (report.uncovered, legend.UNCOVERED),
            (index.violations, legend.BROKEN),
            (
                shown.hidden_drivers,
                Entry(marked("Filtered out"), lambda ink, box: ink.fill(box, ink.theme.grid)),
            ),
        )

    def margins(self, width: float) -> QMarginsF:
        return QMarginsF(round(min(self._left, 0.2 * width)), axis_height(self.fonts), 0, 0)

    def extent(self, room: QSizeF, zoom: float) -> QSizeF:
        return QSizeF(room.width() * zoom, max(room.height(), self._tops[-1]))

    def cuts(self, width: float, most: float) -> list[float]:
        rows = [0]
        while rows[-1] < len(self.coaches):
            rows.append(max(rows[-1] + 1, bisect_right(self._tops, self._tops[rows[-1]] + most) - 1))
        return [self._tops[row] for row in rows]

    def paint(self, ink: Ink, port: Viewport, pick: Pick) -> None:
        theme, plot, axis = ink.theme, port.plot, self._axis(port)
        first = max(0, bisect_right(self._tops, plot.top() - port.sheet.top()) - 1)
        rows = range(first, min(len(self.coaches), bisect_left(self._tops, plot.bottom() - port.sheet.top())))
        for row in rows:
            self._paint_margin(ink, port, row, pick, is_top=row == first)
        bottom = min(plot.bottom(), port.sheet.top() + self._tops[-1])
        axis.paint_grid(ink, bottom)
        ink.fill(QRectF(plot.left() - 1, plot.top(), 1, bottom - plot.top()), theme.grid)
        ink.fill(QRectF(port.box.left(), bottom - 1, port.box.width(), 1), theme.grid)
        with ink.clipped(plot):
            for row in rows:
                self._paint_row(ink, port, axis, row, pick)
        axis.paint_clock(ink, tr("Line and trip"))

    def spot(self, port: Viewport, point: QPointF) -> Spot | None:
        row = bisect_right(self._tops, point.y() - port.sheet.top()) - 1
        if point.y() < port.plot.top() or row >= len(self.coaches):
            return None
        crews, axis = self.coaches[row], self._axis(port)
        if port.plot.contains(point):
            for stint, lane in reversed(self._stints(row)):
                bar = self._box(port, axis, row, lane, stint.start, stint.end)
                if bar.adjusted(-_REACH, 0 if lane else -self._above, _REACH, 1).contains(point):
                    minute = axis.minute_at(point.x())
                    crew = min(stint.crews, key=lambda c: max(c.departure - minute, minute - c.arrival))
                    relay = self.index.relays.get(crew.leg.key)
                    on_mark = relay and not lane and abs(point.x() - bar.left()) <= _REACH
                    tip = describe_relay(self.index, relay) if relay and on_mark else None
                    picks = [Pick(crew.leg.trip, stint.driver, crew.leg.index)]
                    return Spot(tip or describe_leg(self.index, crew), picks)
        return Spot(describe_trip(self.index, crews), [Pick(crews[0].leg.trip)])

    def locate(self, port: Viewport, pick: Pick) -> QRectF | None:
        crews = [crew for crew in self.index.picked(pick) if crew.leg.trip in self._row_of]
        if not crews:
            return None
        row, axis = self._row_of[crews[0].leg.trip], self._axis(port)
        left, right, strip = axis.x(crews[0].departure), axis.x(crews[0].arrival), self._strip(port, row)
        return QRectF(left, strip.top(), right - left, strip.height())

    def _axis(self, port: Viewport) -> ClockAxis:
        return ClockAxis(port, self._start, self._end, self.fonts)

    def _strip(self, port: Viewport, row: int) -> QRectF:
        top = self._tops[row]
        return QRectF(port.box.left(), port.sheet.top() + top, port.box.width(), self._tops[row + 1] - top)

    def _stints(self, row: int) -> list[tuple[Stint, int]]:
        """Each with its lane, which is 0 for the wheel."""
        crews = self.coaches[row]
        lanes = [wheel_stints(crews), *self._lanes.get(crews[0].leg.trip, ())]
        return [(stint, lane) for lane, stints in enumerate(lanes) for stint in stints]

    def _box(self, port: Viewport, axis: ClockAxis, row: int, lane: int, start: int, end: int) -> QRectF:
        """Cut off just out of sight, so that zooming in costs nothing."""
        least, most = port.plot.left() - 2 * PAD, port.plot.right() + 2 * PAD
        left, right = (round(min(max(axis.x(minute), least), most)) for minute in (start, end))
        top = port.sheet.top() + self._tops[row] + self._above
        if lane:
            top += self._bar + 1 + (lane - 1) * self._lane
        return QRectF(left, top, max(2, right - left), self._lane - 1 if lane else self._bar)

    def _paint_margin(self, ink: Ink, port: Viewport, row: int, pick: Pick, is_top: bool) -> None:
        theme, crews, strip = ink.theme, self.coaches[row], self._strip(port, row)
        trip = crews[0].leg.trip
        line = self.index.line_of[trip]
        heads_line = row == 0 or self.index.line_of[self.coaches[row - 1][0].leg.trip] != line
        is_lit = trip == pick.trip or (
            pick.trip is None
            and pick.driver is not None
            and any(pick.driver in crew.aboard for crew in crews)
        )
        ground = theme.band if self._line_number[line] % 2 else theme.background
        ink.fill(strip, theme.accent_fill if is_lit else ground)
        ink.fill(
            QRectF(strip.left(), strip.top(), strip.width(), 1), theme.grid if heads_line else theme.rule
        )
        cell = QRectF(
            strip.left() + PAD, strip.top() + 2, port.plot.left() - strip.left() - 2 * PAD, self._above
        )
        if heads_line or is_top:
            ink.text(cell, line, theme.muted, Face.SMALL_BOLD)
        colour = theme.error if any(crew.is_uncovered for crew in crews) else theme.text
        ink.text(cell.translated(0, self._above - 1).adjusted(PAD, 0, 0, 0), ink.words.trip(trip), colour)

    def _paint_row(self, ink: Ink, port: Viewport, axis: ClockAxis, row: int, pick: Pick) -> None:
        theme, crews, index = ink.theme, self.coaches[row], self.index
        whole = self._box(port, axis, row, 0, crews[0].departure, crews[-1].arrival)
        ink.wait(whole)
        room = LabelSpace(
            (port.plot.left(), whole.top() - self._above, port.plot.width(), port.sheet.height())
        )
        bars = []
        for stint, lane in self._stints(row):
            if stint.end >= axis.first and stint.start <= axis.last:
                self._paint_stint(ink, port, axis, row, lane, stint, pick)
                box = self._box(port, axis, row, lane, stint.start, stint.end)
                box.setLeft(max(box.left(), port.plot.left()))
                room.block((box.left(), box.top(), box.width(), box.height()))
                bars.append((box, lane, stint))
        for bar in bars:
            self._name_stint(ink, room, *bar)
        paint_stops(ink, room, axis, crews, whole, port.plot)
        for crew in crews:
            key, x = crew.leg.key, axis.x(crew.departure)
            if key in index.relays:
                ink.relay((x + axis.x(index.relays[key].arrival)) / 2, whole.center().y())
            if key in index.holds:
                ink.hold(x, whole.top() + 2)
            if key in index.violations:
                ink.badge(x + self.fonts.size, whole.bottom() - 2, "!", theme.error)

    def _paint_stint(
        self, ink: Ink, port: Viewport, axis: ClockAxis, row: int, lane: int, stint: Stint, pick: Pick
    ) -> None:
        theme, driver = ink.theme, stint.driver
        box = self._box(port, axis, row, lane, stint.start, stint.end)
        passes = self._shown.has_driver(driver)
        if driver is None:
            (ink.uncovered if stint.is_uncovered else ink.other_operator)(box)
            pen = theme.error if stint.is_uncovered else theme.muted
        else:
            colour = self.colour(ink, driver) if passes else theme.grid
            (ink.second if stint.is_second else ink.ride if lane else ink.fill)(box, colour)
            pen = theme.on_trip if passes else theme.text
        if driver is not None and driver == pick.driver:
            ink.outline(box.adjusted(-2, -2, 2, 2), theme.text, 1.5)
        for crew in stint.crews:
            piece = self._box(port, axis, row, lane, crew.departure, crew.arrival)
            if crew is not stint.crews[0] and not lane:
                for top in (box.top(), box.bottom() - 3):
                    ink.fill(QRectF(piece.left() - 1, top, 1, 3), pen)
            if (pick.trip, pick.leg) == crew.leg.key and (pick.driver == driver or not (lane or pick.driver)):
                ink.outline(piece.adjusted(-3, -3, 3, 3), theme.text, 3)

    def _name_stint(self, ink: Ink, room: LabelSpace, box: QRectF, lane: int, stint: Stint) -> None:
        """On the bar, or else over it, or beside it for a ride."""
        theme, fonts, words, driver = ink.theme, self.fonts, ink.words, stint.driver
        if stint.is_uncovered:
            texts, inside, outside = [words.no_driver], theme.error, theme.error
        elif driver is None:
            texts, inside, outside = [words.other_operator], theme.muted, theme.muted
        else:
            label, passes = self.index.label(driver), self._shown.has_driver(driver)
            texts = [
                (words.second if stint.is_second else words.driver_rides if lane else words.driver)(label),
                label,
                driver,
            ]
            inside = theme.on_trip if passes and not lane else theme.text
            outside = self.colour(ink, driver) if passes else theme.muted
        face = Face.SMALL if lane else Face.LABEL
        if text := next((text for text in texts if fonts.width(text, face) <= box.width() - 10), None):
            if lane and not stint.is_second:
                spare = (box.width() - fonts.width(text, face)) / 2 - 2
                ink.fill(box.adjusted(spare, 1, -spare, -1), theme.background)
            ink.text(box, text, inside, face, CENTRE)
        elif lane:
            width = fonts.width(texts[-1], Face.SMALL_BOLD) + PAD
            sides = (box.right() + 1, box.left() - width - 1)
            if place := room.take((left, box.top(), width, box.height()) for left in sides):
                ink.text(QRectF(*place), texts[-1], outside, Face.SMALL_BOLD, CENTRE)
        else:
            paint_above(ink, room, texts[-1], box.center().x(), box.top(), outside, Face.SMALL_BOLD)
