"""How a solve is to run."""

import math
from dataclasses import dataclass

from relay_planner.model.faults import InputError
from relay_planner.solver.steering import Steering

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
        for name, value, low, high, wanted in (
            ("time limit", self.time_limit, 0, math.inf, "0 seconds or more"),
            ("gap", self.gap, 0, 1, "a fraction from 0 to 1, such as 0.01 for 1%"),
            ("number of iterations", self.iterations or 0, 0, math.inf, "0 or more"),
            ("number of threads", self.threads, 1, 1024, "from 1 to 1024"),
            ("seed", self.seed, 0, _MAX_SEED, f"from 0 to {_MAX_SEED:,}"),
        ):
            if not low <= value <= high:
                raise InputError(f"the {name} must be {wanted}, not {value}")
        for name, choice, choices in (("engine", self.engine, ENGINES), ("solver", self.solver, SOLVERS)):
            if choice not in choices:
                raise InputError(f"the {name} must be one of {', '.join(choices)}, not “{choice}”")
