"""Puts each line's stopping places into all its trips that pass them."""

from collections import defaultdict
from collections.abc import Container, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

from relay_planner.model.following import carry_pins
from relay_planner.model.problem import Problem
from relay_planner.model.rest_stop_names import is_invented
from relay_planner.model.travel import Travel, distance_km
from relay_planner.rules.breaks import rest_of_break
from relay_planner.rules.catalogue import Rules
from relay_planner.rules.meal import lacks_meal, meal_length
from relay_planner.rules.span import span_of
from relay_planner.values.clock import MAX_MINUTES
from relay_planner.values.records import Stop, StoppingPlace, Trip

#: Roads bend, so a place counts as on the way though it makes the straight way this much longer.
_MOST_DETOUR = 1.4
#: For a place that is listed for no line in particular, where nobody has said that the trip passes it.
_MOST_DETOUR_UNSAID = 1.25


class _Call(NamedTuple):
    """A stop at a share of the way along a leg. At 0, it is the stop that the leg leaves from."""

    leg: int
    share: float
    city: str
    minutes: int


class Calling(NamedTuple):
    problem: Problem
    #: How many stops were added or made longer, and in which trips.
    stops: int = 0
    changed: tuple[str, ...] = ()
    unplaced: tuple[StoppingPlace, ...] = ()


def call_at_stopping_places(problem: Problem, too_long: Container[str]) -> Calling:
    """Given times are kept. A trip that gains a stop loses its invented ones, which may no longer be due.

    A place with no line serves the trips that have invented stops, or are `too_long` to go without.
    """
    by_line: dict[str, list[StoppingPlace]] = defaultdict(list)
    for place in problem.stopping_places:
        by_line[place.line].append(place)
    if not by_line:
        return Calling(problem)
    caller, trips, changed, stops = _Caller(problem), [], [], 0
    unplaced = dict.fromkeys(place for place in problem.stopping_places if place.line)
    for trip in problem.trips:
        bare = caller.without_invented(trip)
        needs_stops = trip.id in too_long or len(bare.stops) < len(trip.stops)
        places = [*by_line[trip.line] * bool(trip.line), *by_line[""] * needs_stops]
        new, added = caller.calling_at(bare, places) if places and not trip.ride_only else (trip, 0)
        for place in places:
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

    def calling_at(self, trip: Trip, places: Sequence[StoppingPlace]) -> tuple[Trip, int]:
        """The trip with the places that it passes, and how many stops that added or made longer."""
        times = self._travel.stop_times(trip)
        if len(times) < 2 or times[0].depart is None or any(time.arrive is None for time in times[1:]):
            return trip, 0
        calls = self._calls(trip, places)
        new = self._timed(trip, calls)
        if calls and (meal := self._lacking_meal(new)):
            # The listed stop nearest the middle becomes the meal.
            middle = min(calls, key=lambda call: abs(call.leg + call.share - (len(times) - 1) / 2))
            new = self._timed(trip, [c._replace(minutes=meal) if c is middle else c for c in calls])
        return new, len(calls) * (new != trip)

    def _calls(self, trip: Trip, places: Sequence[StoppingPlace]) -> list[_Call]:
        cities, calls = [stop.city for stop in trip.stops], dict[str, _Call]()
        for place in reversed(places):
            if place.city not in cities:
                most = _MOST_DETOUR if place.line else _MOST_DETOUR_UNSAID
                ways = ((self._way(a, place.city, b), leg) for leg, (a, b) in enumerate(pairwise(cities)))
                if passing := [(way, leg) for way, leg in ways if way and way[0] <= most]:
                    (_, share), leg = min(passing)
                    calls[place.city] = _Call(leg, share, place.city, place.minutes)
            elif 0 < (at := cities.index(place.city)) < len(cities) - 1 and trip.stops[at].depart is None:
                calls[place.city] = _Call(at, 0.0, place.city, place.minutes)
        return sorted(calls.values())

    def _timed(self, trip: Trip, calls: Sequence[_Call]) -> Trip:
        """Leg by leg. What a later given time leaves no room for comes out of the driving."""
        before = len(trip.stops)
        for number, group in groupby(calls, lambda call: call.leg):
            own, times, leg = list(group), self._travel.stop_times(trip), number + len(trip.stops) - before
            start, end, paused = (
                times[leg].depart or 0,
                times[leg + 1].arrive or 0,
                sum(c.minutes for c in own),
            )
            end += min(paused, room_at(self._rules, self._travel, self._closed, trip, leg + 1))
            if (driving := end - start - paused) <= len(own):
                continue
            stops, driven = list(trip.stops[: leg + 1]), 0
            for done, call in enumerate(own):
                if call.share:
                    drive = min(
                        max(1, round(call.share * driving) - driven), driving - driven - len(own) + done
                    )
                    start, driven = start + drive, driven + drive
                    stops.append(Stop(call.city, start))
                start += call.minutes
                stops[-1] = replace(stops[-1], depart=start)
            beyond = replace(trip.stops[leg + 1], arrive=end)
            trip = replace(trip, stops=(*stops, beyond, *trip.stops[leg + 2 :]))
        return trip

    def _lacking_meal(self, trip: Trip) -> int:
        """The minutes of the one stop that would give it, or 0 if the trip has what it needs."""
        rules, times = self._rules, self._travel.stop_times(trip)
        span = span_of(rules, (times[-1].arrive or 0) - (times[0].depart or 0))
        dwells = [(time.depart or 0) - (time.arrive or 0) for time in times[1:-1]]
        return meal_length(rules, span + meal_length(rules, span)) * lacks_meal(rules, span, dwells)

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
        return (before + after) / direct, before / (before + after)
