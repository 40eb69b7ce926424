"""What the map shows: the roads that legs run on, and what happens in each city."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cached_property

from relay_planner.checking.report import Crew, Relay
from relay_planner.language import first_few, tr
from relay_planner.view_models.filtering import Shown
from relay_planner.view_models.index import Pick, PlanIndex
from relay_planner.view_models.lines import city_label
from relay_planner.view_models.projection import MOST_SKETCHED, Point, project, sketch, strays

_MOST_NAMED = 5


@dataclass(slots=True)
class Town:
    relays: list[Relay] = field(default_factory=list)
    #: Ids of the drivers who spend an overnight here, and of those who work and have their home here.
    sleepers: list[str] = field(default_factory=list)
    residents: list[str] = field(default_factory=list)
    legs: int = 0

    @property
    def weight(self) -> tuple[int, int]:
        """The heavier town gets the room for its name."""
        return len(self.relays) + len(self.sleepers) + len(self.residents), self.legs

    @property
    def picks(self) -> list[Pick]:
        relays = sorted(self.relays, key=lambda relay: relay.departure)
        picks = [Pick(relay.leg.trip, relay.taker, relay.leg.index) for relay in relays]
        return picks + [Pick(driver=driver) for driver in (*self.sleepers, *self.residents)]


class MapLayout:
    def __init__(self, index: PlanIndex, shown: Shown) -> None:
        towns: dict[str, Town] = defaultdict(Town)
        #: By the two cities in alphabetical order, the legs either way.
        self.roads: dict[tuple[str, str], list[Crew]] = defaultdict(list)
        for crew in filter(shown.has_leg, index.report.crews.values()):
            a, b = crew.leg.origin, crew.leg.destination
            self.roads[(a, b) if a < b else (b, a)].append(crew)
        for ends, crews in self.roads.items():
            for city in ends:
                towns[city].legs += len(crews)
        for relay in index.report.relays:
            if shown.has_trip(relay.leg.trip) and any(map(shown.has_driver, (relay.giver, relay.taker))):
                towns[relay.city].relays.append(relay)
        for night in index.report.overnights:
            if shown.has_driver(night.driver.id):
                towns[night.city].sleepers.append(night.driver.id)
        for driver in filter(shown.has_driver, index.timelines):
            towns[index.drivers[driver].home].residents.append(driver)
        #: The two cities of each transfer that somebody takes.
        self.transfers = {
            (way.origin, way.destination)
            for driver, timeline in index.timelines.items()
            if shown.has_driver(driver)
            for way in timeline.facts.transfers
        }
        bases = (city.name for city in index.problem.cities if city.base)
        for name in (*bases, *(end for ends in sorted(self.transfers) for end in ends)):
            towns.setdefault(name, Town())
        #: The heaviest first.
        self.towns = dict(sorted(towns.items(), key=lambda item: item[1].weight, reverse=True))

        cities, legs = index.problem.cities, [crew.leg for crew in index.report.crews.values()]
        self._strays = strays(cities, legs) & towns.keys()
        places = project(city for city in cities if city.name in towns and city.name not in self._strays)
        unplaced = sorted(towns.keys() - places.keys())
        self.is_sketch = len(places) < 2 <= len(unplaced) <= MOST_SKETCHED
        #: Cities that stand beside the map, because it is not known where they belong.
        self.aside = [] if self.is_sketch else unplaced
        self.places = (
            sketch(index.problem, legs, sorted(towns))
            if self.is_sketch
            else places | _shelf(unplaced, places)
        )

    @property
    def note(self) -> str:
        """Says which cities are not where they belong."""
        if self.is_sketch:
            return tr("A sketch from the travel times. For a true map, give the cities their coordinates.")
        missing = [name for name in self.aside if name not in self._strays]
        notes = [tr("No coordinates: {cities}.", cities=_named(missing))] if missing else []
        if self._strays:
            notes.append(
                tr(
                    "Coordinates too far away for the travel times: {cities}.",
                    cities=_named(sorted(self._strays)),
                )
            )
        return " ".join(notes)

    @cached_property
    def rankings(self) -> list[tuple[str, list[tuple[str, int]]]]:
        """The cities with most relays, and with most overnights, each under its heading."""
        counts = {
            tr("Most relays"): Counter({name: len(town.relays) for name, town in self.towns.items()}),
            tr("Most overnights"): Counter({name: len(town.sleepers) for name, town in self.towns.items()}),
        }
        return [(title, (+tally).most_common(_MOST_NAMED)) for title, tally in counts.items() if +tally]

    def remark(self, city: str) -> str:
        if city in self._strays:
            return tr("Its coordinates are too far away for its travel times")
        return tr("It has no coordinates") if city in self.aside else ""


def _named(cities: list[str]) -> str:
    return first_few([city_label(city) for city in cities], _MOST_NAMED)


def bounds(places: dict[str, Point]) -> tuple[float, float, float, float]:
    """Left, top, width and height, which are never nothing."""
    xs, ys = zip(*places.values(), strict=True) if places else ((0.0,), (0.0,))
    width, height = max(max(xs) - min(xs), 1), max(max(ys) - min(ys), 1)
    return (min(xs) + max(xs) - width) / 2, (min(ys) + max(ys) - height) / 2, width, height


def _shelf(names: list[str], places: dict[str, Point]) -> dict[str, Point]:
    """Columns to the right of the map."""
    left, top, width, height = bounds(places)
    side, rows = max(width, height), max(10, math.ceil(2 * math.sqrt(len(names))))
    step = max(height, side / 2) / rows
    return {
        name: (left + width + side * 0.3 * (1 + at // rows), top + step * (at % rows + 0.5))
        for at, name in enumerate(names)
    }
