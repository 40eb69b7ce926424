"""Solves a scope outright, by listing every duty that a better plan could have and choosing among them."""

from dataclasses import dataclass, replace

import numpy as np

from relay_planner.solver.backends.program import Settings
from relay_planner.solver.duties.columns import Duties
from relay_planner.solver.duties.crewing import Crewing
from relay_planner.solver.duties.master import Master, Scope
from relay_planner.solver.duties.pricer import Pricer
from relay_planner.solver.duties.relaxation import Relaxed
from relay_planner.solver.duties.tools import Tools


@dataclass(frozen=True, slots=True)
class Outcome:
    """The best plan found, if any, and a bound on the value of all that were searched."""

    crewing: Crewing | None
    bound: float
    #: Whether nothing better was left unfound.
    finished: bool


def choose(tools: Tools, scope: Scope, duties: Duties, settings: Settings) -> Outcome:
    """The best plan in the scope that adds only these duties."""
    net = tools.net
    allowed = np.zeros(net.items, bool)
    allowed[duties.items] = True
    master = Master(replace(scope.watching(duties.items), allowed=allowed), strict=True)
    solution = tools.solve(master.program(duties, whole=True), settings)
    if solution.values is None:
        return Outcome(None, solution.bound, solution.finished)
    times = np.rint(solution.values[len(master.variable_keys) :]).astype(np.int64)
    chosen = duties[np.repeat(np.arange(len(duties)), times)]
    return Outcome(Crewing(net, scope.fixed.duties + chosen).mended(), solution.bound, solution.finished)


def list_within(tools: Tools, relaxed: Relaxed, cutoff: float, most: int) -> Duties | None:
    """Every duty that a plan worth less than `cutoff` could have, or None if they are more than `most`."""
    scope = relaxed.scope
    pricer = Pricer(tools, scope.allowed & scope.fixed.open_items())
    return pricer.every(relaxed.item_prices, scope.goal.weight, cutoff - relaxed.bound + 1e-6, most)
