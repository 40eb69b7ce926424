"""Which legs a driver could be aboard in any plan at all."""

import math
from collections import defaultdict
from collections.abc import Container, Sequence

from relay_planner.model.problem import Problem
from relay_planner.rules.availability import earliest_start
from relay_planner.rules.connections import earliest_connection
from relay_planner.rules.relay_cities import may_board, may_leave
from relay_planner.rules.span import duty_start
from relay_planner.values.leg import Leg, LegKey


def latest_starts(problem: Problem, legs: Sequence[Leg], closed: Container[str]) -> dict[LegKey, int]:
    """For each leg that somebody could reach, the latest first departure of a duty that leads to it."""
    rules = problem.rules
    ready: dict[str, float] = {}
    for driver in problem.drivers:
        ready[driver.start_city] = min(earliest_start(rules, driver), ready.get(driver.start_city, math.inf))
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
        front = [first] if ready.get(legs[first].origin, math.inf) <= duty_start(rules, start) else []
        while front:
            leg = legs[at := front.pop()]
            if leg.key in starts:
                continue
            starts[leg.key] = start
            if not leg.is_last:
                front.append(at + 1)
            if may_leave(leg, closed):
                onward, time = waiting[leg.destination], earliest_connection(rules, leg.arrival)
                while onward and legs[onward[-1]].departure >= time:
                    front.append(onward.pop())
    return starts
