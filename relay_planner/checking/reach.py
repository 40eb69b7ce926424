"""Which legs a driver could be aboard in any plan at all."""

import math
from collections import defaultdict
from collections.abc import Sequence

from relay_planner.model.conditions import Conditions
from relay_planner.rules.availability import earliest_start
from relay_planner.rules.connections import earliest_connection
from relay_planner.rules.relay_cities import may_board, may_leave
from relay_planner.rules.span import first_departure
from relay_planner.values.leg import Leg, LegKey


def latest_starts(conditions: Conditions, legs: Sequence[Leg]) -> dict[LegKey, int]:
    """For each leg that somebody could reach, the latest that a duty which leads to it can set out."""
    rules, closed = conditions.rules, conditions.closed

    def ways(city: str) -> list[tuple[str, int]]:
        transfers = conditions.transfers_from(city).values() if conditions.has_transfers else ()
        return [(city, 0), *((transfer.destination, transfer.minutes) for transfer in transfers)]

    ready: dict[str, float] = {}
    for driver in conditions.problem.drivers:
        own = conditions.rules_of(driver)
        time = earliest_start(own, driver, conditions.clock) + first_departure(own, 0)
        ready[driver.start_city] = min(time, ready.get(driver.start_city, math.inf))
    # By city: when drivers can first be there, and how long they travel.
    arrivals: dict[str, list[tuple[float, int]]] = defaultdict(list)
    for home, time in ready.items():
        for city, minutes in ways(home):
            arrivals[city].append((time + minutes, minutes))
    waiting: dict[str, list[int]] = defaultdict(list)
    firsts = []
    for at in sorted(range(len(legs)), key=lambda at: legs[at].departure):
        if may_board(leg := legs[at], closed):
            waiting[leg.origin].append(at)
            if travel := [minutes for time, minutes in arrivals[leg.origin] if time <= leg.departure]:
                firsts.append((leg.departure - min(travel), at))
    starts: dict[LegKey, int] = {}
    # The latest starts spread first, so that each leg is visited once.
    for start, first in sorted(firsts, reverse=True):
        front = [first]
        while front:
            leg = legs[at := front.pop()]
            if leg.key in starts:
                continue
            starts[leg.key] = start
            if not leg.is_last:
                front.append(at + 1)
            for city, minutes in ways(leg.destination) if may_leave(leg, closed) else ():
                onward, time = waiting[city], earliest_connection(rules, leg.arrival + minutes)
                while onward and legs[onward[-1]].departure >= time:
                    front.append(onward.pop())
    return starts
