"""A problem as arrays: its legs, their copies, its pools, and the items that duties are made of.

A *copy* is a leg at one of the delays that holds could give it. A duty is a set of *items*: driving a copy,
deadheading (riding) on a copy, causing the hold that makes a copy that late, and one end, which names its
pool and ending.
"""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from relay_planner.model.legs import legs_of
from relay_planner.model.problem import Problem
from relay_planner.rules.costs import cost_step
from relay_planner.solver.arrays import Flags, Ints
from relay_planner.solver.duties.instance.endings import Endings
from relay_planner.solver.duties.instance.limits import limits_of
from relay_planner.solver.duties.instance.pools import form_pools
from relay_planner.solver.kernels.records import UNLIMITED, Pools
from relay_planner.solver.steering import Steering
from relay_planner.values.clock import DAY

#: Sorts by city, then by time, as `city * BY_CITY + time`.
BY_CITY = 1 << 32


class Items:
    def __init__(self, problem: Problem, steering: Steering | None = None) -> None:
        is_steered, steering = steering is not None, steering or Steering()
        self.problem, self.steering = problem, steering
        self.rules = rules = problem.rules
        self.limits = limits_of(rules)
        self.legs = legs = legs_of(problem)
        self.leg_number = {leg.key: number for number, leg in enumerate(legs)}
        self.cities = cities = {city.name: number for number, city in enumerate(problem.cities)}
        self.origin = np.array([cities[leg.origin] for leg in legs], np.int64)
        self.destination = np.array([cities[leg.destination] for leg in legs], np.int64)
        self.departure = np.array([leg.departure for leg in legs], np.int64)
        self.arrival = np.array([leg.arrival for leg in legs], np.int64)
        self.is_first = np.array([leg.index == 0 for leg in legs], bool)
        self.is_last = np.array([leg.is_last for leg in legs], bool)
        self.trip = np.cumsum(self.is_first) - 1
        self.first_leg_of_trip = np.append(np.flatnonzero(self.is_first), len(legs))
        relay = np.array([city.relay for city in problem.cities], bool)
        self.may_board = self.is_first | relay[self.origin]
        self.may_leave = self.is_last | relay[self.destination]

        #: Copies are in order of leg, then of delay.
        self.copy_leg, self.copy_delay = self._leg_copies()
        self.first_copy_of_leg = np.searchsorted(self.copy_leg, np.arange(len(legs) + 1))
        self.copies = len(self.copy_leg)
        self.has_holds = self.copies > len(legs)

        pools = form_pools(problem, steering, legs, cities, self.limits)
        self.pool_classes, self.pool_drivers = list(pools), list(pools.values())
        if any(pool.name or pool.max_driving < UNLIMITED for pool in pools) or steering.kept.duties:
            self.limits = self.limits._replace(roles=True)
        self.pool_size = np.array([len(drivers) for drivers in self.pool_drivers], np.int64)
        columns = np.array([pool[:6] for pool in pools], np.int64).reshape(-1, 6).T.copy()
        self.pool_start, self.pool_home, since, until, rested, due = columns
        first_pools, starts = (
            np.searchsorted(self.pool_start, np.arange(len(cities) + 1)),
            np.unique(self.pool_start),
        )
        rows = np.searchsorted(starts, np.arange(len(cities)))
        self.pools = Pools(first_pools, since, until, rested, due, rows, self._distances(starts))

        self.endings = endings = Endings(cities, steering.needs)
        ends = self.arrival[self.copy_leg] + self.copy_delay + rules.sign_off
        self.copy_ending = endings.of(self.destination[self.copy_leg], ends + rules.min_rest - DAY)
        self.supply, self.lacks = endings.supply(self.pool_classes, self.pool_size)
        self.first_deadhead, self.first_hold, self.first_end = self.copies, 2 * self.copies, 3 * self.copies
        self.end_pool = np.repeat(np.arange(len(pools)), len(endings))
        self.end_city = np.tile(endings.city, len(pools))
        self.items = self.first_end + len(self.end_pool)
        self.end_is_away = self.end_city != self.pool_home[self.end_pool]
        starts_away = self.pool_start != self.pool_home
        #: Without roles everybody aboard is charged for a ride, and each covered leg gives one back.
        self.refund = 0.0 if self.limits.roles else rules.cost_ride
        #: What the plan with no duties costs.
        self.idle_cost = (
            rules.cost_overnight * int(self.pool_size @ starts_away)
            + sum(pool.outlook.idle * len(drivers) for pool, drivers in pools.items())
            + steering.change_price * len(steering.kept.duties)
        )
        nights = self.end_is_away.astype(float) - starts_away[self.end_pool]
        outlooks = endings.prices(self.pool_classes)
        self.item_cost = np.concatenate([
            np.repeat([self.refund, rules.cost_ride, 0.0], self.copies),
            rules.cost_driver + rules.cost_overnight * nights + np.nan_to_num(outlooks, posinf=0.0),
        ])  # fmt: skip
        self.item_key = np.random.default_rng(0).integers(np.iinfo(np.int64).max, size=self.items)
        #: What an item takes up: the wheel of a leg, a seat on it, a driver of a pool, or (slot -1) nothing.
        self.item_slot = np.concatenate([
            self.copy_leg, len(legs) + self.copy_leg, np.full(self.copies, -1), 2 * len(legs) + self.end_pool,
        ])  # fmt: skip
        riders = self.max_riders = min(rules.max_riders, max(0, len(problem.drivers) - 1))
        wheels, seats = (1, riders) if self.limits.roles else (1 + riders, 0)
        self.slot_size = np.concatenate([np.repeat([wheels, seats], len(legs)), self.pool_size, [UNLIMITED]])

        #: Every plan costs a multiple of this.
        self.cost_step = 0.0 if is_steered else cost_step(rules)
        #: About what an expensive duty costs, and never 0.
        self.cost_scale = (
            rules.cost_driver
            + rules.cost_overnight
            + rules.cost_overtime_minute * min(rules.max_overtime, rules.regular_minutes)
            + rules.cost_hold_minute * rules.max_hold
            + 2 * (rules.cost_ride + rules.cost_change + rules.cost_step_down)
        ) or 1.0

        must_end_home = np.array([pool.must_end_home for pool in pools], bool)
        #: The items that any legal duty could have.
        self.is_possible = np.ones(self.items, bool)
        self._may_end = np.isfinite(outlooks)
        self.is_possible[self.first_end :] = self._may_end & ~(
            self.end_is_away & must_end_home[self.end_pool]
        )
        #: By pool: whether each of its drivers must have a duty. One who has none is *unmet*.
        self.must_work: Flags = must_end_home & starts_away
        #: An unmet driver weighs as so many uncovered legs: more than there are.
        self.unmet_weight = len(legs) + 1

    def copies_among(self, by_item: Flags | Ints) -> Flags:
        """By copy: whether driving it or deadheading on it is among these items."""
        return np.asarray(by_item[: self.first_hold].reshape(2, -1).any(axis=0))

    def waive_return_home(self, pools: Flags) -> None:
        """Their drivers cannot get home today, so no plan is legal. They may as well work towards it."""
        self.must_work &= ~pools
        self.is_possible[self.first_end :] |= pools[self.end_pool] & self._may_end

    def end_item(self, pool: int, last_copy: int) -> int:
        return self.first_end + pool * len(self.endings) + int(self.copy_ending[last_copy])

    def copy_of(self, legs: Ints, delays: Ints) -> Ints:
        """Each leg's first copy that is at least so late, or else the first copy of the next leg."""
        return np.searchsorted(self.copy_leg * BY_CITY + self.copy_delay, legs * BY_CITY + delays)

    def _distances(self, starts: Ints) -> Ints:
        count, minutes = len(self.cities), self.arrival - self.departure
        order = np.argsort(minutes, kind="stable")
        fastest = order[np.unique((self.origin * count + self.destination)[order], return_index=True)[1]]
        if not len(fastest) or not len(starts):
            return np.zeros(0, np.int64)
        roads = csr_array(
            (minutes[fastest], (self.origin[fastest], self.destination[fastest])), (count, count)
        )
        return np.minimum(dijkstra(roads, indices=starts), UNLIMITED).astype(np.int64).ravel()

    def _leg_copies(self) -> tuple[Ints, Ints]:
        count, rules = len(self.legs), self.rules
        if not rules.max_hold:
            return np.arange(count), np.zeros(count, np.int64)
        ready = np.unique((self.destination * BY_CITY + self.arrival + rules.min_connection)[self.may_leave])
        due = self.origin * BY_CITY + self.departure
        low, high = (np.searchsorted(ready, due + late, "right") for late in (0, rules.max_hold))
        copies: list[tuple[int, int]] = []
        delays = {0}
        for leg in range(count):
            if self.is_first[leg]:
                delays = {0}
            if self.may_board[leg]:
                delays.update((ready[low[leg] : high[leg]] - due[leg]).tolist())
            copies.extend((leg, delay) for delay in sorted(delays))
        copy_leg, copy_delay = np.array(copies, np.int64).reshape(-1, 2).T.copy()
        return copy_leg, copy_delay
