"""Hands a plan's duties round among drivers of one city, home and contract, at the same cost."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace

from relay_planner.checking.duty import may_take
from relay_planner.checking.report import Report, Timeline
from relay_planner.model.conditions import Conditions
from relay_planner.values.plan import Plan
from relay_planner.values.records import Driver

#: What it would cost to give a driver a duty, or none. Infinite where he must not have it.
Regret = Callable[[Driver, Timeline | None], float]


def share_out(plan: Plan, report: Report, drivers: Iterable[Driver], regret: Regret) -> Plan:
    """The least regret in all. Each of `drivers` must be able to keep what the plan gives him."""
    # These take half a second to load, which would freeze the window as it opens the re-plan dialog.
    import numpy as np
    from scipy.optimize import linear_sum_assignment

    conditions = Conditions(report.problem)
    held = {timeline.driver.id: timeline for timeline in report.timelines}
    groups: dict[tuple[str, str, str], list[Driver]] = defaultdict(list)
    for driver in drivers:
        groups[driver.start_city, driver.home, driver.contract].append(driver)
    successor = {}
    for group in groups.values():
        duties = [held[driver.id] for driver in group if driver.id in held]
        costs = np.empty((len(group), len(group)))
        for row, driver in enumerate(group):
            for column, duty in enumerate(duties):
                is_legal = duty.driver.id == driver.id or may_take(conditions, driver, duty)
                costs[row, column] = regret(driver, duty) if is_legal else math.inf
            may_idle = driver.id not in held or may_take(conditions, driver, None)
            costs[row, len(duties) :] = regret(driver, None) if may_idle else math.inf
        for taker, taken in zip(*linear_sum_assignment(costs), strict=True):
            if taken < len(duties):
                successor[duties[taken].driver.id] = group[taker].id
    return Plan(tuple(replace(duty, driver=successor.get(duty.driver, duty.driver)) for duty in plan.duties))
