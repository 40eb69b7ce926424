"""Improves a plan by freeing some related duties and planning their legs afresh."""

import numpy as np
from scipy.sparse import csr_array

from relay_planner.solver.arrays import Flags, Floats
from relay_planner.solver.duties.crewing import Crewing
from relay_planner.solver.duties.dive import BRISK, dive
from relay_planner.solver.duties.master import Scope
from relay_planner.solver.duties.network import Network
from relay_planner.solver.duties.relaxation import Effort, Relaxed, relax
from relay_planner.solver.duties.tools import Tools

import os, json

N = dict(ride=0.05, noise=0.5, rounds=5, steps=200, last=400, seeds=0.5, slack=0.0) | json.loads(
    os.environ.get("N", "{}")
)


def replan(tools: Tools, crewing: Crewing, guide: Relaxed, size: int) -> Crewing | None:
    """A plan that differs in about `size` duties and is about as good or better, if one is found."""
    net, goal, unit = tools.net, guide.scope.goal, guide.scope.goal.unit(tools.net)
    is_freed = _related(tools, crewing, guide, size)
    freed, fixed = crewing.duties[is_freed], Crewing(net, crewing.duties[~is_freed])
    is_open = ~fixed.is_covered
    is_open[freed.legs(net).indices] = True
    is_open |= _ride_regret(net, guide) <= N["ride"] * unit * tools.random.exponential(size=len(is_open))
    allowed = guide.scope.allowed.copy()
    allowed[: net.first_hold] &= np.tile(is_open[net.run_leg], 2)
    scope = Scope(goal, fixed, allowed, guide.scope.watches)
    value = goal.value(crewing)
    effort = Effort(N["rounds"], N["steps"], N["last"], unit * 2e-3, value - goal.step(net) / 2)
    relaxed = relax(tools, scope, guide.point.adding(freed), effort)
    if relaxed.bound >= effort.cutoff:
        return None
    return dive(tools, relaxed, BRISK, value + N["slack"] * unit + 1e-4)


def _ride_regret(net: Network, guide: Relaxed) -> Floats:
    """By leg: what the relaxation would lose by one more person aboard."""
    if net.limits.roles:
        return np.zeros(len(net.legs))
    return guide.item_duals[net.first_run_of_leg[:-1]]


def _related(tools: Tools, crewing: Crewing, guide: Relaxed, size: int) -> Flags:
    """Duties are related where the relaxation puts legs of both into one duty.

    Those that it thinks least of go first, and those that it would use for the legs now uncovered.
    """
    net, random, count = tools.net, tools.random, len(crewing.duties)
    is_used = guide.point.amounts > 1e-3
    legs, amounts = guide.point.duties[is_used].legs(net), guide.point.amounts[is_used]
    overlap = legs @ crewing.duties.legs(net).T
    affinity = csr_array(overlap.T @ overlap.multiply(amounts[:, None]))
    regret = np.maximum(guide.reduced_costs(crewing.duties), 0)
    regret += guide.scope.goal.unit(net) * (overlap.T @ (amounts * (legs @ ~crewing.is_covered)))
    appeal = (1 + regret / max(regret.sum() / max(1, count), 1e-9)) * np.exp(
        random.normal(0, N["noise"], count)
    )
    lots = appeal * random.exponential(size=count) * 1e-9
    seeds = 1 + random.integers(1 + int(size * N["seeds"] * 1.5))
    pull, is_freed = np.zeros(count), np.zeros(count, bool)
    for step in range(min(size, count)):
        duty = int(np.argmax(np.where(is_freed, -1, lots if step < seeds else pull * appeal + lots)))
        is_freed[duty] = True
        row = slice(affinity.indptr[duty], affinity.indptr[duty + 1])
        pull[affinity.indices[row]] += affinity.data[row]
    return is_freed
