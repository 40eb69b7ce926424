"""What every step of the search works with."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from relay_planner.solver.backends.choice import Backend
from relay_planner.solver.backends.program import Program, Settings, Solution
from relay_planner.solver.duties.network import Network
from relay_planner.solver.findings import Channel
from relay_planner.solver.kernels.compiling import SMALL_LEGS, Kernels


@dataclass(slots=True)
class Tools:
    net: Network
    channel: Channel
    backend: Backend
    kernels: Kernels
    random: np.random.Generator
    #: Like `map`, on as many threads as this step has to itself.
    map: Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[Any]] = field(default=map)
    #: Roughly the seconds used, but counted from steps taken, so that what depends on it is repeatable.
    work: float = 0.0

    @property
    def is_small(self) -> bool:
        return len(self.net.legs) <= SMALL_LEGS

    def for_task(self) -> "Tools":
        """Tools for one thread, with random numbers and a count of work of their own."""
        return Tools(self.net, self.channel, self.backend, self.kernels, self.random.spawn(1)[0])

    def settings(self, **given: Any) -> Settings:
        return Settings(seed=int(self.random.integers(1 << 30)), **given)

    def charge(self, program: Program, solution: Solution) -> None:
        entries = program.matrix.nnz
        self.work += 0.002 + 2e-6 * entries + solution.pivots * (2e-5 + 2e-9 * entries)
