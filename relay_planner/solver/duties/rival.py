"""A second plan, begun afresh when the best one has stopped improving."""

import math
from dataclasses import dataclass

from relay_planner.solver.duties.crewing import Crewing

#: No less work than this without a gain counts as a stall.
_LEAST_WAIT = 8.0


@dataclass(slots=True)
class Headway:
    """When a plan last gained more than a `trifle`. Times are counts of work."""

    trifle: float
    began: float = 0.0
    _value: float = math.inf
    _gained_at: float = 0.0

    def note(self, value: float, now: float) -> None:
        if value < self._value - self.trifle:
            self._value, self._gained_at = value, now

    def has_stalled(self, now: float) -> bool:
        """Whether it has stood still for as long as it took to get here, which a fresh start would need."""
        return now - self._gained_at > max(_LEAST_WAIT, self._gained_at - self.began)


@dataclass(slots=True)
class Rival:
    headway: Headway
    #: None until its dive has ended.
    plan: Crewing | None = None
