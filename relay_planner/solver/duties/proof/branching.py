"""Processes one node: adds cuts, enumerates its columns, or branches on a total."""

import math
from dataclasses import dataclass, replace

import numpy as np

from relay_planner.solver.duties.context import Context
from relay_planner.solver.duties.heuristics.dive import MEDIUM, dive
from relay_planner.solver.duties.instance.solution import Solution
from relay_planner.solver.duties.proof.enumeration import Enumeration, enumerate_columns
from relay_planner.solver.duties.proof.totals import Totals
from relay_planner.solver.duties.relaxation.column_generation import (
    Point,
    RelaxationResult,
    StoppingRule,
    cut,
    relax,
)
from relay_planner.solver.duties.relaxation.master import Branch, Subproblem

#: Rounds of cuts in a row that may gain less than this part of the gap.
_PATIENCE, _LITTLE = 2, 0.005
#: The most columns to enumerate at first. Each later try at a node allows three times as many.
_MOST_COLUMNS, _MOST_TRIES = 12_000, 3
#: The shares of the gap that an enumeration tries to close, the largest first.
_GAP_SHARES = (1.0, 0.75, 0.55, 0.4, 0.3, 0.2)
#: The work of one task on an enumeration's integer program.
_TURN = 0.3
#: A total this close to a whole number is not branched on.
_NEARLY_WHOLE = 0.08


@dataclass(frozen=True, slots=True, eq=False)
class Node:
    subproblem: Subproblem
    point: Point
    bound: float
    #: How many more rounds of cuts may gain little.
    patience: int = _PATIENCE
    tries: int = 0
    enumeration: Enumeration | None = None


@dataclass(frozen=True, slots=True)
class Explored:
    """The plans of `children`, and `plan`, are all of the node's that are below the cutoff."""

    children: list[Node]
    plan: Solution | None = None
    relaxed: RelaxationResult | None = None


def explore(context: Context, node: Node, cutoff: float, totals: Totals) -> Explored:
    if node.enumeration:
        return _search(context, node, node.enumeration, cutoff)
    if not context.net.takes_cuts:
        node = replace(node, patience=0)
    objective, is_cutting = node.subproblem.objective, node.patience > 0
    node, relaxed = _tighten(context, node, cutoff)
    if node.bound >= cutoff:
        return Explored([])
    # Cuts are cheaper than a large enumeration, so only a small one ends the cutting early.
    gap_shares, most = (_GAP_SHARES[:1], _MOST_COLUMNS // 3) if is_cutting else (_GAP_SHARES, _MOST_COLUMNS)
    for gap_share in gap_shares:
        ceiling = cutoff - (1 - gap_share) * (cutoff - relaxed.bound)
        if ceiling < node.bound + 0.1 * (cutoff - node.bound):
            break
        duties = enumerate_columns(context, relaxed, ceiling, most * 3 ** min(node.tries, _MOST_TRIES))
        if duties is not None:
            enumeration = Enumeration(node.subproblem, duties, ceiling, totals)
            return Explored([replace(node, enumeration=enumeration)], None, relaxed)
    if is_cutting:
        return Explored([node], None, relaxed)
    if objective.weight and not node.tries and (children := _branch(node, totals)):
        return Explored(children, None, relaxed)
    plan = dive(context, node.subproblem, node.point, MEDIUM, cutoff)
    return Explored([replace(node, tries=node.tries + 1, patience=1)], plan, relaxed)


def _tighten(context: Context, node: Node, cutoff: float) -> tuple[Node, RelaxationResult]:
    subproblem, gap = node.subproblem, cutoff - max(node.bound, node.point.value)
    tolerance = max(3e-4 * subproblem.objective.unit(context.net), 0.003 * gap)
    if node.patience:
        subproblem = cut(context, subproblem, node.point)
    relaxed = relax(
        context,
        subproblem,
        node.point,
        StoppingRule(6 if node.patience else 15, 400, 1200, tolerance, cutoff),
    )
    has_gained = (
        node.patience and not subproblem.branches and relaxed.value > node.point.value + _LITTLE * abs(gap)
    )
    patience = _PATIENCE if has_gained else max(0, node.patience - 1)
    return Node(
        relaxed.subproblem, relaxed.point, max(node.bound, relaxed.bound), patience, node.tries
    ), relaxed


def _search(context: Context, node: Node, enumeration: Enumeration, cutoff: float) -> Explored:
    plan = enumeration.search(context, cutoff, _TURN)
    node = replace(node, bound=max(node.bound, enumeration.bound))
    if enumeration.is_done:
        node = replace(node, enumeration=None, tries=node.tries + 1, patience=0)
    return Explored([node], plan)


def _branch(node: Node, totals: Totals) -> list[Node]:
    point, subproblem = node.point, node.subproblem
    values = totals.of(point.duties.use(subproblem.fixed.net, point.amounts) + subproblem.fixed.used)
    distance = np.abs(values - np.rint(values))
    limits = {branch.number: (branch.lower, branch.upper) for branch in subproblem.branches}
    for number, (lower, upper) in limits.items():
        distance[number] *= lower < values[number] < upper
    scores = totals.priorities * distance * (distance > _NEARLY_WHOLE)
    number = int(np.argmax(scores))
    if scores[number] <= 0:
        return []
    lower, upper = limits.get(number, (-math.inf, math.inf))
    others = tuple(branch for branch in subproblem.branches if branch.number != number)
    below = math.floor(values[number])
    return [
        replace(
            node,
            subproblem=replace(subproblem, branches=(*others, Branch(number, totals.items(number), *sides))),
        )
        for sides in ((lower, below), (below + 1, upper))
    ]
