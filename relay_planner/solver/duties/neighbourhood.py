"""Improves a plan by freeing some related duties and planning their legs afresh."""

import math

import numpy as np
from scipy.sparse import csr_array

from relay_planner.solver.arrays import Flags, Floats
from relay_planner.solver.duties.columns import Duties
from relay_planner.solver.duties.crewing import Crewing
from relay_planner.solver.duties.dive import Pace, dive
from relay_planner.solver.duties.master import Scope
from relay_planner.solver.duties.network import Network
from relay_planner.solver.duties.relaxation import Relaxed, settle
from relay_planner.solver.duties.tools import Tools

#: A leg stays open to riders if that would cost about this part of a duty's worth, or less.
_CHEAP_RIDE = 0.04
_FIRST_ROUNDS = 7
#: How fast a duty loses appeal for each minute that it starts from the chosen time of day, at most.
_FOCUS = 1 / 40


def replan(tools: Tools, crewing: Crewing, guide: Relaxed, size: int, pace: Pace) -> Crewing | None:
    """A plan that differs in about `size` duties and is about as good or better, if one is found."""
    net, goal, unit = tools.net, guide.scope.goal, guide.scope.goal.unit(tools.net)
    is_freed = ~np.isin(crewing.duties.keys, guide.scope.fixed.duties.keys)
    is_freed[is_freed] = _related(tools, crewing.duties[is_freed], crewing.is_covered, guide, size)
    freed, fixed = crewing.duties[is_freed], Crewing(net, crewing.duties[~is_freed])
    is_open = ~fixed.is_covered
    is_open[freed.legs(net).indices] = True
    is_open |= _ride_regret(net, guide) <= _CHEAP_RIDE * unit * tools.random.exponential(size=len(is_open))
    # An unmet driver may need a seat on any leg.
    is_open |= crewing.unmet > 0
    allowed = guide.scope.allowed.copy()
    allowed[: net.first_hold] &= np.tile(is_open[net.run_leg], 2)
    scope = Scope(goal, fixed, allowed, guide.scope.watches, cuts=guide.scope.cuts)
    scope, point = settle(tools, scope, guide.point.adding(freed), _FIRST_ROUNDS, -math.inf)
    if point.value > goal.cutoff(crewing):
        return None
    return dive(tools, scope, point, pace, goal.value(crewing))


def _ride_regret(net: Network, guide: Relaxed) -> Floats:
    """By leg: what the relaxation would lose by one more person aboard."""
    if net.limits.roles:
        return np.zeros(len(net.legs))
    return guide.valuation.item_duals[net.first_run_of_leg[:-1]]


def _related(tools: Tools, duties: Duties, is_covered: Flags, guide: Relaxed, size: int) -> Flags:
    """Duties are related where the relaxation puts legs of both into one duty.

    Those that it thinks least of go first, and those that it would use for the legs now uncovered. So do
    those that start near one time of day, since they can trade legs.
    """
    net, random, count = tools.net, tools.random, len(duties)
    is_used = guide.point.amounts > 1e-3
    legs, amounts = guide.point.duties[is_used].legs(net), guide.point.amounts[is_used]
    overlap = legs @ duties.legs(net).T
    affinity = csr_array(overlap.T @ overlap.multiply(amounts[:, None]))
    regret = np.maximum(guide.valuation.reduced_costs(duties), 0)
    regret += guide.scope.goal.unit(net) * (overlap.T @ (amounts * (legs @ ~is_covered)))
    appeal = (1 + regret / max(regret.sum() / max(1, count), 1e-9)) * np.exp(random.normal(0, 0.5, count))
    if count:
        starts = duties.departures(net)
        appeal *= np.exp(-random.uniform(0, _FOCUS) * np.abs(starts - random.choice(starts)))
    lots = appeal * random.exponential(size=count) * 1e-9
    seeds = random.integers(1, 2 + size // 2)
    pull, is_freed = np.zeros(count), np.zeros(count, bool)
    for step in range(min(size, count)):
        duty = int(np.argmax(np.where(is_freed, -1, lots if step < seeds else pull * appeal + lots)))
        is_freed[duty] = True
        row = slice(affinity.indptr[duty], affinity.indptr[duty + 1])
        pull[affinity.indices[row]] += affinity.data[row]
    return is_freed
