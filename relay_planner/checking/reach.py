"""Which legs a driver could be aboard in any plan at all."""

import math
from collections import defaultdict
from collections.abc import Container, Sequence

from relay_planner.checking.duty import may_board, may_leave
from relay_planner.checking.history import rested_at
from relay_planner.checking.steps import LegKey
from relay_planner.model.problem import Problem
from relay_planner.rules.catalogue import Rules
from relay_planner.values.leg import Leg
from relay_planner.values.records import Driver


def ready_at(rules: Rules, driver: Driver) -> float:
    """The earliest departure that he could start the day with."""
    if driver.off:
        return math.inf
    limits = (driver.available_from, rested_at(rules, driver.earlier))
    return max((limit + rules.sign_on for limit in limits if limit is not None), default=-math.inf)


def latest_starts(problem: Problem, legs: Sequence[Leg], closed: Container[str]) -> dict[LegKey, int]:
    """For each leg that somebody could reach, the latest first departure of a duty that leads to it."""
    rules = problem.rules
    ready: dict[str, float] = {}
    for driver in problem.drivers:
        ready[driver.start_city] = min(ready_at(rules, driver), ready.get(driver.start_city, math.inf))
    boardable = sorted(
        (at for at, leg in enumerate(legs) if may_board(leg, closed)), key=lambda at: legs[at].departure
    )
    waiting: dict[str, list[int]] = defaultdict(list)
    for at in boardable:
        waiting[legs[at].origin].append(at)
    starts: dict[LegKey, int] = {}
    # The latest starts spread first, so that each leg is visited once.
    for first in reversed(boardable):
        start = legs[first].departure
        front = [first] if ready.get(legs[first].origin, math.inf) <= start else []
        while front:
            leg = legs[at := front.pop()]
            if leg.key in starts:
                continue
            starts[leg.key] = start
            if not leg.is_last:
                front.append(at + 1)
            if may_leave(leg, closed):
                onward, time = waiting[leg.destination], leg.arrival + rules.min_connection - rules.max_hold
                while onward and legs[onward[-1]].departure >= time:
                    front.append(onward.pop())
    return starts
