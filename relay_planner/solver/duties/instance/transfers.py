"""The ways from each city to another, and staying there, as arrays."""

from collections.abc import Collection, Mapping

import numpy as np

from relay_planner.model.conditions import Conditions
from relay_planner.solver.arrays import Ints, spread


class Transfers:
    """Each city's first way is to stay, in no time and at no cost."""

    def __init__(self, conditions: Conditions, cities: Mapping[str, int], origins: Collection[str]) -> None:
        ways = []
        for name, city in cities.items():
            ways.append((city, city, 0, 0.0))
            if conditions.has_transfers and name in origins:
                leaving = conditions.transfers_from(name).values()
                ways += [(city, cities[way.destination], way.minutes, way.cost) for way in leaving]
        table = np.array(ways, float).reshape(-1, 4)
        self.origin, self.destination, self.minutes = table[:, :3].T.astype(np.int64, order="C")
        self.cost = table[:, 3].copy()
        self._first = np.searchsorted(self.origin, np.arange(len(cities) + 1))
        self.exist = len(ways) > len(cities)

    def leaving(self, cities: Ints) -> tuple[Ints, Ints]:
        """Every way from each of the cities: the city's position, and the way."""
        return spread(self._first[cities], self._first[cities + 1])
