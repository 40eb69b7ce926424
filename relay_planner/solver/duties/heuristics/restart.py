"""A restart: a second solution, from a new dive, for when the incumbent has stopped improving."""

import math
from dataclasses import dataclass

from relay_planner.solver.duties.instance.solution import Solution

#: No less work than this without a gain counts as a stall.
_LEAST_WAIT = 8.0


@dataclass(slots=True)
class StallDetector:
    """Tracks when a solution last improved by more than `tolerance`. Times are deterministic work."""

    tolerance: float
    began: float = 0.0
    _value: float = math.inf
    _gained_at: float = 0.0

    def note(self, value: float, now: float) -> None:
        if value < self._value - self.tolerance:
            self._value, self._gained_at = value, now

    def has_stalled(self, now: float) -> bool:
        """Whether the time without a gain exceeds the time taken to get here, which a restart would need."""
        return now - self._gained_at > max(_LEAST_WAIT, self._gained_at - self.began)


@dataclass(slots=True)
class Restart:
    stall: StallDetector
    #: None until its dive has ended.
    plan: Solution | None = None
