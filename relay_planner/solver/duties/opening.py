"""The start of a search: quick plans, the relaxation of the whole day, and a dive from it."""

from dataclasses import replace

import numpy as np

from relay_planner.language import tr
from relay_planner.solver.duties.columns import Duties
from relay_planner.solver.duties.crewing import Crewing
from relay_planner.solver.duties.dive import STEADY, dive
from relay_planner.solver.duties.greedy import fill
from relay_planner.solver.duties.master import COVERAGE, PRICE_FACTOR, Goal, Scope
from relay_planner.solver.duties.network import Network
from relay_planner.solver.duties.relaxation import Effort, Point, Relaxed, day_effort, first_point, relax
from relay_planner.solver.duties.standing import Standing
from relay_planner.solver.duties.tools import Tools

#: How often the price of an uncovered leg may grow while coverage suffers.
_MOST_RAISES = 3


def open_search(tools: Tools, standing: Standing) -> tuple[Relaxed, Relaxed | None]:
    """The day's relaxation, and that for coverage alone if some leg is still uncovered."""
    net, channel = tools.net, tools.channel
    everything = np.ones(net.items, bool)
    on_time = everything.copy()
    on_time[: net.first_hold] = np.tile(net.run_delay == 0, 2)
    on_time[net.first_hold : net.first_end] = False
    channel.tell(activity=tr("Finding a first plan"))
    standing.offer(fill(tools, standing.best, on_time))
    standing.tell()

    on_time[net.given.duties.items] = True
    scope = Scope(Goal(1.0, PRICE_FACTOR * net.cost_scale), _settled(net), on_time)
    channel.tell(activity=tr("Pricing the legs"))
    guide = _relax_and_dive(tools, standing, scope, first_point(scope, standing.best.duties))
    if net.has_holds:
        channel.tell(activity=tr("Weighing holds"))
        guide = _relax_and_dive(tools, standing, replace(scope, allowed=everything), guide.point)
    if standing.covers_most:
        return guide, None

    channel.tell(activity=tr("Finding out how many legs can be covered"))
    scope = replace(guide.scope, goal=COVERAGE)
    start = Point(guide.point.duties, guide.point.amounts, guide.point.others, balance=0.05)
    effort = Effort(40, 100, 1000, 0.05, standing.best.shortfall - 0.99)
    coverage = _relax(tools, standing, scope, start, effort)
    for _ in range(_MOST_RAISES):
        if standing.covers_most or guide.point.uncovered < coverage.value + 0.3:
            break
        goal = Goal(1.0, PRICE_FACTOR * guide.scope.goal.price)
        start = guide.point.adding(coverage.point.duties[coverage.point.amounts > 1e-3])
        guide = _relax_and_dive(tools, standing, replace(guide.scope, goal=goal), start)
    return guide, coverage


def _settled(net: Network) -> Crewing:
    """The duties that every plan has, as far as they need no other driver. The search leaves them alone."""
    duties = Duties() if net.has_holds else net.given.duties
    pools = duties.pools(net)
    duties = duties[net.given.is_complete[pools] & (np.bincount(pools, minlength=1)[pools] == 1)]
    while (is_carried := duties.legs(net) @ ~Crewing(net, duties).is_covered > 0).any():
        duties = duties[~is_carried]
    return Crewing(net, duties)


def _relax_and_dive(tools: Tools, standing: Standing, scope: Scope, start: Point) -> Relaxed:
    relaxed = _relax(tools, standing, scope, start, day_effort(standing.best.cost))
    standing.offer(dive(tools, relaxed.scope, relaxed.point, STEADY))
    standing.tell()
    standing.checkpoint()
    return relaxed


def _relax(tools: Tools, standing: Standing, scope: Scope, start: Point, effort: Effort) -> Relaxed:
    net = tools.net
    is_whole_day = not net.has_holds or scope.allowed.all()

    def on_round(relaxed: Relaxed) -> None:
        if is_whole_day:
            standing.prove(scope.goal, relaxed.bound)
        standing.checkpoint()

    return relax(tools, scope, start, effort, on_round)
