"""The legs of a cycle of days, or of a roster's days, with whole tours as the columns.

A tour's items are those of its legs, a marker for the last city of each duty, and one end, which names its
pool and its nights away. In a cycle, a leg of a later or earlier turn has a marker that says which.
"""

import copy
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.sparse import csr_array

from relay_planner.model.dating import moved_trip
from relay_planner.model.problem import Problem
from relay_planner.rules.costs import overnight_price
from relay_planner.rules.work import longest_span
from relay_planner.solver.arrays import Floats, Ints, spread
from relay_planner.solver.duties.instance.network import Network
from relay_planner.solver.kernels.records import UNLIMITED
from relay_planner.solver.kernels.rests import DUTY_COLUMNS
from relay_planner.solver.kernels.tour_pricing import TourItems
from relay_planner.solver.tours.tour import Measurer
from relay_planner.values.clock import DAY
from relay_planner.values.records import Driver, Trip
from relay_planner.values.zones import STEADY, Clock

#: No tour that is planned has more nights away.
MOST_NIGHTS = 27


def _no_duties() -> Ints:
    return np.zeros((0, DUTY_COLUMNS), np.int64)


@dataclass(frozen=True, slots=True, kw_only=True)
class TourPool:
    """Drivers of one kind who can take the same tours. `tour_pricing.TourPools` explains the limits."""

    kind: int
    start: str
    #: None is any number.
    size: int | None = None
    most: int
    allowed: int = UNLIMITED
    is_unlimited: bool = False
    may_stay: bool = False
    nights: int = 0
    idle_from: int = 0
    idle_price: float = 0.0
    #: The earliest start and the latest end, each by date. None is no limit.
    hours: Ints | None = None
    before: Ints = field(default_factory=_no_duties)
    after: Ints = field(default_factory=_no_duties)
    #: Of any tour. It is below 0 where the driver would otherwise stay away, and pay for that.
    price: float = 0.0


