"""Chooses the tours of a week that repeats for ever, with a bound.

The trips that run on most days are solved first, as a cycle of one day. Its tours, repeated, start the week.
"""

import math
import time
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace

import numpy as np

from relay_planner.language import tr
from relay_planner.model.problem import Problem
from relay_planner.rules.nights_away import USUAL_NIGHTS
from relay_planner.rules.work import longest_span
from relay_planner.solver.arrays import Floats
from relay_planner.solver.duties.context import Context
from relay_planner.solver.duties.heuristics.dive import MEDIUM, dive
from relay_planner.solver.duties.heuristics.greedy import greedy_cover
from relay_planner.solver.duties.instance.columns import Duties
from relay_planner.solver.duties.instance.solution import Solution
from relay_planner.solver.duties.relaxation.column_generation import (
    Point,
    first_point,
    relax,
    reoptimise,
    root_stopping_rule,
)
from relay_planner.solver.duties.relaxation.master import PENALTY_FACTOR, Objective, Subproblem
from relay_planner.solver.duties.root_node import bound_coverage, relax_root, solve_root
from relay_planner.solver.duties.search import Search
from relay_planner.solver.result import StoppedBy
from relay_planner.solver.tours.columns import (
    cost_of,
    items_of,
    nights_of,
    runs,
    to_columns,
    to_tours,
    with_wheels,
)
from relay_planner.solver.tours.network import MOST_NIGHTS, TourNetwork, TourPool
from relay_planner.solver.tours.search import (
    NOVELTY,
    PROVABLE_LEGS,
    DayIncumbent,
    Session,
    TourIncumbent,
    repeated_duals,
)
from relay_planner.solver.tours.tour import Tour
from relay_planner.values.clock import DAY
from relay_planner.values.records import Driver, Trip

#: Of a daily timetable with more legs in its week, the day alone is searched.
_MOST_WEEKLY_LEGS = 2_500
#: The part of the time for the day, where the week must be searched too.
_DAY_SHARE = 0.25
#: There the day is only a start, and is searched to within this gap.
_DAY_GAP = 0.005
#: A date out beyond what a pool's drivers can give costs this part of an expensive duty.
_EXCESS = 0.6


@dataclass(frozen=True, slots=True)
class WeeklyTours:
    #: Each begins on a date from 0 to 6.
    tours: list[Tour]
    cost: float
    lower_bound: float | None
    uncovered_bound: int
    #: A network and its relaxation's duals, to start another from.
    relaxed: tuple[TourNetwork, Point] | None


def _network(
    problem: Problem,
    running: Sequence[Sequence[Trip]],
    kinds: Sequence[Driver],
    staff: Floats | None,
    roles: bool,
) -> TourNetwork:
    net = TourNetwork(problem, running, kinds, is_cyclic=True, roles=roles)
    limits = (USUAL_NIGHTS if r.max_nights_away is None else r.max_nights_away for r in net.kind_rules)
    pools = [
        TourPool(kind=n, start=kinds[n].home, most=min(most, MOST_NIGHTS)) for n, most in enumerate(limits)
    ]
    net = net.with_pools(pools)
    if staff is not None:
        net.limit_days(staff * len(running), _EXCESS * net.cost_scale)
    return net


def _as_columns(net: TourNetwork, tours: Sequence[Tour]) -> Duties:
    def column(tour: Tour) -> tuple[list[int], int, float]:
        kind = net.kinds.index(tour.kind)
        return items_of(net, tour), net.end_item(kind, sum(nights_of(net, tour))), cost_of(net, tour, kind)

    return to_columns(net, map(column, tours))


def _usual_day(problem: Problem, running: Sequence[Sequence[Trip]]) -> tuple[list[Trip], bool]:
    """The trips that run on most days, and whether every day has just those."""
    counts = Counter(trip.id for trips in running for trip in trips)
    common = [trip for trip in problem.trips if 2 * counts[trip.id] > len(running)]
    return common, all(count == len(running) for count in counts.values())


