"""What can go wrong in a day, and the problem that it leaves."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from relay_planner.checking.checker import check
from relay_planner.language import tr
from relay_planner.model.legs import legs_of
from relay_planner.model.problem import Problem
from relay_planner.model.travel import Travel
from relay_planner.planning.replanning.past import find_past
from relay_planner.values.clock import format_clock
from relay_planner.values.faults import InputError, unknown
from relay_planner.values.plan import Plan
from relay_planner.values.records import Trip


@dataclass(frozen=True, slots=True)
class Sick:
    """He stops now or, if he is aboard, at the next city where he may leave."""

    driver: str


@dataclass(frozen=True, slots=True)
class Late:
    """Every time still to come is so much later. So is a departure before now, if `from_stop` names it."""

    trip: str
    minutes: int
    from_stop: int | None = None


@dataclass(frozen=True, slots=True)
class Cancelled:
    """The coach goes no further than `from_stop`, which is by default the first that it has not yet left."""

    trip: str
    from_stop: int | None = None


@dataclass(frozen=True, slots=True)
class Added:
    trip: Trip


Event = Sick | Late | Cancelled | Added


def apply_events(problem: Problem, plan: Plan, now: int, events: Sequence[Event]) -> Problem:
    """Raises InputError for an event that cannot be. A pin goes with the leg that it names."""
    listed = {trip.id for trip in problem.trips}
    for event in events:
        if isinstance(event, Added):
            problem = _add(problem, event.trip, now)
        elif not isinstance(event, Sick):
            if event.trip in listed and all(trip.id != event.trip for trip in problem.trips):
                raise InputError(tr("Trip “{trip}” is cancelled by another of the events.", trip=event.trip))
            problem = _change_trip(problem, event, now)
    if problem.pins:
        legs = {leg.key for leg in legs_of(replace(problem, pins=()))}
        pins = (pin for pin in problem.pins if all((item.trip, item.leg) in legs for item in pin.legs))
        problem = replace(problem, pins=tuple(pins))
    sick = [event.driver for event in events if isinstance(event, Sick)]
    return _stand_down(problem, plan, now, sick) if sick else problem


def _add(problem: Problem, trip: Trip, now: int) -> Problem:
    if any(other.id == trip.id for other in problem.trips):
        raise InputError(tr("There is already a trip “{trip}”.", trip=trip.id))
    if trip.stops and (departure := trip.stops[0].depart) is not None and departure < now:
        leaves, clock = format_clock(departure), format_clock(now)
        raise InputError(
            tr(
                "Trip “{trip}” would leave at {time}, but it is already {now}.",
                trip=trip.id,
                time=leaves,
                now=clock,
            )
        )
    # The timetable may have such a leg on purpose, as a tour of the town, and then it can be copied.
    if loops := _looping_cities([trip]) - _looping_cities(problem.trips):
        raise InputError(
            tr("Trip “{trip}” would go from {city} straight to {city}.", trip=trip.id, city=min(loops))
        )
    added = replace(problem, trips=(*problem.trips, trip))
    check(added, Plan())
    return added


def _looping_cities(trips: Sequence[Trip]) -> set[str]:
    return {a.city for trip in trips for a, b in pairwise(trip.stops) if a.city == b.city}


def _change_trip(problem: Problem, event: Late | Cancelled, now: int) -> Problem:
    trips = {trip.id: trip for trip in problem.trips}
    if event.trip not in trips:
        raise InputError(unknown(tr("trip"), event.trip, trips))
    trip = trips[event.trip]
    times, last = Travel(problem).stop_times(trip), len(trip.stops) - 1
    if event.from_stop is None:
        stop = next((n for n, (_, depart) in enumerate(times[:-1]) if (depart or 0) >= now), last)
    elif not 0 <= (stop := event.from_stop) < last:
        raise InputError(
            tr(
                "Trip “{trip}” leaves from stops 1 to {last}, not from stop {stop}.",
                trip=trip.id,
                last=last,
                stop=stop + 1,
            )
        )
    arrival = times[stop].arrive or 0
    if stop == last and arrival < now:
        raise InputError(
            tr(
                "Trip “{trip}” was due in {city} at {time}, so it counts as over. If it is not, name "
                "the stop that it has not left.",
                trip=trip.id,
                city=trip.stops[last].city,
                time=format_clock(arrival),
            )
        )
    if stop == last and isinstance(event, Cancelled):
        raise InputError(
            tr(
                "Trip “{trip}” is on its last leg, so nothing is left to cancel. If it has not left "
                "{city}, name that stop.",
                trip=trip.id,
                city=trip.stops[last - 1].city,
            )
        )
    if isinstance(event, Cancelled):
        stops = (*trip.stops[:stop], replace(trip.stops[stop], depart=None))
    elif event.minutes <= 0:
        raise InputError(
            tr(
                "Trip “{trip}” must be late by a minute or more, not by {minutes}.",
                trip=trip.id,
                minutes=event.minutes,
            )
        )
    else:
        later = [
            replace(
                call,
                arrive=None if arrive is None else arrive + event.minutes,
                depart=None if depart is None or number == last else depart + event.minutes,
            )
            for number, (call, (arrive, depart)) in enumerate(zip(trip.stops, times, strict=True))
        ]
        if event.from_stop is not None or arrival < now:
            later[stop] = replace(later[stop], arrive=trip.stops[stop].arrive)
        stops = (*trip.stops[:stop], *later[stop:])
    trips[trip.id] = replace(trip, stops=stops)
    return replace(problem, trips=tuple(trip for trip in trips.values() if len(trip.stops) > 1))


def _stand_down(problem: Problem, plan: Plan, now: int, sick: Sequence[str]) -> Problem:
    drivers = {driver.id: driver for driver in problem.drivers}
    ends = {t.driver.id: t.end for t in check(problem, find_past(problem, plan, now).plan).timelines}
    for name in sick:
        if name not in drivers:
            raise InputError(unknown(tr("driver"), name, drivers))
        driver = drivers[name]
        until = ends.get(name, now if driver.available_until is None else min(now, driver.available_until))
        since = None if driver.available_from is None else min(driver.available_from, until)
        drivers[name] = replace(driver, available_from=since, available_until=until)
    pins = tuple(pin for pin in problem.pins if pin.driver not in sick)
    return replace(problem, drivers=tuple(drivers.values()), pins=pins)
