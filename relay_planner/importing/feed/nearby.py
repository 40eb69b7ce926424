"""Finds stops that could be one city, to offer for merging."""

import bisect
import math
import re
from collections import Counter
from dataclasses import dataclass
from itertools import takewhile

from relay_planner.model.problem import Problem
from relay_planner.model.travel import EARTH_RADIUS_KM, distance_km
from relay_planner.values.faults import fold

NEARBY_KM = 5.0


@dataclass(frozen=True, slots=True)
class NearbyGroup:
    #: Suggested for the merged city. No city outside the group has it.
    name: str
    #: The busiest first.
    cities: tuple[str, ...]


def nearby_cities(problem: Problem, km: float = NEARBY_KM) -> list[NearbyGroup]:
    """Each group lies within `km` of its busiest city, so that a string of stops never chains into one."""
    calls = Counter(stop.city for trip in problem.trips for stop in trip.stops)
    placed = sorted((city for city in problem.cities if city.lat is not None), key=lambda c: c.lat or 0.0)
    latitudes = [city.lat or 0.0 for city in placed]
    reach = math.degrees(km / EARTH_RADIUS_KM)
    free = {city.name for city in placed}
    taken = {fold(city.name) for city in problem.cities}
    groups = []
    for hub in sorted(placed, key=lambda city: (-calls[city.name], city.name)):
        if hub.name not in free:
            continue
        free.remove(hub.name)
        south, north = (hub.lat or 0.0) - reach, (hub.lat or 0.0) + reach
        band = placed[bisect.bisect_left(latitudes, south) : bisect.bisect_right(latitudes, north)]
        # Comparing longitudes first spares most of the distances.
        widest = reach / math.cos(math.radians(min(90.0, max(-south, north))))
        near = [
            city.name
            for city in band
            if not widest < abs((city.lon or 0.0) - (hub.lon or 0.0)) < 360 - widest
            and city.name in free
            and (apart := distance_km(hub, city)) is not None
            and apart <= km
        ]
        if near:
            free.difference_update(near)
            names = (hub.name, *sorted(near, key=lambda name: (-calls[name], name)))
            name = _shared_start(names)
            if not name or (fold(name) in taken and name not in names):
                name = hub.name
            taken.add(fold(name))
            groups.append(NearbyGroup(name, names))
    return groups


def _shared_start(names: tuple[str, ...]) -> str:
    """`Venice` from `Venice (Tronchetto)` and `Venice Mestre`, but not `San` from two saints."""
    columns = zip(*(re.findall(r"[^\s,()]+", name) for name in names), strict=False)
    shared = takewhile(lambda words: len(set(words)) == 1, columns)
    start = " ".join(words[0] for words in shared).rstrip(" -–/")
    return start if len(start) > 4 else ""
