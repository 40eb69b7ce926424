"""A construction heuristic: one uncompiled pass through the day, with no deadheads, transfers or holds."""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from relay_planner.rules.connections import connection_for
from relay_planner.rules.duty import Step
from relay_planner.solver.duties.instance.columns import Duties
from relay_planner.solver.duties.instance.network import Network
from relay_planner.solver.duties.instance.solution import Solution
from relay_planner.solver.kernels.records import UNLIMITED
from relay_planner.solver.kernels.resources import (
    Limits,
    Resources,
    after_drive,
    after_wait,
    at_sign_on,
    closing_cost,
)
from relay_planner.values.plan import Role


@dataclass(frozen=True, slots=True)
class _Duty:
    pool: int
    limits: Limits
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
    limits_of: dict[int, Limits] = {}
    for each in net.pricing_problems:
        if not (len(each.required) or each.for_two):
            limits_of |= dict.fromkeys(each.pools.tolist(), each.limits)
    may_end = net.is_possible[net.first_end :].reshape(-1, net.endings)
    is_plain = np.array(
        [
            pool in limits_of and min(each.max_driving, each.max_work) == UNLIMITED
            and (may_end[pool] | ~net.has_lodging).all()
            for pool, each in enumerate(net.pool_classes)
        ],
        bool,
    )  # fmt: skip
    is_taken = given.is_covered | net.is_reserved[: len(net.legs)] | (given.least_delay > 0) | (net.crew == 2)
    bounds = np.append(np.flatnonzero(net.may_board), len(net.legs))
    waiting: dict[int, list[_Duty]] = defaultdict(list)
    spare = (given.pool_room * is_plain).tolist()
    for index in np.argsort(net.departure[bounds[:-1]], kind="stable"):
        legs = range(bounds[index], bounds[index + 1])
        if is_taken[legs.start : legs.stop].any():
            continue
        city, departure = net.origin[legs[0]], net.legs[legs[0]].departure
        here = sorted(waiting[city], key=lambda duty: (duty.legs[-1] + 1 != legs[0], -duty.start))
        for pool in range(net.pools.first_of_city[city], net.pools.first_of_city[city + 1]):
            if spare[pool] and net.pools.available_from[pool] <= (
                start := departure - limits_of[pool].sign_on
            ):
                here.append(_Duty(pool, limits_of[pool], start, at_sign_on(limits_of[pool])))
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
            items += [
                net.end_item(duty.pool, net.destination[duty.legs[-1]]),
                *copies,
            ]
            lengths.append(1 + len(duty.legs))
            costs.append(duty.closing + duty.changes * net.pool_rules[duty.pool].cost_change)
    own = Duties.of(net, np.array(items, np.int64), np.array(lengths, np.int64), np.array(costs))
    return Solution(net, given.duties + own).repaired()


def _extended(net: Network, duty: _Duty, legs: range) -> _Duty | None:
    limits, resources, changes = duty.limits, duty.resources, duty.changes
    end = net.legs[legs[-1]].arrival + limits.sign_off
    if end > duty.start + limits.max_span or end > net.pools.available_until[duty.pool]:
        return None
    if duty.start < net.pools.rested_from[duty.pool] and end > net.pools.rest_due[duty.pool]:
        return None
    first, driver_class = net.legs[legs[0]], net.pool_classes[duty.pool]
    ends = net.destination[legs[-1]]
    if not first.needs.issubset(driver_class.skills) or not (
        net.has_lodging[ends] or ends == driver_class.home
    ):
        return None
    free, wait = first.departure, 0
    if duty.legs:
        last = net.legs[duty.legs[-1]]
        if last.is_last or duty.legs[-1] + 1 != legs[0]:
            connection = connection_for(net.rules, Step(first, Role.DRIVE, last))
            if last.arrival + connection > free:
                return None
            changes += not last.is_last
            free = last.arrival + connection * net.rules.connection_is_work
            wait = first.departure - free
        else:
            free = last.arrival
    resources = after_wait(limits, resources, wait, True, True)
    for leg in net.legs[legs.start : legs.stop]:
        resources = after_drive(
            limits, resources, leg.departure - free, leg.arrival - leg.departure, UNLIMITED
        )
        if resources.driving == UNLIMITED:
            return None
        free = leg.arrival
    closing = closing_cost(limits, duty.start, end, resources)
    if closing == math.inf:
        return None
    return _Duty(duty.pool, limits, duty.start, resources, (*duty.legs, *legs), closing, changes)
