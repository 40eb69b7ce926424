"""How a solve is to run."""

import math
from dataclasses import dataclass

from relay_planner.language import marked, tr
from relay_planner.solver.steering import Steering
from relay_planner.values.faults import InputError

ENGINES = ("auto", "dissertation")
SOLVERS = ("auto", "highs", "gurobi")
DEFAULT_TIME_LIMIT = 60.0
#: The most that both solvers take as a seed.
_MAX_SEED = 2_000_000_000


@dataclass(frozen=True, slots=True, kw_only=True)
class Options:
    """The arguments of `solve`, checked."""

    time_limit: float = DEFAULT_TIME_LIMIT
    gap: float = 0.0
    iterations: int | None = None
    threads: int = 1
    seed: int = 0
    engine: str = "auto"
    solver: str = "auto"
    steering: Steering | None = None

    def __post_init__(self) -> None:
        for value, low, high, cause in (
            (self.time_limit, 0, math.inf, marked("the time limit must be 0 seconds or more, not {value}")),
            (
                self.gap,
                0,
                1,
                marked("the gap must be a fraction from 0 to 1, such as 0.01 for 1%, not {value}"),
            ),
            (
                self.iterations or 0,
                0,
                math.inf,
                marked("the number of iterations must be 0 or more, not {value}"),
            ),
            (self.threads, 1, 1024, marked("the number of threads must be from 1 to {high}, not {value}")),
            (self.seed, 0, _MAX_SEED, marked("the seed must be from 0 to {high:,}, not {value}")),
        ):
            if not low <= value <= high:
                raise InputError(tr(cause, high=high, value=str(value)))
        for choice, choices, cause in (
            (self.engine, ENGINES, marked("the engine must be one of {choices}, not “{choice}”")),
            (self.solver, SOLVERS, marked("the solver must be one of {choices}, not “{choice}”")),
        ):
            if choice not in choices:
                raise InputError(tr(cause, choices=", ".join(choices), choice=choice))
