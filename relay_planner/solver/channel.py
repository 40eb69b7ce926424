"""What an engine publishes to its supervisor, and how it learns that it must stop."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from relay_planner.checking.report import Report
from relay_planner.language import tr
from relay_planner.solver.result import (
    StoppedBy,
    confirmed_bounds,
    require_same_cost,
)
from relay_planner.values.plan import Plan


@dataclass(frozen=True, slots=True)
class EngineState:
    """All that an engine knows so far. The bounds speak of this plan, which is not checked yet."""

    plan: Plan | None = None
    #: By the engine's own count, with the prices of any steering. None if it has another objective.
    cost: float | None = None
    lower_bound: float | None = None
    uncovered_bound: int = 0
    model_objective: float | None = None
    model_bound: float | None = None
    activity: str = field(default_factory=lambda: tr("Starting"))
    solver: str = ""
    notices: tuple[str, ...] = ()
    #: Set in the engine's last message.
    stopped_by: StoppedBy | None = None

    def bound_for(self, report: Report, is_steered: bool) -> float | None:
        """The bound, if the checker's report on the plan confirms the engine. Otherwise a SolverError."""
        if self.cost is not None and not is_steered:
            require_same_cost(self.cost, report)
        return confirmed_bounds(report, self.lower_bound, self.uncovered_bound, self.cost)


class Interrupted(Exception):
    """Unwinds an engine that has reached one of its limits."""

    def __init__(self, reason: StoppedBy) -> None:
        super().__init__(reason)
        self.reason = reason


class Channel:
    """An engine's line to the outside. Any of its threads may use it."""

    def __init__(
        self, time_limit: float = math.inf, send: Callable[[EngineState], None] | None = None
    ) -> None:
        self.state = EngineState()
        self.stop = threading.Event()
        self._deadline = time.monotonic() + time_limit
        self._whole: Channel | None = None
        self._send = send
        self._lock = threading.RLock()

    @property
    def is_stopped(self) -> bool:
        return self.stop.is_set() or (self._whole is not None and self._whole.is_stopped)

    @property
    def seconds_left(self) -> float:
        return 0.0 if self.is_stopped else max(0.0, self._deadline - time.monotonic())

    def checkpoint(self) -> None:
        if self.seconds_left <= 0:
            raise Interrupted(StoppedBy.USER if self.is_stopped else StoppedBy.TIME)

    def part(self, seconds: float) -> "Channel":
        """For one stage of the work. It also ends with this one, which hears its activity and notices."""

        def relay(state: EngineState) -> None:
            self.publish(activity=state.activity, solver=state.solver)
            for notice in state.notices:
                self.notice(notice)

        part = Channel(min(seconds, self.seconds_left), relay)
        part.state, part._whole = replace(self.state, notices=()), self
        return part

    def restart(self, seconds: float) -> None:
        """It has so long from now."""
        self._deadline = time.monotonic() + seconds

    def publish(self, **changes: Any) -> None:
        with self._lock:
            # A task that is still unwinding must not be heard in the process's next job.
            if self.state.stopped_by:
                return
            self.state = replace(self.state, **changes)
            if self._send:
                self._send(self.state)

    def notice(self, text: str) -> None:
        with self._lock:
            if text not in self.state.notices:
                self.publish(notices=(*self.state.notices, text))
