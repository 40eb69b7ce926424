"""The aggregate quantities to branch on. Each is an integer in every plan."""

import numpy as np
from scipy.sparse import csr_array

from relay_planner.solver.arrays import Floats, Ints
from relay_planner.solver.backends.program import Entries
from relay_planner.solver.duties.instance.network import Network


class Totals:
    def __init__(self, net: Network) -> None:
        entries, priorities = Entries(), list[float]()
        for numbers, items, count, priority in net.totals():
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
