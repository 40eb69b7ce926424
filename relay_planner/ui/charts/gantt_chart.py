"""The Gantt chart: a row for each driver, with his legs, waits and relays."""

from functools import lru_cache, partial

from PySide6.QtCore import QMarginsF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor

from relay_planner.checking.report import Relay
from relay_planner.language import tr
from relay_planner.ui.charts.drawing import Drawing, PlanDrawing, Spot, Viewport
from relay_planner.ui.charts.gantt_bars import paint_bars
from relay_planner.ui.charts.gantt_frame import Frame, Sizes, row_height, whole_day
from relay_planner.ui.charts.gantt_keys import step_leg, step_row
from relay_planner.ui.charts.gantt_legend import legend_entries
from relay_planner.ui.charts.gantt_margins import paint_ground, paint_margins, row_colour
from relay_planner.ui.charts.gantt_pins import paint_pinned_legs
from relay_planner.ui.charts.gantt_tags import paint_tags
from relay_planner.ui.charts.ink import Fonts, Ink
from relay_planner.view_models.gantt_rows import GanttRows
from relay_planner.view_models.gantt_tips import describe_row, describe_segment
from relay_planner.view_models.index import Pick, PlanIndex

#: With more relays than this in view, only the selected ones keep their lines. The tags remain.
_MOST_LINES = 24
_LEAST_MINUTES = 30


