"""The aggregate quantities to branch on. Each is an integer in every plan."""

import numpy as np
from scipy.sparse import csr_array

from relay_planner.solver.arrays import Floats, Ints
from relay_planner.solver.backends.program import Entries
from relay_planner.solver.duties.instance.network import Network


class Totals:
    """Drivers and overnights: in all, by home city and by last city."""

    def __init__(self, net: Network) -> None:
        ends, cities = np.arange(net.first_end, net.items), len(net.cities)
        home, away = net.pool_home[net.end_pool], net.end_is_away
        entries, priorities = Entries(), list[float]()
        driver, night = net.rules.cost_driver, net.rules.cost_overnight
        for numbers, items, count, priority in (
            (0, ends, 1, 4 * driver),
            (0, ends[away], 1, 4 * night),
            (home, ends, cities, driver),
            (home[away], ends[away], cities, night),
            (net.end_city[away], ends[away], cities, night),
            (net.end_city, ends, cities, driver),
        ):
            entries.add(len(priorities) + numbers, items)
            priorities += [priority] * count
        self.matrix = csr_array(entries.matrix(len(priorities), net.items))
        #: Branching priorities: an estimate of what rounding each total costs.
        self.priorities: Floats = np.array(priorities, float)

    def of(self, use: Floats) -> Floats:
        return np.asarray(self.matrix @ use)

    def items(self, number: int) -> Ints:
        return self.matrix.indices[self.matrix.indptr[number] : self.matrix.indptr[number + 1]].astype(
            np.int64
        )
