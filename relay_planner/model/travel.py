"""Travel times, and the stop times that follow from them."""

import math
from typing import NamedTuple

from relay_planner.model.problem import Problem
from relay_planner.rules.travel import estimated_minutes
from relay_planner.values.records import City, Trip

EARTH_RADIUS_KM = 6371


class StopTimes(NamedTuple):
    """None where a time is neither given nor can be estimated."""

    arrive: int | None
    depart: int | None


def distance_km(a: City, b: City) -> float | None:
    """The great-circle distance, if both cities have usable coordinates."""
    if a.lat is None or a.lon is None or b.lat is None or b.lon is None:
        return None
    if not (max(abs(a.lat), abs(b.lat)) <= 90 and math.isfinite(a.lat + a.lon + b.lat + b.lon)):
        return None
    lat_a, lat_b = math.radians(a.lat), math.radians(b.lat)
    across = math.sin(math.radians(b.lon - a.lon) / 2) ** 2
    haversine = math.sin((lat_b - lat_a) / 2) ** 2 + math.cos(lat_a) * math.cos(lat_b) * across
    return 2 * EARTH_RADIUS_KM * math.asin(min(1.0, math.sqrt(haversine)))


def point_between(a: City, b: City, share: float) -> tuple[float, float] | None:
    """The latitude and longitude at a share of the straight way from `a` to `b`, to about 10 m."""
    if a.lat is None or a.lon is None or b.lat is None or b.lon is None or distance_km(a, b) is None:
        return None
    lon = a.lon + share * math.remainder(b.lon - a.lon, 360)
    return round(a.lat + share * (b.lat - a.lat), 4), round(math.remainder(lon, 360), 4)


class Travel:
    """Answers how long a problem's coaches take. It copes with a problem that has faults."""

    def __init__(self, problem: Problem) -> None:
        self._rules = problem.rules
        self._cities = {city.name: city for city in problem.cities}
        given = {(t.origin, t.destination): t.minutes for t in problem.travel_times if t.minutes is not None}
        self._table = {(b, a): minutes for (a, b), minutes in given.items()} | given

    def minutes(self, origin: str, destination: str) -> int | None:
        """From the problem's table, or else estimated from the coordinates."""
        if (origin, destination) in self._table:
            return self._table[origin, destination]
        if origin not in self._cities or destination not in self._cities:
            return None
        km = distance_km(self._cities[origin], self._cities[destination])
        return None if km is None else estimated_minutes(self._rules, km)

    def stop_times(self, trip: Trip) -> list[StopTimes]:
        times: list[StopTimes] = []
        for index, stop in enumerate(trip.stops):
            arrive = stop.arrive
            if arrive is None and times and times[-1].depart is not None:
                minutes = self.minutes(trip.stops[index - 1].city, stop.city)
                arrive = None if minutes is None else times[-1].depart + minutes
            times.append(StopTimes(arrive, arrive if stop.depart is None and times else stop.depart))
        return times
