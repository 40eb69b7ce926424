"""What an engine publishes to its supervisor, and how it learns that it must stop."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from relay_planner.language import tr
from relay_planner.solver.result import StoppedBy
from relay_planner.values.plan import Plan


@dataclass(frozen=True, slots=True)
class EngineState:
    """All that an engine knows so far. The bounds speak of this plan, which is not checked yet."""

    plan: Plan | None = None
    lower_bound: float | None = None
    uncovered_bound: int = 0
    model_objective: float | None = None
    model_bound: float | None = None
    activity: str = field(default_factory=lambda: tr("Starting"))
    solver: str = ""
    notices: tuple[str, ...] = ()
    #: Set in the engine's last message.
    stopped_by: StoppedBy | None = None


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
        self._began = time.monotonic()
        self._deadline = self._began + time_limit
        self._send = send
        self._lock = threading.RLock()

    @property
    def seconds_left(self) -> float:
        return 0.0 if self.stop.is_set() else max(0.0, self._deadline - time.monotonic())

    def shorten(self, time_limit: float) -> None:
        self._deadline = min(self._deadline, self._began + time_limit)

    def checkpoint(self) -> None:
        if self.seconds_left <= 0:
            raise Interrupted(StoppedBy.USER if self.stop.is_set() else StoppedBy.TIME)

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
