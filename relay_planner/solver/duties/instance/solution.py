"""A solution, whole or partial: what its duties use, what they leave, and what they cost."""

from functools import cached_property

import numpy as np

from relay_planner.solver.arrays import Flags, Ints
from relay_planner.solver.duties.instance.columns import Duties
from relay_planner.solver.duties.instance.items import BY_CITY
from relay_planner.solver.duties.instance.network import Network


class Solution:
    """A plan, or the fixed part of one. A duty may occur twice: one driver drives and one deadheads."""

    def __init__(self, net: Network, duties: Duties | None = None) -> None:
        self.net = net
        self.duties = duties = Duties() if duties is None else duties
        self.used = np.bincount(duties.items, minlength=net.items)
        slots = len(net.slot_size)
        taken = np.bincount(net.item_slot[duties.items] % slots, minlength=slots)
        self.room = net.slot_size - taken
        self.is_covered: Flags = taken[: len(net.legs)] > 0
        self.has_riders: Flags = taken[len(net.legs) : 2 * len(net.legs)] > 0
        self.uncovered = len(net.legs) - int(self.is_covered.sum())
        self.pool_room = self.room[2 * len(net.legs) : -1]
        self.unmet = int(self.pool_room[net.must_work].clip(0).sum())
        #: What comes before the cost.
        self.shortfall = self.uncovered + net.unmet_weight * self.unmet

    @cached_property
    def copies(self) -> Ints:
        """The leg copies with somebody aboard."""
        return np.flatnonzero(self.net.copies_among(self.used))

    @cached_property
    def least_delay(self) -> Ints:
        """By leg: the largest delay that anybody aboard it, or an earlier leg of its trip, assumes."""
        return self._carried(self.copies)

    @cached_property
    def cost(self) -> float:
        net = self.net
        late = int(self.least_delay[net.is_last].sum()) if net.has_holds else 0
        refunds = net.refund * (len(net.legs) - self.uncovered)
        shared = net.rules.cost_hold_minute * late + net.steering.need_price * self.lacking
        return round(float(self.duties.costs.sum()) + net.idle_cost - refunds + shared, 6)

    @property
    def lacking(self) -> float:
        """How many drivers tomorrow's needs lack."""
        net = self.net
        return (
            float((net.lacks - net.supply @ self.used[net.first_end :]).clip(0).sum())
            if len(net.lacks)
            else 0.0
        )

    def beats(self, other: "Solution") -> bool:
        return (self.shortfall, self.cost + 1e-5) < (other.shortfall, other.cost)

    def open_items(self) -> Flags:
        """The items that one more duty could have."""
        net = self.net
        is_open: Flags = self.room[net.item_slot] > 0
        if net.has_holds:
            is_open[: net.first_hold] &= np.tile(self._consistent_copies(), 2)
        return is_open

    def mistimed_items(self) -> Flags:
        """The items of copies that are earlier or later than these duties' holds make them."""
        net = self.net
        delay = self._carried(np.flatnonzero(self.used[net.first_hold : net.first_end]))
        is_mistimed = np.zeros(net.items, bool)
        is_mistimed[: net.first_hold] = np.tile(net.copy_delay != delay[net.copy_leg], 2)
        return is_mistimed

    def repaired(self) -> "Solution":
        """A legal plan: these duties, less any that deadhead with no driver or assume the wrong delay.

        A driver who has begun, and is left with no duty, ends where he is.
        """
        net, fallbacks = self.net, self.net.given.fallbacks
        if len(fallbacks) and (is_missing := self.pool_room[fallbacks.pools(net)] > 0).any():
            return Solution(net, self.duties + fallbacks[is_missing]).repaired()
        is_wrong = self.room[net.item_slot] < 0
        is_wrong[net.first_deadhead : net.first_hold] |= ~self.is_covered[net.copy_leg]
        if net.has_holds:
            is_wrong |= self.mistimed_items()
        wrong = self.duties.sums(is_wrong)
        if len(fallbacks):
            wrong &= ~np.isin(self.duties.keys, fallbacks.keys)
        return Solution(net, self.duties[~wrong]).repaired() if wrong.any() else self

    def _carried(self, copies: Ints) -> Ints:
        net = self.net
        delay = np.zeros(len(net.legs), np.int64)
        np.maximum.at(delay, net.copy_leg[copies], net.copy_delay[copies])
        return np.maximum.accumulate(delay + net.trip * BY_CITY) % BY_CITY

    def _consistent_copies(self) -> Flags:
        net = self.net
        most = np.full(len(net.legs), BY_CITY - 1)
        np.minimum.at(most, net.copy_leg[self.copies], net.copy_delay[self.copies])
        most = np.minimum.accumulate((most + net.trip * BY_CITY)[::-1])[::-1] % BY_CITY
        return (self.least_delay[net.copy_leg] <= net.copy_delay) & (net.copy_delay <= most[net.copy_leg])
