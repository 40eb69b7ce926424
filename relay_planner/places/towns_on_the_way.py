"""The towns on the way from one city to another, as the crow flies."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from relay_planner.model.travel import distance_km
from relay_planner.places.gazetteer import gazetteer
from relay_planner.values.records import City

#: The most that calling at a town may add to the distance.
MOST_DETOUR = 0.04
_KM_A_DEGREE = 111


@dataclass(frozen=True, slots=True)
class TownOnTheWay:
    city: City
    #: How much of the way lies before it, and how much longer it makes the way, both as fractions.
    share: float
    detour: float
    population: int = 0


def on_the_way(origin: City, destination: City, places: Iterable[tuple[City, int]]) -> Iterator[TownOnTheWay]:
    """Those of `places`, each with its population, that are hardly out of the way."""
    if direct := distance_km(origin, destination):
        for city, population in places:
            before, after = distance_km(origin, city), distance_km(city, destination)
            if before and after and (detour := (before + after) / direct - 1) <= MOST_DETOUR:
                yield TownOnTheWay(city, before / (before + after), detour, population)


@lru_cache(maxsize=256)
def towns_between(origin: City, destination: City) -> tuple[TownOnTheWay, ...]:
    """From the places table. Empty unless both cities have coordinates."""
    direct = distance_km(origin, destination)
    if not direct or origin.lat is None or destination.lat is None:
        return ()
    # A town within the detour is less than a sixth of the distance off the line.
    margin, (south, north) = direct / 6 / _KM_A_DEGREE, sorted((origin.lat, destination.lat))
    towns = gazetteer().within(south - margin, north + margin)
    return tuple(on_the_way(origin, destination, ((town.city, town.population) for town in towns)))
