"""From fractions to a plan: fix the duties that the relaxation is surest of, relax again, and repeat."""

import math
from dataclasses import dataclass, replace

import numpy as np

from relay_planner.solver.arrays import Ints
from relay_planner.solver.duties.columns import Duties
from relay_planner.solver.duties.crewing import Crewing
from relay_planner.solver.duties.greedy import fitting
from relay_planner.solver.duties.master import Scope
from relay_planner.solver.duties.relaxation import Point, settle
from relay_planner.solver.duties.tools import Tools
from relay_planner.values.clock import DAY

#: So much of a duty counts as all of it.
_SURE = 0.9
#: Makes each dive take another way.
_NOISE = 0.15
#: As parts of a duty's worth: a rise in value that needs no second look, and how far a value may be off.
_SMALL_RISE, _SLACK = 0.04, 0.02


@dataclass(frozen=True, slots=True)
class Pace:
    #: Of the duties still in doubt, fixed at each step.
    share: float
    #: The most rounds of generating duties after each step.
    rounds: int


CAREFUL, STEADY, BRISK = Pace(0.035, 4), Pace(0.1, 3), Pace(0.15, 2)


def dive(tools: Tools, scope: Scope, point: Point, pace: Pace, cutoff: float = math.inf) -> Crewing | None:
    """A legal plan, or None once this dive seems unable to end below `cutoff`."""
    net, unit = tools.net, scope.goal.unit(tools.net)
    lean = tools.random.uniform(-1, 1)
    while point.value - _SLACK * unit < cutoff:
        chosen = _surest(tools, scope.fixed, point, pace.share, lean)
        if not len(chosen):
            return scope.fixed.mended()
        scope = replace(scope, fixed=Crewing(net, scope.fixed.duties + chosen))
        rest = replace(point, amounts=np.maximum(point.amounts - np.isin(point.duties.keys, chosen.keys), 0))
        scope, point = settle(tools, scope, rest, pace.rounds, point.value + _SMALL_RISE * unit)
    return None


def _surest(tools: Tools, fixed: Crewing, point: Point, share: float, lean: float) -> Duties:
    """A `lean` above 0 favours the later duties, and one below 0 the earlier."""
    net, duties, amounts = tools.net, point.duties, point.amounts
    sureness = amounts * tools.random.uniform(1 - _NOISE, 1, len(amounts))
    sureness *= np.exp(lean * duties.departures(net) / DAY)
    order = np.argsort(-sureness, kind="stable")
    order = order[amounts[order] > 0.01]
    wanted = np.bincount(net.item_slot % len(fixed.room), duties.use(net, amounts), len(fixed.room))
    room = np.minimum(fixed.room, np.maximum(1, np.rint(wanted).astype(np.int64)))
    order = _agreed(fixed, duties, fitting(tools, duties, order, room))
    is_sure = amounts[order] >= _SURE
    guesses = max(1, math.ceil(share * amounts[amounts < _SURE].sum()))
    return duties[_agreed(fixed, duties, np.concatenate([order[is_sure], order[~is_sure][:guesses]]))]


def _agreed(fixed: Crewing, duties: Duties, order: Ints) -> Ints:
    """Those that agree on every delay, and reckon with none that nobody causes. At least the first one."""
    if not fixed.net.has_holds:
        return order
    kept = order
    while len(kept):
        is_wrong = duties[kept].sums(Crewing(fixed.net, fixed.duties + duties[kept]).mistimed_items())
        if not is_wrong.any():
            return kept
        kept = kept[~is_wrong]
    return order[:1]
