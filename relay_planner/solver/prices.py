"""What the root relaxation's duals say a looser problem would save. They rank ideas, and prove nothing."""

import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from relay_planner.model.problem import Problem
from relay_planner.solver.calls import call
from relay_planner.values.leg import Leg


@dataclass(frozen=True, slots=True)
class ImprovingColumn:
    """A duty whose reduced cost is `-gain`."""

    gain: float
    legs: tuple[Leg, ...]


@dataclass(frozen=True, slots=True)
class Prices:
    #: By id: what the day would lose without the driver.
    drivers: Mapping[str, float]
    #: For each of the looser problems, the best first.
    columns: tuple[Sequence[ImprovingColumn], ...]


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
