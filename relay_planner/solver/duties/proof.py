"""The parts of the search for one goal that could still hold a plan better than the best."""

import math

from relay_planner.solver.duties.crewing import Crewing
from relay_planner.solver.duties.nodes import Explored, Node


class Proof:
    def __init__(self, root: Node) -> None:
        self.goal = root.scope.goal
        #: All that has been ruled out is worth at least this. It must never rise, though a value may.
        self.cutoff = math.inf
        self._waiting, self._busy = [root], list[Node]()

    def measure_against(self, best: Crewing) -> None:
        self.cutoff = min(self.cutoff, self.goal.cutoff(best))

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

    def settle(self, node: Node, explored: Explored) -> None:
        self._busy.remove(node)
        self._waiting += explored.children
        if node.listing and explored.plan:
            self.measure_against(explored.plan)
