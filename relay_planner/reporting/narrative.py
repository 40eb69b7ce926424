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
    def via(self) -> tuple[str, ...]:
        return tuple(leg.origin for leg in self.legs[1:])

    @property
    def title(self) -> str:
        """`Drive`, `Ride`, `Wait`, `Break`, `Meal`, `Sign on` or `Sign off`."""
        if self.activity is Activity.WAIT and (self.is_meal or self.is_break):
            return tr("Meal") if self.is_meal else tr("Break")
        return tr(ACTIVITY_NAMES[self.activity])

    @property
    def text(self) -> str:
        """`Drive trip 101 from Curitiba to Irati`, or `Break in Irati`."""
        if self.legs:
            text = (
                marked("Drive trip {trip} from {origin} to {destination}")
                if self.activity is Activity.DRIVE
                else marked("Ride trip {trip} from {origin} to {destination}")
            )
            return tr(text, trip=self.trip, origin=self.origin, destination=self.destination)
        return tr("{activity} in {city}", activity=self.title, city=self.origin)


def duty_steps(report: Report, timeline: Timeline) -> list[DutyStep]:
    """From sign-on to sign-off, which are there even when they take no time."""
    runs = _runs([s for s in timeline.segments if s.activity not in (Activity.SIGN_ON, Activity.SIGN_OFF)])
    narrator = _Narrator(report, timeline)
    start_city, end_city = runs[0][0].city, timeline.end_city
    return [
        DutyStep(Activity.SIGN_ON, timeline.start, runs[0][0].start, start_city, start_city),
        *(narrator.step(run) for run in runs),
        DutyStep(
            Activity.SIGN_OFF, runs[-1][-1].end, timeline.end, end_city, end_city, notes=_day_end(timeline)
        ),
    ]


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


def _runs(segments: Sequence[Segment]) -> list[list[Segment]]:
    """Joins the legs of a stay and the stops between them, but never hides a break or the meal."""
    runs: list[list[Segment]] = []
    for segment in segments:
        stop = runs.pop() if len(runs) > 1 and runs[-1][0].leg is None else []
        if runs and _continues(runs[-1][-1], stop, segment):
            runs[-1] += [*stop, segment]
        else:
            runs += [stop, [segment]] if stop else [[segment]]
    return runs


def _continues(before: Segment, stop: Sequence[Segment], after: Segment) -> bool:
    return (
        before.leg is not None
        and after.leg is not None
        and (before.leg.trip, before.leg.index + 1) == after.leg.key
        and before.activity is after.activity
        and len({(s.is_break, s.is_meal) for s in (before, *stop, after)}) == 1
    )


class _Narrator:
    def __init__(self, report: Report, timeline: Timeline) -> None:
        self.report = report
        self.driver = timeline.driver.id

    def step(self, run: Sequence[Segment]) -> DutyStep:
        first = run[0]
        legs = tuple(segment.leg for segment in run if segment.leg)
        crews = [self.report.crews[leg.key] for leg in legs]
        notes: list[str] = []
        if first.activity is Activity.DRIVE:
            notes = [*self.takeover(legs[0]), *self.on_the_way(run, crews), *self.handover(legs[-1])]
        elif first.activity is Activity.RIDE:
            notes = [*self.passenger(first, crews), *self.on_the_way(run, crews)]
        elif first.is_meal and first.is_break:
            notes = [tr("Also counts as the break.")]
        return DutyStep(
            activity=first.activity,
            start=first.start,
            end=run[-1].end,
            origin=first.city,
            destination=legs[-1].destination if legs else first.city,
            legs=legs,
            notes=tuple(notes),
            is_break=first.is_break,
            is_meal=first.is_meal,
        )

    def named(self, driver: str) -> str:
        return next(t.driver.label for t in self.report.timelines if t.driver.id == driver)

    def takeover(self, leg: Leg) -> Iterator[str]:
        inbound = self.report.crews.get((leg.trip, leg.index - 1))
        if inbound and inbound.driver is None:
            yield tr("The leg before has no driver yet.")
        elif inbound and inbound.driver and inbound.driver != self.driver:
            yield tr("Takes the coach from driver {driver}.", driver=self.named(inbound.driver))

    def handover(self, leg: Leg) -> Iterator[str]:
        outbound = self.report.crews.get((leg.trip, leg.index + 1))
        if outbound and outbound.driver is None:
            yield tr("The next leg has no driver yet.")
        elif outbound and outbound.driver and outbound.driver != self.driver:
            yield tr("Hands the coach to driver {driver}.", driver=self.named(outbound.driver))

    def passenger(self, first: Segment, crews: Sequence[Crew]) -> Iterator[str]:
        if drivers := dict.fromkeys(crew.driver for crew in crews if crew.driver):
            names, *later = map(self.named, drivers)
            for name in later:
                names = tr("{earlier}, then driver {driver}", earlier=names, driver=name)
            yield tr("As a passenger, with driver {drivers} at the wheel.", drivers=names)
        if first.is_meal and first.is_break:
            yield tr("Counts as the meal and the break.")
        elif first.is_meal or first.is_break:
            yield tr("Counts as the meal.") if first.is_meal else tr("Counts as the break.")

    def on_the_way(self, run: Sequence[Segment], crews: Sequence[Crew]) -> Iterator[str]:
        # Once late, a coach stays late, so a last leg on time spares the search.
        held = {hold.leg.key: hold for hold in self.report.holds} if crews[-1].delay else {}
        if crews[0].delay and crews[0].leg.key not in held:
            yield tr("The coach runs {minutes} min late.", minutes=crews[0].delay)
        for segment in run:
            if segment.leg is None:
                if (minutes := segment.end - segment.start) >= _LONG_STOP:
                    yield tr(
                        "Stops {minutes} min in {city} at {time}.",
                        minutes=minutes,
                        city=segment.city,
                        time=format_clock(segment.start),
                    )
            elif hold := held.get(segment.leg.key):
                if hold.driver == self.driver:
                    yield tr(
                        "The coach waits in {city} for the connection, and leaves {minutes} min late.",
                        city=segment.city,
                        minutes=hold.minutes,
                    )
                else:
                    yield tr(
                        "Held in {city} for driver {driver}; leaves {minutes} min late.",
                        city=segment.city,
                        driver=self.named(hold.driver),
                        minutes=hold.minutes,
                    )
        if run[0].activity is Activity.DRIVE:
            for rider in dict.fromkeys(rider for crew in crews for rider in crew.riders):
                legs = [crew.leg for crew in crews if rider in crew.riders]
                yield tr(
                    "Carries driver {driver} from {origin} to {destination}.",
                    driver=self.named(rider),
                    origin=legs[0].origin,
                    destination=legs[-1].destination,
                )
