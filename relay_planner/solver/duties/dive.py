"""From fractions to a plan: fix the duties that the relaxation is surest of, relax again, and repeat."""

import math
from dataclasses import dataclass, replace

import numpy as np

from relay_planner.solver.duties.columns import Duties
from relay_planner.solver.duties.crewing import Crewing
from relay_planner.solver.duties.greedy import fitting
from relay_planner.solver.duties.relaxation import Effort, Point, Relaxed, relax
from relay_planner.solver.duties.tools import Tools

#: So much of a duty counts as all of it.
_SURE = 0.9
#: Makes each dive take another way.
_NOISE = 0.1


@dataclass(frozen=True, slots=True)
class Pace:
    #: Of the duties still in doubt, fixed at each step.
    share: float
    rounds: int
    steps: int


CAREFUL, BRISK = Pace(0.06, 2, 300), Pace(0.15, 1, 300)


def dive(tools: Tools, relaxed: Relaxed, pace: Pace, cutoff: float = math.inf) -> Crewing | None:
    """A legal plan, or None once this dive seems unable to end below `cutoff`."""
    net = tools.net
    while True:
        scope = relaxed.scope
        chosen = _surest(tools, scope.fixed, relaxed.point, pace.share)
        if not len(chosen):
            return scope.fixed.mended()
        scope = replace(scope, fixed=Crewing(net, scope.fixed.duties + chosen))
        unit = scope.goal.unit(net)
        effort = Effort(pace.rounds, pace.steps, pace.steps, unit * 1e-3, cutoff)
        relaxed = relax(tools, scope, _after(relaxed.point, chosen), effort)
        if max(relaxed.bound, relaxed.value - 0.02 * unit) >= cutoff:
            return None


def _after(point: Point, chosen: Duties) -> Point:
    return replace(point, amounts=np.maximum(point.amounts - np.isin(point.duties.keys, chosen.keys), 0))


def _surest(tools: Tools, fixed: Crewing, point: Point, share: float) -> Duties:
    net, duties, amounts = tools.net, point.duties, point.amounts
    sureness = amounts * tools.random.uniform(1 - _NOISE, 1, len(amounts))
    order = np.argsort(-sureness, kind="stable")
    order = order[amounts[order] > 0.01]
    wanted = np.bincount(net.item_slot % len(fixed.room), duties.use(net, amounts), len(fixed.room))
    room = np.minimum(fixed.room, np.maximum(1, np.rint(wanted).astype(np.int64)))
    order = fitting(tools, duties, order, room)
    is_sure = amounts[order] >= _SURE
    guesses = max(1, math.ceil(share * amounts[amounts < _SURE].sum()))
    order = np.concatenate([order[is_sure], order[~is_sure][:guesses]])
    chosen = duties[order]
    if net.has_holds and len(chosen):
        is_disputed = chosen.sums(Crewing(net, fixed.duties + chosen).disputed_items())
        chosen = duties[order[:1]] if is_disputed.all() else chosen[~is_disputed]
    return chosen
