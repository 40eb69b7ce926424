"""The master's columns: many duties at once, each as its items."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array, csr_array

from relay_planner.solver.arrays import Flags, Floats, Ints, spread
from relay_planner.solver.duties.instance.items import Items


@dataclass(frozen=True, slots=True)
class Duties:
    """Duty `i` is `items[starts[i]:starts[i + 1]]`, from its end back to its first leg."""

    items: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    starts: Ints = field(default_factory=lambda: np.zeros(1, np.int64))
    costs: Floats = field(default_factory=lambda: np.zeros(0))
    #: Equal for equal duties.
    keys: Ints = field(default_factory=lambda: np.zeros(0, np.int64))

    @staticmethod
    def of(net: Items, items: Ints, lengths: Ints, own_costs: Floats) -> Duties:
        """`own_costs` are those that belong to no item: the closing cost and the costs of arcs."""
        bare = Duties(items, np.append(0, np.cumsum(lengths)), own_costs)
        return Duties(items, bare.starts, own_costs + bare.sums(net.item_cost), bare.sums(net.item_key))

    def __len__(self) -> int:
        return len(self.costs)

    def __getitem__(self, chosen: Ints | Flags) -> Duties:
        low, high = self.starts[:-1][chosen], self.starts[1:][chosen]
        items = self.items[spread(low, high)[1]]
        return Duties(items, np.append(0, np.cumsum(high - low)), self.costs[chosen], self.keys[chosen])

    def __add__(self, other: Duties) -> Duties:
        return Duties(
            np.concatenate([self.items, other.items]),
            np.concatenate([self.starts, other.starts[1:] + self.starts[-1]]),
            np.concatenate([self.costs, other.costs]),
            np.concatenate([self.keys, other.keys]),
        )

    def without(self, other: Duties) -> Duties:
        return self[~np.isin(self.keys, other.keys)]

    def distinct(self) -> Duties:
        return self[np.sort(np.unique(self.keys, return_index=True)[1])]

    def sums(self, by_item: NDArray[Any]) -> NDArray[Any]:
        """For each duty, the sum over its items. For flags it is whether any is set."""
        if not len(self):
            return by_item[:0]
        return np.add.reduceat(by_item[self.items], self.starts[:-1], dtype=by_item.dtype)

    def use(self, net: Items, amounts: Floats) -> Floats:
        """How much of each item is used by so much of each duty."""
        return np.bincount(self.items, np.repeat(amounts, np.diff(self.starts)), net.items).astype(float)

    def first_legs(self, net: Items) -> Ints:
        return net.copy_leg[self.items[self.starts[1:] - 1] % net.copies]

    def departures(self, net: Items) -> Ints:
        """When each one's first leg is due to leave."""
        return net.departure[self.first_legs(net)]

    def pools(self, net: Items) -> Ints:
        return net.end_pool[self.items[self.starts[:-1]] - net.first_end]

    def matrix(self, net: Items) -> csc_array:
        return csc_array((np.ones(len(self.items)), self.items, self.starts), shape=(net.items, len(self)))

    def legs(self, net: Items, driven: bool = False) -> csr_array:
        """Which legs each duty is on, or only those that it drives."""
        is_aboard = self.items < (net.first_deadhead if driven else net.first_hold)
        starts = np.append(0, np.cumsum(is_aboard))[self.starts]
        legs = net.copy_leg[self.items[is_aboard] % net.copies]
        return csr_array((np.ones(len(legs), np.int64), legs, starts), shape=(len(self), len(net.legs)))