def best_tours(
    session: Session,
    problem: Problem,
    running: Sequence[Sequence[Trip]],
    kinds: Sequence[Driver],
    seconds: tuple[float, float],
    staff: Floats | None = None,
) -> WeeklyTours:
    """It stops improving after the first of `seconds`, and gives up its first dive after the second.

    `staff` is how many of each kind can be out on a date. There is no bound with it, and no limit without.
    """
    began, (usual, most), options = time.monotonic(), seconds, session.options
    week = _network(problem, running, kinds, staff, False)
    incumbent = TourIncumbent(Solution(week), options.gap)
    if not week.is_own.any() or not kinds:
        session.stopped_by = StoppedBy.PROOF
        return WeeklyTours([], 0.0, 0.0, int(week.is_own.sum()), None)
    common, is_daily = _usual_day(problem, running)
    is_short = all(longest_span(rules, 2) < DAY for rules in week.kind_rules)
    is_provable = len(week.legs) <= PROVABLE_LEGS
    searches_week = not (is_daily and is_short) or len(week.legs) <= _MOST_WEEKLY_LEGS
    repeated, relaxed = list[Tour](), None
    if is_short and any(not trip.ride_only for trip in common):
        day = _network(problem, [common], kinds, staff, week.limits.roles)
        share = 1.0 if is_daily and not is_provable else _DAY_SHARE
        gap = options.gap if is_daily or is_provable else max(options.gap, _DAY_GAP)
        daily = DayIncumbent(Solution(day), gap, len(running))
        relaxed = _search_day(session, day, daily, share * usual, most * (1.0 if is_daily else 0.4))
        tours = with_wheels(day, to_tours(day, daily.best.duties))
        moved = (tour.later(date) for date in range(len(running)) for tour in tours)
        repeated = [tour for tour in moved if all(runs(week, duty) for duty in tour.duties)]
        incumbent.offer(Solution(week, _as_columns(week, repeated)).repaired())
        for objective, bound in daily.root_bounds.items() if is_daily else ():
            incumbent.prove(objective, len(running) * bound)
    spent = time.monotonic() - began
    if (
        searches_week
        and session.stopped_by is not StoppedBy.USER
        and (spent < usual or not is_daily or not repeated)
    ):
        limits = (usual - spent, (usual if is_daily and incumbent.best.duties else most) - spent)
        relaxed = _search_week(session, week, incumbent, repeated, relaxed, limits, is_provable) or relaxed
    elif session.stopped_by is StoppedBy.PROOF:
        # The best day is found, which does not show that no week is better.
        session.stopped_by = StoppedBy.ITERATIONS
    best = incumbent.best
    is_bounded = staff is None and all(
        rules.max_nights_away is not None and rules.max_nights_away <= MOST_NIGHTS
        for rules in week.kind_rules
    )
    return WeeklyTours(
        with_wheels(week, to_tours(week, best.duties)),
        best.cost,
        incumbent.lower_bound if is_bounded else None,
        incumbent.uncovered_bound * is_bounded,
        relaxed,
    )


def cycle_duals(
    session: Session,
    problem: Problem,
    running: Sequence[Sequence[Trip]],
    kinds: Sequence[Driver],
    seconds: float,
) -> tuple[TourNetwork, Point] | None:
    """The relaxation alone: of the usual day, and then of the week if its days differ."""
    relaxed: tuple[TourNetwork, Point] | None = None
    common, is_daily = _usual_day(problem, running)
    is_short = all(longest_span(problem.rules_of(kind), 2) < DAY for kind in kinds)
    cycles: list[Sequence[Sequence[Trip]]] = [[common]] if common and is_short else []
    if not (cycles and is_daily):
        cycles.append(running)
    for cycle in cycles if any(running) else ():
        net = _network(problem, cycle, kinds, None, False)
        objective = Objective(1.0, PENALTY_FACTOR * net.cost_scale)
        subproblem = Subproblem(objective, Solution(net), np.ones(net.items, bool))
        start = first_point(subproblem, Duties())
        with session.stage(net, seconds / len(cycles)) as (context, _):
            start = repeated_duals(*relaxed, net, start) if relaxed else start
            stopping = replace(root_stopping_rule(len(net.legs) * net.cost_scale), reserve=seconds / 10)
            relaxed = net, relax(context, subproblem, start, stopping).point
    return relaxed


def _search_day(
    session: Session, day: TourNetwork, incumbent: DayIncumbent, usual: float, most: float
) -> tuple[TourNetwork, Point] | None:
    began, relaxed = time.monotonic(), None
    with session.stage(day, max(usual, most)) as (context, pool):
        try:
            root, coverage = solve_root(context, incumbent)
        finally:
            relaxed = (day, incumbent.latest) if incumbent.latest else None
        incumbent.is_at_root = False
        context.channel.restart(min(context.channel.seconds_left, began + usual - time.monotonic()))
        context.channel.publish(activity=tr("Improving the tours"))
        # Only the root of a day bounds the week, so branching pays only where it finds plans quickly.
        proves = len(day.legs) <= PROVABLE_LEGS
        Search(context, incumbent, pool, root, coverage, proves=proves).run(
            session.options.threads, session.options.iterations
        )
    return relaxed


