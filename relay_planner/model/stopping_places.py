"""Puts each line's stopping places into all its trips that pass them."""

from collections import defaultdict
from collections.abc import Container
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from relay_planner.model.following import carry_pins
from relay_planner.model.problem import Problem
from relay_planner.model.rest_stop_names import is_invented
from relay_planner.model.travel import Travel, distance_km
from relay_planner.rules.breaks import rest_of_break
from relay_planner.rules.catalogue import Rules
from relay_planner.rules.meal import meal_length
from relay_planner.values.clock import MAX_MINUTES
from relay_planner.values.records import Stop, StoppingPlace, Trip

#: Roads bend, so a place counts as on the way though it makes the straight way this much longer.
_MOST_DETOUR = 1.4


class Calling(NamedTuple):
    problem: Problem
    #: How many stops were added or made longer, and in which trips.
    stops: int = 0
    changed: tuple[str, ...] = ()
    unplaced: tuple[StoppingPlace, ...] = ()


def call_at_stopping_places(problem: Problem) -> Calling:
    """Given times are kept. A trip that gains a stop loses its invented ones, which may no longer be due."""
    by_line: dict[str, list[StoppingPlace]] = defaultdict(list)
    for place in problem.stopping_places:
        by_line[place.line].append(place)
    if not by_line:
        return Calling(problem)
    caller, trips, changed, stops = _Caller(problem), [], [], 0
    unplaced = dict.fromkeys(problem.stopping_places)
    for trip in problem.trips:
        new = caller.without_invented(trip) if trip.line in by_line else trip
        added = 0
        for place in by_line.get(trip.line, ()):
            calling = caller.calling_at(new, place)
            added += calling is not new
            new = calling
            if any(stop.city == place.city for stop in new.stops):
                unplaced.pop(place, None)
        trips.append(new if added else trip)
        changed += [trip.id] * bool(added)
        stops += added
    if not changed:
        return Calling(problem, unplaced=tuple(unplaced))
    used = {stop.city for trip in trips for stop in trip.stops} | {d.home for d in problem.drivers}
    dropped = {stop.city for trip in problem.trips for stop in trip.stops} - used
    cities = tuple(city for city in problem.cities if city.name not in dropped)
    after, _ = carry_pins(problem, replace(problem, trips=tuple(trips), cities=cities))
    return Calling(after, stops, tuple(changed), tuple(unplaced))


def room_at(rules: Rules, travel: Travel, closed: Container[str], trip: Trip, index: int) -> int:
    """How much later the coach may reach a stop, and still keep the next given time."""
    times = travel.stop_times(trip)
    for later in range(index, len(trip.stops)):
        stop, start, arrive = trip.stops[later], times[later - 1].depart, times[later].arrive
        if stop.arrive is not None:
            needed = travel.minutes(trip.stops[later - 1].city, stop.city)
            if later == index or start is None or needed is None:
                return 0
            return max(0, stop.arrive - start - needed)
        if stop.depart is not None:
            # A wait at a closed stop may be the break or the meal, and must stay long enough for that.
            kept = max(rest_of_break(rules), meal_length(rules))
            spare = 0 if arrive is None else stop.depart - arrive
            return max(0, spare - (kept if stop.city in closed else 0))
    return max(0, MAX_MINUTES - max(time.depart or 0 for time in times))


class _Caller:
    def __init__(self, problem: Problem) -> None:
        self._rules, self._travel, self._closed = problem.rules, Travel(problem), problem.closed_cities
        self._cities = {city.name: city for city in problem.cities}
        self._invented = {city.name for city in problem.cities if is_invented(city) and not city.relay}

    def without_invented(self, trip: Trip) -> Trip:
        inner = (stop for stop in trip.stops[1:-1] if stop.city not in self._invented)
        return replace(trip, stops=(*trip.stops[:1], *inner, *trip.stops[1:][-1:]))

    def calling_at(self, trip: Trip, place: StoppingPlace) -> Trip:
        """The same trip if it already stops there for long enough, or does not pass there."""
        times, cities = self._travel.stop_times(trip), [stop.city for stop in trip.stops]
        if place.city in cities:
            at = cities.index(place.city)
            arrive, end = times[at].arrive, times[min(at + 1, len(times) - 1)].arrive
            if not 0 < at < len(cities) - 1 or trip.stops[at].depart is not None or not place.minutes:
                return trip
            if arrive is None or end is None:
                return trip
            end += self._added(trip, at + 1, place)
            stop = replace(trip.stops[at], depart=arrive + place.minutes)
            return self._with(trip, at, at + 1, stop, end)
        ways = ((self._way(a, place.city, b), at) for at, (a, b) in enumerate(pairwise(cities), 1))
        if not (passing := [(way, at) for way, at in ways if way]):
            return trip
        (_, share), at = min(passing)
        start, end = times[at - 1].depart, times[at].arrive
        if start is None or end is None:
            return trip
        end += self._added(trip, at, place)
        arrive = start + max(1, round(share * (end - start - place.minutes)))
        return self._with(trip, at, at, Stop(place.city, arrive, arrive + place.minutes), end)

    def _added(self, trip: Trip, index: int, place: StoppingPlace) -> int:
        """The rest of the stop comes out of the running time."""
        return min(place.minutes, room_at(self._rules, self._travel, self._closed, trip, index))

    def _with(self, trip: Trip, at: int, following: int, stop: Stop, end: int) -> Trip:
        if end <= (stop.depart or 0):
            return trip
        beyond = replace(trip.stops[following], arrive=end)
        return replace(trip, stops=(*trip.stops[:at], stop, beyond, *trip.stops[following + 1 :]))

    def _way(self, origin: str, city: str, destination: str) -> tuple[float, float] | None:
        """If the city lies between them: how many times as long it makes the way, and its share of that."""
        pairs = (origin, city), (city, destination), (origin, destination)
        known = all(name in self._cities for name in (origin, city, destination))
        lengths: list[float | None] = [
            distance_km(self._cities[a], self._cities[b]) if known else None for a, b in pairs
        ]
        before, after, direct = lengths if all(lengths) else (self._travel.minutes(a, b) for a, b in pairs)
        if not (before and after and direct) or max(before, after) >= direct:
            return None
        detour = (before + after) / direct
        return (detour, before / (before + after)) if detour <= _MOST_DETOUR else None
