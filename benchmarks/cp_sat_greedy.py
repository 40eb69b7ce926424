"""A first plan for CP-SAT to start from: one best duty after another, with no holds."""

import math
from collections.abc import Iterator

from benchmarks.cp_sat_network import END, Arc, Network
from relay_planner.values.plan import Role


def greedy_duties(network: Network) -> Iterator[tuple[int, list[int]]]:
    """Each duty as its pool, and the place of each of its arcs among those that it could have taken."""
    legs, rules = network.legs, network.rules
    aboard = [0] * len(legs)
    free = [len(pool.drivers) for pool in network.pools]
    starts = sorted(
        (legs[arc.leg].departure, pool, place, arc.leg, arc)
        for pool, (_, arcs) in enumerate(network.pools)
        for place, arc in enumerate(arcs)
        if arc.leg is not None
    )
    # A minute covered is worth about what a driver's minute costs.
    worth = (1 + rules.cost_driver + rules.cost_overnight) / max(1, rules.regular_minutes)
    best: dict[int, tuple[float, int]] = {}

    def price(arc: Arc) -> float:
        if arc.hold or (arc.leaves and arc.leaves[1]):
            return math.inf
        cost = arc.cost
        if arc.leg is not None:
            crew = aboard[arc.leg]
            if crew > rules.max_riders or arc.role is (Role.DRIVE if crew else Role.RIDE):
                return math.inf
            cost += rules.cost_ride if crew else -worth * legs[arc.leg].minutes
        if arc.head not in best:
            best[arc.head] = min((price(way), place) for place, way in enumerate(network.nodes[arc.head]))
        return cost + best[arc.head][0]

    # First the duties that begin at the wheel, then any that reach a leg which is still uncovered.
    for mopping_up in (False, True):
        for _, pool, place, first, arc in starts:
            if not free[pool] or (aboard[first] and not mopping_up):
                continue
            best = {END: (0.0, 0)}
            if price(arc) == math.inf:
                continue
            choices, route = [place], [first]
            while arc.head != END:
                choices.append(best[arc.head][1])
                arc = network.nodes[arc.head][choices[-1]]
                route += [] if arc.leg is None else [arc.leg]
            if not all(aboard[leg] for leg in route):
                free[pool] -= 1
                for leg in route:
                    aboard[leg] += 1
                yield pool, choices
        worth *= 1000
