"""The ways for a duty to end, and what tomorrow's needs make of them."""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy.sparse import csr_array

from relay_planner.solver.arrays import Floats, Ints
from relay_planner.solver.duties.instance.pools import DriverClass
from relay_planner.solver.steering import Need


class Endings:
    """Each city is an ending. So is each need: ending in its city in time for it, and for no earlier one."""

    def __init__(self, cities: Mapping[str, int], needs: Sequence[Need]) -> None:
        self._cities = cities
        self._needs = sorted(needs, key=lambda need: need.by)
        self.city = np.array([*cities.values(), *(cities[need.city] for need in self._needs)], np.int64)

    def __len__(self) -> int:
        return len(self.city)

    def of(self, city: Ints, ready: Ints) -> Ints:
        """`ready` is the minute of tomorrow from which the driver is rested."""
        ending = city.copy()
        for number, need in reversed(list(enumerate(self._needs, len(self._cities)))):
            ending[(city == self.city[number]) & (ready <= need.by)] = number
        return ending

    def prices(self, pools: Sequence[DriverClass]) -> Floats:
        """By pool and ending: what a duty costs the days after, beyond what having none does."""
        prices = np.zeros((len(pools), len(self._cities)))
        for row, pool in zip(prices, pools, strict=True):
            row += pool.outlook.duty - pool.outlook.idle
            for city, price in pool.outlook.endings:
                row[self._cities[city]] += price
        return prices[:, self.city].ravel()

    def supply(self, pools: Sequence[DriverClass], sizes: Ints) -> tuple[csr_array, Floats]:
        """By need: what a duty of each pool and ending adds to it, and what it lacks if nobody works."""
        first = len(self._cities)
        works_on = np.array([pool.outlook.works_on for pool in pools], bool)
        ready = np.array([pool.outlook.ready_if_idle for pool in pools])
        start = np.array([pool.start for pool in pools], np.int64)
        rows, lacks = np.zeros((len(self._needs), len(pools) * len(self)), np.int8), []
        for number, need in enumerate(self._needs):
            in_time = np.zeros(len(self), bool)
            in_time[first : first + number + 1] = (
                self.city[first : first + number + 1] == self.city[first + number]
            )
            is_there = (start == self.city[first + number]) & (ready <= need.by)
            rows[number] = (np.outer(works_on, in_time).astype(np.int8) - is_there[:, None]).ravel()
            lacks.append(need.drivers - sizes @ is_there)
        return csr_array(rows).astype(float), np.array(lacks, float)
