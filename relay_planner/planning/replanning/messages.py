"""Who must be told what, when one plan takes the place of another."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from relay_planner.checking.report import Activity, Report, Segment, Timeline
from relay_planner.model.clock import format_clock
from relay_planner.model.problem import Driver


@dataclass(frozen=True, slots=True)
class Message:
    """For a driver or, with none, for the dispatcher in `city`."""

    driver: Driver | None
    #: Where and when it first matters.
    city: str
    by: int
    sentences: tuple[str, ...]

    @property
    def recipient(self) -> str:
        return f"Driver {self.driver.label}" if self.driver else f"Dispatcher in {self.city}"


def write_messages(before: Report, after: Report, now: int) -> list[Message]:
    old, new = ({timeline.driver.id: timeline for timeline in report.timelines} for report in (before, after))
    messages = [_for_driver(old.get(name), new.get(name), now) for name in old | new]
    return sorted(filter(None, [*messages, *_for_dispatchers(before, after)]), key=lambda message: message.by)


def _for_driver(old: Timeline | None, new: Timeline | None, now: int) -> Message | None:
    was, is_now = _aboard(old), _aboard(new)
    dropped = [segment for key, segment in was.items() if key not in is_now]
    added = [segment for key, segment in is_now.items() if key not in was]
    moved = [
        s for key, s in is_now.items() if key in was and (s.start, s.end) != (was[key].start, was[key].end)
    ]
    duty = new or old
    if duty is None or not (dropped or added or moved):
        return None
    sentences = [] if new else ["You have no duty today."]
    if new and (old is None or old.start != new.start):
        sentences.append(f"Start in {new.segments[0].city} at {format_clock(new.start)}.")
    news = [
        *((run[0].start, 0, _DROPPED[run[0].activity].format(**_words(run))) for run in _runs(dropped)),
        *((run[0].start, 1, _ADDED[run[0].activity].format(**_words(run))) for run in _runs(added)),
        *((run[0].start, 2, _MOVED.format(**_words(run))) for run in _runs(moved)),
    ]
    sentences += [sentence for *_, sentence in sorted(news)]
    if new and (old is None or (old.end, old.end_city) != (new.end, new.end_city)):
        ending = (
            "Finish at {time} in {city}, and stay the night."
            if new.overnight
            else "Finish at {time}, at home in {city}."
        )
        sentences.append(ending.format(time=format_clock(new.end), city=new.end_city))
    first = min((*dropped, *added, *moved), key=lambda segment: segment.start)
    starts = {each.start for each in (old, new) if each}
    by = min(first.start, *starts) if len(starts) == 2 or not (old and new) else first.start
    return Message(duty.driver, first.city, max(now, by), tuple(sentences))


_DROPPED = {
    Activity.DRIVE: "Do not drive trip {trip} from {origin} at {departure} to {destination}.",
    Activity.RIDE: "Do not ride trip {trip} from {origin} at {departure} to {destination}.",
}
_ADDED = {
    Activity.DRIVE: "Drive trip {trip} from {origin} at {departure} to {destination} at {arrival}.",
    Activity.RIDE: "Ride trip {trip} from {origin} at {departure} to {destination} at {arrival}.",
}
_MOVED = "Trip {trip} now runs from {origin} at {departure} to {destination} at {arrival}."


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
    assert first.leg and last.leg
    return {
        "trip": first.leg.trip,
        "origin": first.leg.origin,
        "destination": last.leg.destination,
        "departure": format_clock(first.start),
        "arrival": format_clock(last.end),
    }


def _for_dispatchers(before: Report, after: Report) -> Iterator[Message]:
    old, new = ({hold.leg.key: hold for hold in report.holds} for report in (before, after))
    for key, hold in (old | new).items():
        if (crew := after.crews.get(key)) and old.get(key) != new.get(key):
            trip, time = hold.leg.trip, format_clock(crew.departure)
            sentence = (
                f"Hold trip {trip} until {time}, for driver {hold.driver}."
                if key in new
                else f"Trip {trip} waits for nobody, and leaves at {time}."
            )
            yield Message(None, crew.leg.origin, crew.leg.departure, (sentence,))
    known = {uncovered.leg.key for uncovered in before.uncovered}
    for leg in (uncovered.leg for uncovered in after.uncovered if uncovered.leg.key not in known):
        sentence = f"Trip {leg.trip} has no driver from {format_clock(leg.departure)} to {leg.destination}."
        yield Message(None, leg.origin, leg.departure, (sentence,))
