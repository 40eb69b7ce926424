"""Paints the small print above a row's bars: relays, holds, and trips whose bars are too short to name."""

from collections.abc import Container, Iterator
from dataclasses import dataclass

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from relay_planner.ui.charts.gantt_frame import Frame
from relay_planner.ui.charts.ink import Face, Ink

_GAP = 5


@dataclass(frozen=True, slots=True)
class _Tag:
    """Goes on one side of `x` if there is room, and else on the other."""

    x: float
    text: str
    colour: QColor
    prefers_left: bool = False
    #: The trip that the text names.
    trip: str | None = None


def _tags(ink: Ink, frame: Frame, index: int, unnamed: Container[str]) -> Iterator[_Tag]:
    """The most important first, since a tag with no room is left to the tooltip."""
    rows, row, theme, words = frame.rows, frame.rows.rows[index], ink.theme, ink.words
    if row.driver is None:
        if row.reason:
            yield _Tag(frame.x(row.segments[0].start) - _GAP, row.reason, theme.error)
        return
    held = {s.leg.key: s.start for s in row.segments if s.leg and s.leg.key in rows.holds}
    for relay in rows.relays.get(row.driver.id, ()):
        # The tag takes the place of the trip's name, so it gives that too.
        trip = relay.leg.trip if relay.leg.trip in unnamed else None
        prefix = "" if trip is None else f"{trip} "
        if relay.giver == row.driver.id:
            yield _Tag(frame.x(relay.arrival), prefix + words.hands_to(relay.taker), theme.text, True, trip)
            continue
        text, colour = prefix + words.takes_from(relay.giver), theme.text
        if held.pop(relay.leg.key, None) is not None:
            text, colour = f"{text}, {words.held(rows.holds[relay.leg.key].minutes)}", theme.error
        yield _Tag(frame.x(relay.departure), text, colour, trip=trip)
    for key, start in held.items():
        yield _Tag(frame.x(start) + 2, words.held(rows.holds[key].minutes), theme.error)


def paint_tags(ink: Ink, frame: Frame, index: int, unnamed: list[tuple[QRectF, str]], ground: QColor) -> None:
    """`unnamed` are the bars with no label, each with its trip. `ground` hides lines behind the text."""
    plot = frame.plot
    taken: list[QRectF] = []

    def place(left: float, width: float, text: str, colour: QColor) -> bool:
        left = max(plot.left() + 2, min(left, plot.right() - width - 2))
        box = QRectF(left, frame.y(index) + 1, width, frame.sizes.above_bar - 2)
        if any(box.intersects(other) for other in taken):
            return False
        taken.append(box.adjusted(-_GAP, 0, _GAP, 0))
        ink.fill(box, ground)
        ink.text(box, text, colour, Face.SMALL)
        return True

    named = set()
    for tag in _tags(ink, frame, index, {trip for _, trip in unnamed}):
        if not plot.left() - _GAP <= tag.x <= plot.right():
            continue
        width = min(ink.fonts.width(tag.text, Face.SMALL), plot.width() - _GAP)
        sides = [tag.x + _GAP, tag.x - _GAP - width]
        if any(place(x, width, tag.text, tag.colour) for x in (sides[::-1] if tag.prefers_left else sides)):
            named.add(tag.trip)
    for bar, trip in unnamed:
        width = ink.fonts.width(trip, Face.SMALL)
        # Much wider, and it would seem to name the neighbours.
        if trip not in named and width < bar.width() + 3 * ink.fonts.size:
            place(bar.center().x() - width / 2, width, trip, ink.theme.muted)
