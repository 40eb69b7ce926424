"""Branch and price: splits the plans by their totals until each part is ruled out or solved outright."""

import math
from dataclasses import dataclass, replace

import numpy as np

from relay_planner.solver.backends.program import Settings
from relay_planner.solver.duties.crewing import Crewing
from relay_planner.solver.duties.dive import CAREFUL, dive
from relay_planner.solver.duties.listing import choose, list_within
from relay_planner.solver.duties.master import Branch, Goal, Scope
from relay_planner.solver.duties.relaxation import Effort, Point, Relaxed, relax
from relay_planner.solver.duties.tools import Tools
from relay_planner.solver.duties.totals import Totals

import os, json

P = dict(most=4000, nodes=50, frac=0.08, log=0, tol=3e-4, rounds=20, steps=500, last=2000) | json.loads(
    os.environ.get("P", "{}")
)


@dataclass(frozen=True, slots=True, eq=False)
class Node:
    scope: Scope
    point: Point
    bound: float
    #: How often it has withstood listing. Each try is allowed more.
    tries: int = 0


@dataclass(frozen=True, slots=True)
class Explored:
    """The plans of `children`, and `plans`, are all of the node's that could beat the best one."""

    children: list[Node]
    plans: list[Crewing | None]


class Proof:
    """The nodes that could still hold a plan better than the best."""

    def __init__(self, root: Node) -> None:
        self.goal: Goal = root.scope.goal
        self._waiting, self._busy = [root], list[Node]()

    def take(self, best: Crewing) -> Node | None:
        cutoff = cutoff_for(self.goal, best)
        self._waiting = [node for node in self._waiting if node.bound < cutoff]
        if not self._waiting:
            return None
        node = min(self._waiting, key=lambda node: node.bound)
        self._waiting.remove(node)
        self._busy.append(node)
        return node

    def settle(self, node: Node, children: list[Node]) -> None:
        self._busy.remove(node)
        self._waiting += children

    def bound(self, best: Crewing) -> float:
        least = min((node.bound for node in self._waiting + self._busy), default=math.inf)
        return (
            least if least < cutoff_for(self.goal, best) else self.goal.value(best) - _slack(self.goal, best)
        )


def cutoff_for(goal: Goal, best: Crewing) -> float:
    """A better plan is worth less than this."""
    return goal.value(best) - goal.step(best.net) + 1e-3


def _slack(goal: Goal, best: Crewing) -> float:
    return goal.step(best.net) if goal.weight and goal.step(best.net) > best.net.cost_step else 0.0


def explore(tools: Tools, node: Node, best: Crewing, totals: Totals) -> Explored:
    net, goal = tools.net, node.scope.goal
    cutoff = cutoff_for(goal, best)
    effort = Effort(P["rounds"], P["steps"], P["last"], goal.unit(net) * P["tol"], cutoff)
    relaxed = relax(tools, node.scope, node.point, effort)
    node = Node(relaxed.scope, relaxed.point, max(node.bound, relaxed.bound), node.tries)
    if P["log"]:
        print(
            f"  node d{len(node.scope.branches)} t{node.tries} val {relaxed.value:.1f} bound {relaxed.bound:.1f} cutoff {cutoff:.1f} work {tools.work:.2f}"
        )
    if node.bound >= cutoff:
        return Explored([], [])
    duties = list_within(tools, relaxed, cutoff, P["most"] << min(node.tries, 7))
    if duties is None and goal.weight and (children := _split(node, relaxed, totals)):
        return Explored(children, [])
    plans = []
    if duties is None:
        plans.append(dive(tools, relaxed, CAREFUL, cutoff))
    else:
        outcome = choose(
            tools, node.scope, duties, Settings(cutoff=cutoff, nodes=P["nodes"] << 2 * node.tries, brisk=True)
        )
        if P["log"]:
            print(
                f"     mip {len(duties)} bound {outcome.bound:.1f} {outcome.finished} work {tools.work:.2f}"
            )
        if outcome.finished:
            return Explored([], [outcome.crewing])
        plans.append(outcome.crewing)
        node = replace(node, bound=max(node.bound, min(outcome.bound, cutoff)))
    return Explored([replace(node, tries=node.tries + 1)], plans)


def _split(node: Node, relaxed: Relaxed, totals: Totals) -> list[Node]:
    point, scope = relaxed.point, node.scope
    values = totals.of(point.duties.use(scope.fixed.net, point.amounts))
    distance = np.abs(values - np.rint(values))
    limits = {branch.number: (branch.lower, branch.upper) for branch in scope.branches}
    for number, (lower, upper) in limits.items():
        distance[number] *= lower < values[number] < upper
    scores = totals.stakes * distance * (distance > P["frac"])
    number = int(np.argmax(scores))
    if scores[number] <= 0:
        return []
    if P["log"]:
        print("     branch", number, values[number])
    lower, upper = limits.get(number, (-math.inf, math.inf))
    others = tuple(branch for branch in scope.branches if branch.number != number)
    below = math.floor(values[number])
    return [
        replace(node, scope=replace(scope, branches=(*others, Branch(number, totals.items(number), *sides))))
        for sides in ((lower, below), (below + 1, upper))
    ]
