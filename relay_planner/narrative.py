"""A driver's day step by step, in plain words, for the window and the workbook."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from relay_planner.checking.report import Activity, Crew, Report, Segment, Timeline
from relay_planner.model.clock import format_clock, format_duration
from relay_planner.model.legs import Leg
from relay_planner.model.plan import Pin
from relay_planner.model.rules import Rules
from relay_planner.summary import count, format_cost

#: A stop on the way is mentioned when it lasts this many minutes.
_LONG_STOP = 15

ACTIVITY_NAMES = {
    Activity.SIGN_ON: "Sign on",
    Activity.DRIVE: "Drive",
    Activity.RIDE: "Ride",
    Activity.WAIT: "Wait",
    Activity.SIGN_OFF: "Sign off",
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
            return "Meal" if self.is_meal else "Break"
        return ACTIVITY_NAMES[self.activity]

    @property
    def text(self) -> str:
        """`Drive trip 101 from Curitiba to Irati`, or `Break in Irati`."""
        if self.legs:
            return f"{self.title} trip {self.trip} from {self.origin} to {self.destination}"
        return f"{self.title} in {self.origin}"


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


def duty_costs(rules: Rules, timeline: Timeline) -> list[tuple[str, float]]:
    """The terms of a duty's cost that are not nothing, each saying what is paid for."""
    costs = timeline.costs
    ridden = sum(segment.activity is Activity.RIDE for segment in timeline.segments)

    def times(cost: float, price: float) -> int:
        return round(cost / price) if price else 0

    rate = format_cost(rules.cost_overtime_minute)
    terms = [
        ("Driver for the day", costs.drivers),
        (f"{timeline.overtime} min overtime at {rate}", costs.overtime),
        ("Overnight", costs.overnights),
        (count(ridden, "leg ridden", "legs ridden"), costs.rides),
        (
            count(times(costs.changes, rules.cost_change), "change mid-trip", "changes mid-trip"),
            costs.changes,
        ),
        (count(times(costs.step_downs, rules.cost_step_down), "step-down"), costs.step_downs),
    ]
    return [(name, cost) for name, cost in terms if cost]


def pause_note(timeline: Timeline, step: DutyStep) -> str:
    """How long a step off the road lasts and, for a break, how much driving it follows."""
    if step.activity is not Activity.WAIT:
        return ""
    length = f"{step.end - step.start} min"
    driven = 0
    for segment in timeline.segments:
        if segment.start >= step.start:
            break
        if segment.is_break:
            driven = 0
        elif segment.activity is Activity.DRIVE:
            driven += segment.end - segment.start
    return (
        f"{length}, after {format_duration(driven)} at the wheel."
        if step.is_break and driven
        else f"{length}."
    )


def pin_note(pins: Sequence[Pin], step: DutyStep) -> str:
    """What a driver's own `pins` fix of this step."""
    if step.activity is Activity.SIGN_ON and any(pin.whole and pin.legs for pin in pins):
        return "The whole duty is pinned: Solve keeps it."
    fixed = {
        (i.trip, i.leg) for pin in pins if not pin.whole for i in pin.legs if i.role == step.activity.value
    }
    legs = [leg for leg in step.legs if leg.key in fixed]
    if len(legs) == len(step.legs):
        return "Pinned." if legs else ""
    return " ".join(f"Pinned from {leg.origin} to {leg.destination}." for leg in legs)


def _day_end(timeline: Timeline) -> tuple[str, ...]:
    night = f"Overnight in {timeline.end_city}, away from home." if timeline.overnight else "Ends at home."
    return (night, f"{format_duration(timeline.overtime)} of overtime.") if timeline.overtime else (night,)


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
            notes = ["Also counts as the break."]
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
        label = next(t.driver.label for t in self.report.timelines if t.driver.id == driver)
        return f"driver {label}"

    def takeover(self, leg: Leg) -> Iterator[str]:
        inbound = self.report.crews.get((leg.trip, leg.index - 1))
        if inbound and inbound.driver is None:
            yield "The leg before has no driver yet."
        elif inbound and inbound.driver and inbound.driver != self.driver:
            yield f"Takes the coach from {self.named(inbound.driver)}."

    def handover(self, leg: Leg) -> Iterator[str]:
        outbound = self.report.crews.get((leg.trip, leg.index + 1))
        if outbound and outbound.driver is None:
            yield "The next leg has no driver yet."
        elif outbound and outbound.driver and outbound.driver != self.driver:
            yield f"Hands the coach to {self.named(outbound.driver)}."

    def passenger(self, first: Segment, crews: Sequence[Crew]) -> Iterator[str]:
        if drivers := dict.fromkeys(crew.driver for crew in crews if crew.driver):
            yield f"As a passenger, with {', then '.join(map(self.named, drivers))} at the wheel."
        if first.is_meal and first.is_break:
            yield "Counts as the meal and the break."
        elif first.is_meal or first.is_break:
            yield "Counts as the meal." if first.is_meal else "Counts as the break."

    def on_the_way(self, run: Sequence[Segment], crews: Sequence[Crew]) -> Iterator[str]:
        # Once late, a coach stays late, so a last leg on time spares the search.
        held = {hold.leg.key: hold for hold in self.report.holds} if crews[-1].delay else {}
        if crews[0].delay and crews[0].leg.key not in held:
            yield f"The coach runs {crews[0].delay} min late."
        for segment in run:
            if segment.leg is None:
                if (minutes := segment.end - segment.start) >= _LONG_STOP:
                    yield f"Stops {minutes} min in {segment.city} at {format_clock(segment.start)}."
            elif hold := held.get(segment.leg.key):
                late = f"leaves {hold.minutes} min late"
                if hold.driver == self.driver:
                    yield f"The coach waits in {segment.city} for the connection, and {late}."
                else:
                    yield f"Held in {segment.city} for {self.named(hold.driver)}; {late}."
        if run[0].activity is Activity.DRIVE:
            for rider in dict.fromkeys(rider for crew in crews for rider in crew.riders):
                legs = [crew.leg for crew in crews if rider in crew.riders]
                yield f"Carries {self.named(rider)} from {legs[0].origin} to {legs[-1].destination}."
