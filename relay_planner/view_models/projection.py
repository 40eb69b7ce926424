"""Where cities go on a flat map. x runs east and y south."""

import math
from collections.abc import Iterable, Sequence

from relay_planner.model.problem import Problem
from relay_planner.model.travel import EARTH_RADIUS_KM, distance_km
from relay_planner.values.leg import Leg
from relay_planner.values.records import City

Point = tuple[float, float]

#: A sketch takes time by the cube of its cities.
MOST_SKETCHED = 200
#: A leg that is longer and faster than this, as the crow flies, has an end in the wrong place.
_STRAY_KM, _STRAY_KMH = 300, 300


def project(cities: Iterable[City]) -> dict[str, Point]:
    """Those with coordinates, in km, true to scale at their middle latitude."""
    angles = {
        city.name: (math.radians(city.lat), math.radians(city.lon))
        for city in cities
        if city.lat is not None and city.lon is not None
    }
    if not angles:
        return {}
    lats, lons = zip(*angles.values(), strict=True)
    # A mean of directions, so that a network across the date line stays in one piece.
    middle = math.atan2(sum(map(math.sin, lons)), sum(map(math.cos, lons)))
    across = EARTH_RADIUS_KM * math.cos((min(lats) + max(lats)) / 2)
    return {
        name: (across * math.remainder(lon - middle, math.tau), -EARTH_RADIUS_KM * lat)
        for name, (lat, lon) in angles.items()
    }


def strays(cities: Iterable[City], legs: Iterable[Leg]) -> set[str]:
    """Cities that no coach of theirs could reach in its time. One of them would shrink the map to a dot."""
    by_name = {city.name: city for city in cities}
    doubted: set[str] = set()
    vouched: set[str] = set()
    for ends, minutes in {(leg.origin, leg.destination): leg.minutes for leg in legs}.items():
        if (km := distance_km(by_name[ends[0]], by_name[ends[1]])) is not None:
            if km > max(_STRAY_KM, _STRAY_KMH * minutes / 60):
                doubted.update(ends)
            else:
                vouched.update(ends)
    return doubted - vouched


def sketch(problem: Problem, legs: Iterable[Leg], names: Sequence[str]) -> dict[str, Point]:
    """Places that are about as far apart as the travel times, by classical multidimensional scaling."""
    # Here, so that the window opens without it.
    import numpy as np

    number = {name: at for at, name in enumerate(names)}
    minutes = np.full((len(names), len(names)), np.inf)
    known = [(t.origin, t.destination, t.minutes) for t in problem.travel_times if t.minutes is not None]
    for origin, destination, time in [*known, *((leg.origin, leg.destination, leg.minutes) for leg in legs)]:
        if origin in number and destination in number:
            a, b = number[origin], number[destination]
            minutes[a, b] = minutes[b, a] = min(minutes[a, b], time)
    np.fill_diagonal(minutes, 0)
    for via in range(len(names)):
        minutes = np.minimum(minutes, minutes[:, [via]] + minutes[[via], :])
    minutes[np.isinf(minutes)] = 1.2 * max(60, minutes[np.isfinite(minutes)].max())
    centring = np.eye(len(names)) - 1 / len(names)
    values, vectors = np.linalg.eigh(-centring @ minutes**2 @ centring / 2)
    points = vectors[:, [-1, -2]] * np.sqrt(np.maximum(values[[-1, -2]], 0))
    # An eigenvector's sign is arbitrary, and the sketch must not flip from one plan to the next.
    points *= np.where(points[0] > 0, -1, 1)
    return _parted({name: (float(x), float(y)) for name, (x, y) in zip(names, points, strict=True)})


def _parted(places: dict[str, Point]) -> dict[str, Point]:
    """Two ends of like spokes fall on one spot, where the later would hide the earlier."""
    least = max(math.hypot(*point) for point in places.values()) / (3 * math.sqrt(len(places))) or 1
    parted: dict[str, Point] = {}
    for name, (x, y) in places.items():
        while any(math.dist((x, y), other) < least for other in parted.values()):
            y += least / 2
        parted[name] = x, y
    return parted
