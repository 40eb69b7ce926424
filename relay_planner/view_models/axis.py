"""Lays cities along one axis by travel time, for the time-distance diagram."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from statistics import median

from relay_planner.values.leg import Leg

#: Minutes between groups of cities that no leg joins.
_APART = 60.0

#: A route's cities, each with its minutes from the first.
_Route = list[tuple[str, float]]


def city_axis(runs: Iterable[Sequence[Leg]]) -> dict[str, float]:
    """Each city of these runs of legs with its minutes from the top, in order.

    The run with most cities is the trunk. A detour is fitted between the cities where it leaves and rejoins,
    and a branch carries on from its junction at its own travel times. A city met twice keeps its first place.
    """
    routes = _routes(list(runs))
    places: dict[str, float] = {}
    while routes := [route for route in routes if any(city not in places for city, _ in route)]:
        route = max(routes, key=lambda r: (len({c for c, _ in r} & places.keys()), len(dict(r)), r[-1][1]))
        _fit(route, places)
    top = min(places.values(), default=0)
    return {city: place - top for city, place in sorted(places.items(), key=lambda item: item[1])}


def spread(places: Sequence[float], length: float, least: float) -> list[float]:
    """Stretches ordered places over `length`, in proportion but `least` apart, even if that overruns it."""
    gaps = [b - a for a, b in pairwise(places)]
    room, total, scale = length, sum(gaps), 0.0
    for gap in sorted(gaps):
        scale = room / total if total > 1e-9 else 0
        if gap * scale >= least:
            break
        room, total = room - least, total - gap
    return list(accumulate((max(least, gap * scale) for gap in gaps), initial=0.0))


def _routes(runs: list[Sequence[Leg]]) -> list[_Route]:
    times = defaultdict(list)
    for legs in runs:
        for leg in legs:
            times[frozenset((leg.origin, leg.destination))].append(leg.minutes)
    usual = {pair: float(median(minutes)) for pair, minutes in times.items()}
    routes = []
    for cities in dict.fromkeys((legs[0].origin, *(leg.destination for leg in legs)) for legs in runs):
        minutes = accumulate((usual[frozenset(pair)] for pair in pairwise(cities)), initial=0.0)
        routes.append(list(zip(cities, minutes, strict=True)))
    return routes


def _fit(route: _Route, places: dict[str, float]) -> None:
    known = [at for at, (city, _) in enumerate(route) if city in places]
    if not known:
        places[route[0][0]] = max(places.values(), default=0) + _APART
        known = [0]
    for before, after in pairwise(known):
        (a, start), (b, end) = route[before], route[after]
        if a == b:
            _branch(route[before:after], _outwards(a, places), places)
        for city, minute in route[before + 1 : after]:
            places.setdefault(city, places[a] + (places[b] - places[a]) * (minute - start) / (end - start))
    first, last = route[known[0]][0], route[known[-1]][0]
    if first != last:
        heading = 1 if places[last] > places[first] else -1
    else:
        # The longer arm leads away from the cities that are there already.
        leaves = route[-1][1] - route[known[-1]][1] >= route[known[0]][1]
        heading = _outwards(first, places) * (1 if leaves else -1)
    _branch(route[known[-1] :], heading, places)
    _branch(route[known[0] :: -1], -heading, places)


def _outwards(city: str, places: dict[str, float]) -> int:
    """Towards the nearer end of the axis."""
    return 1 if 2 * places[city] >= min(places.values()) + max(places.values()) else -1


def _branch(route: _Route, heading: int, places: dict[str, float]) -> None:
    junction, start = route[0]
    for city, minute in route[1:]:
        places.setdefault(city, places[junction] + heading * abs(minute - start))
