"""Keeps coordinates in step with cities that are typed, renamed and corrected."""

from dataclasses import replace

from relay_planner.model.edits import cities_in_use
from relay_planner.model.problem import Problem
from relay_planner.places.locating import fill_coordinates
from relay_planner.places.matching import match
from relay_planner.values.records import City


def follow_edit(before: Problem, after: Problem) -> tuple[Problem, list[str]]:
    """`after` with its new cities placed, and the notices. Coordinates that were cleared stay blank."""
    return _with_new_placed(before, _without_slips(before, after))


def _is_looked_up(city: City) -> bool:
    """Whether it holds nothing but what its name gives."""
    if city.lat is None:
        return False
    return any(city == City(city.name, town.city.lat, town.city.lon) for town in match(city.name).towns)


def _without_slips(before: Problem, after: Problem) -> Problem:
    """Such a city goes with its last use, as one without coordinates does."""
    dropped = set(cities_in_use(before)).difference(cities_in_use(after))
    kept = tuple(city for city in after.cities if city.name not in dropped or not _is_looked_up(city))
    return after if len(kept) == len(after.cities) else replace(after, cities=kept)


def _with_new_placed(before: Problem, after: Problem) -> tuple[Problem, list[str]]:
    old, now = {city.name for city in before.cities}, {city.name for city in after.cities}
    if now <= old:
        return after, []
    # “Cascavel” renamed “Cascavel (CE)” must move, but coordinates that the user gave must not.
    stale = {(c.lat, c.lon) for c in before.cities if c.name not in now and _is_looked_up(c)}
    asked = tuple(
        replace(city, lat=None, lon=None) if city.name not in old and (city.lat, city.lon) in stale else city
        for city in after.cities
        if city.name not in old or city.lat is not None
    )
    filled, notices = fill_coordinates(replace(after, cities=asked))
    placed = {city.name: city for city in filled.cities if city.name not in old and city.lat is not None}
    cities = tuple(
        replace(city, lat=found.lat, lon=found.lon)
        if (found := placed.get(city.name)) and (city.lat is None or (city.lat, city.lon) in stale)
        else city
        for city in after.cities
    )
    return replace(after, cities=cities), notices if placed or not stale else []
