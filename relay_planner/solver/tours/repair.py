"""Large neighbourhood search on a roster: frees some tours around a date, and covers their legs by a dive.

Each driver who takes part is a pool of one, for one of his gaps. Tours for nobody may be allowed too.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from relay_planner.rules.nights_away import USUAL_NIGHTS
from relay_planner.solver.arrays import Flags, Ints
from relay_planner.solver.channel import Interrupted
from relay_planner.solver.duties.context import Context
from relay_planner.solver.duties.heuristics.dive import FAST, fix_columns
from relay_planner.solver.duties.instance.solution import Solution
from relay_planner.solver.duties.relaxation.column_generation import Point, reoptimise
from relay_planner.solver.duties.relaxation.master import PENALTY_FACTOR, Objective, Subproblem
from relay_planner.solver.kernels.records import UNLIMITED
from relay_planner.solver.tours.allocation import Allocation, Placed
from relay_planner.solver.tours.columns import nights_of, to_columns, to_tours
from relay_planner.solver.tours.gaps import gap_pool
from relay_planner.solver.tours.network import TourPool
from relay_planner.solver.tours.staff import Member, open_pool
from relay_planner.values.clock import DAY

#: The fewest and the most tours that a step frees, and the most drivers with none freed who take part.
_FEWEST, _MOST, _MOST_IDLE = 24, 320, 60
_FIRST_ROUNDS = 10
#: Where the nights away have no limit, a leg that stays uncovered is also tried with tours this long.
_LONG_TOURS = 13


class Repair:
    def __init__(self, context: Context, members: Sequence[Member], start: Point, first_day: int) -> None:
        """`start` has duals to begin each step from."""
        self._context, self._members, self._start, self._first_day = context, members, start, first_day
        self._dates = context.net.departure // DAY

    def cover(self, allocation: Allocation, hiring_price: float | None, tries: int) -> Allocation:
        """Takes the dates that lack drivers in turn, until each has had so many `tries` that gain little.

        With a `hiring_price`, a tour may be left for a driver to be found later, at that price.
        """
        failures = Counter[int]()
        while True:
            lacking = set(self._dates[~allocation.solution.is_complete].tolist())
            if any(member.starts_away and not allocation.by_owner.get(member) for member in self._members):
                lacking.add(self._first_day)
            dates = [date for date in sorted(lacking) if date >= self._first_day and failures[date] < tries]
            if not dates:
                return allocation
            for date in dates:
                try:
                    better = self.step(allocation, date, hiring_price, failures[date])
                except Interrupted:
                    return allocation
                has_gained = better and better.value < allocation.value - allocation.prices.penalty / 3
                failures[date] = 0 if has_gained else failures[date] + 1
                allocation = better or allocation

    def step(
        self, allocation: Allocation, date: int, hiring_price: float | None, failures: int = 0
    ) -> Allocation | None:
        """A better allocation, if one is found. More is freed after more `failures`."""
        context, net, random = self._context, allocation.net, self._context.random
        context.channel.checkpoint()
        reach = (1 + failures // 2) * DAY
        focus = (
            date * DAY - int(random.integers(reach + 1)),
            (date + 1) * DAY + int(random.integers(reach + 1)),
        )
        is_wanted = (
            ~allocation.solution.is_complete & (net.departure >= focus[0]) & (net.departure < focus[1])
        )
        freed, cities = self._free(allocation, focus, is_wanted, date, failures)
        most = _LONG_TOURS if failures % 2 and is_wanted.any() else USUAL_NIGHTS
        # A low penalty is quicker to solve with, but gives up a leg that takes a long tour to reach.
        penalty = min(allocation.prices.penalty, net.cost_scale * PENALTY_FACTOR ** (1 + failures))
        owners, pools = self._pools(allocation, freed, cities, focus, most, hiring_price, penalty)
        pool_of = {member: number for number, member in enumerate(owners) if member}
        freed = [each for each in freed if each.owner is None or each.owner in pool_of]
        own = net.with_pools(pools)
        own.novelty_price = allocation.prices.novelty_price

        def end_item(each: Placed) -> int:
            pool = pool_of[each.owner] if each.owner else 1 + allocation.prices.kind_of(each.tour)
            return own.end_item(pool, min(own.endings - 1, sum(nights_of(net, each.tour))))

        gone = set(freed)
        fixed = Solution(
            own, allocation.columns(own, (each for each in allocation.placed if each not in gone))
        )
        old = to_columns(own, ((each.items, end_item(each), each.cost) for each in freed))
        since = min([focus[0], *(each.tour.start_time for each in freed)]) - DAY * (
            1 + (most > USUAL_NIGHTS) * most
        )
        until = max([focus[1], *(each.tour.end_time for each in freed)]) + DAY * (
            2 + (most > USUAL_NIGHTS) * most
        )
        is_near = cities[net.origin] | cities[net.destination] | is_wanted | (failures > 1)
        is_near = (
            (np.bincount(net.trip, is_near) > 0)[net.trip] & (net.departure >= since) & (net.arrival <= until)
        )
        allowed = own.is_sound.copy()
        allowed[: own.first_hold] = own.for_each_role(is_near)
        allowed[own.first_end : own.first_end + own.endings] = False
        subproblem = Subproblem(Objective(1.0, penalty), fixed, allowed)
        context = replace(context, net=own)
        subproblem, point = reoptimise(context, subproblem, self._start.adding(old), _FIRST_ROUNDS, -math.inf)
        if (found := fix_columns(context, subproblem, point, FAST, math.inf)) is None:
            return None
        columns = found.duties[found.duties.pools(own) > 0]
        kept = dict(zip(old.keys.tolist(), freed, strict=True))
        made = zip(columns.keys.tolist(), to_tours(own, columns), columns.pools(own).tolist(), strict=True)
        new = [
            kept.pop(key) if key in kept else allocation.prices.placed(tour, owners[pool])
            for key, tour, pool in made
        ]
        better = allocation.changed(freed, new)
        hired = sum(each.owner is None for each in new) - sum(each.owner is None for each in freed)
        if better.value + (hiring_price or 0) * hired >= allocation.value - 1e-3:
            return None
        for member in {each.owner for each in (*new, *freed) if each.owner}:
            tours = [each.tour for each in better.by_owner.get(member, ())]
            if not (member.may_take(tours).all() and member.can_work(context.kernels, tours)):
                return None
        return better

    def _free(
        self, allocation: Allocation, focus: tuple[int, int], is_wanted: Flags, date: int, failures: int
    ) -> tuple[list[Placed], Flags]:
        """At most one tour of each driver, from those that share trips or cities. Also those cities."""
        net, random = allocation.net, self._context.random
        near = [
            number
            for number, each in enumerate(allocation.placed)
            if each.tour.start_time < focus[1] and each.tour.end_time > focus[0] and not each.is_fixed
        ]
        legs = allocation.solution.duties[np.array(near, np.int64)].legs(net)
        weights = np.zeros(len(net.cities))

        def visit(numbers: Ints, weight: float) -> None:
            np.add.at(
                weights, np.append(net.origin[numbers], net.destination[numbers]), weight / (1 + len(numbers))
            )

        seeds = np.flatnonzero(is_wanted & (self._dates == date))
        visit(seeds if len(seeds) or not near else legs[[random.integers(len(near))]].indices, 4.0)
        for member in self._members if date == self._first_day else ():
            if member.starts_away and not allocation.by_owner.get(member):
                weights[[net.cities[member.driver.start_city], net.cities[member.driver.home]]] += 1
        is_lacking = (np.bincount(net.trip, is_wanted) > 0)[net.trip]
        urgency = (legs @ is_lacking > 0) * 1e3 + 1.0
        size = int(np.clip(len(seeds), _FEWEST * (1 + failures / 2), _MOST))
        freed, owners = list[Placed](), set[Member]()
        noise = urgency * np.exp(random.normal(0, 0.7, len(near))) / np.sqrt(np.maximum(1, legs.sum(axis=1)))
        while len(freed) < size and (noise > 0).any():
            scores = noise * (1e-6 + legs @ np.sqrt(weights[net.origin] + weights[net.destination]))
            for best in np.argsort(-scores, kind="stable")[: max(4, size // 6)].tolist():
                each = allocation.placed[near[best]]
                if noise[best] and each.owner not in owners:
                    freed.append(each)
                    owners.update(filter(None, [each.owner]))
                    visit(legs[[best]].indices, 0.5)
                noise[best] = 0
        return freed, weights > 0

    def _pools(
        self,
        allocation: Allocation,
        freed: Sequence[Placed],
        cities: Flags,
        focus: tuple[int, int],
        most: int,
        hiring_price: float | None,
        penalty: float,
    ) -> tuple[list[Member | None], list[TourPool]]:
        """The first holds the tours that stay. Then one for each kind, if hiring, and the drivers'."""
        net, random, prices = allocation.net, self._context.random, allocation.prices
        pools = [replace(open_pool(net, 0), size=len(allocation.placed) + 1)]
        hours = np.array([[-UNLIMITED], [UNLIMITED]]).repeat(net.dates, axis=1)
        hours[0, : self._first_day] = UNLIMITED
        for kind in range(len(net.kinds)) if hiring_price is not None else ():
            pools.append(replace(open_pool(net, kind, most), hours=hours, price=hiring_price or 0.0))
        owners: list[Member | None] = [None] * len(pools)
        own = {each.owner: each for each in freed if each.owner}
        # While tours need no driver, only those who start away must take part.
        others = [m for m in self._members if m not in own and (hiring_price != 0 or m.starts_away)]
        is_stuck = [m.starts_away and not allocation.by_owner.get(m) for m in others]
        rank = (
            random.random(len(others))
            + cities[[net.cities[m.driver.home] for m in others]]
            + 2 * np.array(is_stuck)
        )
        room = len(pools) + len(own) + max(_MOST_IDLE, len(own), sum(is_stuck))
        for member in (*own, *(others[number] for number in np.argsort(-rank, kind="stable"))):
            placed = allocation.by_owner.get(member, [])
            if len(pools) == room or (hiring_price == 0 and placed and member not in own):
                continue
            tours = [each.tour for each in placed if each is not own.get(member)]
            around = (own[member].tour.start_time, own[member].tour.end_time + 30) if member in own else focus
            if member.starts_away and not placed:
                around = (-DAY, net.dates * DAY)
            if pool := gap_pool(member, tours, around, most, random):
                if pool.start != member.driver.home:
                    # His later tours depend on it.
                    pool = replace(pool, price=-prices.reward(member, penalty) - 8 * penalty * bool(tours))
                pools.append(pool)
                owners.append(member)
        return owners, pools
