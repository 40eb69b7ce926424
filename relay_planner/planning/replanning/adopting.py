"""Puts a re-planned day back into the timetable of the whole week."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from relay_planner.checking.checker import check
from relay_planner.language import tr
from relay_planner.model.problem import Problem
from relay_planner.planning.replanning.edits import differing_trips
from relay_planner.planning.replanning.replan import Replanned
from relay_planner.values.clock import format_clock
from relay_planner.values.plan import DutyLeg, Pin, Plan
from relay_planner.values.records import WEEKDAYS, Trip


@dataclass(frozen=True, slots=True)
class Adopted:
    #: With the trips of every day.
    problem: Problem
    #: Its result is of that problem's day.
    outcome: Replanned
    #: What the user would not expect of the timetable afterwards.
    effects: tuple[str, ...]


def adopt(whole: Problem, day: str | None, outcome: Replanned) -> Adopted:
    """A trip that also runs on other days stays as it is for those, and the day gets its own copy."""
    before, after = whole.on_day(day), outcome.result.problem
    trips, names = _merge_trips(whole, day, after) if day else (after.trips, {})
    hours = {driver.id: driver for driver in after.drivers}
    drivers = tuple(
        replace(d, available_from=hours[d.id].available_from, available_until=hours[d.id].available_until)
        for d in whole.drivers
    )

    def renamed(legs: Sequence[DutyLeg]) -> tuple[DutyLeg, ...]:
        return tuple(replace(item, trip=names.get(item.trip, item.trip)) for item in legs)

    def survives(pin: Pin) -> bool:
        today = replace(whole, pins=(pin,)).on_day(day).pins
        return all(part in after.pins for part in today)

    pins = tuple(replace(pin, legs=renamed(pin.legs)) for pin in whole.pins if survives(pin))
    problem = replace(whole, trips=trips, drivers=drivers, pins=pins)
    planned = problem.on_day(day)
    plan = Plan(tuple(replace(duty, legs=renamed(duty.legs)) for duty in outcome.result.plan.duties))
    result = replace(outcome.result, problem=planned, plan=plan, report=check(planned, plan))
    messages = tuple(
        replace(m, leg=(names.get(m.leg[0], m.leg[0]), m.leg[1])) if m.leg else m for m in outcome.messages
    )
    effects = tuple(_effects(before, after, day, names, outcome.changed))
    return Adopted(problem, replace(outcome, result=result, messages=messages), effects)


def _merge_trips(whole: Problem, day: str, after: Problem) -> tuple[tuple[Trip, ...], dict[str, str]]:
    """The week's trips, and the new ids of the day's copies."""
    today, taken = {trip.id: trip for trip in after.trips}, {trip.id for trip in (*whole.trips, *after.trips)}
    trips: list[Trip] = []
    names: dict[str, str] = {}
    for trip in whole.trips:
        days, new = WEEKDAYS if trip.days is None else trip.days, today.pop(trip.id, None)
        if day not in days or new == trip:
            trips.append(trip)
            continue
        if others := tuple(other for other in days if other != day):
            trips.append(replace(trip, days=others))
        if new and others:
            id = f"{trip.id}-{day}"
            while id in taken:
                id += "'"
            names[trip.id], new = id, replace(new, id=id, days=(day,))
        if new:
            trips.append(new)
    return (*trips, *(replace(trip, days=(day,)) for trip in today.values())), names


def _effects(
    before: Problem, after: Problem, day: str | None, names: Mapping[str, str], busy: Sequence[str]
) -> Iterator[str]:
    for old, new in names.items():
        yield tr(
            "Trip {old} stays as it is on its other days. This day's is listed as {new}.", old=old, new=new
        )
    if not day and (changed := dict.fromkeys(trip.id for trip in differing_trips(before, after))):
        yield tr("These trips change on every day that they run: {trips}.", trips=", ".join(changed))
    for was, now in zip(before.drivers, after.drivers, strict=True):
        if was.available_until != now.available_until and now.available_until is not None:
            if now.id not in busy:
                yield tr("Driver {driver} has no work left today to hand over.", driver=now.label)
            time = format_clock(now.available_until)
            yield tr(
                "Driver {driver} is available only until {time}, on every day, until you clear that.",
                driver=now.label,
                time=time,
            )
