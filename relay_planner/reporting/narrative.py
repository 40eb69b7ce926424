"""A driver's day step by step, in plain words, for the window and the workbook."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from relay_planner.checking.report import Activity, Crew, Report, Segment, Timeline
from relay_planner.language import marked, tr
from relay_planner.values.clock import format_clock, format_duration
from relay_planner.values.leg import Leg
from relay_planner.values.plan import Pin

#: A stop on the way is mentioned when it lasts this many minutes.
_LONG_STOP = 15

ACTIVITY_NAMES = {
    Activity.SIGN_ON: marked("Sign on", "activity"),
    Activity.DRIVE: marked("Drive", "activity"),
    Activity.RIDE: marked("Ride", "activity"),
    Activity.WAIT: marked("Wait", "activity"),
    Activity.SIGN_OFF: marked("Sign off", "activity"),
    Activity.SECOND: marked("Second driver", "activity"),
    Activity.TRANSFER: marked("Transfer", "activity"),
}
_ON_THE_WAY = {
    Activity.DRIVE: marked("Drive trip {trip} from {origin} to {destination}"),
    Activity.RIDE: marked("Ride trip {trip} from {origin} to {destination}"),
    Activity.SECOND: marked("Second driver of trip {trip} from {origin} to {destination}"),
    Activity.TRANSFER: marked("Transfer from {origin} to {destination}"),
}


@dataclass(frozen=True, slots=True)
class DutyStep:
    """One line of a duty. Times include delays. Off the road, `origin` and `destination` are one city."""

    activity: Activity
    start: int
    end: int
    origin: str
    destination: str
    #: Consecutive legs of one trip, when driving or riding.
    legs: tuple[Leg, ...] = ()
    #: Whole sentences: relays, who else is aboard, holds, where the night is spent.
    notes: tuple[str, ...] = ()
    is_break: bool = False
    is_meal: bool = False

    @property
    def trip(self) -> str | None:
        return self.legs[0].trip if self.legs else None

    @property
    def moves(self) -> bool:
        return self.activity in _ON_THE_WAY

    @property
    def via(self) -> tuple[str, ...]:
        return tuple(leg.origin for leg in self.legs[1:])

    @property
    def title(self) -> str:
        """Such as `Drive`, `Transfer`, `Break` or `Sign on`."""
        if self.activity is Activity.WAIT and (self.is_meal or self.is_break):
            return tr("Meal") if self.is_meal else tr("Break")
        return tr(ACTIVITY_NAMES[self.activity])

    @property
    def text(self) -> str:
        """`Drive trip 101 from Curitiba to Irati`, or `Break in Irati`."""
        if text := _ON_THE_WAY.get(self.activity):
            return tr(text, trip=self.trip, origin=self.origin, destination=self.destination)
        return tr("{activity} in {city}", activity=self.title, city=self.origin)


def nobody_on(leg: Leg) -> str:
    """What stands in place of the driver of a leg that has none of ours."""
    if leg.ride_only:
        return tr("Other operator")
    return tr("No driver") if leg.needs_cover else tr("Another day's leg")


def pause_note(timeline: Timeline, step: DutyStep) -> str:
    """How long a step off the road lasts and, for a break, how much driving it follows."""
    if step.activity is not Activity.WAIT:
        return ""
    minutes = step.end - step.start
    driven = 0
    for segment in timeline.segments:
        if segment.start >= step.start:
            break
        if segment.is_break:
            driven = 0
        elif segment.activity is Activity.DRIVE:
            driven += segment.end - segment.start
    if step.is_break and driven:
        return tr(
            "{minutes} min, after {driven} at the wheel.", minutes=minutes, driven=format_duration(driven)
        )
    return tr("{minutes} min.", minutes=minutes)


def pin_note(pins: Sequence[Pin], step: DutyStep) -> str:
    """What a driver's own `pins` fix of this step."""
    if step.activity is Activity.SIGN_ON and any(pin.whole and pin.legs for pin in pins):
        return tr("The whole duty is pinned: Solve keeps it.")
    fixed = {
        (i.trip, i.leg) for pin in pins if not pin.whole for i in pin.legs if i.role == step.activity.value
    }
    legs = [leg for leg in step.legs if leg.key in fixed]
    if len(legs) == len(step.legs):
        return tr("Pinned.") if legs else ""
    return " ".join(
        tr("Pinned from {origin} to {destination}.", origin=leg.origin, destination=leg.destination)
        for leg in legs
    )


def _day_end(timeline: Timeline) -> tuple[str, ...]:
    night = (
        tr("Overnight in {city}, away from home.", city=timeline.end_city)
        if timeline.overnight
        else tr("Ends at home.")
    )
    if not timeline.overtime:
        return (night,)
    return night, tr("{duration} of overtime.", duration=format_duration(timeline.overtime))


def _group_segments(segments: Sequence[Segment]) -> list[list[Segment]]:
    """Joins the legs of a stay and the stops between them, but never hides a break or the meal."""
    groups: list[list[Segment]] = []
    for segment in segments:
        stop = groups.pop() if len(groups) > 1 and groups[-1][0].activity is Activity.WAIT else []
        if groups and _continues(groups[-1][-1], stop, segment):
            groups[-1] += [*stop, segment]
        else:
            groups += [stop, [segment]] if stop else [[segment]]
    return groups


def _continues(before: Segment, stop: Sequence[Segment], after: Segment) -> bool:
    return (
        before.leg is not None
        and after.leg is not None
        and (before.leg.trip, before.leg.index + 1) == after.leg.key
        and before.activity is after.activity
        and len({(s.is_break, s.is_meal) for s in (before, *stop, after)}) == 1
    )


