"""The table of towns, states and countries that ships with the program."""

import gzip
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import dataclass
from functools import cache, cached_property

from relay_planner.language import marked, tr
from relay_planner.places.spelling import key_of
from relay_planner.resources import resource
from relay_planner.values.records import City

#: From this many people a town is known abroad, under other names too.
LARGE = 100_000
#: The countries that are named in the user's language. The table gives the others in English.
_TRANSLATED = {
    *(marked("Bolivia"), marked("Brazil"), marked("Colombia"), marked("Ecuador")),
    *(marked("France"), marked("French Guiana"), marked("Germany"), marked("Guyana")),
    *(marked("Italy"), marked("Mexico"), marked("Paraguay"), marked("Spain")),
    *(marked("United Kingdom"), marked("United States"), marked("Uruguay")),
}


@dataclass(frozen=True, slots=True)
class Town:
    city: City
    #: `BR-PR`, or only `DE` in a country whose states the table does not name.
    area: str
    population: int
    #: Whether it was found by a name other than its main one.
    by_alias: bool

    @property
    def country(self) -> str:
        return self.area[:2]

    def lies_in(self, areas: Container[str]) -> bool:
        return self.area in areas or self.country in areas


class Gazetteer:
    def __init__(self) -> None:
        # Lines stay text until they are asked for, which keeps the start short.
        self._lines = gzip.decompress(resource("places", "towns.tsv.gz").read_bytes()).decode().split("\n")
        self._by_key: dict[str, tuple[str, ...]] = {}
        for line in self._lines:
            for key in line[line.rindex("\t") + 1 :].split("|"):
                self._by_key[key] = (*self._by_key.get(key, ()), line)
        self._area_names: dict[str, str] = {}
        self._areas: dict[str, set[str]] = defaultdict(set)
        for line in resource("places", "areas.tsv").read_text(encoding="utf-8").splitlines():
            code, *names = line.split("\t")
            self._area_names[code] = names[0]
            for name in (code, code.rpartition("-")[2], *names):
                self._areas[key_of(name)].add(code)

    def towns(self, name: str) -> list[Town]:
        key = key_of(name)
        return [_town(line, key) for line in self._by_key.get(key, ())]

    def areas(self, name: str) -> frozenset[str]:
        """Every state and country written so: `PA` is Pará, Pennsylvania and Panama."""
        return frozenset(self._areas.get(key_of(name), ()))

    def names_in(self, areas: frozenset[str]) -> Iterator[str]:
        prefixes = tuple(areas)
        return (line.split("\t")[1] for line in self._lines if line.startswith(prefixes))

    def within(self, south: float, north: float) -> list[Town]:
        """The towns between two latitudes."""
        lines = self._by_latitude
        low, high = (bisect_left(lines, latitude, key=_latitude) for latitude in (south, north))
        return [_town(line) for line in lines[low:high]]

    @cached_property
    def _by_latitude(self) -> list[str]:
        return sorted(self._lines, key=_latitude)

    def describe(self, town: Town) -> str:
        """`Cascavel, Paraná, Brazil`."""
        state = [self._area_names[town.area]] if town.area != town.country else []
        country = self._area_names[town.country]
        return ", ".join([town.city.name, *state, tr(country) if country in _TRANSLATED else country])


def _latitude(line: str) -> float:
    return float(line.split("\t", 3)[2])


def _town(line: str, key: str | None = None) -> Town:
    area, name, lat, lon, thousands, keys = line.split("\t")
    by_alias = key is not None and key != keys.split("|")[0]
    return Town(City(name, float(lat), float(lon)), area, int(thousands) * 1000, by_alias)


@cache
def gazetteer() -> Gazetteer:
    return Gazetteer()
