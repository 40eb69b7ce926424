"""What was edited between a plan and its re-plan."""

from dataclasses import replace
from itertools import groupby, pairwise

from relay_planner.language import tr
from relay_planner.model.following import Following
from relay_planner.model.problem import Problem
from relay_planner.values.plan import Duty, DutyLeg, Plan
from relay_planner.values.records import WEEKDAYS, Trip


def differing_trips(before: Problem, after: Problem) -> list[Trip]:
    odd = set(before.trips) ^ set(after.trips)
    return [trip for trip in (*before.trips, *after.trips) if trip in odd]


def edits_since(planned: Problem, edited: Problem) -> list[str]:
    """What was changed in the editors since the plan was made."""
    trips = dict.fromkeys(trip.id for trip in differing_trips(planned, edited))
    odd = set(planned.drivers) ^ set(edited.drivers)
    drivers = dict.fromkeys(d.id for d in (*planned.drivers, *edited.drivers) if d in odd)
    parts = (
        (tr("the rules"), (planned.rules, planned.contracts) != (edited.rules, edited.contracts)),
        (tr("the cities"), (planned.cities, planned.travel_times) != (edited.cities, edited.travel_times)),
        (tr("the transfers"), planned.transfers != edited.transfers),
        (tr("the pins"), planned.pins != edited.pins),
    )
    return [
        *(tr("trip {trip}", trip=id) for id in trips),
        *(tr("driver {driver}", driver=id) for id in drivers),
        *(name for name, differs in parts if differs),
    ]


def is_of_another_day(planned: Problem, whole: Problem, day: str | None) -> bool:
    """Whether the plan's trips are those of another choice of day, so that the difference is no event."""

    def ids(problem: Problem) -> set[str]:
        return {trip.id for trip in problem.trips}

    days = {other: ids(whole.on_day(other)) for other in (None, *WEEKDAYS)}
    return ids(planned) != days[day] and ids(planned) in days.values()


def in_new_names(planned: Problem, plan: Plan, edited: Problem) -> tuple[Problem, Plan]:
    """The day as it was planned, but with the edited names and leg numbers, since those are not events."""
    following = Following(planned, edited)
    new_trips, new_drivers = {t.id: t for t in edited.trips}, {d.id: d for d in edited.drivers}
    renumbered: dict[str, Trip] = {}
    for trip in planned.trips:
        if legs := following.legs([DutyLeg(trip.id, leg) for leg in range(len(trip.stops) - 1)]):
            new = new_trips[legs[0].trip]
            if new.id != trip.id or any(
                a.city != b.city for a, b in zip(trip.stops, new.stops, strict=False)
            ):
                renumbered[trip.id] = new

    def follow(duty: Duty) -> Duty:
        legs: list[DutyLeg] = []
        for trip, run in groupby(duty.legs, lambda item: item.trip):
            stretch = list(run)
            legs += following.legs(stretch) if trip in renumbered else stretch
        return replace(duty, driver=following.driver(duty.driver) or duty.driver, legs=tuple(legs))

    contracts = planned.contract_names
    cities = {city.name: city for city in (*edited.cities, *planned.cities)}
    times = {frozenset((t.origin, t.destination)) for t in planned.travel_times}
    stretches = {
        frozenset((a.city, b.city)) for t in renumbered.values() for a, b in pairwise(t.stops)
    } - times
    new_times = (t for t in edited.travel_times if frozenset((t.origin, t.destination)) in stretches)
    problem = replace(
        planned,
        cities=tuple(cities.values()),
        travel_times=(*planned.travel_times, *new_times),
        trips=tuple(renumbered.get(trip.id, trip) for trip in planned.trips),
        drivers=tuple(new_drivers.get(following.driver(d.id) or "", d) for d in planned.drivers),
        contracts=(*planned.contracts, *(t for t in edited.contracts if t.contract not in contracts)),
        pins=(),
    )
    return problem, Plan(tuple(duty for duty in map(follow, plan.duties) if duty.legs))
