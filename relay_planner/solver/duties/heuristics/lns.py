"""Large neighbourhood search (LNS): frees some related duties, and covers their legs again by a dive."""

import math

import numpy as np
from scipy.sparse import csr_array

from relay_planner.solver.arrays import Flags, Floats
from relay_planner.solver.duties.context import Context
from relay_planner.solver.duties.heuristics.dive import DiveSettings, dive
from relay_planner.solver.duties.instance.columns import Duties
from relay_planner.solver.duties.instance.network import Network
from relay_planner.solver.duties.instance.solution import Solution
from relay_planner.solver.duties.relaxation.column_generation import RelaxationResult, reoptimise
from relay_planner.solver.duties.relaxation.master import Subproblem
from relay_planner.values.clock import DAY

#: A leg stays open to deadheads if its dual is about this part of a duty's cost, or less.
_CHEAP_DEADHEAD = 0.04
_FIRST_ROUNDS = 7
#: The most that a duty's score decays for each minute between its start and the chosen time of day.
_FOCUS = 1 / 40


def lns_step(
    context: Context, solution: Solution, root: RelaxationResult, size: int, settings: DiveSettings
) -> Solution | None:
    """A plan that differs in about `size` duties and is about as good or better, if one is found."""
    net, objective, unit = context.net, root.subproblem.objective, root.subproblem.objective.unit(context.net)
    is_freed = ~np.isin(solution.duties.keys, root.subproblem.fixed.duties.keys)
    is_freed[is_freed] = _related(context, solution.duties[is_freed], solution.is_complete, root, size)
    freed, fixed = solution.duties[is_freed], Solution(net, solution.duties[~is_freed])
    is_open = ~fixed.is_complete
    is_open[freed.legs(net).indices] = True
    is_open |= _deadhead_duals(net, root) <= _CHEAP_DEADHEAD * unit * context.random.exponential(
        size=len(is_open)
    )
    # An unmet driver may need a seat on any leg.
    is_open |= solution.unmet > 0
    allowed = root.subproblem.allowed.copy()
    allowed[: net.first_hold] &= net.for_each_role(is_open[net.copy_leg])
    subproblem = Subproblem(
        objective, fixed, allowed, root.subproblem.linked_delays, cuts=root.subproblem.cuts
    )
    subproblem, point = reoptimise(context, subproblem, root.point.adding(freed), _FIRST_ROUNDS, -math.inf)
    if point.value > objective.cutoff(solution):
        return None
    return dive(context, subproblem, point, settings, objective.value(solution))


def _deadhead_duals(net: Network, root: RelaxationResult) -> Floats:
    """By leg: the dual price of one more person aboard."""
    if net.limits.roles:
        return np.zeros(len(net.legs))
    return root.pricing_duals.item_duals[net.first_copy_of_leg[:-1]]


def _related(context: Context, duties: Duties, is_covered: Flags, root: RelaxationResult, size: int) -> Flags:
    """The destroy step. Two duties are related if a column of the root relaxation has legs of both.

    It prefers duties of high reduced cost, and those related to uncovered legs. It also prefers those that
    start near one time of day, since they can trade legs.
    """
    net, random, count = context.net, context.random, len(duties)
    is_used = root.point.amounts > 1e-3
    legs, amounts = root.point.duties[is_used].legs(net), root.point.amounts[is_used]
    overlap = legs @ duties.legs(net).T
    affinity = csr_array(overlap.T @ overlap.multiply(amounts[:, None]))
    reduced = np.maximum(root.pricing_duals.reduced_costs(duties), 0)
    reduced += root.subproblem.objective.unit(net) * (overlap.T @ (amounts * (legs @ ~is_covered)))
    score = (1 + reduced / max(reduced.sum() / max(1, count), 1e-9)) * np.exp(random.normal(0, 0.5, count))
    if count:
        starts = duties.departures(net)
        score *= np.exp(
            -random.uniform(0, _FOCUS) * np.abs(starts - random.choice(starts)) * (DAY / net.time_scale)
        )
    noise = score * random.exponential(size=count) * 1e-9
    seeds = random.integers(1, 2 + size // 2)
    relatedness, is_freed = np.zeros(count), np.zeros(count, bool)
    for step in range(min(size, count)):
        duty = int(np.argmax(np.where(is_freed, -1, noise if step < seeds else relatedness * score + noise)))
        is_freed[duty] = True
        row = slice(affinity.indptr[duty], affinity.indptr[duty + 1])
        relatedness[affinity.indices[row]] += affinity.data[row]
    return is_freed
