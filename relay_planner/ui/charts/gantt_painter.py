"""Paints a whole frame of the chart, for the window and for pictures alike."""

from PySide6.QtGui import QColor

from relay_planner.checking.report import Relay
from relay_planner.ui.charts.gantt_bars import paint_bars
from relay_planner.ui.charts.gantt_frame import Frame
from relay_planner.ui.charts.gantt_margins import paint_ground, paint_margins, row_colour
from relay_planner.ui.charts.gantt_pins import paint_pinned_legs
from relay_planner.ui.charts.gantt_tags import paint_tags
from relay_planner.ui.charts.ink import Ink
from relay_planner.ui.selection import Selection

#: With more relays than this in view, only the selected ones keep their lines. The tags remain.
_MOST_LINES = 24


def paint_frame(ink: Ink, frame: Frame, selection: Selection | None = None) -> None:
    lit_row = frame.rows.row_of.get(selection.driver) if selection and selection.driver else None
    paint_ground(ink, frame, lit_row)
    ink.painter.save()
    ink.painter.setClipRect(frame.plot)
    lit, near = relay_lines(frame, selection)
    for relay in near:
        _paint_line(ink, frame, relay, ink.theme.muted, 1)
    for relay in lit:
        _paint_line(ink, frame, relay, ink.theme.accent, 2)
    for index in frame.visible:
        unnamed = paint_bars(ink, frame, index, selection)
        if not frame.sizes.compact:
            paint_tags(ink, frame, index, unnamed, row_colour(ink.theme, frame, index, lit_row))
        _paint_marks(ink, frame, index)
        paint_pinned_legs(ink, frame, index)
    ink.painter.restore()
    paint_margins(ink, frame)


def relay_lines(frame: Frame, selection: Selection | None) -> tuple[list[Relay], list[Relay]]:
    """The relays drawn as lines: the selection's, however far they reach, and others wholly in view.

    A plan with few relays shows them all.
    """
    rows, visible = frame.rows, frame.visible
    lit = []
    if selection:
        lit = list(rows.trip_relays.get(selection.trip, ()))
        lit += [r for r in rows.relays.get(selection.driver, ()) if r.leg.trip != selection.trip]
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
