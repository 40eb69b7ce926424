"""Asks the solver's process for the prices of a problem."""

import threading
from collections.abc import Sequence

from relay_planner.model.problem import Problem
from relay_planner.solver.calls import call
from relay_planner.solver.prices import Prices


def find_prices(
    problem: Problem, looser: Sequence[Problem], seconds: float, stop: threading.Event | None = None
) -> Prices | None:
    """Solves for the duals for about `seconds`, then prices problems that have the same legs.

    A driver whom only a looser problem has costs just his pay. Returns None once `stop` is set.
    """
    return call(_in_solver_process, problem, looser, seconds, stop=stop)


def _in_solver_process(problem: Problem, looser: Sequence[Problem], seconds: float) -> Prices:
    from relay_planner.solver.duties.sensitivity import price

    return price(problem, looser, seconds)
