"""What the relaxation's prices say a looser problem would be worth. They rank ideas, and prove nothing."""

import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from relay_planner.model.problem import Problem
from relay_planner.solver.calls import call
from relay_planner.values.leg import Leg


@dataclass(frozen=True, slots=True)
class Bargain:
    """A duty whose legs are worth `gain` more than it costs."""

    gain: float
    legs: tuple[Leg, ...]


@dataclass(frozen=True, slots=True)
class Prices:
    #: By id: what the day would lose without the driver.
    drivers: Mapping[str, float]
    #: For each of the looser problems, the best first.
    bargains: tuple[Sequence[Bargain], ...]


def find_prices(
    problem: Problem, looser: Sequence[Problem], seconds: float, stop: threading.Event | None = None
) -> Prices | None:
    """Prices the problem for about `seconds`, then seeks bargains in problems that have the same legs.

    A driver whom only a looser problem has costs just his pay. Returns None once `stop` is set.
    """
    return call(_in_solver_process, problem, looser, seconds, stop=stop)


def _in_solver_process(problem: Problem, looser: Sequence[Problem], seconds: float) -> Prices:
    from relay_planner.solver.duties.prices import price

    return price(problem, looser, seconds)
