"""Paints the rows' bars and their labels."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from PySide6.QtCore import QRectF

from relay_planner.checking.report import Activity, Segment
from relay_planner.ui.charts.gantt_frame import Frame
from relay_planner.ui.charts.ink import CENTRE, Face, Ink
from relay_planner.values.leg import Leg
from relay_planner.view_models.index import Pick

#: A stop narrower than this many pixels is a notch in the bar, not a gap.
_LEAST_GAP = 6
_LABEL_PAD = 4

#: Consecutive legs of one trip in one role, drawn as one bar.
_Stint = list[tuple[Segment, Leg]]


def paint_bars(ink: Ink, frame: Frame, index: int, pick: Pick) -> list[tuple[QRectF, str]]:
    """Returns the bars too short for a label, each with its trip."""
    row = frame.rows.rows[index]
    if row.timeline and row.timeline.overtime:
        ink.overtime(frame.bar(index, row.timeline.end - row.timeline.overtime, row.timeline.end))
    shown = [s for s in row.segments if s.end >= frame.start and s.start <= frame.end]
    for segment in shown:
        if segment.transfer:
            _paint_transfer(ink, frame.bar(index, segment.start, segment.end), segment.destination)
        elif segment.leg is None:
            paint = (
                ink.unpaid if segment.unpaid else ink.wait if segment.activity is Activity.WAIT else ink.sign
            )
            paint(frame.bar(index, segment.start, segment.end))
    unnamed, named = [], None
    for stint in _stints(row.segments, frame.scale):
        start, end, trip = stint[0][0].start, stint[-1][0].end, stint[0][1].trip
        if end >= frame.start and start <= frame.end:
            if not _paint_stint(ink, frame, index, stint, pick) and trip != named:
                unnamed.append((frame.bar(index, start, end), trip))
            named = trip
    _paint_pauses(ink, frame, index, shown)
    return unnamed


def _paint_transfer(ink: Ink, box: QRectF, destination: str) -> None:
    box.setWidth(max(4, box.width()))
    ink.transfer(box)
    if text := _fitting(ink, box.width() - 3 * _LABEL_PAD, [f"→ {destination}"]):
        ink.text(box, text, ink.theme.text, Face.LABEL, CENTRE)


def _stints(segments: Sequence[Segment], scale: float) -> Iterator[_Stint]:
    stint: _Stint = []
    for segment in segments:
        if stint and not _continues(*stint[-1], segment, scale):
            yield stint
            stint = []
        if segment.leg:
            stint.append((segment, segment.leg))
    if stint:
        yield stint


def _continues(last: Segment, leg: Leg, segment: Segment, scale: float) -> bool:
    if segment.leg is None:
        return not (segment.is_break or segment.is_meal or segment.transfer)
    return (
        segment.leg.key == (leg.trip, leg.index + 1)
        and segment.activity is last.activity
        and (segment.start - last.end) * scale < _LEAST_GAP
    )


def _paint_stint(ink: Ink, frame: Frame, index: int, stint: _Stint, pick: Pick) -> bool:
    """Returns whether the bar has room for a label."""
    theme, (first, first_leg) = ink.theme, stint[0]
    box = frame.bar(index, first.start, stint[-1][0].end)
    # Leaves a hairline between two trips that follow at once.
    box.setWidth(max(2, box.width() - 1))
    colour = theme.trips[frame.rows.trip_number[first_leg.trip] % len(theme.trips)]
    riding = first.activity is Activity.RIDE
    if frame.rows.rows[index].driver is None:
        ink.uncovered(box)
        label_colour = theme.error
    elif riding:
        ink.ride(box, colour)
        label_colour = theme.text
    elif first.activity is Activity.SECOND:
        ink.second(box, colour)
        label_colour = theme.text
    else:
        ink.fill(box, colour)
        label_colour = theme.on_trip

    pieces = [frame.bar(index, segment.start, segment.end) for segment, _ in stint]
    plot = frame.plot
    # A ride's label leaves some of the hatching in sight.
    pad = _LABEL_PAD * (5 if riding else 1)
    legs = [(piece & plot, leg, leg) for piece, (_, leg) in zip(pieces, stint, strict=True)]
    each_fits = all(_fitting(ink, room.width() - pad, _labels(ink, leg, leg)[:3]) for room, leg, _ in legs)
    notch = box.height() if each_fits else 2
    for piece in pieces[1:]:
        for top in {box.top(), box.bottom() - notch}:
            ink.fill(QRectF(piece.left() - 1, top, 1, notch), label_colour)

    if pick.trip == first_leg.trip:
        ink.outline(box.adjusted(-2, -2, 2, 2), theme.text, 1.5)
    for piece, (_, leg) in zip(pieces, stint, strict=True):
        if leg.key in frame.rows.broken_legs and frame.rows.broken(frame.rows.rows[index], leg):
            ink.outline(piece.adjusted(-2, -2, 1, 2), theme.error, 2)
        if (pick.trip, pick.leg) == leg.key:
            ink.outline(piece.adjusted(-3, -3, 2, 3), theme.text, 3)

    # Last, because the outline of one leg may cross a label that spans several.
    text = None
    for room, start, end in legs if each_fits else [(box & plot, first_leg, stint[-1][1])]:
        if text := _fitting(ink, room.width() - pad, _labels(ink, start, end)):
            if riding:
                spare = (room.width() - ink.fonts.width(text, Face.LABEL)) / 2 - 1
                rim = (room.height() - ink.fonts.size + 1) / 2
                ink.fill(room.adjusted(spare, rim, -spare, -rim), theme.background)
            ink.text(room, text, label_colour, Face.LABEL, CENTRE)
    return text is not None


def _labels(ink: Ink, first: Leg, last: Leg) -> list[str]:
    """From the fullest to the shortest. The origin goes first: it is where the bar before ended."""
    trip, origin, destination = first.trip, first.origin, last.destination
    shortened = [f"{trip} → {destination[:n].rstrip()}." for n in (10, 7, 5, 3) if n + 1 < len(destination)]
    route = f"{trip}: {origin} → {destination}"
    return [ink.words.trip(route), route, f"{trip} → {destination}", *shortened, trip]


def _fitting(ink: Ink, width: float, texts: Sequence[str]) -> str | None:
    # No letter is narrower than this, and counting is much faster than measuring.
    most = width / (ink.fonts.size * 0.25)
    return next((t for t in texts if len(t) <= most and ink.fonts.width(t, Face.LABEL) <= width), None)


def _paint_pauses(ink: Ink, frame: Frame, index: int, segments: Sequence[Segment]) -> None:
    row = frame.rows.rows[index]

    def mark(segment: Segment) -> str:
        part, _ = frame.rows.break_part(row, segment)
        return ink.words.pause(segment.is_break, segment.is_meal, part)

    for letters, group in groupby(segments, mark):
        if letters:
            # Where a ride counts too, the wait beside it has no label to cover.
            longest = max(group, key=lambda s: (s.leg is None, s.end - s.start))
            box = frame.bar(index, longest.start, longest.end)
            x = box.left() if longest.leg else box.center().x()
            ink.badge(x, box.center().y(), letters, ink.theme.good)
