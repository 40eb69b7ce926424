"""Who must be told what, when one plan takes the place of another."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from relay_planner.checking.report import Activity, Report, Segment, Timeline
from relay_planner.language import marked, tr
from relay_planner.values.clock import format_clock
from relay_planner.values.leg import Leg, LegKey, consecutive


@dataclass(frozen=True, slots=True)
class Message:
    """For a driver or, with none, for the dispatcher in `city`."""

    driver: str | None
    #: Where and when it first matters.
    city: str
    by: int
    sentences: tuple[str, ...]
    #: The leg that a dispatcher's message is about.
    leg: LegKey | None = None
    #: The driver's id with his name.
    label: str = ""
    told: bool = False
    #: Keys of its file that this version does not know.
    extra: Mapping[str, Any] = field(default_factory=dict, hash=False)

    @property
    def recipient(self) -> str:
        return (
            tr("Driver {driver}", driver=self.label or self.driver)
            if self.driver
            else tr("Dispatcher in {city}", city=self.city)
        )


def write_messages(before: Report, after: Report, now: int) -> list[Message]:
    old, new = ({timeline.driver.id: timeline for timeline in report.timelines} for report in (before, after))
    messages = [_for_driver(old.get(name), new.get(name), now) for name in old | new]
    news = [*_of_trips(before, after), *_of_holds(before, after), *_of_uncovered(before, after)]
    messages += [replace(message, by=max(now, message.by)) for message in news]
    return sorted(filter(None, messages), key=lambda message: message.by)


def with_untold(untold: Iterable[Message], messages: Sequence[Message]) -> list[Message]:
    """A new message says only what differs from the last plan, so a driver hears the older one first."""
    due = {message.driver: message.by for message in messages if message.driver}
    older = (replace(m, by=min(m.by, due.get(m.driver, m.by))) if m.driver else m for m in untold)
    return sorted([*older, *messages], key=lambda message: message.by)


def _for_driver(old: Timeline | None, new: Timeline | None, now: int) -> Message | None:
    was, is_now = _aboard(old), _aboard(new)
    dropped = [segment for key, segment in was.items() if key not in is_now]
    added = [segment for key, segment in is_now.items() if key not in was]
    moved = [
        s for key, s in is_now.items() if key in was and (s.start, s.end) != (was[key].start, was[key].end)
    ]
    duty = new or old
    old_ways, new_ways = ([s for s in each.segments if s.transfer] if each else [] for each in (old, new))
    ordered = [s for s in new_ways if s not in old_ways]
    cancelled = [s for s in old_ways if all(s.transfer != other.transfer for other in new_ways)]
    if duty is None or not (dropped or added or moved or ordered or cancelled):
        return None
    sentences = [] if new else [tr("You have no duty today.")]
    if new and (old is None or old.start != new.start):
        sentences.append(
            tr("Start in {city} at {time}.", city=new.segments[0].city, time=format_clock(new.start))
        )
    stays = {s.leg.key for s in dropped if s.leg} & {s.leg.key for s in added if s.leg}
    for_good = [[s for s in each if s.leg and s.leg.key not in stays] for each in (dropped, added)]
    swapped = [s for s in added if s.leg and s.leg.key in stays]
    news = [
        *((run, _DROPPED[run[0].activity]) for run in _runs(for_good[0])),
        *((run, _ADDED[run[0].activity]) for run in _runs(for_good[1])),
        *((run, _SWAPPED[run[0].activity]) for run in _runs(swapped)),
        *((run, _MOVED if run[0].start >= now else _UNDER_WAY) for run in _runs(moved)),
        *(([s], _DROPPED[s.activity]) for s in cancelled),
        *(([s], _ADDED[s.activity]) for s in ordered),
    ]
    sentences += [tr(text, **_words(run)) for run, text in sorted(news, key=lambda item: item[0][0].start)]
    if new and (old is None or (old.end, old.end_city) != (new.end, new.end_city)):
        ending = (
            marked("Finish at {time} in {city}, and stay the night.")
            if new.overnight
            else marked("Finish at {time}, at home in {city}.")
        )
        sentences.append(tr(ending, time=format_clock(new.end), city=new.end_city))
    # A driver whose coach is late would otherwise turn up at the old time.
    expected = [was[s.leg.key, s.activity] for s in moved if s.leg]
    first = min(
        (*dropped, *added, *moved, *expected, *ordered, *cancelled), key=lambda segment: segment.start
    )
    starts = {each.start for each in (old, new) if each}
    by = min(first.start, *starts) if len(starts) == 2 or not (old and new) else first.start
    return Message(duty.driver.id, first.city, max(now, by), tuple(sentences), label=duty.driver.label)


_DROPPED = {
    Activity.DRIVE: marked("Do not drive trip {trip} from {origin} at {departure} to {destination}."),
    Activity.RIDE: marked("Do not ride trip {trip} from {origin} at {departure} to {destination}."),
    Activity.SECOND: marked("Do not join trip {trip} from {origin} at {departure} to {destination}."),
    Activity.TRANSFER: marked("Do not take the transfer from {origin} at {departure} to {destination}."),
}
_ADDED = {
    Activity.DRIVE: marked("Drive trip {trip} from {origin} at {departure} to {destination} at {arrival}."),
    Activity.RIDE: marked("Ride trip {trip} from {origin} at {departure} to {destination} at {arrival}."),
    Activity.SECOND: marked(
        "Be the second driver of trip {trip} from {origin} at {departure} to {destination} at {arrival}."
    ),
    Activity.TRANSFER: marked("Take a transfer from {origin} at {departure} to {destination} at {arrival}."),
}
_SWAPPED = {
    Activity.DRIVE: marked(
        "Drive trip {trip} from {origin} at {departure} to {destination}, instead of riding."
    ),
    Activity.RIDE: marked(
        "Ride trip {trip} from {origin} at {departure} to {destination}, instead of driving."
    ),
    Activity.SECOND: _ADDED[Activity.SECOND],
}
_UNDER_WAY = marked("Trip {trip} now reaches {destination} at {arrival}.")
_MOVED = marked("Trip {trip} now runs from {origin} at {departure} to {destination} at {arrival}.")


def _aboard(timeline: Timeline | None) -> dict[tuple[object, Activity], Segment]:
    return {(s.leg.key, s.activity): s for s in (timeline.segments if timeline else ()) if s.leg}


def _runs(segments: Iterable[Segment]) -> list[list[Segment]]:
    """Neighbouring legs of one trip, in one role."""
    runs: list[list[Segment]] = []
    follows = None
    for segment in segments:
        assert segment.leg
        if (segment.leg.trip, segment.leg.index, segment.activity) != follows:
            runs.append([])
        runs[-1].append(segment)
        follows = segment.leg.trip, segment.leg.index + 1, segment.activity
    return runs


def _words(run: Sequence[Segment]) -> dict[str, str]:
    first, last = run[0], run[-1]
    return {
        "trip": first.leg.trip if first.leg else "",
        "origin": first.city,
        "destination": last.destination,
        "departure": format_clock(first.start),
        "arrival": format_clock(last.end),
    }


def _of_holds(before: Report, after: Report) -> Iterator[Message]:
    old, new = ({hold.leg.key: hold for hold in report.holds} for report in (before, after))
    for key, hold in (old | new).items():
        if (crew := after.crews.get(key)) and old.get(key) != new.get(key):
            trip, time = hold.leg.trip, format_clock(crew.departure)
            sentence = (
                tr(
                    "Hold trip {trip} until {time}, for driver {driver}.",
                    trip=trip,
                    time=time,
                    driver=hold.driver,
                )
                if key in new
                else tr("Trip {trip} waits for nobody, and leaves at {time}.", trip=trip, time=time)
            )
            yield _at_departure(crew.leg, sentence)


def _of_uncovered(before: Report, after: Report) -> Iterator[Message]:
    known = {uncovered.leg.key for uncovered in before.uncovered}
    for is_covered, text in (
        (False, marked("Trip {trip} has no driver from {origin} at {time} to {end}.")),
        (True, marked("Trip {trip} now has a driver from {origin} at {time} to {end}.")),
    ):
        legs = (
            c.leg for key, c in after.crews.items() if (not c.is_uncovered) == (key in known) == is_covered
        )
        for run in consecutive(legs):
            first, time, end = run[0], format_clock(run[0].departure), run[-1].destination
            yield _at_departure(first, tr(text, trip=first.trip, origin=first.origin, time=time, end=end))


def _of_trips(before: Report, after: Report) -> Iterator[Message]:
    """Each trip that is cancelled, added or retimed, for the first city where that shows."""
    told: set[str] = set()
    for key in {**before.crews, **after.crews}:
        old, new = (crew.leg if (crew := report.crews.get(key)) else None for report in (before, after))
        if key[0] not in told and (message := _of_leg(old, new)):
            told.add(key[0])
            yield message


def _of_leg(old: Leg | None, new: Leg | None) -> Message | None:
    leg = new or old
    assert leg
    trip, time = leg.trip, format_clock(leg.departure)
    if new is None:
        if leg.index:
            return _at_departure(
                leg,
                tr(
                    "Trip {trip} ends in {city}, and does not go on at {time}.",
                    trip=trip,
                    city=leg.origin,
                    time=time,
                ),
            )
        return _at_departure(leg, tr("Trip {trip} at {time} is cancelled.", trip=trip, time=time))
    if old is None:
        return _at_departure(leg, tr("Trip {trip} is added, and leaves at {time}.", trip=trip, time=time))
    if old.departure != new.departure:
        sentence = tr(
            "Trip {trip} leaves at {time} instead of {old}.",
            trip=trip,
            time=time,
            old=format_clock(old.departure),
        )
        return replace(_at_departure(leg, sentence), by=min(old.departure, new.departure))
    if old.arrival != new.arrival:
        sentence = tr(
            "Trip {trip} arrives at {time} instead of {old}.",
            trip=trip,
            time=format_clock(new.arrival),
            old=format_clock(old.arrival),
        )
        return Message(None, leg.destination, min(old.arrival, new.arrival), (sentence,), leg.key)
    return None


def _at_departure(leg: Leg, sentence: str) -> Message:
    return Message(None, leg.origin, leg.departure, (sentence,), leg.key)
