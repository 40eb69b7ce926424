"""Paints a whole frame of the chart, for the window and for pictures alike."""

from collections.abc import Iterator
from dataclasses import dataclass

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from relay_planner.checking.report import Relay
from relay_planner.ui.charts.gantt_bars import paint_bars
from relay_planner.ui.charts.gantt_frame import Frame
from relay_planner.ui.charts.gantt_margins import paint_ground, paint_margins
from relay_planner.ui.charts.ink import Face, Ink
from relay_planner.ui.selection import Selection

#: With more relays than this in view, only the selected ones keep their lines. The tags remain.
_MOST_LINES = 24
_TAG_GAP = 5


@dataclass(frozen=True, slots=True)
class _Tag:
    """Small text above a bar, on one side of `x` if there is room and else on the other."""

    x: float
    text: str
    colour: QColor
    prefers_left: bool = False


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
        _paint_marks(ink, frame, index)
        if not frame.sizes.compact:
            _paint_tags(ink, frame, index, unnamed)
    ink.painter.restore()
    paint_margins(ink, frame)


def relay_lines(frame: Frame, selection: Selection | None) -> tuple[list[Relay], list[Relay]]:
    """The relays drawn as lines: the selection's, however far they reach, and others wholly in view.

    A plan with few relays shows them all.
    """
    rows, visible = frame.rows, frame.visible
    lit = []
    if selection:
        lit = [r for r in rows.report.relays if r.leg.trip == selection.trip]
        lit += [r for r in rows.relays.get(selection.driver, ()) if r.leg.trip != selection.trip]
    if len(rows.report.relays) <= _MOST_LINES:
        return lit, list(rows.report.relays)
    near = [
        relay
        for index in visible
        for relay in rows.relays.get(rows.rows[index].driver_id, ())
        if rows.row_of[relay.giver] == index
        and rows.row_of[relay.taker] in visible
        and relay.departure >= frame.start
        and relay.arrival <= frame.end
    ]
    return lit, near if len(near) <= _MOST_LINES else []


def _paint_line(ink: Ink, frame: Frame, relay: Relay, colour: QColor, width: float) -> None:
    giver, taker = frame.rows.row_of[relay.giver], frame.rows.row_of[relay.taker]
    x1, x2 = frame.x(relay.arrival) - 0.5, frame.x(relay.departure) - 0.5
    ink.line(x1, frame.middle(giver), x2, frame.middle(taker), colour, width)


def _paint_marks(ink: Ink, frame: Frame, index: int) -> None:
    rows, row = frame.rows, frame.rows.rows[index]
    middle, half = frame.middle(index), frame.sizes.bar / 2
    for relay in rows.relays.get(row.driver_id, ()):
        gives = relay.giver == row.driver_id
        other = rows.row_of[relay.taker if gives else relay.giver]
        x = frame.x(relay.arrival if gives else relay.departure) - 0.5
        # On the edge that faces the other driver, which says which way to scroll.
        ink.dot(x, middle + (half - 1) * (1 if other > index else -1), gives, ink.theme.text)
    for segment in row.segments:
        if segment.leg and segment.leg.key in rows.holds and row.driver:
            ink.hold(frame.x(segment.start), middle - half + (4 if frame.sizes.compact else 0))
    if row.sleeps_in is not None and row.timeline:
        ink.moon(frame.x(row.timeline.end) + ink.fonts.size * 0.9, middle)


def _tags(ink: Ink, frame: Frame, index: int) -> Iterator[_Tag]:
    """The most important first, since a tag with no room is left to the tooltip."""
    rows, row, theme = frame.rows, frame.rows.rows[index], ink.theme
    if row.reason:
        yield _Tag(frame.x(row.segments[0].start) - _TAG_GAP, row.reason, theme.error)
    for segment in row.segments:
        if segment.leg and (hold := rows.holds.get(segment.leg.key)) and row.driver:
            yield _Tag(frame.x(segment.start) + 2, f"held {hold.minutes} min", theme.error)
    for relay in rows.relays.get(row.driver_id, ()):
        if relay.giver == row.driver_id:
            yield _Tag(frame.x(relay.arrival), f"to {relay.taker}", theme.text, prefers_left=True)
        else:
            yield _Tag(frame.x(relay.departure), f"from {relay.giver}", theme.text)


def _paint_tags(ink: Ink, frame: Frame, index: int, unnamed: list[tuple[QRectF, str]]) -> None:
    plot = frame.plot
    taken: list[QRectF] = []

    def place(left: float, width: float, text: str, colour: QColor) -> bool:
        left = max(plot.left() + 2, min(left, plot.right() - width - 2))
        box = QRectF(left, frame.y(index) + 1, width, frame.sizes.above_bar - 2)
        if any(box.adjusted(-_TAG_GAP, 0, _TAG_GAP, 0).intersects(other) for other in taken):
            return False
        taken.append(box)
        ink.text(box, text, colour, Face.SMALL)
        return True

    for tag in _tags(ink, frame, index):
        if not plot.left() - _TAG_GAP <= tag.x <= plot.right():
            continue
        width = min(ink.fonts.width(tag.text, Face.SMALL), plot.width() - _TAG_GAP)
        sides = [tag.x + _TAG_GAP, tag.x - _TAG_GAP - width]
        for side in reversed(sides) if tag.prefers_left else sides:
            if place(side, width, tag.text, tag.colour):
                break
    for bar, trip in unnamed:
        width = ink.fonts.width(trip, Face.SMALL)
        # Much wider, and it would seem to name the neighbours.
        if width < bar.width() + 3 * ink.fonts.size:
            place(bar.center().x() - width / 2, width, trip, ink.theme.muted)
