"""Chooses where a leg that is too long for one driver is to be cut."""

import math
from functools import cached_property

from relay_planner.model.problem import Problem
from relay_planner.model.rest_stop_names import is_invented
from relay_planner.places import fill_coordinates
from relay_planner.places.spelling import key_of
from relay_planner.places.towns_on_the_way import MOST_DETOUR, TownOnTheWay, on_the_way, towns_between
from relay_planner.values.leg import Leg
from relay_planner.values.records import City

#: A place, and the minutes from the leg's departure to it.
Cut = tuple[City, int]

#: On the scale of `_merit`, where a town e times as large gains 1.
_KNOWN, _STAFFED, _WIDEST_DETOUR = 20, 5, 2


class RelayStops:
    """A place that was chosen once is preferred from then on, so that a road's trips share their stops."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._bases = {city.name for city in problem.cities if city.base}
        self._homes = {driver.start_city for driver in problem.drivers} | self._bases
        self._listed = {place.city for place in problem.stopping_places}
        self._chosen: dict[str, City] = {}
        self._cuts: dict[tuple[str, str, int, int], list[Cut]] = {}

    @cached_property
    def _cities(self) -> dict[str, City]:
        return {city.name: city for city in fill_coordinates(self._problem)[0].cities}

    def cuts(self, leg: Leg, longest: int) -> list[Cut]:
        """As few as leave no part over `longest` minutes, or one more where that finds towns.

        There are none unless real places can be named.
        """
        start, end = sorted((leg.origin, leg.destination))
        key = start, end, leg.minutes, longest
        if key not in self._cuts:
            self._cuts[key] = self._choose(*key)
            self._chosen.update((city.name, city) for city, _ in self._cuts[key])
        cuts = self._cuts[key]
        return cuts if start == leg.origin else [(city, leg.minutes - at) for city, at in reversed(cuts)]

    def _choose(self, start: str, end: str, minutes: int, longest: int) -> list[Cut]:
        ends, fewest = (self._cities[start], self._cities[end]), math.ceil(minutes / longest)
        known = self._cities | self._chosen
        taken = {key_of(name) for name in known}
        # Nobody could be hired in a town that is no base.
        towns = () if self._bases else towns_between(*ends)
        places = [
            *on_the_way(*ends, ((city, 0) for city in known.values() if self._may_relay(city))),
            *(town for town in towns if key_of(town.city.name) not in taken),
        ]
        for parts in (fewest, fewest + 1):
            if cuts := self._among(places, minutes, longest, parts):
                return cuts
        return []

    def _may_relay(self, city: City) -> bool:
        return (city.relay or city.base or city.name in self._listed) and not is_invented(city)

    def _among(self, places: list[TownOnTheWay], minutes: int, longest: int, parts: int) -> list[Cut] | None:
        cuts: list[Cut] = []
        reached = 0
        for parts_left in range(parts - 1, 0, -1):
            even = (minutes - reached) / (parts_left + 1)
            low = max(reached + even / 2, minutes - parts_left * longest)
            high = min(reached + longest, reached + even * 1.5)
            used = {city.name for city, _ in cuts}
            fitting = [
                p for p in places if low <= round(p.share * minutes) <= high and p.city.name not in used
            ]
            if not fitting:
                return None
            best = max(fitting, key=self._merit)
            reached = round(best.share * minutes)
            cuts.append((best.city, reached))
        return cuts

    def _merit(self, place: TownOnTheWay) -> float:
        name = place.city.name
        is_known = name in self._cities or name in self._chosen
        size = _KNOWN + _STAFFED * (name in self._homes) if is_known else math.log(1000 + place.population)
        return size - _WIDEST_DETOUR * place.detour / MOST_DETOUR
