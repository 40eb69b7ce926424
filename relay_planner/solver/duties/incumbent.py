"""The incumbent and the best bounds so far. It publishes them, and ends the search when they meet."""

import math
import time

from relay_planner.solver.channel import Channel, Interrupted
from relay_planner.solver.duties.heuristics.crossover import crossover
from relay_planner.solver.duties.instance.plans import to_plan
from relay_planner.solver.duties.instance.solution import Solution
from relay_planner.solver.duties.pins import refuse_unmet_pins, unmet_pins
from relay_planner.solver.duties.relaxation.column_generation import Point
from relay_planner.solver.duties.relaxation.master import Objective
from relay_planner.solver.result import COST_TOLERANCE, StoppedBy
from relay_planner.values.plan import Plan

#: Naming a large plan's drivers takes a while, so it is done at most so often.
_SECONDS_BETWEEN_PLANS = 0.25
#: Rounding errors in a bound are far below this.
_NOISE = 1e-4


class Incumbent:
    """Only the engine's own thread may use it."""

    def __init__(self, first: Solution, channel: Channel, gap: float) -> None:
        self.best = first
        #: No plan has a smaller shortfall.
        self.uncovered_bound = 0
        #: The root relaxation, as far as it has got.
        self.latest: Point | None = None
        self._channel, self._gap = channel, gap
        self._cost_bounds: dict[Objective, float] = {}
        self._published: tuple[Solution, Plan] | None = None
        self._published_at = -math.inf

    def offer(self, solution: Solution | None) -> None:
        if solution is not None:
            self.best = crossover(self.best, solution)

    def prove(self, objective: Objective, bound: float) -> None:
        """No plan within the objective's allowance, if it has one, has a value below `bound`."""
        if not objective.weight:
            self.uncovered_bound = max(
                self.uncovered_bound, math.ceil(max(0, bound) / objective.penalty - _NOISE)
            )
        else:
            self._cost_bounds[objective] = max(bound, self.bound(objective))

    def bound(self, objective: Objective) -> float:
        return self._cost_bounds.get(objective, 0.0)

    @property
    def covers_most(self) -> bool:
        return self.best.shortfall <= self.uncovered_bound

    @property
    def enough_coverage(self) -> float:
        """The bound on coverage alone that proves the best plan's."""
        return self.best.shortfall - 0.99

    @property
    def lower_bound(self) -> float:
        """An allowance was once the best plan's count of uncovered legs, and that never grows."""
        best, step = self.best, self.best.net.cost_step
        bounds = (bound - objective.value(best) + best.cost for objective, bound in self._cost_bounds.items())
        bound = max([0.0, *bounds])
        return round(step * math.ceil((bound - _NOISE) / step), 6) if step else bound

    def checkpoint(self) -> None:
        """Raises Interrupted when the search is over."""
        if time.monotonic() >= self._published_at + _SECONDS_BETWEEN_PLANS:
            self.publish()
        if self.best.unmet and self.uncovered_bound >= self.best.net.unmet_weight * self.best.unmet:
            refuse_unmet_pins(self.best)
        if self.covers_most:
            room = self.best.cost - self.lower_bound
            if room <= COST_TOLERANCE:
                raise Interrupted(StoppedBy.PROOF)
            if room <= self._gap * self.best.cost:
                raise Interrupted(StoppedBy.GAP)

    def publish(self) -> None:
        self._published_at = time.monotonic()
        if self.best.unmet and unmet_pins(self.best):
            return
        if self._published is None or self.best.beats(self._published[0]):
            self._published = self.best, to_plan(self.best)
        self._channel.publish(
            plan=self._published[1],
            cost=self._published[0].cost,
            lower_bound=None if self.best.unmet else self.lower_bound,
            uncovered_bound=self.uncovered_bound % self.best.net.unmet_weight,
        )
