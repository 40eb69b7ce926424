"""The root node: a greedy plan, column generation for the whole day, and a dive from its solution."""

from dataclasses import replace

import numpy as np

from relay_planner.language import tr
from relay_planner.solver.duties.context import Context
from relay_planner.solver.duties.heuristics.dive import MEDIUM, dive
from relay_planner.solver.duties.heuristics.greedy import greedy_cover
from relay_planner.solver.duties.incumbent import Incumbent
from relay_planner.solver.duties.instance.columns import Duties
from relay_planner.solver.duties.instance.network import Network
from relay_planner.solver.duties.instance.solution import Solution
from relay_planner.solver.duties.relaxation.column_generation import (
    Point,
    RelaxationResult,
    StoppingRule,
    first_point,
    relax,
    root_stopping_rule,
)
from relay_planner.solver.duties.relaxation.master import COVERAGE, PENALTY_FACTOR, Objective, Subproblem

#: How often the penalty for an uncovered leg may be raised while the relaxation leaves too many uncovered.
_MOST_RAISES = 3
_DIVE_SHARE = 0.65


def solve_root(
    context: Context, incumbent: Incumbent, start: Point | None = None
) -> tuple[RelaxationResult, RelaxationResult | None]:
    """The root relaxation, and the one for coverage alone if some leg is still uncovered."""
    net, channel = context.net, context.channel
    everything = np.ones(net.items, bool)
    on_time = everything.copy()
    on_time[: net.first_hold] = net.for_each_role(net.copy_delay == 0)
    on_time[net.first_hold : net.first_marker] = False
    channel.publish(activity=tr("Finding a first plan"))
    if start is None:
        incumbent.offer(greedy_cover(context, incumbent.best, on_time))
    incumbent.publish()

    on_time[net.given.duties.items] = True
    subproblem = Subproblem(Objective(1.0, PENALTY_FACTOR * net.cost_scale), _fixed_duties(net), on_time)
    channel.publish(activity=tr("Pricing the legs"))
    root = _relax_and_dive(
        context, incumbent, subproblem, start or first_point(subproblem, incumbent.best.duties)
    )
    if net.has_holds:
        channel.publish(activity=tr("Weighing holds"))
        root = _relax_and_dive(context, incumbent, replace(subproblem, allowed=everything), root.point)
    if incumbent.covers_most:
        return root, None

    coverage = bound_coverage(context, incumbent, root)
    for _ in range(_MOST_RAISES):
        if incumbent.covers_most or root.point.uncovered(net) < coverage.value + 0.3:
            break
        objective = Objective(1.0, PENALTY_FACTOR * root.subproblem.objective.penalty)
        start = root.point.adding(coverage.point.duties[coverage.point.amounts > 1e-3])
        root = _relax_and_dive(context, incumbent, replace(root.subproblem, objective=objective), start)
    return root, coverage


def relax_root(
    context: Context, incumbent: Incumbent, subproblem: Subproblem, start: Point
) -> RelaxationResult:
    stopping = root_stopping_rule(incumbent.best.cost)
    if context.pricer and not context.is_small:
        # Tours take long to price, and the bound is of no use without the dive that follows it.
        stopping = replace(stopping, reserve=_DIVE_SHARE * min(context.channel.seconds_left, 1e9))
    return _relax(context, incumbent, subproblem, start, stopping)


def bound_coverage(context: Context, incumbent: Incumbent, root: RelaxationResult) -> RelaxationResult:
    context.channel.publish(activity=tr("Finding out how many legs can be covered"))
    subproblem = replace(root.subproblem, objective=COVERAGE)
    start = Point(root.point.duties, root.point.amounts, root.point.others, primal_weight=0.05)
    stopping = StoppingRule(40, 100, 1000, 0.05, incumbent.enough_coverage)
    return _relax(context, incumbent, subproblem, start, stopping)


def _fixed_duties(net: Network) -> Solution:
    """The duties that every plan has, as far as they need no other driver. The search leaves them alone."""
    duties = Duties() if net.has_holds else net.given.duties
    pools = duties.pools(net)
    duties = duties[net.given.is_complete[pools] & (np.bincount(pools, minlength=1)[pools] == 1)]
    while (is_carried := duties.legs(net) @ ~Solution(net, duties).is_complete > 0).any():
        duties = duties[~is_carried]
    return Solution(net, duties)


def _relax_and_dive(
    context: Context, incumbent: Incumbent, subproblem: Subproblem, start: Point
) -> RelaxationResult:
    relaxed = relax_root(context, incumbent, subproblem, start)
    incumbent.offer(dive(context, relaxed.subproblem, relaxed.point, MEDIUM))
    incumbent.publish()
    incumbent.checkpoint()
    return relaxed


def _relax(
    context: Context, incumbent: Incumbent, subproblem: Subproblem, start: Point, stopping: StoppingRule
) -> RelaxationResult:
    net = context.net
    is_whole_day = not net.has_holds or subproblem.allowed.all()

    def on_round(relaxed: RelaxationResult) -> None:
        if is_whole_day:
            incumbent.prove(subproblem.objective, relaxed.bound)
        if subproblem.objective.weight:
            incumbent.latest = relaxed.point
        incumbent.checkpoint()

    return relax(context, subproblem, start, stopping, on_round)
