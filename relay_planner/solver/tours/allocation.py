"""A roster in the making: its tours, and who has each."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relay_planner.solver.arrays import Flags
from relay_planner.solver.duties.instance.columns import Duties
from relay_planner.solver.duties.instance.solution import Solution
from relay_planner.solver.duties.relaxation.master import PENALTY_FACTOR
from relay_planner.solver.tours.columns import cost_of, items_of, nights_of, to_columns
from relay_planner.solver.tours.network import TourNetwork
from relay_planner.solver.tours.staff import Member
from relay_planner.solver.tours.tour import Measured, Tour


@dataclass(frozen=True, slots=True, eq=False)
class Placed:
    tour: Tour
    #: None while no driver has it.
    owner: Member | None
    items: Sequence[int]
    #: With the prices of being unlike other days, and of leaving its driver too far from home.
    cost: float
    #: The line of a rotation that it comes from, or -1.
    line: int = -1
    #: It was given with the problem, and stays.
    is_fixed: bool = False


class Pricelist:
    """Prices tours as the repair of a roster does. `usual` are the duties that recur."""

    def __init__(self, net: TourNetwork, usual: Iterable[Measured], novelty_price: float) -> None:
        self.net, self._usual, self.novelty_price = net, set(map(id, usual)), novelty_price
        #: For an uncovered leg. It is far beyond any tour's cost, since cover comes first.
        self.penalty = PENALTY_FACTOR**3 * net.cost_scale
        self._kinds = {(kind.home, kind.contract): number for number, kind in enumerate(net.kinds)}

    def kind_of(self, tour: Tour) -> int:
        """One with its home and contract, and so with its prices."""
        return self._kinds[tour.kind.home, tour.kind.contract]

    def placed(self, tour: Tour, owner: Member | None, line: int = -1) -> Placed:
        net, kind = self.net, owner.kind if owner else self.kind_of(tour)
        cost = cost_of(net, tour, kind) + self.novelty_price * sum(
            id(m) not in self._usual for m in tour.measured
        )
        nights = sum(nights_of(net, tour))
        if owner and tour.start != owner.driver.home:
            cost += owner.idle_before(tour) * owner.night_price
            nights += owner.idle_before(tour) + owner.driver.nights_away
        if tour.end != tour.kind.home and net.last_start is not None:
            latest = net.last_start[kind, net.cities[tour.end], min(nights, net.last_start.shape[2] - 1)]
            cost += net.stranded_price * bool(tour.end_time + net.kind_rules[kind].min_rest > latest)
        return Placed(tour, owner, items_of(net, tour), cost, line)

    def reward(self, member: Member, penalty: float) -> float:
        """For work for a driver who starts away: his idle nights, and the worth of his limit on them."""
        idle = -member.away_pool().price
        if member.rules.max_nights_away is None:
            return idle
        return idle + (8 * penalty if member.idle_from else 2 * self.net.cost_scale)


class Allocation:
    """It may have riders on an uncovered leg, or part of a whole trip. Such legs are *broken*."""

    def __init__(self, prices: Pricelist, placed: Iterable[Placed]) -> None:
        self.prices, self.net = prices, prices.net
        self.placed = sorted(placed, key=lambda each: each.tour.start_time)

    def columns(self, net: TourNetwork, placed: Iterable[Placed]) -> Duties:
        """In the first pool of `net`, which has room for any number."""
        return to_columns(net, ((each.items, net.first_end, each.cost) for each in placed))

    @cached_property
    def solution(self) -> Solution:
        return Solution(self.net, self.columns(self.net, self.placed))

    @cached_property
    def is_broken(self) -> Flags:
        return self.solution.begun_groups | (self.solution.has_crew & ~self.solution.is_complete)

    @cached_property
    def by_owner(self) -> dict[Member | None, list[Placed]]:
        """In order of time, and without the fixed ones, which are among their drivers' earlier duties."""
        own: dict[Member | None, list[Placed]] = defaultdict(list)
        for each in self.placed:
            if not each.is_fixed:
                own[each.owner].append(each)
        return own

    @cached_property
    def value(self) -> float:
        """What the repair lowers."""
        rewards = sum(
            self.prices.reward(m, self.prices.penalty)
            for m, own in self.by_owner.items()
            if m and own and m.starts_away
        )
        lacking = self.solution.uncovered + 2 * int(self.is_broken.sum())
        return self.solution.cost - rewards + self.prices.penalty * lacking

    def changed(self, old: Iterable[Placed], new: Iterable[Placed] = ()) -> "Allocation":
        gone = set(old)
        return Allocation(self.prices, [*(each for each in self.placed if each not in gone), *new])

    def adding(self, new: Iterable[Placed]) -> "Allocation":
        """Those that there is room for on their legs, in their order."""
        room, taken = self.solution.room.copy(), []
        for each in new:
            slots = self.net.item_slot[each.items]
            np.subtract.at(room, slots, 1)
            if room[slots].min() < 0:
                np.add.at(room, slots, 1)
            else:
                taken.append(each)
        return self.changed((), taken)

    def legal(self) -> "Allocation":
        """Without the tours that nobody has, those on a broken leg, and those then out of reach."""
        allocation = self.changed(self.by_owner.get(None, ()))
        while True:
            is_wrong = allocation.solution.duties.legs(self.net) @ allocation.is_broken > 0
            wrong = {
                each
                for each, flag in zip(allocation.placed, is_wrong, strict=True)
                if flag and not each.is_fixed
            }
            if not wrong:
                return allocation
            for each in [each for each in wrong if each.tour.start != each.tour.kind.home]:
                wrong.update(allocation.by_owner[each.owner])
            allocation = allocation.changed(wrong)
