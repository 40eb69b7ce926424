"""Column enumeration: lists the columns that a better plan could have, and solves their integer program.

A plan whose value is below `ceiling` has only columns with reduced cost < ceiling - the Lagrangian bound.
"""

import math
from dataclasses import replace

import numpy as np
from scipy.sparse import csc_array, hstack, vstack

from relay_planner.solver.arrays import Floats
from relay_planner.solver.backends.tree import Tree
from relay_planner.solver.duties.context import Context
from relay_planner.solver.duties.instance.columns import Duties
from relay_planner.solver.duties.instance.solution import Solution
from relay_planner.solver.duties.proof.totals import Totals
from relay_planner.solver.duties.relaxation.column_generation import RelaxationResult
from relay_planner.solver.duties.relaxation.master import Master, Subproblem
from relay_planner.solver.duties.relaxation.pricing import pricer_for

_FIRST_GUROBI_NODES = 200


class Enumeration:
    """The integer program over a node's enumerated columns. One thread at a time may use it."""

    def __init__(self, subproblem: Subproblem, duties: Duties, ceiling: float, totals: Totals) -> None:
        """The duties are all that a plan worth less than `ceiling` could have."""
        net = subproblem.fixed.net
        self._subproblem, self._duties = subproblem, duties
        allowed = np.zeros(net.items, bool)
        allowed[duties.items] = True
        master = Master(replace(subproblem.linking(duties.items), allowed=allowed), strict=True)
        self._others = len(master.variable_keys)
        self._program = master.program(duties, integer=True)
        self._totals = totals
        self._tree: Tree | None = None
        self._nodes = _FIRST_GUROBI_NODES
        #: Falls to the cutoffs given, and to those of the plans found.
        self.ceiling = ceiling
        #: A lower bound on the node's plans that are not yet found. It is at most `ceiling`.
        self.bound = -math.inf

    @property
    def is_done(self) -> bool:
        return self.bound >= self.ceiling

    def search(self, context: Context, cutoff: float, seconds: float) -> Solution | None:
        """Goes on for about so many seconds of work. Returns the best plan that it met below `cutoff`."""
        self.ceiling, best = min(self.ceiling, cutoff), None
        settings = context.settings(cutoff=self.ceiling, nodes=self._nodes, uninterruptible=True)
        if solution := context.backend.solve_on_gurobi(self._program, settings):
            context.count_work(self._program, solution)
            self._nodes *= 4
            best = None if solution.values is None else self._found(solution.values)
            bound = math.inf if solution.finished else solution.bound
        else:
            tree = self._tree = self._tree or self._new_tree()
            began = tree.work
            while tree.bound < self.ceiling and tree.work < began + seconds:
                context.channel.checkpoint()
                values = tree.plunge(self.ceiling, began + seconds - tree.work)
                best = best if values is None else self._found(values)
            context.work += tree.work - began
            bound = tree.bound
        self.bound = min(max(self.bound, bound), self.ceiling)
        return best

    def _new_tree(self) -> Tree:
        """The totals become rows without limits, for the tree to branch on."""
        program, totals = self._program, self._totals.matrix @ self._duties.matrix(self._subproblem.fixed.net)
        totals = totals[totals.sum(axis=1) > 1]
        count = totals.shape[0]
        return Tree(
            replace(
                program,
                matrix=csc_array(
                    vstack([program.matrix, hstack([csc_array((count, self._others)), totals])])
                ),
                lower=np.append(program.lower, np.zeros(count)),
                upper=np.append(program.upper, np.full(count, math.inf)),
                integer=None,
            )
        )

    def _found(self, values: Floats) -> Solution:
        times = np.rint(values[self._others :]).astype(np.int64)
        chosen = self._duties[np.repeat(np.arange(len(times)), times)]
        solution = Solution(self._subproblem.fixed.net, self._subproblem.fixed.duties + chosen)
        assert solution.unmet or solution.repaired() is solution, "the strict master allows only legal plans"
        self.ceiling = min(self.ceiling, self._subproblem.objective.cutoff(solution))
        return solution.repaired()


def enumerate_columns(context: Context, relaxed: RelaxationResult, cutoff: float, most: int) -> Duties | None:
    """Every duty that a plan worth less than `cutoff` could have, or None if they are more than `most`."""
    subproblem = relaxed.subproblem
    pricer = pricer_for(context, subproblem.allowed & subproblem.fixed.open_items())
    return pricer.enumerate(relaxed.pricing_duals, cutoff - relaxed.bound + 1e-6, most)
