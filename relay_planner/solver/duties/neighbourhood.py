"""Improves a plan by freeing some related duties and planning their legs afresh."""

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array

from relay_planner.solver.arrays import Flags, Floats
from relay_planner.solver.backends.program import Settings
from relay_planner.solver.duties.columns import Duties
from relay_planner.solver.duties.crewing import Crewing
from relay_planner.solver.duties.dive import dive
from relay_planner.solver.duties.listing import choose, list_within
from relay_planner.solver.duties.master import Scope
from relay_planner.solver.duties.network import Network
from relay_planner.solver.duties.relaxation import Effort, Relaxed, relax
from relay_planner.solver.duties.tools import Tools

N = dict(ride=0.05, noise=0.5, rounds=8, steps=200, last=400, regret=1.0, seeds=1, most=0, log=0, slack=0.0, norm=0)


def replan(tools: Tools, crewing: Crewing, guide: Relaxed, size: int) -> Crewing | None:
    """A plan that differs in about `size` duties and is no worse, if one is found."""
    net, goal = tools.net, guide.scope.goal
    is_freed = _related(tools, crewing, guide, size)
    freed, fixed = crewing.duties[is_freed], Crewing(net, crewing.duties[~is_freed])
    is_open = ~fixed.is_covered
    is_open[_legs(net, freed).indices] = True
    is_open |= _ride_regret(net, guide) <= N["ride"] * net.cost_scale * tools.random.exponential(size=len(is_open))
    allowed = guide.scope.allowed.copy()
    allowed[: net.first_hold] &= np.tile(is_open[net.run_leg], 2)
    scope = Scope(goal, fixed, allowed, guide.scope.watches)
    start = guide.point.adding(freed)
    cutoff = goal.value(crewing) + N["slack"] + 1e-4
    effort = Effort(N["rounds"], N["steps"], N["last"], net.cost_scale * 2e-3, cutoff - net.cost_step)
    relaxed = relax(tools, scope, start, effort)
    if N["log"]: print("  legs", fixed.uncovered, "open", is_open.sum(), "room", round(cutoff - relaxed.value), round(cutoff - relaxed.bound), round(tools.work, 3))
    if max(relaxed.bound, relaxed.value) >= effort.cutoff:
        return None
    return dive(tools, relaxed, cutoff)


def _legs(net: Network, duties: Duties) -> csr_array:
    """Which legs each duty is on."""
    is_aboard = duties.items < net.first_hold
    starts = np.append(0, np.cumsum(is_aboard))[duties.starts]
    legs = net.run_leg[duties.items[is_aboard] % net.runs]
    return csr_array((np.ones(len(legs)), legs, starts), shape=(len(duties), len(net.legs)))


def _ride_regret(net: Network, guide: Relaxed) -> Floats:
    """By leg: what the relaxation would lose by one more person aboard."""
    if not net.limits.roles:
        return guide.item_duals[net.first_run_of_leg[:-1]]
    return np.zeros(len(net.legs))


def _related(tools: Tools, crewing: Crewing, guide: Relaxed, size: int) -> Flags:
    """Duties are related where the relaxation puts legs of both into one duty."""
    net, random, count = tools.net, tools.random, len(crewing.duties)
    point = guide.point
    is_used = point.amounts > 1e-3
    overlap = _legs(net, point.duties[is_used]) @ _legs(net, crewing.duties).T
    if N["norm"]: overlap.data[:] = 1
    affinity = csr_array(overlap.T @ overlap.multiply(point.amounts[is_used, None]))
    regret = np.maximum(guide.reduced_costs(crewing.duties), 0)
    appeal = (1 + regret / max(regret.mean(), 1e-9)) ** N["regret"] * np.exp(random.normal(0, N["noise"], count))
    pull = np.zeros(count)
    is_freed = np.zeros(count, bool)
    lots = appeal * random.exponential(size=count) * 1e-9
    for step in range(min(size, count)):
        duty = int(np.argmax(np.where(is_freed, -1, lots if step < N["seeds"] else pull * appeal + lots)))
        is_freed[duty] = True
        row = slice(affinity.indptr[duty], affinity.indptr[duty + 1])
        pull[affinity.indices[row]] += affinity.data[row]
    return is_freed