class GanttChart(PlanDrawing):
    def __init__(self, index: PlanIndex, rows: GanttRows, fonts: Fonts, compact: bool = False) -> None:
        super().__init__(index, fonts)
        self.title, self.rows, self.legend = tr("Drivers' duties"), rows, legend_entries(rows)
        self._day = whole_day(rows)
        self.most_zoom = max(1.0, (self._day[1] - self._day[0]) / _LEAST_MINUTES)
        self._sizes = lru_cache(2)(partial(Sizes, rows, fonts, compact))
        self._row = row_height(fonts, compact)

    def frame(self, port: Viewport) -> Frame:
        return Frame(self.rows, self._sizes(port.box.width()), port, self.fonts)

    def margins(self, width: float) -> QMarginsF:
        sizes = self._sizes(width)
        return QMarginsF(sizes.left, sizes.axis, sizes.right, 0)

    def extent(self, room: QSizeF, zoom: float) -> QSizeF:
        return QSizeF(room.width() * zoom, max(room.height(), len(self.rows.rows) * self._row))

    def cuts(self, width: float, most: float) -> list[float]:
        whole = len(self.rows.rows) * self._row
        return [*range(0, whole, max(1, int(most // self._row)) * self._row), whole]

    def compacted(self) -> PlanDrawing:
        return GanttChart(self.index, self.rows, self.fonts, compact=True)

    def paint(self, ink: Ink, port: Viewport, pick: Pick) -> None:
        frame, lit_row = self.frame(port), self.rows.row_of.get(pick.driver or "")
        paint_ground(ink, frame, lit_row)
        with ink.clipped(frame.plot):
            lit, near = relay_lines(frame, pick)
            for relay in near:
                _paint_line(ink, frame, relay, ink.theme.muted, 1)
            for relay in lit:
                _paint_line(ink, frame, relay, ink.theme.accent, 2)
            for index in frame.visible:
                unnamed = paint_bars(ink, frame, index, pick)
                if not frame.sizes.compact:
                    paint_tags(ink, frame, index, unnamed, row_colour(ink.theme, frame, index, lit_row))
                _paint_marks(ink, frame, index)
                paint_pinned_legs(ink, frame, index)
        paint_margins(ink, frame)

    def spot(self, port: Viewport, point: QPointF) -> Spot | None:
        row, segment = self.frame(port).under(point)
        if row is None:
            return None
        trip, leg = segment.leg.key if segment and segment.leg else (None, None)
        tip = describe_segment(self.rows, row, segment) if segment else describe_row(self.rows, row)
        return Spot(tip, [Pick(trip, row.driver_id, leg)])

    def locate(self, port: Viewport, pick: Pick) -> QRectF | None:
        if (found := self.rows.find(*pick)) is None:
            return None
        (index, segments), frame = found, self.frame(port)
        start, end = (segments[0].start, segments[-1].end) if segments else (frame.start, frame.end)
        return QRectF(frame.x(start), frame.y(index), (end - start) * frame.scale, self._row)

    def rows_in_page(self, port: Viewport) -> int:
        return max(1, len(self.frame(port).visible) - 2)

    def step(self, port: Viewport, pick: Pick, down: int, along: int) -> Pick:
        return step_row(self.frame(port), pick, down) if down else step_leg(self.frame(port), pick, along)

    def focus(self, port: Viewport, pick: Pick) -> QPointF:
        """The selection, or else the bars in view: the middle of the day may well be empty."""
        frame, found = self.frame(port), self.rows.find(*pick)
        segments = [s for index in frame.visible for s in self.rows.rows[index].segments]
        if found and found[0] in frame.visible:
            segments = found[1]
        middles = sorted(m for s in segments if frame.start <= (m := (s.start + s.end) / 2) <= frame.end)
        return QPointF(frame.x(middles[len(middles) // 2]), 0) if middles else port.plot.center()

    def same_place(self, box: QRectF, before: Drawing, port: Viewport, zoom: float) -> tuple[float, QPointF]:
        """Keeps the minutes of a zoomed view, and the same home at the top."""
        assert isinstance(before, GanttChart)
        old, (first, last) = before.frame(port), self._day
        zoom = max(1.0, (last - first) / (old.end - old.start)) if zoom > 1 else 1.0
        left = (old.start - first) / (last - first) * self.port(box, zoom).sheet.width()
        return zoom, QPointF(left, _same_row(old, self.rows) * self._row)


def _same_row(before: Frame, rows: GanttRows) -> float:
    """The row of a new plan that is as far into the same home as the top row was."""
    if rows is before.rows:
        return before.top
    if before.top < 0.5 or not before.visible:
        return 0
    index = before.visible[0]
    old = before.rows.rows[index]
    same = [i for i, r in enumerate(rows.rows) if r.group == old.group and bool(r.driver) == bool(old.driver)]
    return min(same[0] + before.top - before.rows.groups[index][1], same[-1]) if same else before.top


def relay_lines(frame: Frame, pick: Pick) -> tuple[list[Relay], list[Relay]]:
    """The relays drawn as lines: the selection's, however far they reach, and others wholly in view.

    A plan with few relays shows them all.
    """
    rows, visible = frame.rows, frame.visible
    lit = list(rows.trip_relays.get(pick.trip, ()))
    lit += [r for r in rows.relays.get(pick.driver, ()) if r.leg.trip != pick.trip]
    if len(rows.report.relays) <= _MOST_LINES:
        return lit, list(rows.report.relays)
    near = [
        relay
        for index in visible
        for relay in rows.relays.get(rows.rows[index].driver_id, ())
        if rows.row_of.get(relay.giver) == index
        and rows.row_of.get(relay.taker, -1) in visible
        and relay.departure >= frame.start
        and relay.arrival <= frame.end
    ]
    return lit, near if len(near) <= _MOST_LINES else []


def _paint_line(ink: Ink, frame: Frame, relay: Relay, colour: QColor, width: float) -> None:
    giver, taker = frame.rows.row_of.get(relay.giver), frame.rows.row_of.get(relay.taker)
    if giver is None or taker is None:
        return
    x1, x2 = frame.x(relay.arrival) - 0.5, frame.x(relay.departure) - 0.5
    ink.line(x1, frame.middle(giver), x2, frame.middle(taker), colour, width)


def _paint_marks(ink: Ink, frame: Frame, index: int) -> None:
    rows, row = frame.rows, frame.rows.rows[index]
    middle, half = frame.middle(index), frame.sizes.bar / 2
    for relay in rows.relays.get(row.driver_id, ()):
        gives = relay.giver == row.driver_id
        other = rows.row_of.get(relay.taker if gives else relay.giver, index)
        x = frame.x(relay.arrival if gives else relay.departure) - 0.5
        # On the edge that faces the other driver, which says which way to scroll.
        ink.dot(x, middle + (half - 1) * (1 if other > index else -1), gives, ink.theme.text)
    for segment in row.segments:
        if segment.leg and segment.leg.key in rows.holds and row.driver:
            ink.hold(frame.x(segment.start), middle - half + (4 if frame.sizes.compact else 0))
    if row.sleeps_in is not None and row.timeline:
        ink.moon(frame.x(row.timeline.end) + ink.fonts.size * 0.9, middle)
