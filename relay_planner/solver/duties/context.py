"""The search's context: what every step works with."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from relay_planner.solver.arrays import Flags
from relay_planner.solver.backends.choice import Backend
from relay_planner.solver.backends.program import Program, ProgramResult, Settings
from relay_planner.solver.channel import Channel
from relay_planner.solver.duties.instance.network import Network
from relay_planner.solver.kernels.compiling import SMALL_LEGS, Kernels


@dataclass(slots=True)
class Context:
    net: Network
    channel: Channel
    backend: Backend
    kernels: Kernels
    random: np.random.Generator
    #: Like `map`, on as many threads as this step has to itself.
    map: Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[Any]] = field(default=map)
    #: Deterministic work: roughly the seconds used, but counted from steps taken, so that it is repeatable.
    work: float = 0.0
    #: Makes the pricer for some open items, where the columns are not single duties.
    pricer: Callable[["Context", Flags], Any] | None = None

    @property
    def is_small(self) -> bool:
        return len(self.net.legs) <= SMALL_LEGS

    def for_task(self) -> "Context":
        """A context for one thread, with its own random numbers and count of work."""
        return replace(self, random=self.random.spawn(1)[0], map=map, work=0.0)

    def settings(self, **given: Any) -> Settings:
        return Settings(seed=int(self.random.integers(1 << 30)), **given)

    def count_work(self, program: Program, solution: ProgramResult) -> None:
        entries = program.matrix.nnz
        self.work += 0.002 + 2e-6 * entries + solution.pivots * (2e-5 + 2e-9 * entries)
