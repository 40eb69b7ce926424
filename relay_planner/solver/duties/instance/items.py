"""A problem as arrays: its legs, their copies, its pools, and the items that duties are made of.

A *copy* is a leg at one of the delays that holds could give it. A duty is a set of *items*: driving a copy,
deadheading (riding) on a copy, being its second driver, causing the hold that makes a copy that late, and one
end, which names its pool and its last city. Its transfers follow from those.
"""

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from relay_planner.model.conditions import Conditions
from relay_planner.model.legs import legs_of
from relay_planner.model.problem import Problem
from relay_planner.rules.catalogue import Rules
from relay_planner.rules.costs import cost_step, overnight_price
from relay_planner.solver.arrays import Flags, Floats, Ints
from relay_planner.solver.duties.instance.limits import limits_of
from relay_planner.solver.duties.instance.pools import form_pools
from relay_planner.solver.duties.instance.transfers import Transfers
from relay_planner.solver.kernels.records import UNLIMITED, Pools
from relay_planner.solver.steering import Steering
from relay_planner.values.clock import DAY
from relay_planner.values.records import SharedLeg

#: Sorts by city, then by time, as `city * BY_CITY + time`.
BY_CITY = 1 << 32


def _expensive_duty(rules: Rules) -> float:
    return (
        rules.cost_driver
        + rules.cost_overnight
        + rules.cost_overtime_minute * min(rules.max_overtime, rules.regular_minutes)
        + rules.cost_hold_minute * rules.max_hold
        + 2 * (rules.cost_ride + rules.cost_change + rules.cost_step_down)
        + (rules.cost_work_minute + rules.cost_night_minute / 2)
        * max(rules.regular_minutes, rules.min_paid_minutes)
    )