def _search_week(
    session: Session,
    week: TourNetwork,
    incumbent: TourIncumbent,
    repeated: Sequence[Tour],
    relaxed: tuple[TourNetwork, Point] | None,
    seconds: tuple[float, float],
    is_provable: bool,
) -> tuple[TourNetwork, Point] | None:
    began, options = time.monotonic(), session.options
    with session.stage(week, max(seconds)) as (context, pool):
        incumbent.checkpoint()
        everything = np.ones(week.items, bool)
        subproblem = Subproblem(Objective(1.0, PENALTY_FACTOR * week.cost_scale), Solution(week), everything)
        known = _as_columns(week, repeated)
        start = first_point(subproblem, known)
        if relaxed:
            start = repeated_duals(*relaxed, week, start)
        if not is_provable:
            _search_regular(session, context, pool, incumbent, known, start, began + seconds[0])
        else:
            root, coverage = solve_root(context, incumbent, start if relaxed else None)
            context.channel.restart(min(context.channel.seconds_left, began + seconds[0] - time.monotonic()))
            context.channel.publish(activity=tr("Improving the tours and their bound"))
            Search(context, incumbent, pool, root, coverage).run(options.threads, options.iterations)
    return (week, incumbent.latest) if incumbent.latest else None


def _search_regular(
    session: Session,
    context: Context,
    pool: Executor,
    incumbent: TourIncumbent,
    known: Duties,
    start: Point,
    deadline: float,
) -> None:
    """The bound comes from the true costs. The search then charges for each duty that pricing makes anew."""
    week, options = context.net, session.options
    assert isinstance(week, TourNetwork)
    regular = week.with_pools(week.tour_pools)
    if len(week.capacities):
        regular.limit_days(week.capacities, week.excess_price)
    regular.novelty_price = NOVELTY * week.cost_scale * bool(len(known))
    is_duty_end = np.zeros(week.items, np.int64)
    is_duty_end[week.numbers.first_city : week.numbers.first_city + len(week.cities)] = 1

    def charged(columns: Duties) -> Duties:
        extra = regular.novelty_price * columns.sums(is_duty_end) * ~np.isin(columns.keys, known.keys)
        return replace(columns, costs=columns.costs + extra)

    if not incumbent.covers_most:
        incumbent.offer(greedy_cover(context, incumbent.best, np.ones(week.items, bool)))
    follower = _Follower(Solution(regular, charged(incumbent.best.duties)), incumbent)
    objective = Objective(1.0, PENALTY_FACTOR * week.cost_scale)
    subproblem = Subproblem(objective, Solution(week), np.ones(week.items, bool))
    context.channel.publish(activity=tr("Pricing the legs"))
    root = relax_root(context, incumbent, subproblem, start)
    own = replace(context, net=regular)
    subproblem = replace(subproblem, fixed=Solution(regular))
    point = replace(root.point, duties=charged(root.point.duties)).adding(known)
    context.channel.publish(activity=tr("Choosing the tours"))
    subproblem, point = reoptimise(own, subproblem, point, 3, -math.inf)
    follower.offer(dive(own, subproblem, point.adding(known), MEDIUM))
    if not incumbent.covers_most:
        bound_coverage(context, incumbent, root)
    context.channel.restart(min(context.channel.seconds_left, deadline - time.monotonic()))
    context.channel.publish(activity=tr("Improving the tours"))
    root = replace(root, subproblem=subproblem, point=point)
    Search(own, follower, pool, root, None, proves=False).run(options.threads, options.iterations)


class _Follower(TourIncumbent):
    """The best plan under the charge for new duties. The true incumbent follows it, at its true cost."""

    def __init__(self, first: Solution, true: TourIncumbent) -> None:
        super().__init__(first, 0.0)
        self._true = true

    def offer(self, solution: Solution | None) -> None:
        before = self.best
        super().offer(solution)
        if self.best.beats(before):
            net = self._true.best.net
            assert isinstance(net, TourNetwork)
            tours = to_tours(net, self.best.duties)
            self._true.best = Solution(net, _as_columns(net, tours))

    def checkpoint(self) -> None:
        self._true.checkpoint()
