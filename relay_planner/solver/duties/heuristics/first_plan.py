"""A construction heuristic: one pass through the day, with no deadheads or holds, and nothing compiled."""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from relay_planner.solver.duties.instance.columns import Duties
from relay_planner.solver.duties.instance.network import Network
from relay_planner.solver.duties.instance.solution import Solution
from relay_planner.solver.kernels.records import UNLIMITED
from relay_planner.solver.kernels.resources import Resources, after_drive, at_sign_on, closing_cost


@dataclass(frozen=True, slots=True)
class _Duty:
    pool: int
    start: int
    resources: Resources
    legs: tuple[int, ...] = ()
    closing: float = 0.0
    changes: int = 0


def first_plan(net: Network) -> Solution:
    """Each stretch between relay cities goes to the freshest driver there who may take it, or a new one.

    The duties that come with the problem go first, and drivers with limits of their own are left out.
    """
    given = Solution(net, net.given.start).repaired()
    is_plain = np.zeros(len(net.pool_size), bool)
    for pricing_problem in net.pricing_problems:
        is_plain[pricing_problem.pools] = pricing_problem.limits == net.limits and not len(
            pricing_problem.required
        )
    is_plain[net.end_pool[~net.is_possible[net.first_end :]]] = False
    is_taken = given.is_covered | net.is_reserved[: len(net.legs)] | (given.least_delay > 0)
    bounds = np.append(np.flatnonzero(net.may_board), len(net.legs))
    waiting: dict[int, list[_Duty]] = defaultdict(list)
    spare = (given.pool_room * is_plain).tolist()
    rested = at_sign_on(net.limits)
    for index in np.argsort(net.departure[bounds[:-1]], kind="stable"):
        legs = range(bounds[index], bounds[index + 1])
        if is_taken[legs.start : legs.stop].any():
            continue
        city, start = net.origin[legs[0]], net.legs[legs[0]].departure - net.limits.sign_on
        here = sorted(waiting[city], key=lambda duty: (duty.legs[-1] + 1 != legs[0], -duty.start))
        pools = range(net.pools.first_of_city[city], net.pools.first_of_city[city + 1])
        here += [_Duty(p, start, rested) for p in pools if spare[p] and net.pools.available_from[p] <= start]
        for duty in here:
            if longer := _extended(net, duty, legs):
                if duty.legs:
                    waiting[city].remove(duty)
                else:
                    spare[duty.pool] -= 1
                waiting[net.destination[legs[-1]]].append(longer)
                break
    items, lengths, costs = [], [], []
    for duties in waiting.values():
        for duty in duties:
            copies = net.first_copy_of_leg[list(duty.legs[::-1])]
            items += [net.end_item(duty.pool, copies[0]), *copies]
            lengths.append(1 + len(duty.legs))
            costs.append(duty.closing + duty.changes * net.rules.cost_change)
    own = Duties.of(net, np.array(items, np.int64), np.array(lengths, np.int64), np.array(costs))
    return Solution(net, given.duties + own).repaired()


def _extended(net: Network, duty: _Duty, legs: range) -> _Duty | None:
    limits, resources, changes = net.limits, duty.resources, duty.changes
    end = net.legs[legs[-1]].arrival + limits.sign_off
    if end > duty.start + limits.max_span or end > net.pools.available_until[duty.pool]:
        return None
    if duty.start < net.pools.rested_from[duty.pool] and end > net.pools.rest_due[duty.pool]:
        return None
    free = net.legs[legs[0]].departure
    if duty.legs:
        last = net.legs[duty.legs[-1]]
        if last.is_last or duty.legs[-1] + 1 != legs[0]:
            if last.arrival + net.rules.min_connection > free:
                return None
            changes += not last.is_last
        free = last.arrival
    for leg in net.legs[legs.start : legs.stop]:
        resources = after_drive(
            limits, resources, leg.departure - free, leg.arrival - leg.departure, UNLIMITED
        )
        if resources.driving == UNLIMITED:
            return None
        free = leg.arrival
    closing = closing_cost(limits, duty.start, end, resources.had_meal)
    if closing == math.inf:
        return None
    return _Duty(duty.pool, duty.start, resources, (*duty.legs, *legs), closing, changes)
