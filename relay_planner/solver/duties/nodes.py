"""One step of a proof: tighten a part of the search with cuts, split it by a total, or solve it outright."""

import math
from dataclasses import dataclass, replace

import numpy as np

from relay_planner.solver.duties.crewing import Crewing
from relay_planner.solver.duties.dive import STEADY, dive
from relay_planner.solver.duties.listing import Listing, list_within
from relay_planner.solver.duties.master import Branch, Scope
from relay_planner.solver.duties.relaxation import Effort, Point, Relaxed, cut, relax
from relay_planner.solver.duties.tools import Tools
from relay_planner.solver.duties.totals import Totals

#: Rounds of cuts in a row that may gain less than this part of the gap.
_PATIENCE, _LITTLE = 2, 0.005
#: The most duties to list at first. Each later try at a node may list three times as many, up to a point.
_LISTED, _MOST_TRIES = 12_000, 3
#: The parts of the gap that are worth closing by a listing.
_REACHES = (1.0, 0.75, 0.55, 0.4, 0.3, 0.2)
#: The work of one turn at a listing.
_TURN = 0.3
#: A total this close to a whole number is not branched on.
_NEARLY_WHOLE = 0.08


@dataclass(frozen=True, slots=True, eq=False)
class Node:
    scope: Scope
    point: Point
    bound: float
    #: How many more rounds of cuts may gain little.
    patience: int = _PATIENCE
    tries: int = 0
    listing: Listing | None = None


@dataclass(frozen=True, slots=True)
class Explored:
    """The plans of `children`, and `plan`, are all of the node's that are below the cutoff."""

    children: list[Node]
    plan: Crewing | None = None
    relaxed: Relaxed | None = None


def explore(tools: Tools, node: Node, cutoff: float, totals: Totals) -> Explored:
    if node.listing:
        return _search(tools, node, node.listing, cutoff)
    goal, is_cutting = node.scope.goal, node.patience > 0
    node, relaxed = _tighten(tools, node, cutoff)
    if node.bound >= cutoff:
        return Explored([])
    # Cuts are cheaper than a long listing, so only a short one ends them early.
    reaches, most = (_REACHES[:1], _LISTED // 3) if is_cutting else (_REACHES, _LISTED)
    for reach in reaches:
        ceiling = cutoff - (1 - reach) * (cutoff - relaxed.bound)
        if ceiling < node.bound + 0.1 * (cutoff - node.bound):
            break
        duties = list_within(tools, relaxed, ceiling, most * 3 ** min(node.tries, _MOST_TRIES))
        if duties is not None:
            listing = Listing(node.scope, duties, ceiling, totals)
            return Explored([replace(node, listing=listing)], None, relaxed)
    if is_cutting:
        return Explored([node], None, relaxed)
    if goal.weight and not node.tries and (children := _split(node, totals)):
        return Explored(children, None, relaxed)
    plan = dive(tools, node.scope, node.point, STEADY, cutoff)
    return Explored([replace(node, tries=node.tries + 1, patience=1)], plan, relaxed)


def _tighten(tools: Tools, node: Node, cutoff: float) -> tuple[Node, Relaxed]:
    scope, gap = node.scope, cutoff - max(node.bound, node.point.value)
    tolerance = max(3e-4 * scope.goal.unit(tools.net), 0.003 * gap)
    if node.patience:
        scope = cut(tools, scope, node.point)
    relaxed = relax(
        tools, scope, node.point, Effort(6 if node.patience else 15, 400, 1200, tolerance, cutoff)
    )
    has_gained = (
        node.patience and not scope.branches and relaxed.value > node.point.value + _LITTLE * abs(gap)
    )
    patience = _PATIENCE if has_gained else max(0, node.patience - 1)
    return Node(relaxed.scope, relaxed.point, max(node.bound, relaxed.bound), patience, node.tries), relaxed


def _search(tools: Tools, node: Node, listing: Listing, cutoff: float) -> Explored:
    plan = listing.search(tools, cutoff, _TURN)
    node = replace(node, bound=max(node.bound, listing.bound))
    if listing.is_done:
        node = replace(node, listing=None, tries=node.tries + 1, patience=0)
    return Explored([node], plan)


def _split(node: Node, totals: Totals) -> list[Node]:
    point, scope = node.point, node.scope
    values = totals.of(point.duties.use(scope.fixed.net, point.amounts) + scope.fixed.used)
    distance = np.abs(values - np.rint(values))
    limits = {branch.number: (branch.lower, branch.upper) for branch in scope.branches}
    for number, (lower, upper) in limits.items():
        distance[number] *= lower < values[number] < upper
    scores = totals.stakes * distance * (distance > _NEARLY_WHOLE)
    number = int(np.argmax(scores))
    if scores[number] <= 0:
        return []
    lower, upper = limits.get(number, (-math.inf, math.inf))
    others = tuple(branch for branch in scope.branches if branch.number != number)
    below = math.floor(values[number])
    return [
        replace(node, scope=replace(scope, branches=(*others, Branch(number, totals.items(number), *sides))))
        for sides in ((lower, below), (below + 1, upper))
    ]
