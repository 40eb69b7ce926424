"""Solves a scope outright, by listing every duty that a better plan could have and choosing among them."""

import math
from dataclasses import replace

import numpy as np
from scipy.sparse import csc_array, hstack, vstack

from relay_planner.solver.arrays import Floats
from relay_planner.solver.backends.tree import Tree
from relay_planner.solver.duties.columns import Duties
from relay_planner.solver.duties.crewing import Crewing
from relay_planner.solver.duties.master import Master, Scope
from relay_planner.solver.duties.pricer import Pricer
from relay_planner.solver.duties.relaxation import Relaxed
from relay_planner.solver.duties.tools import Tools
from relay_planner.solver.duties.totals import Totals

_FIRST_GUROBI_NODES = 200


class Listing:
    """The search among the duties that a scope lists. One thread at a time may use it."""

    def __init__(self, scope: Scope, duties: Duties, ceiling: float, totals: Totals) -> None:
        """The duties are all that a plan worth less than `ceiling` could have."""
        net = scope.fixed.net
        self._scope, self._duties = scope, duties
        allowed = np.zeros(net.items, bool)
        allowed[duties.items] = True
        master = Master(replace(scope.watching(duties.items), allowed=allowed), strict=True)
        self._others = len(master.variable_keys)
        self._program = master.program(duties, whole=True)
        self._totals = totals
        self._tree: Tree | None = None
        self._nodes = _FIRST_GUROBI_NODES
        #: Falls to the cutoffs given, and to those of the plans found.
        self.ceiling = ceiling
        #: No plan in the scope that is not yet found is worth less.
        self.bound = -math.inf

    @property
    def is_done(self) -> bool:
        return self.bound >= self.ceiling

    def search(self, tools: Tools, cutoff: float, seconds: float) -> Crewing | None:
        """Goes on for about so many seconds of work. Returns the best plan that it met below `cutoff`."""
        self.ceiling, best = min(self.ceiling, cutoff), None
        settings = tools.settings(cutoff=self.ceiling, nodes=self._nodes, brisk=True)
        if solution := tools.backend.solve_on_gurobi(self._program, settings):
            tools.charge(self._program, solution)
            self._nodes *= 4
            best = None if solution.values is None else self._found(solution.values)
            bound = math.inf if solution.finished else solution.bound
        else:
            tree = self._tree = self._tree or self._planted()
            began = tree.work
            while tree.bound < self.ceiling and tree.work < began + seconds:
                tools.channel.checkpoint()
                values = tree.plunge(self.ceiling, began + seconds - tree.work)
                best = best if values is None else self._found(values)
            tools.work += tree.work - began
            bound = tree.bound
        self.bound = min(max(self.bound, bound), self.ceiling)
        return best

    def _planted(self) -> Tree:
        """The totals become rows without limits, for the tree to branch on."""
        program, totals = self._program, self._totals.matrix @ self._duties.matrix(self._scope.fixed.net)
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
                whole=None,
            )
        )

    def _found(self, values: Floats) -> Crewing:
        times = np.rint(values[self._others :]).astype(np.int64)
        chosen = self._duties[np.repeat(np.arange(len(times)), times)]
        crewing = Crewing(self._scope.fixed.net, self._scope.fixed.duties + chosen)
        assert crewing.unmet or crewing.mended() is crewing, "the strict master allows only legal plans"
        self.ceiling = min(self.ceiling, self._scope.goal.cutoff(crewing))
        return crewing.mended()


def list_within(tools: Tools, relaxed: Relaxed, cutoff: float, most: int) -> Duties | None:
    """Every duty that a plan worth less than `cutoff` could have, or None if they are more than `most`."""
    scope = relaxed.scope
    pricer = Pricer(tools, scope.allowed & scope.fixed.open_items())
    return pricer.every(relaxed.valuation, cutoff - relaxed.bound + 1e-6, most)
