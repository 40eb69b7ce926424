"""Turns duties into a plan, with named drivers and roles."""

from collections import defaultdict
from itertools import pairwise

from relay_planner.solver.duties.instance.pricing_problems import ROLES
from relay_planner.solver.duties.instance.solution import Solution
from relay_planner.values.plan import Duty, DutyLeg, Plan, Role


def to_plan(solution: Solution) -> Plan:
    """Within a pool, the drivers take the duties in order of their start."""
    net, count = solution.net, len(solution.net.legs)
    slots, starts = net.item_slot[solution.duties.items].tolist(), solution.duties.starts.tolist()
    pools = [slots[start] - net.first_pool_slot for start in starts[:-1]]
    routes = [[slot for slot in slots[high - 1 : low : -1] if slot >= 0] for low, high in pairwise(starts)]
    order = sorted(
        range(len(routes)), key=lambda duty: (net.legs[routes[duty][0] % count].departure, routes[duty])
    )
    wheels = find_wheels(routes, order)
    spare = [iter(drivers) for drivers in net.pool_drivers]
    duties = []
    for duty in order:
        legs = []
        for slot in routes[duty]:
            leg = net.legs[slot % count]
            role = Role.RIDE if slot < count and wheels[slot] != duty else ROLES[slot // count]
            legs.append(DutyLeg(leg.trip, leg.index, role))
        city = net.problem.cities[net.end_city[solution.duties.items[starts[duty]] - net.first_end]].name
        ends_at = None if city == leg.destination else city
        duties.append(Duty(next(spare[pools[duty]]).id, tuple(legs), ends_at=ends_at))
    return Plan(tuple(duties))


def find_wheels(routes: list[list[int]], order: list[int]) -> dict[int, int]:
    """Who drives each leg. Whoever has the wheel keeps it, and hands it to who stays aboard longest."""
    aboard: dict[int, dict[int, int]] = defaultdict(dict)
    for duty in order:
        onward, stretch = -1, 0
        for slot in reversed(routes[duty]):
            stretch = stretch + 1 if onward == slot + 1 else 1
            aboard[slot][duty], onward = stretch, slot
    wheels: dict[int, int] = {}
    for slot, crew in sorted(aboard.items()):
        keeper = wheels.get(slot - 1, -1)
        stays = keeper in crew and aboard[slot - 1][keeper] > 1
        wheels[slot] = keeper if stays else max(crew, key=crew.__getitem__)
    return wheels
