"""The open nodes of one objective's branch-and-bound tree, taken best bound first."""

import math

from relay_planner.solver.duties.instance.solution import Solution
from relay_planner.solver.duties.proof.branching import Explored, Node


class BranchAndBound:
    def __init__(self, root: Node) -> None:
        self.objective = root.subproblem.objective
        #: Every pruned node has a bound of at least this. So it must never rise, though a plan's value may.
        self.cutoff = math.inf
        self._waiting, self._busy = [root], list[Node]()

    def measure_against(self, best: Solution) -> None:
        self.cutoff = min(self.cutoff, self.objective.cutoff(best))

    @property
    def next(self) -> Node | None:
        """The node with the lowest bound that nobody is working on."""
        self._waiting = [node for node in self._waiting if node.bound < self.cutoff]
        return min(self._waiting, key=lambda node: node.bound, default=None)

    @property
    def bound(self) -> float:
        return min([self.cutoff, *(node.bound for node in self._waiting + self._busy)])

    def take(self, node: Node) -> None:
        self._waiting.remove(node)
        self._busy.append(node)

    def close(self, node: Node, explored: Explored) -> None:
        self._busy.remove(node)
        self._waiting += explored.children
        if node.enumeration and explored.plan:
            self.measure_against(explored.plan)