class TourNetwork(Network):
    """`running` has each day's trips, and `kinds` the homes, contracts and skills of the drivers."""

    takes_cuts = False
    #: Set by `with_pools`.
    numbers: TourItems

    def __init__(
        self,
        problem: Problem,
        running: Sequence[Sequence[Trip]],
        kinds: Sequence[Driver],
        *,
        is_cyclic: bool,
        clock: Clock = STEADY,
        roles: bool = False,
        with_holds: bool = False,
    ) -> None:
        """`with_holds` lets each duty assume whatever delays suit it. Only a bound may be taken from that."""
        self.timetable, self.kinds, self.clock, self.days = problem, list(kinds), clock, len(running)
        self.running, self.period = running, self.days * is_cyclic
        self.kind_rules = [problem.rules_of(kind) for kind in kinds]
        roles |= any(
            r.max_weekly_driving is not None or r.max_fortnight_driving is not None for r in self.kind_rules
        )
        self.dated_trips = [(trip, day) for day, trips in enumerate(running) for trip in trips]
        drivers = tuple(replace(kind, id=str(number)) for number, kind in enumerate(kinds))
        bare = replace(problem, drivers=drivers, pins=(), date=None, picked_day=None, roster_day=False)
        on_time = replace(bare, rules=replace(problem.rules, max_hold=0))
        numbered = tuple(moved_trip(trip, day, str(n)) for n, (trip, day) in enumerate(self.dated_trips))
        super().__init__(replace(on_time, trips=numbered), roles=roles, for_tours=True)
        self.time_scale = DAY * (self.period or min(self.days, 3))
        self.measurer = Measurer(problem, self.limits.roles)
        self.first_leg = {
            (trip.id, day): int(first)
            for (trip, day), first in zip(self.dated_trips, self.first_leg_of_trip, strict=False)
        }
        self._unroll(bare if with_holds else on_time)
        prices = [[overnight_price(rules, city) for city in problem.cities] for rules in self.kind_rules]
        #: By kind and city.
        self.kind_overnight: Floats = np.array(prices, float).reshape(len(kinds), len(self.cities))
        #: What pricing adds for each duty that it makes, so that those given to the search are preferred.
        self.novelty_price = 0.0
        #: By kind, city and nights so far: see `TourPools.last_start`. None is any time.
        self.last_start: Ints | None = None
        self.stranded_price = 0.0
        self.tour_pools: Sequence[TourPool] = ()

    def _unroll(self, problem: Problem) -> None:
        """The network that duties are found in. In a cycle it has every turn that they can reach."""
        count, length = len(self.dated_trips), self.period * DAY
        trips, cycles = np.arange(count), np.zeros(count, np.int64)
        if self.period and count:
            span = max((longest_span(rules, 2) for rules in self.kind_rules), default=0)
            first = self.departure[self.first_leg_of_trip[:-1]]
            last = self.departure[self.first_leg_of_trip[1:] - 1]
            trips, cycles = spread(-(last // length), (length + span - first) // length + 1)
        moved = (
            moved_trip(self.problem.trips[trip], cycle * self.period, str(number))
            for number, (trip, cycle) in enumerate(zip(trips.tolist(), cycles.tolist(), strict=True))
        )
        self.unrolled = net = Network(
            replace(problem, trips=tuple(moved)), roles=self.limits.roles, for_tours=True
        )
        offsets = np.arange(len(net.legs)) - net.first_leg_of_trip[net.trip]
        #: By leg of that network: which of our legs it is, and in which turn of the cycle.
        self.leg_of, self.cycle_of = self.first_leg_of_trip[trips][net.trip] + offsets, cycles[net.trip]
        self.dates = self.period or max(self.days, int(self.departure.max(initial=0)) // DAY + 1)
        pool_of = {driver.id: pool for pool, drivers in enumerate(net.pool_drivers) for driver in drivers}
        self.unrolled_pool = [pool_of[str(kind)] for kind in range(len(self.kinds))]
        self._turns = MOST_NIGHTS + 1 + int(np.abs(cycles).max(initial=0)) if self.period else 0

    def with_pools(self, pools: Sequence[TourPool]) -> "TourNetwork":
        """A copy that shares all else."""
        net, cities = copy.copy(self), len(self.cities)
        # A tour that covers nothing only adds to the cost, unless it brings a driver home.
        any_number = int(self.crew.sum()) + 1
        sizes = np.array([any_number if pool.size is None else pool.size for pool in pools], np.int64)
        endings = 1 + max((pool.most for pool in pools), default=0)
        prices = np.repeat([float(pool.price) for pool in pools], endings).reshape(len(pools), endings)
        drivers = any_number + sum(pool.size or 0 for pool in pools) + self.rules.max_riders
        net.lay_out(sizes, prices, drivers, markers=cities + 2 * self._turns + 2)
        first = net.first_marker
        net.numbers = TourItems(len(self.legs), first, first + cities + self._turns, net.first_end - 1)
        net.is_sound[net.numbers.unsound] = False
        net.tour_pools, net.idle_cost = pools, 0.0
        return net

    def limit_days(self, days: Floats, price: float) -> None:
        """Each pool's tours should take up no more dates than this."""
        ends = np.arange(len(self.end_pool))
        self.capacity_use = csr_array((1.0 + ends % self.endings, (self.end_pool, ends)))
        self.capacities, self.excess_price = days, price

    def totals(self) -> list[tuple[Ints | int, Ints, int, float]]:
        """Duties and tours in all, duties by their last city, and tours by pool."""
        cities, ends = np.arange(len(self.cities)), np.arange(self.first_end, self.items)
        driver, night = self.rules.cost_driver, self.rules.cost_overnight
        return [
            (0, self.numbers.first_city + cities, 1, 4 * driver),
            (0, ends, 1, 4 * night),
            (cities, self.numbers.first_city + cities, len(cities), driver),
            (self.end_pool, ends, len(self.pool_size), night),
        ]
