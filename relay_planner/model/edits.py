"""Changes to a problem. Each returns a new one that shares every record it did not touch."""

import itertools
import re
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from relay_planner.model.columns import columns_of
from relay_planner.model.kinds import CITY
from relay_planner.model.problem import Problem
from relay_planner.model.travel import Travel
from relay_planner.values.faults import closest
from relay_planner.values.records import City, Driver, Record, Stop, Trip

#: Minutes between a trip's arrival and the departure of the return that is made from it.
TURNAROUND = 30
#: A new name at least this like a known one is more likely a slip than another city.
_NEAR_MISS = 0.85
_R = TypeVar("_R", bound=Record)


def free_ids(records: Sequence[Trip] | Sequence[Driver], after: str | None = None) -> Iterator[str]:
    """Unused ids that count on from `after`, or from the last record: `D009` gives `D010`."""
    taken = {record.id for record in records}
    if after is None:
        after = records[-1].id if records else ""
    if found := re.fullmatch(r"(.*?)([0-9]{1,9})", after, re.DOTALL):
        stem, digits = found.groups()
    else:
        stem, digits = (f"{after} ", "1") if after.strip() else ("", "0")
    ids = (f"{stem}{number:0{len(digits)}}" for number in itertools.count(int(digits) + 1))
    return (candidate for candidate in ids if candidate not in taken)


def cities_in_use(problem: Problem) -> list[str]:
    """Every name that any other table gives, in order of first use."""
    stops = (stop for trip in problem.trips for stop in trip.stops)
    records = (*stops, *problem.drivers, *problem.travel_times, *problem.transfers, *problem.stopping_places)
    names = (getattr(record, field) or "" for record in records for field in columns_of(type(record), CITY))
    return [name for name in dict.fromkeys(names) if name.strip()]


def missing_cities(problem: Problem) -> list[str]:
    """The names in use that are not in the list of cities."""
    known = {city.name for city in problem.cities}
    return [name for name in cities_in_use(problem) if name not in known]


def add_cities(problem: Problem, names: Iterable[str]) -> Problem:
    return replace(problem, cities=(*problem.cities, *map(City, names)))


def follow_typed_cities(before: Problem, after: Problem) -> Problem:
    """Lists the cities that an edit names for the first time, except near misses, which stay faults.

    A city that is only a name goes with its last use, so that a corrected slip leaves nothing behind.
    """
    was, now = set(cities_in_use(before)), cities_in_use(after)
    dropped = was.difference(now)
    kept = tuple(city for city in after.cities if city.name not in dropped or city != City(city.name))
    known = {city.name for city in kept}
    new = [name for name in now if name not in was and name not in known]
    # Coaches only rest at a stopping place, until somebody opens it.
    others = set(cities_in_use(replace(after, stopping_places=())))
    added = (
        City(n, relay=n in others, lodging=n in others) for n in new if not closest(n, known, _NEAR_MISS)
    )
    return replace(after, cities=(*kept, *added))


def rename_city(problem: Problem, old: str, new: str) -> Problem:
    """Renames it everywhere. If `new` is already a city, the two become that one."""
    if old == new:
        return problem
    if any(city.name == new for city in problem.cities):
        problem = replace(
            problem,
            cities=tuple(city for city in problem.cities if city.name != old),
            travel_times=tuple(t for t in problem.travel_times if {t.origin, t.destination} != {old, new}),
            transfers=tuple(t for t in problem.transfers if {t.origin, t.destination} != {old, new}),
        )
    return with_city_names(problem, {old: new})


def with_city_names(problem: Problem, names: Mapping[str, str]) -> Problem:
    """`names` gives the new name for each that changes."""

    def renamed(record: _R) -> _R:
        cities = {field: getattr(record, field) for field in columns_of(type(record), CITY)}
        changes: dict[str, Any] = {field: names[city] for field, city in cities.items() if city in names}
        return replace(record, **changes) if changes else record

    def trip(trip: Trip) -> Trip:
        stops = tuple(map(renamed, trip.stops))
        return trip if stops == trip.stops else replace(trip, stops=stops)

    return replace(
        problem,
        cities=tuple(replace(city, name=names.get(city.name, city.name)) for city in problem.cities),
        travel_times=tuple(map(renamed, problem.travel_times)),
        transfers=tuple(map(renamed, problem.transfers)),
        stopping_places=tuple(map(renamed, problem.stopping_places)),
        drivers=tuple(map(renamed, problem.drivers)),
        trips=tuple(map(trip, problem.trips)),
    )


def rename_contract(problem: Problem, old: str, new: str) -> Problem:
    return replace(
        problem,
        contracts=tuple(replace(t, contract=new) if t.contract == old else t for t in problem.contracts),
        drivers=tuple(replace(d, contract=new) if d.contract == old else d for d in problem.drivers),
    )


def with_cities_set(problem: Problem, names: Container[str], field: str, value: bool) -> Problem:
    """Makes these cities bases, relay points or places to sleep, or stops them being so."""
    change: dict[str, Any] = {field: value}
    return replace(
        problem, cities=tuple(replace(c, **change) if c.name in names else c for c in problem.cities)
    )


def add_drivers(problem: Problem, home: str, number: int) -> Problem:
    new = (Driver(id, home) for id in itertools.islice(free_ids(problem.drivers), number))
    return follow_typed_cities(problem, replace(problem, drivers=(*problem.drivers, *new)))


def add_return(problem: Problem, row: int) -> Problem:
    """Puts the way back below a trip, with the same running times and dwells. Estimates stay estimates."""
    trip, travel = problem.trips[row], Travel(problem)
    times = travel.stop_times(trip)
    stops: list[Stop] = []
    clock = _later(times[-1].arrive, TURNAROUND) if times else None
    for index in reversed(range(len(trip.stops))):
        city = trip.stops[index].city
        if not stops:
            stops.append(Stop(city, depart=clock))
            continue
        beyond = trip.stops[index + 1]
        given = _between(times[index].depart, beyond.arrive)
        arrive = _later(clock, travel.minutes(beyond.city, city) if given is None else given)
        dwell = _between(*times[index]) if index else None
        clock = _later(arrive, dwell or 0)
        stops.append(Stop(city, None if given is None else arrive, clock if dwell else None))
    back = replace(trip, id=next(free_ids(problem.trips, trip.id)), stops=tuple(stops), extra={})
    return _below(problem, row, [back])


def repeat_trip(problem: Problem, row: int, every: int, copies: int) -> Problem:
    """Puts copies below a trip, each `every` minutes after the one before."""
    trip = problem.trips[row]

    def shifted(id: str, minutes: int) -> Trip:
        return replace(trip, id=id, stops=shifted_stops(trip, minutes), vehicle="", extra={})

    ids = free_ids(problem.trips, trip.id)
    return _below(problem, row, [shifted(next(ids), every * number) for number in range(1, copies + 1)])


def shifted_stops(trip: Trip, minutes: int) -> tuple[Stop, ...]:
    """So much later. Estimates stay estimates."""
    return tuple(
        replace(stop, arrive=_later(stop.arrive, minutes), depart=_later(stop.depart, minutes))
        for stop in trip.stops
    )


def _below(problem: Problem, row: int, trips: Sequence[Trip]) -> Problem:
    return replace(problem, trips=(*problem.trips[: row + 1], *trips, *problem.trips[row + 1 :]))


def _later(time: int | None, minutes: int | None) -> int | None:
    return None if time is None or minutes is None else time + minutes


def _between(start: int | None, end: int | None) -> int | None:
    return None if start is None or end is None else end - start
