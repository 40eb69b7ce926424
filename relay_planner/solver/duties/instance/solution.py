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
        by_role = taken[: net.first_pool_slot].reshape(net.roles, -1) > 0
        #: By leg: whether it has a driver at the wheel, or needs none of ours.
        self.is_covered: Flags = by_role[0] | ~net.is_own
        self.has_crew: Flags = by_role.sum(axis=0) > 0
        is_manned = self.is_covered & (by_role[-1] | (net.crew < 2))
        #: The places at a wheel or beside it that are still empty.
        self.vacancies = int((~self.is_covered).sum() + ((net.crew == 2) & ~by_role[-1]).sum())
        #: By leg: whether all the legs of its group have their whole crew.
        self.is_complete: Flags = is_manned
        if net.has_groups:
            self.is_complete = np.bincount(net.group, ~is_manned, len(net.legs))[net.group] == 0
        self.uncovered = int((~self.is_complete).sum())
        self.pool_room = self.room[net.first_pool_slot : -1]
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
        shared = net.rules.cost_hold_minute * late + net.excess_price * self.excess
        return round(float(self.duties.costs.sum()) + net.idle_cost - refunds + shared, 6)

    @property
    def begun_groups(self) -> Flags:
        """By leg: whether its group has part of its crew, where it must have all or none."""
        net, is_begun = self.net, self.has_crew & ~self.is_complete
        return (np.bincount(net.group, is_begun, len(net.legs)) > 0)[net.group] & net.has_groups

    @property
    def excess(self) -> float:
        """How far the capacities are passed."""
        net = self.net
        if not len(net.capacities):
            return 0.0
        return float((net.capacity_use @ self.used[net.first_end :] - net.capacities).clip(0).sum())

    def beats(self, other: "Solution") -> bool:
        return (self.shortfall, self.cost + 1e-5) < (other.shortfall, other.cost)

    def open_items(self) -> Flags:
        """The items that one more duty could have."""
        net = self.net
        is_open: Flags = self.room[net.item_slot] > 0
        if net.has_holds:
            is_open[: net.first_hold] &= net.for_each_role(self._consistent_copies())
        return is_open

    def mistimed_items(self) -> Flags:
        """The items of copies that are earlier or later than these duties' holds make them."""
        net = self.net
        delay = self._carried(np.flatnonzero(self.used[net.first_hold : net.first_end]))
        is_mistimed = np.zeros(net.items, bool)
        is_mistimed[: net.first_hold] = net.for_each_role(net.copy_delay != delay[net.copy_leg])
        return is_mistimed

    def repaired(self) -> "Solution":
        """A legal plan: these duties, less any on a leg that is not covered or that assume the wrong delay.

        A driver who has begun, and is left with no duty, ends where he is.
        """
        net, fallbacks = self.net, self.net.given.fallbacks
        if len(fallbacks) and (is_missing := self.pool_room[fallbacks.pools(net)] > 0).any():
            return Solution(net, self.duties + fallbacks[is_missing]).repaired()
        is_wrong = self.room[net.item_slot] < 0
        is_wrong[: net.first_hold] |= net.for_each_role(~self.is_complete[net.copy_leg])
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
