"""Works out where and when one trip calls at the stopping places that it passes."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

from relay_planner.model.problem import Problem
from relay_planner.model.rest_stop_names import is_invented
from relay_planner.model.travel import Travel, distance_km
from relay_planner.rules.breaks import longest_stint, rest_of_break
from relay_planner.rules.catalogue import Rules
from relay_planner.rules.daily_driving import most_driving
from relay_planner.rules.meal import lacks_meal, meal_length
from relay_planner.rules.span import span_of
from relay_planner.rules.work import longest_aboard
from relay_planner.values.clock import MAX_MINUTES
from relay_planner.values.records import Stop, StoppingPlace, Trip

#: Roads bend, so a place counts as on the way though it makes the straight way this much longer.
_MOST_DETOUR = 1.4
#: For a place that is listed for no line in particular, where nobody has said that the trip passes it.
_MOST_DETOUR_UNSAID = 1.25
#: In minutes of driving: each minute too long without a stop, a meal with no stop for it, and a relay point.
_TOO_FAR, _NO_MEAL, _RELAY = 3, 90, 30


class _Call(NamedTuple):
    """A stop at a share of the way along a leg. At 0, it is the stop that the leg leaves from."""

    leg: int
    share: float
    city: str
    minutes: int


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


class Caller:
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
        for is_whole in (False, True):
            for meal, cities in self._lacking_meals(self._timed(trip, calls), is_whole):
                if listed := [call for call in calls if call.city in cities]:
                    middle = listed[len(listed) // 2]
                    calls[calls.index(middle)] = middle._replace(minutes=max(meal, middle.minutes))
        new = self._timed(trip, calls)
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
        unsaid = {place.city for place in places} - {place.city for place in places if place.line}
        by_leg = groupby(sorted(calls.values()), lambda call: call.leg)
        return [call for _, own in by_leg for call in self._needed(trip, list(own), unsaid)]

    def _needed(self, trip: Trip, calls: Sequence[_Call], unsaid: Container[str]) -> Sequence[_Call]:
        """Of one leg's: all that its line lists, and the shortest way by others that keeps the stops near."""
        leg, times, rules = calls[0].leg, self._travel.stop_times(trip), self._rules
        minutes, end = (times[leg + 1].arrive or 0) - (times[leg].depart or 0), trip.stops[leg + 1]
        longest = min(longest_stint(rules), most_driving(rules), longest_aboard(rules, trip.crew))
        points = [_Call(leg, 0.0, trip.stops[leg].city, 0), *calls, _Call(leg, 1.0, end.city, 0)]
        best: list[tuple[float, list[_Call]]] = [(0.0, [])]
        for at, point in enumerate(points[1:], 1):
            ways = []
            for last in reversed(range(at)):
                (cost, way), start = best[last], points[last]
                hop = (point.share - start.share) * minutes
                estimate = self._travel.minutes(start.city, point.city) or hop
                drive = estimate if end.arrive is None else hop
                cost += estimate + _TOO_FAR * max(0, drive - longest)
                cost += _NO_MEAL * lacks_meal(rules, span_of(rules, round(drive)), ())
                ways.append(
                    (cost + (point.minutes if point.city in self._closed else -_RELAY), [*way, point])
                )
                if start.city not in unsaid:
                    break
            best.append(min(ways))
        return best[-1][1][:-1]

    def _timed(self, trip: Trip, calls: Sequence[_Call]) -> Trip:
        """Leg by leg. What a later given time leaves no room for comes out of the driving."""
        before = len(trip.stops)
        for number, group in groupby(calls, lambda call: call.leg):
            own, times, leg = list(group), self._travel.stop_times(trip), number + len(trip.stops) - before
            clock, end = times[leg].depart or 0, times[leg + 1].arrive or 0
            hops, paused = self._hops(trip, leg, own, end - clock), sum(call.minutes for call in own)
            room = room_at(self._rules, self._travel, self._closed, trip, leg + 1)
            end = min(end + room, max(end + paused, clock + round(sum(hops)) + paused))
            if (spare := end - clock - paused - len(hops)) < 0:
                continue
            stops, drives = list(trip.stops[: leg + 1]), (1 + int(spare * hop / sum(hops)) for hop in hops)
            for call in own:
                if call.share:
                    clock += next(drives)
                    stops.append(Stop(call.city, clock))
                clock += call.minutes
                stops[-1] = replace(stops[-1], depart=clock)
            beyond = replace(trip.stops[leg + 1], arrive=end)
            trip = replace(trip, stops=(*stops, beyond, *trip.stops[leg + 2 :]))
        return trip

    def _hops(self, trip: Trip, leg: int, calls: Sequence[_Call], minutes: int) -> list[float]:
        """The driving from each place to the next: by the travel times, or else as shares of `minutes`."""
        way = [call for call in calls if call.share]
        cities = trip.stops[leg].city, *(call.city for call in way), trip.stops[leg + 1].city
        known: list[float] = [self._travel.minutes(a, b) or 0 for a, b in pairwise(cities)]
        shares = pairwise((0.0, *(call.share for call in way), 1.0))
        return known if all(known) else [minutes * (b - a) for a, b in shares]

    def _lacking_meals(self, trip: Trip, is_whole: bool) -> Iterator[tuple[int, list[str]]]:
        """For each stretch between relay cities, or the whole trip: the meal it lacks, and its stops."""
        rules, times, last = self._rules, self._travel.stop_times(trip), len(trip.stops) - 1
        relays = (at for at in range(1, last) if not is_whole and trip.stops[at].city not in self._closed)
        for start, end in pairwise((0, *relays, last)):
            span = span_of(rules, (times[end].arrive or 0) - (times[start].depart or 0))
            if lacks_meal(rules, span, ((t.depart or 0) - (t.arrive or 0) for t in times[start + 1 : end])):
                cities = [stop.city for stop in trip.stops[start + 1 : end]]
                yield meal_length(rules, span + meal_length(rules, span)), cities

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
