"""Bounds a roster by its tours alone: any number of drivers at each home, with no leave or weekly rules."""

import datetime
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from relay_planner.language import tr
from relay_planner.solver.duties.instance.columns import Duties
from relay_planner.solver.duties.instance.solution import Solution
from relay_planner.solver.duties.relaxation.column_generation import (
    Point,
    RelaxationResult,
    StoppingRule,
    first_point,
    relax,
)
from relay_planner.solver.duties.relaxation.master import COVERAGE, PENALTY_FACTOR, Objective, Subproblem
from relay_planner.solver.duties.root_node import solve_root
from relay_planner.solver.duties.search import Search
from relay_planner.solver.kernels.records import UNLIMITED
from relay_planner.solver.tours.columns import cost_of, items_of, nights_of, to_columns, to_tours
from relay_planner.solver.tours.network import TourNetwork, TourPool
from relay_planner.solver.tours.rotations import ablest
from relay_planner.solver.tours.search import Session, TourIncumbent, repeated_duals
from relay_planner.solver.tours.staff import Member, open_pool
from relay_planner.solver.tours.tour import Tour
from relay_planner.values.records import Driver

#: A higher limit on nights away is taken as none, which is quicker to price.
_MOST_COUNTED = 12
#: The relaxation is solved to within this part of the cost.
_TOLERANCE = 1e-3
_ROUNDS = 160


@dataclass(slots=True)
class RosterBound:
    #: For rosters that leave no more legs uncovered than `uncovered`.
    cost: float | None = None
    uncovered: int = 0
    uncovered_bound: int = 0
    #: The best tours that a search of a small roster found.
    tours: list[Tour] = field(default_factory=list)


def relaxed_network(net: TourNetwork, drivers: Sequence[Driver], start: datetime.date) -> TourNetwork:
    """`drivers` are as they are on the first morning."""
    if net.timetable.rules.max_hold:
        net = TourNetwork(
            net.timetable, net.running, net.kinds, is_cyclic=False, clock=net.clock, with_holds=True
        )
    members = [Member.of(net, driver, start, 0) for driver in drivers]

    def relaxed(pool: TourPool) -> TourPool:
        if pool.allowed <= _MOST_COUNTED:
            return replace(pool, most=pool.allowed)
        return replace(pool, most=1, allowed=UNLIMITED, is_unlimited=True, nights=-1)

    kinds = ablest([net.kinds[kind] for kind in sorted({member.kind for member in members})], net.timetable)
    pools = [open_pool(net, net.kinds.index(kind)) for kind in kinds]
    away = {
        (m.kind, m.driver.start_city, m.driver.nights_away, m.idle_from): m for m in members if m.starts_away
    }
    sizes = Counter((m.kind, m.driver.start_city, m.driver.nights_away, m.idle_from) for m in members)
    pools += [replace(member.away_pool(), size=sizes[key]) for key, member in away.items()]
    own = net.with_pools([relaxed(pool) for pool in pools])
    own.last_start, own.stranded_price = None, 0.0
    own.idle_cost = -sum(pool.price * (pool.size or 0) for pool in pools)
    return own


def search_tours(session: Session, net: TourNetwork, seconds: float) -> RosterBound:
    """Branch and price, for a roster that is small enough."""
    incumbent = TourIncumbent(Solution(net), 0.0)
    with session.stage(net, seconds) as (context, pool):
        root, coverage = solve_root(context, incumbent)
        Search(context, incumbent, pool, root, coverage).run(
            session.options.threads, session.options.iterations
        )
    best = incumbent.best
    return RosterBound(
        incumbent.lower_bound, best.uncovered, incumbent.uncovered_bound, to_tours(net, best.duties)
    )


def relax_tours(
    session: Session,
    net: TourNetwork,
    cycle: tuple[TourNetwork, Point] | None,
    weekday: int,
    tours: Sequence[Tour],
    cost: float,
    uncovered: int,
    seconds: float,
) -> RosterBound:
    """The relaxation's bounds, for a roster of those tours, that cost and that coverage.

    It starts from the tours and from a cycle's duals. With no tours to hold them, the duals would run off.
    """
    found, everything = RosterBound(uncovered=uncovered), np.ones(net.items, bool)
    objective = Objective(1.0, PENALTY_FACTOR * net.cost_scale, uncovered or None)
    subproblem = Subproblem(objective, Solution(net), everything)
    start = first_point(subproblem, Duties())

    def on_cost(relaxed: RelaxationResult) -> None:
        steps = (
            math.ceil((relaxed.bound - 1e-4) / net.cost_step) * net.cost_step
            if net.cost_step
            else relaxed.bound
        )
        found.cost = max(0.0, round(steps, 6))

    def on_coverage(relaxed: RelaxationResult) -> None:
        found.uncovered_bound = max(0, math.ceil(relaxed.bound - 1e-4))

    with session.stage(net, seconds) as (context, _):
        context.channel.publish(activity=tr("Proving how good the roster is"))
        start = repeated_duals(*cycle, net, start, weekday) if cycle else start
        columns = _from_home(net, tours)
        start = replace(start, duties=columns, amounts=np.ones(len(columns)))
        root = relax(
            context, subproblem, start, StoppingRule(_ROUNDS, 30, 600, _TOLERANCE * cost + 1e-3), on_cost
        )
        if uncovered:
            start = Point(root.point.duties, root.point.amounts, root.point.others, primal_weight=0.05)
            stopping = StoppingRule(30, 100, 600, 0.05, uncovered - 0.99)
            relax(context, replace(subproblem, objective=COVERAGE), start, stopping, on_coverage)
    return found


def _from_home(net: TourNetwork, tours: Sequence[Tour]) -> Duties:
    """As columns of the pool of their home and contract."""
    kinds = (
        (number, pool.kind, net.kinds[pool.kind])
        for number, pool in enumerate(net.tour_pools)
        if not pool.size
    )
    pools = {(kind.home, kind.contract): (number, index) for number, index, kind in kinds}
    columns = []
    for tour in tours:
        if tour.start == tour.kind.home and (found := pools.get((tour.kind.home, tour.kind.contract))):
            pool, kind = found
            end = net.end_item(pool, min(net.endings - 1, sum(nights_of(net, tour))))
            columns.append((items_of(net, tour), end, cost_of(net, tour, kind)))
    return to_columns(net, columns)
