"""How many duties it takes to get from one city to another on the timetable's coaches and transfers."""

import heapq
import math

import numpy as np
from scipy.sparse.csgraph import shortest_path

from relay_planner.model.conditions import Conditions
from relay_planner.model.legs import legs_of
from relay_planner.model.problem import Problem
from relay_planner.rules.connections import earliest_connection
from relay_planner.rules.relay_cities import may_board, may_leave
from relay_planner.rules.work import longest_aboard
from relay_planner.solver.arrays import Floats


def fewest_duties(timetable: Problem) -> Floats:
    """By city and city, in the problem's order. Seats, meals and weekdays are ignored, so it may be low."""
    rules, numbers = timetable.rules, {city.name: n for n, city in enumerate(timetable.cities)}
    closed = timetable.closed_cities
    conditions = Conditions(timetable)
    aboard_for = max(longest_aboard(own, 2) for own in conditions.all_rules)

    def ways(city: str) -> list[tuple[int, int]]:
        """Its number and those of the cities one transfer away, each with the minutes to it."""
        near = conditions.transfers_from(city).values() if conditions.has_transfers else ()
        return [(numbers[city], 0), *((numbers[way.destination], way.minutes) for way in near)]

    # Each row holds, for every first city, the latest departure from it that leads here by now.
    waiting = np.full((len(numbers),) * 2, -math.inf)
    aboard: dict[str, Floats] = {}
    arriving: list[tuple[int, int, int, Floats]] = []
    in_one = np.zeros_like(waiting, bool)
    for order, leg in enumerate(sorted(legs_of(timetable), key=lambda leg: leg.departure)):
        while arriving and arriving[0][0] <= leg.departure:
            *_, city, left = heapq.heappop(arriving)
            waiting[city] = np.maximum(waiting[city], left)
        left = aboard.get(leg.trip, np.full(len(numbers), -math.inf))
        if may_board(leg, closed):
            left = np.maximum(left, waiting[numbers[leg.origin]])
            for city, minutes in ways(leg.origin):
                left[city] = max(left[city], leg.departure - minutes)
        aboard[leg.trip] = left
        for city, minutes in ways(leg.destination) if may_leave(leg, closed) else ():
            heapq.heappush(arriving, (earliest_connection(rules, leg.arrival + minutes), order, city, left))
            in_one[:, city] |= leg.arrival + minutes - left <= aboard_for
    return np.asarray(shortest_path(in_one, unweighted=True)) if len(numbers) else waiting