class Items:
    #: The minutes over which the columns' starts are spread, and whether pricing can charge for cuts.
    time_scale, takes_cuts = DAY, True

    def __init__(
        self,
        problem: Problem,
        steering: Steering | None = None,
        *,
        roles: bool = False,
        for_tours: bool = False,
    ) -> None:
        """With `roles` it matters who drives, even where no rule of one day says so.

        `for_tours` lets a duty start in any city, since the one before may have ended there.
        """
        is_steered, steering = steering is not None, steering or Steering()
        self.problem, self.steering = problem, steering
        self.rules = rules = problem.rules
        self.conditions = conditions = Conditions(problem)
        self.legs = legs = legs_of(problem)
        vehicles = {"": -1} | {leg.vehicle: n for n, leg in enumerate(self.legs) if leg.vehicle}
        #: A number for each leg's vehicle, or -1 where it names none.
        self.vehicle = np.array([vehicles[leg.vehicle] for leg in self.legs], np.int64)
        # A leg that is another date's is ridden as another operator's is.
        self.crew = np.array([leg.crew * leg.needs_cover for leg in legs], np.int64)
        #: The legs that we must cover, which are all but other operators'.
        self.is_own = self.crew > 0
        #: The blocks of items aboard a copy: driving, deadheading and, if any trip has one, seconding.
        self.roles = 3 if (self.crew == 2).any() else 2
        self.limits = limits_of(rules, self.roles == 3)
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
        self.has_lodging = np.array([city.lodging for city in problem.cities], bool)
        self.has_fare = np.array([leg.fare is not None for leg in legs], bool)
        self.legs_by_needs: dict[frozenset[str], list[int]] = {}
        for number, leg in enumerate(legs):
            if leg.needs:
                self.legs_by_needs.setdefault(leg.needs, []).append(number)
        origins = {leg.destination for leg in legs} | {driver.start_city for driver in problem.drivers}
        self.transfers = Transfers(conditions, cities, cities if for_tours else origins)
        #: By leg: the first of those that are covered together or not at all.
        self.group = self._groups()
        self.has_groups = self.roles == 3 or bool((self.group != np.arange(len(legs))).any())

        #: Copies are in order of leg, then of delay.
        self.copy_leg, self.copy_delay = self._leg_copies()
        self.first_copy_of_leg = np.searchsorted(self.copy_leg, np.arange(len(legs) + 1))
        self.copies = len(self.copy_leg)
        self.has_holds = self.copies > len(legs)

        pools = form_pools(conditions, steering, legs, cities)
        self.pool_classes, self.pool_drivers = list(pools), list(pools.values())
        self.pool_rules = own_rules = [conditions.rules_of(drivers[0]) for drivers in self.pool_drivers]
        contracts = conditions.all_rules
        #: Each contract's ride and change cost this, plus its own part on the arcs.
        self.ride_cost = min(each.cost_ride for each in contracts)
        if (
            roles
            or any(pool.name or pool.max_driving < UNLIMITED for pool in pools)
            or steering.kept.duties
            or self.has_groups
            or any(leg.shared for leg in legs)
            or self.legs_by_needs
            or not self.is_own.all()
            or any(limits_of(each).roles or each.cost_ride != self.ride_cost for each in contracts)
        ):
            self.limits = self.limits._replace(roles=True)
        columns = np.array([pool[:6] for pool in pools], np.int64).reshape(-1, 6).T.copy()
        self.pool_start, self.pool_home, since, until, rested, due = columns
        first_pools, starts = (
            np.searchsorted(self.pool_start, np.arange(len(cities) + 1)),
            np.unique(self.pool_start),
        )
        rows = np.searchsorted(starts, np.arange(len(cities)))
        self.pools = Pools(
            first_pools, since, until, rested, due, np.ones_like(due), rows, self._distances(starts)
        )

        starts_away = self.pool_start != self.pool_home
        #: Without roles everybody aboard is charged for a ride, and each covered leg gives one back.
        self.refund = 0.0 if self.limits.roles else self.ride_cost
        prices = {each: [overnight_price(each, city) for city in problem.cities] for each in set(own_rules)}
        #: By pool and city.
        self.overnight = np.array([prices[r] for r in own_rules], float).reshape(len(pools), len(cities))
        stranded = self.overnight[np.arange(len(pools)), self.pool_start] * starts_away
        day = np.array(
            [each.cost_driver + pool.duty_price for each, pool in zip(own_rules, pools, strict=True)]
        )
        is_away = np.arange(len(cities)) != self.pool_home[:, None]
        sizes = np.array([len(drivers) for drivers in self.pool_drivers], np.int64)
        self.lay_out(sizes, self.overnight * is_away + (day - stranded)[:, None], len(problem.drivers))
        self.end_city, self.end_is_away = np.tile(np.arange(len(cities)), len(pools)), is_away.ravel()
        #: What the plan with no duties costs.
        self.idle_cost = float(sizes @ stranded) + steering.change_price * len(steering.kept.duties)
        own_prices = [
            *(city.cost_overnight or 0.0 for city in problem.cities),
            *(leg.fare or 0.0 for leg in legs),
        ]
        # Each transfer's whole price is among those, so the price of its minutes is not needed.
        contracts = [replace(each, cost_transfer_minute=0) for each in contracts]
        #: Every plan costs a multiple of this.
        self.cost_step = (
            0.0 if is_steered else cost_step(contracts, [*own_prices, *self.transfers.cost.tolist()])
        )
        #: About what an expensive duty costs, and never 0.
        self.cost_scale = (max(map(_expensive_duty, contracts)) + self.transfers.cost.max(initial=0.0)) or 1.0

        must_end_home = np.array([pool.must_end_home for pool in pools], bool)
        self._may_end = self.has_lodging[self.end_city] | ~self.end_is_away
        self.is_possible[self.first_end :] = self._may_end & ~(
            self.end_is_away & must_end_home[self.end_pool]
        )
        #: By pool: whether each of its drivers must have a duty. One who has none is *unmet*.
        self.must_work = must_end_home & starts_away
        #: An unmet driver weighs as so many uncovered legs: more than there are.
        self.unmet_weight = len(legs) + 1

    def lay_out(self, pool_size: Ints, end_costs: Floats, drivers: int, markers: int = 0) -> None:
        """Numbers the items and the slots. `end_costs` are by pool and ending.

        `markers` are further items that take no slot. They follow the holds.
        """
        legs, count = self.legs, len(self.legs)
        self.pool_size, self.endings, self.most_drivers = pool_size, end_costs.shape[1], drivers
        self.first_deadhead, self.first_second = self.copies, 2 * self.copies
        self.first_hold, self.first_marker = self.roles * self.copies, (self.roles + 1) * self.copies
        self.first_end, self.first_pool_slot = self.first_marker + markers, self.roles * count
        self.end_pool = np.repeat(np.arange(len(pool_size)), self.endings)
        self.items = self.first_end + len(self.end_pool)
        fares = np.array([self.ride_cost if leg.fare is None else leg.fare for leg in legs], float)
        self.item_cost = np.concatenate([
            np.full(self.copies, self.refund), fares[self.copy_leg],
            np.zeros(self.first_end - self.first_second), end_costs.ravel(),
        ])  # fmt: skip
        self.item_key = np.random.default_rng(0).integers(np.iinfo(np.int64).max, size=self.items)
        #: What an item takes up: a place on a leg in its role, a driver of a pool, or (slot -1) nothing.
        self.item_slot = np.concatenate([
            *(role * count + self.copy_leg for role in range(self.roles)),
            np.full(self.copies + markers, -1), self.first_pool_slot + self.end_pool,
        ])  # fmt: skip
        riders = self.max_riders = min(self.rules.max_riders, max(0, drivers - 1))
        wheels, seats = (1, riders) if self.limits.roles else (1 + riders, 0)
        places = [wheels * self.is_own, np.where(self.is_own, seats, drivers), self.crew == 2]
        for number, leg in enumerate(legs if self.problem.roster_day else ()):
            if not leg.ride_only and (leg.shared or leg.other_day):
                others = leg.shared or SharedLeg(leg.index)
                has_driver = leg.needs_cover or bool(others.drivers)
                places[1][number] = (
                    max(0, min(riders, self.rules.max_riders - len(others.riders))) * has_driver
                )
        self.slot_size = np.concatenate([*places[: self.roles], pool_size, [UNLIMITED]]).astype(np.int64)
        #: The items that any legal duty could have.
        self.is_possible = np.ones(self.items, bool)
        self.is_possible[: self.copies] = self.is_own[self.copy_leg]
        self.is_possible[self.first_second : self.first_hold] = (self.crew == 2)[
            self.copy_leg[: self.first_hold - self.first_second]
        ]
        #: The items that a plan may have. A relaxation may have the others too.
        self.is_sound = np.ones(self.items, bool)
        self.must_work = np.zeros(len(pool_size), bool)
        #: By row and end item, what a column uses of each of `capacities`. Any more costs `excess_price`.
        self.capacity_use = csr_array((0, len(self.end_pool)))
        self.capacities, self.excess_price = np.zeros(0), 0.0

    def totals(self) -> list[tuple[Ints | int, Ints, int, float]]:
        """The totals to branch on: drivers and overnights in all, by home city and by last city.

        Each group has the total that each of its items counts in, those items, how many totals it has, and
        an estimate of what rounding one costs.
        """
        ends, cities = np.arange(self.first_end, self.items), len(self.cities)
        home, away = self.pool_home[self.end_pool], self.end_is_away
        driver, night = self.rules.cost_driver, self.rules.cost_overnight
        return [
            (0, ends, 1, 4 * driver),
            (0, ends[away], 1, 4 * night),
            (home, ends, cities, driver),
            (home[away], ends[away], cities, night),
            (self.end_city[away], ends[away], cities, night),
            (self.end_city, ends, cities, driver),
        ]

    def copies_among(self, by_item: Flags | Ints) -> Flags:
        """By copy: whether being aboard it, in any role, is among these items."""
        return np.asarray(by_item[: self.first_hold].reshape(self.roles, -1).any(axis=0))

    def waive_return_home(self, pools: Flags) -> None:
        """Their drivers cannot get home today, so no plan is legal. They may as well work towards it."""
        self.must_work &= ~pools
        self.is_possible[self.first_end :] |= pools[self.end_pool] & self._may_end

    def for_each_role(self, by_copy: Flags) -> Flags:
        """The same flags for the items of every role."""
        return np.tile(by_copy, self.roles)

    def end_item(self, pool: int, ending: int) -> int:
        return int(self.first_end + pool * self.endings + ending)

    def _groups(self) -> Ints:
        """A trip that has begun is covered as far as it can be."""
        begun = {item.trip for duty in self.steering.past.duties for item in duty.legs}
        is_whole = [self.rules.whole_trips and leg.trip not in begun for leg in self.legs]
        return np.where(
            self.is_own & np.array(is_whole, bool),
            self.first_leg_of_trip[self.trip],
            np.arange(len(self.legs)),
        )

    def copy_of(self, legs: Ints, delays: Ints) -> Ints:
        """Each leg's first copy that is at least so late, or else the first copy of the next leg."""
        return np.searchsorted(self.copy_leg * BY_CITY + self.copy_delay, legs * BY_CITY + delays)

    def _distances(self, starts: Ints) -> Ints:
        count, ways = len(self.cities), self.transfers
        is_way = ways.origin != ways.destination
        origin, destination, minutes = (
            np.concatenate([by_leg, by_way[is_way]])
            for by_leg, by_way in (
                (self.origin, ways.origin),
                (self.destination, ways.destination),
                (self.arrival - self.departure, ways.minutes),
            )
        )
        order = np.argsort(minutes, kind="stable")
        fastest = order[np.unique((origin * count + destination)[order], return_index=True)[1]]
        if not len(fastest) or not len(starts):
            return np.zeros(0, np.int64)
        # SciPy may take an entry of 0 for no road.
        roads = csr_array((minutes[fastest] + 1e-9, (origin[fastest], destination[fastest])), (count, count))
        return np.minimum(dijkstra(roads, indices=starts), UNLIMITED).astype(np.int64).ravel()

    def _leg_copies(self) -> tuple[Ints, Ints]:
        count, rules = len(self.legs), self.rules
        if not rules.max_hold:
            return np.arange(count), np.zeros(count, np.int64)
        arrivals = self.destination * BY_CITY + self.arrival
        ready = np.unique(arrivals[self.may_leave] + rules.min_connection)
        if rules.same_coach_connection is not None:
            ready = np.union1d(ready, arrivals[self.is_last] + rules.same_coach_connection)
        due = self.origin * BY_CITY + self.departure
        low, high = (np.searchsorted(ready, due + late, "right") for late in (0, rules.max_hold))
        copies: list[tuple[int, int]] = []
        delays = {0}
        for leg in range(count):
            if self.is_first[leg]:
                delays = {0}
            if self.may_board[leg] and self.is_own[leg]:
                delays.update((ready[low[leg] : high[leg]] - due[leg]).tolist())
            copies.extend((leg, delay) for delay in sorted(delays))
        copy_leg, copy_delay = np.array(copies, np.int64).reshape(-1, 2).T.copy()
        return copy_leg, copy_delay
