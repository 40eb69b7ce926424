"""The best plan and the best bounds so far. It tells the channel, and ends the search when they meet."""

import math
import time

from relay_planner.solver.duties.blending import blend
from relay_planner.solver.duties.crewing import Crewing
from relay_planner.solver.duties.master import Goal
from relay_planner.solver.duties.pins import refuse_unmet_pins, unmet_pins
from relay_planner.solver.duties.plans import to_plan
from relay_planner.solver.findings import Channel, Interrupted
from relay_planner.solver.result import COST_TOLERANCE, StoppedBy
from relay_planner.values.plan import Plan

#: Naming a large plan's drivers takes a while, so it is done at most so often.
_SECONDS_BETWEEN_PLANS = 0.25
#: Rounding errors in a bound are far below this.
_NOISE = 1e-4


class Standing:
    """Only the engine's own thread may use it."""

    def __init__(self, first: Crewing, channel: Channel, gap: float) -> None:
        self.best = first
        #: No plan has a smaller shortfall.
        self.uncovered_bound = 0
        self._channel, self._gap = channel, gap
        self._cost_bounds: dict[Goal, float] = {}
        self._told: tuple[Crewing, Plan] | None = None
        self._told_at = -math.inf

    def offer(self, crewing: Crewing | None) -> None:
        if crewing is not None:
            self.best = blend(self.best, crewing)

    def prove(self, goal: Goal, bound: float) -> None:
        """No plan within the goal's allowance, if it has one, has a value below `bound`."""
        if not goal.weight:
            self.uncovered_bound = max(self.uncovered_bound, math.ceil(max(0, bound) / goal.price - _NOISE))
        else:
            self._cost_bounds[goal] = max(bound, self.bound(goal))

    def bound(self, goal: Goal) -> float:
        return self._cost_bounds.get(goal, 0.0)

    @property
    def covers_most(self) -> bool:
        return self.best.shortfall <= self.uncovered_bound

    @property
    def lower_bound(self) -> float:
        """An allowance was once the best plan's count of uncovered legs, and that never grows."""
        best, step = self.best, self.best.net.cost_step
        bounds = (bound - goal.value(best) + best.cost for goal, bound in self._cost_bounds.items())
        bound = min(max([0.0, *bounds]), best.cost)
        return round(step * math.ceil((bound - _NOISE) / step), 6) if step else bound

    def checkpoint(self) -> None:
        """Raises Interrupted when the search is over."""
        if time.monotonic() >= self._told_at + _SECONDS_BETWEEN_PLANS:
            self.tell()
        if self.best.unmet and self.uncovered_bound >= self.best.net.unmet_weight * self.best.unmet:
            refuse_unmet_pins(self.best)
        if self.covers_most:
            room = self.best.cost - self.lower_bound
            if room <= COST_TOLERANCE:
                raise Interrupted(StoppedBy.PROOF)
            if room <= self._gap * self.best.cost:
                raise Interrupted(StoppedBy.GAP)

    def tell(self) -> None:
        self._told_at = time.monotonic()
        if self.best.unmet and unmet_pins(self.best):
            return
        if self._told is None or self.best.beats(self._told[0]):
            self._told = self.best, to_plan(self.best)
        self._channel.tell(
            plan=self._told[1],
            lower_bound=None if self.best.unmet else self.lower_bound,
            uncovered_bound=self.uncovered_bound % self.best.net.unmet_weight,
        )
