"""Picks each city's town among its namesakes, by where the rest of the network lies."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import pairwise
from math import inf, log, sqrt

from relay_planner.model.problem import Problem
from relay_planner.model.travel import distance_km
from relay_planner.places.gazetteer import LARGE, Town
from relay_planner.places.matching import Match
from relay_planner.values.records import City

#: A namesake this many times smaller than the largest must be much nearer to be preferred.
_SMALLER = 4
#: Within about this distance, being nearer is no argument.
_CLOSE_KM = 30
#: A small town this far from all the others is a coincidence of names; sooner if only a part matched.
_STRAY_KM, _PART_STRAY_KM = 1500, 300
#: No coach covers more in a straight line. The slack is for stops on the edge of town, and time zones.
_KM_A_MINUTE, _SLACK_KM = 2.2, 150
#: How many cities are asked where a network lies when none of them is certain.
_SAMPLE = 12


def _km(a: City, b: City) -> float:
    km = distance_km(a, b)
    return inf if km is None else km


def _handicap(town: Town, towns: Iterable[Town]) -> float:
    ratio = max(other.population for other in towns) / max(town.population, 1000)
    return sqrt(ratio) if ratio > _SMALLER else 1


class Chooser:
    def __init__(self, problem: Problem, matches: Mapping[str, Match]) -> None:
        self._matches = {name: match for name, match in matches.items() if match.towns}
        self._mostly_unknown = 2 * len(self._matches) <= len(matches)
        self._placed = {city.name: city for city in problem.cities if _km(city, city) == 0}
        self._minutes = _neighbours(problem)

    def choose(self) -> dict[str, Town]:
        """Leaves out the cities whose every namesake is too far away to be believed."""
        chosen: dict[str, Town] = {}
        # The surest come first, so that they settle the others and not the reverse.
        waiting = sorted(self._matches, key=self._doubt)
        if waiting and not self._placed:
            first = self._first_name(waiting[:_SAMPLE])
            waiting.remove(first)
            if town := self._first_town(first, waiting):
                chosen[first], self._placed[first] = town, town.city
            else:
                return {}
        # A town too far from the first few may be near one that is placed later.
        while waiting:
            for name in waiting:
                if town := self._nearest(name):
                    chosen[name], self._placed[name] = town, town.city
            if chosen.keys().isdisjoint(waiting):
                break
            waiting = [name for name in waiting if name not in chosen]
        return chosen

    def _doubt(self, name: str) -> tuple[bool, bool, bool, int]:
        match = self._matches[name]
        largest = max(town.population for town in match.towns)
        return match.partial, not match.areas and largest < LARGE, len(match.towns) > 1, -largest

    def _first_name(self, names: list[str]) -> str:
        """The surest name, unless it is a stranger among the others, which would all be refused after it."""

        def company(name: str) -> int:
            own, every = self._matches[name].towns, (self._matches[other].towns for other in names)
            return sum(any(_km(a.city, b.city) < _STRAY_KM for a in own for b in towns) for towns in every)

        return names[0] if self._matches[names[0]].areas else max(names, key=company)

    def _first_town(self, name: str, others: list[str]) -> Town | None:
        """With nothing placed yet, the namesake around which the other names gather best."""
        match = self._matches[name]
        sample = [self._matches[other].towns for other in others[:_SAMPLE]]

        def away(town: Town, towns: tuple[Town, ...]) -> float:
            return min((_km(town.city, other.city) + _SLACK_KM) * _handicap(other, towns) for other in towns)

        def spread(town: Town) -> tuple[float, int]:
            gaps = sum(log(away(town, towns)) for towns in sample)
            return gaps + log(_handicap(town, match.towns)), -town.population

        town = min(match.towns, key=spread)
        has_company = any(away(town, towns) < _STRAY_KM for towns in sample)
        is_alone = not has_company and (self._mostly_unknown or bool(others))
        return None if is_alone and not self._stands_alone(match, town) else town

    def _nearest(self, name: str) -> Town | None:
        match = self._matches[name]
        is_certain = bool(match.areas) and not match.partial
        if is_certain and len(match.towns) == 1:
            return match.towns[0]
        links = [(self._placed[n], time) for n, time in self._minutes[name].items() if n in self._placed]

        network = self._placed.values()

        def is_believable(town: Town) -> bool:
            if any(_km(town.city, city) > time * _KM_A_MINUTE + _SLACK_KM for city, time in links):
                return False
            reach = _PART_STRAY_KM if match.partial and town.population < LARGE else _STRAY_KM
            may_stray = self._stands_alone(match, town) and (is_certain or not self._mostly_unknown)
            return may_stray or any(_km(town.city, city) < reach for city in network)

        towns = list(filter(is_believable, match.towns)) or (match.towns if is_certain else ())
        near = [city for city, _ in links] or network

        def remoteness(town: Town) -> float:
            return (_CLOSE_KM + min(_km(town.city, city) for city in near)) * _handicap(town, towns)

        return min(towns, key=remoteness) if towns[1:] else next(iter(towns), None)

    @staticmethod
    def _stands_alone(match: Match, town: Town) -> bool:
        return bool(match.areas) or (town.population >= LARGE and not match.partial)


def _neighbours(problem: Problem) -> dict[str, dict[str, float]]:
    """The cities one leg from each, with the least minutes given between them, or infinity."""
    links = [(entry.origin, entry.destination, entry.minutes) for entry in problem.travel_times]
    for trip in problem.trips:
        for a, b in pairwise(trip.stops):
            leaves = a.arrive if a.depart is None else a.depart
            arrives = b.depart if b.arrive is None else b.arrive
            links.append((a.city, b.city, None if leaves is None or arrives is None else arrives - leaves))
    minutes: dict[str, dict[str, float]] = defaultdict(dict)
    for origin, destination, time in links:
        least = min(time if time and time > 0 else inf, minutes[origin].get(destination, inf))
        minutes[origin][destination] = minutes[destination][origin] = least
    return minutes
