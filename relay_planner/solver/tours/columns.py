"""Turns tours into columns, and back."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from relay_planner.solver.arrays import Floats, Ints
from relay_planner.solver.duties.instance.columns import Duties
from relay_planner.solver.duties.instance.plans import find_wheels
from relay_planner.solver.duties.instance.pricing_problems import ROLES
from relay_planner.solver.tours.network import TourNetwork
from relay_planner.solver.tours.tour import Tour
from relay_planner.values.clock import DAY
from relay_planner.values.plan import Duty, DutyLeg, Role


def columns_of(net: TourNetwork, items: Ints, lengths: Ints, own_costs: Floats) -> Duties:
    """The same legs make another tour in another order, so the keys depend on each item's place."""
    columns = Duties.of(net, items, lengths, own_costs)
    if not len(columns):
        return columns
    places = np.arange(len(items)) - np.repeat(columns.starts[:-1], lengths)
    return replace(columns, keys=np.add.reduceat(net.item_key[items] * (2 * places + 1), columns.starts[:-1]))


def leg_number(net: TourNetwork, item: DutyLeg) -> int | None:
    """None if the leg does not run on that day."""
    first = net.first_leg.get((item.trip, item.day % net.period if net.period else item.day))
    return None if first is None else first + item.leg


def runs(net: TourNetwork, duty: Duty) -> bool:
    return all(leg_number(net, item) is not None for item in duty.legs)


def nights_of(net: TourNetwork, tour: Tour) -> list[int]:
    """The overnights after each duty."""
    until = [*tour.dates[1:], net.days]
    return [
        max(1, (later if net.period else min(later, net.days)) - date) * each.figures.away
        for date, later, each in zip(tour.dates, until, tour.measured, strict=True)
    ]


def items_of(net: TourNetwork, tour: Tour) -> list[int]:
    """From the last duty back, and without its end. In a cycle the tour starts in turn 0."""
    items, numbers = [], net.numbers
    for duty, measured in zip(reversed(tour.duties), reversed(tour.measured), strict=True):
        items.append(numbers.first_city + net.cities[measured.end_city])
        for item in reversed(duty.legs):
            if net.period and (cycle := item.day // net.period):
                items.append(numbers.cycle_zero + cycle)
            role = ROLES.index(item.role) if net.limits.roles else 0
            items.append((leg_number(net, item) or 0) + role * numbers.legs)
    return items


def cost_of(net: TourNetwork, tour: Tour, kind: int) -> float:
    """Of its duties and the nights after them, as the master counts it."""
    nights = zip(nights_of(net, tour), tour.measured, strict=True)
    overnights = sum(count * net.kind_overnight[kind, net.cities[each.end_city]] for count, each in nights)
    refunds = net.refund * sum(len(duty.legs) for duty in tour.duties)
    return float(sum(each.cost for each in tour.measured) + overnights + refunds)


def to_columns(net: TourNetwork, tours: Iterable[tuple[Sequence[int], int, float]]) -> Duties:
    """Each is given by its items, its end item, and its whole cost but for that of the end."""
    items, lengths, costs = list[int](), [], []
    for own, end, cost in tours:
        items += (end, *own)
        lengths.append(1 + len(own))
        costs.append(cost + net.item_cost[end])
    columns = columns_of(net, np.array(items, np.int64), np.array(lengths, np.int64), np.zeros(len(lengths)))
    return replace(columns, costs=np.array(costs, float))


def to_tours(net: TourNetwork, columns: Duties) -> list[Tour]:
    """Where it does not matter who drives, everybody does until `with_wheels` is asked."""
    tours, numbers, items = [], net.numbers, columns.items.tolist()
    for pool, (low, high) in zip(columns.pools(net).tolist(), pairwise(columns.starts.tolist()), strict=True):
        duties, legs, last = [], list[DutyLeg](), 0
        for item in items[high - 1 : low : -1]:
            if item < net.first_hold:
                role, last = divmod(item, numbers.legs)
                trip, day = net.dated_trips[net.trip[last]]
                legs.append(DutyLeg(trip.id, net.legs[last].index, ROLES[role], day=day))
            elif (city := item - numbers.first_city) < len(net.cities):
                name = net.problem.cities[city].name
                duties.append(
                    Duty("", tuple(legs), ends_at=None if name == net.legs[last].destination else name)
                )
                legs = []
            elif item != numbers.unsound:
                legs[-1] = replace(legs[-1], day=legs[-1].day + (item - numbers.cycle_zero) * net.period)
        own = net.tour_pools[pool]
        tours.append(net.measurer.tour(net.kinds[own.kind], own.start, duties))
    return tours


def with_wheels(net: TourNetwork, tours: Sequence[Tour]) -> list[Tour]:
    """With one driver for each leg, and the others riding. Trips that have that already keep their roles."""
    if net.limits.roles:
        return list(tours)
    duties = [duty for tour in tours for duty in tour.duties]
    routes = [[leg_number(net, item) or 0 for item in duty.legs] for duty in duties]
    drivers = Counter[int]()
    for duty, route in zip(duties, routes, strict=True):
        for item, leg in zip(duty.legs, route, strict=True):
            drivers[leg] += item.role is Role.DRIVE
    unsettled = {net.trip[leg] for leg, count in drivers.items() if count != 1}
    wheels = find_wheels(
        routes, sorted(range(len(routes)), key=lambda n: (net.departure[routes[n][0]] % DAY, n))
    )

    def seated(number: int) -> Duty:
        legs = (
            replace(item, role=Role.DRIVE if wheels[leg] == number else Role.RIDE)
            if net.trip[leg] in unsettled
            else item
            for item, leg in zip(duties[number].legs, routes[number], strict=True)
        )  # fmt: skip
        return replace(duties[number], legs=tuple(legs))

    numbers = iter(range(len(duties)))
    return [replace(tour, duties=tuple(seated(next(numbers)) for _ in tour.duties)) for tour in tours]