class Narrator:
    """Tells the duties of one report. Making one takes a pass over the report, so use it for them all."""

    def __init__(self, report: Report) -> None:
        self._crews = report.crews
        self._labels = {driver.id: driver.label for driver in report.problem.drivers}
        self._holds = {hold.leg.key: hold for hold in report.holds}

    def steps(self, timeline: Timeline) -> list[DutyStep]:
        """From sign-on to sign-off, which are there even when they take no time."""
        signing = (Activity.SIGN_ON, Activity.SIGN_OFF)
        groups = _group_segments([s for s in timeline.segments if s.activity not in signing])
        first, last, end_city = groups[0][0], groups[-1][-1], timeline.end_city
        return [
            DutyStep(Activity.SIGN_ON, timeline.start, first.start, first.city, first.city),
            *(self._step(timeline.driver.id, group) for group in groups),
            DutyStep(Activity.SIGN_OFF, last.end, timeline.end, end_city, end_city, notes=_day_end(timeline)),
        ]

    def _step(self, driver: str, group: Sequence[Segment]) -> DutyStep:
        first = group[0]
        legs = tuple(segment.leg for segment in group if segment.leg)
        crews = [self._crews[leg.key] for leg in legs]
        notes: list[str] = []
        if first.activity is Activity.DRIVE:
            notes = [
                *self._takeover(driver, legs[0]),
                *self._partners(
                    [crew.second for crew in crews], marked("With driver {drivers} as the second.")
                ),
                *self._on_the_way(driver, group, crews),
                *self._handover(driver, legs[-1]),
            ]
        elif legs:
            notes = [*self._passenger(first, crews), *self._on_the_way(driver, group, crews)]
        elif first.is_meal and first.is_break:
            notes = [tr("Also counts as the break.")]
        if first.unpaid:
            notes.append(tr("Off duty: {time} of this wait is unpaid.", time=format_duration(first.unpaid)))
        return DutyStep(
            activity=first.activity,
            start=first.start,
            end=group[-1].end,
            origin=first.city,
            destination=group[-1].destination,
            legs=legs,
            notes=tuple(notes),
            is_break=first.is_break,
            is_meal=first.is_meal,
        )

    def _takeover(self, driver: str, leg: Leg) -> Iterator[str]:
        inbound = self._crews.get((leg.trip, leg.index - 1))
        if inbound and inbound.is_uncovered:
            yield tr("The leg before has no driver yet.")
        elif inbound and inbound.driver and driver not in (inbound.driver, inbound.second):
            yield tr("Takes the coach from driver {driver}.", driver=self._labels[inbound.driver])

    def _handover(self, driver: str, leg: Leg) -> Iterator[str]:
        outbound = self._crews.get((leg.trip, leg.index + 1))
        if outbound and outbound.is_uncovered:
            yield tr("The next leg has no driver yet.")
        elif outbound and outbound.driver and driver not in (outbound.driver, outbound.second):
            yield tr("Hands the coach to driver {driver}.", driver=self._labels[outbound.driver])

    def _partners(self, drivers: Sequence[str | None], text: str) -> Iterator[str]:
        if labels := [self._labels[driver] for driver in dict.fromkeys(drivers) if driver]:
            names, *later = labels
            for name in later:
                names = tr("{earlier}, then driver {driver}", earlier=names, driver=name)
            yield tr(text, drivers=names)

    def _passenger(self, first: Segment, crews: Sequence[Crew]) -> Iterator[str]:
        text = (
            marked("As a passenger, with driver {drivers} at the wheel.")
            if first.activity is Activity.RIDE
            else marked("With driver {drivers} at the wheel.")
        )
        yield from self._partners([crew.driver for crew in crews], text)
        if crews[0].leg.ride_only:
            yield tr("As a passenger of another operator, who does not wait.")
        if first.is_meal and first.is_break:
            yield tr("Counts as the meal and the break.")
        elif first.is_meal or first.is_break:
            yield tr("Counts as the meal.") if first.is_meal else tr("Counts as the break.")

    def _on_the_way(self, driver: str, group: Sequence[Segment], crews: Sequence[Crew]) -> Iterator[str]:
        if crews[0].delay and crews[0].leg.key not in self._holds:
            yield tr("The coach runs {minutes} min late.", minutes=crews[0].delay)
        for segment in group:
            if segment.leg is None:
                if (minutes := segment.end - segment.start) >= _LONG_STOP:
                    yield tr(
                        "Stops {minutes} min in {city} at {time}.",
                        minutes=minutes,
                        city=segment.city,
                        time=format_clock(segment.start),
                    )
            elif hold := self._holds.get(segment.leg.key):
                if hold.driver == driver:
                    yield tr(
                        "The coach waits in {city} for the connection, and leaves {minutes} min late.",
                        city=segment.city,
                        minutes=hold.minutes,
                    )
                else:
                    yield tr(
                        "Held in {city} for driver {driver}; leaves {minutes} min late.",
                        city=segment.city,
                        driver=self._labels[hold.driver],
                        minutes=hold.minutes,
                    )
        if group[0].activity is Activity.DRIVE:
            for rider in dict.fromkeys(rider for crew in crews for rider in crew.riders):
                legs = [crew.leg for crew in crews if rider in crew.riders]
                yield tr(
                    "Carries driver {driver} from {origin} to {destination}.",
                    driver=self._labels[rider],
                    origin=legs[0].origin,
                    destination=legs[-1].destination,
                )
