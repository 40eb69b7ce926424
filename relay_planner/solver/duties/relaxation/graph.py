"""The time-space network that pricing searches: the connections from one leg copy to the next.

A short change has an arc of its own, because its length decides breaks and meals. A long one joins a chain of
waits through the city's departures, which keeps the graph linear in the number of legs.
A transfer is a change that begins later, in another city.
"""

import numpy as np

from relay_planner.solver.arrays import Flags, Ints, spread
from relay_planner.solver.duties.instance.items import BY_CITY
from relay_planner.solver.duties.instance.network import Network
from relay_planner.solver.duties.instance.pricing_problems import PricingProblem
from relay_planner.solver.kernels.records import (
    CHANGE,
    LONGER_WAIT,
    STAY,
    TRANSFER,
    UNLIMITED,
    Graph,
    Sources,
)
from relay_planner.solver.kernels.resources import SPLIT_LEVELS, unpaid_at_level


def build_graph(net: Network, copies: Ints) -> tuple[Graph, Flags]:
    """The graph of these leg copies, which are in order, and which of its arcs pay `cost_change`.

    What differs between contracts is left for `graph_for` to fill in.
    """
    rules, count, ways = net.rules, len(copies), net.transfers
    leg, delay = net.copy_leg[copies], net.copy_delay[copies]
    copy_keys, arrival = leg * BY_CITY + delay, net.arrival[leg] + delay

    def at_least(legs: Ints, delays: Ints | int) -> tuple[Ints, Ints]:
        """Pairs each leg with its copies that are at least so late. Others may hold a coach for longer."""
        low = np.searchsorted(copy_keys, legs * BY_CITY + delays)
        return spread(low, np.searchsorted(copy_keys, (legs + 1) * BY_CITY))

    waits = np.unique(leg[net.may_board[leg]])
    waits = waits[np.argsort(net.origin[waits] * BY_CITY + net.departure[waits], kind="stable")]
    wait_keys = net.origin[waits] * BY_CITY + net.departure[waits]
    arcs: list[tuple[Ints, ...]] = []

    def add(
        source: Ints,
        target: Ints,
        kind: Ints | int,
        pause: Ints | int,
        wait: Ints | int = 0,
        longest_wait: Ints | int = -1,
        hold: Ints | int = -1,
        way: Ints | int = 0,
    ) -> None:
        arcs.append(tuple(np.broadcast_arrays(source, target, kind, pause, wait, longest_wait, hold, way)))

    staying = np.flatnonzero(~net.is_last[leg])
    pair, target = at_least(leg[staying] + 1, delay[staying])
    source = staying[pair]
    add(source, target, STAY, net.departure[leg[target]] - net.arrival[leg[source]])

    # Each copy that may be left, with each way from its city.
    leaving = np.flatnonzero(net.may_leave[leg])
    pair, way = ways.leaving(net.destination[leg[leaving]])
    leaving, city = leaving[pair], ways.destination[way]
    kind, there = np.where(ways.origin[way] == city, CHANGE, TRANSFER), arrival[leaving] + ways.minutes[way]
    closings = leaving, city, way
    here, may_hold = city * BY_CITY + there, (delay[leaving] == 0) & (kind == CHANGE)
    if net.steering.now is not None:
        # A transfer that the plan did not have cannot leave in the past.
        is_past = (kind == TRANSFER) & (arrival[leaving] < net.steering.now)
        not_before = np.where(is_past, city * BY_CITY + net.steering.now + ways.minutes[way], -BY_CITY)
    else:
        not_before = np.full(len(here), -BY_CITY)

    vehicle, usual = net.vehicle, rules.min_connection
    same = usual if rules.same_coach_connection is None else rules.same_coach_connection
    has_vehicle = (
        (kind == CHANGE) & net.is_last[leg[leaving]] & (vehicle[leg[leaving]] >= 0) & (same != usual)
    )
    full_pause = max((each.limits.full_pause for each in net.pricing_problems), default=0)
    split_steps = _split_steps(net)
    work = usual * rules.connection_is_work
    # The chain knows only the usual connection, so the vehicle's own gets direct arcs as long as it matters.
    full_wait = max(
        (
            max(each.limits.split_min_wait, each.limits.split_max_unpaid)
            for each in net.pricing_problems
            if each.limits.split_max_unpaid
        ),
        default=0,
    )
    direct = max(same, usual) + max(full_pause, full_wait * rules.connection_is_work)
    low = np.searchsorted(
        wait_keys, here + np.where(has_vehicle, min(same, usual), usual) - rules.max_hold * may_hold
    )
    high = np.searchsorted(wait_keys, here + np.where(has_vehicle, direct, max(usual, full_pause + work)))
    low, high = (np.maximum(side, np.searchsorted(wait_keys, not_before + usual)) for side in (low, high))
    # The chain is joined after the coach's own next leg, so that a stay never passes for a change.
    onward = np.where(net.is_last[leg[leaving]] | (kind == TRANSFER), -1, leg[leaving] + 1)
    after = np.zeros(len(net.legs) + 1, np.int64)
    after[waits] = np.arange(1, len(waits) + 1)
    high = np.maximum(high, after[onward])

    change, wait = spread(low, high)
    boarded = waits[wait]
    gap = net.departure[boarded] - there[change]
    is_same = (
        has_vehicle[change] & net.is_first[boarded] & (vehicle[boarded] == vehicle[leg[leaving[change]]])
    )
    connection = np.where(is_same, same, usual)
    late = np.maximum(connection - gap, 0)
    is_change = (boarded != onward[change]) & (
        late <= rules.max_hold * (may_hold[change] & net.is_own[boarded])
    )
    pause = np.maximum(gap - connection * rules.connection_is_work, 0)[is_change]
    change, boarded, late = change[is_change], boarded[is_change], late[is_change]
    hold = np.where(late > 0, net.first_hold + net.copy_of(boarded, late), -1) if late.any() else late - 1
    pair, target = at_least(boarded, late)
    change, pause = change[pair], pause[pair]
    add(leaving[change], target, kind[change], pause, pause, pause, hold[pair], way[change])

    # The sweep does not know how long a label waits in the chain, so it gets an arc for each range of waits.
    origins, departures = np.append(net.origin[waits], -1), np.append(net.departure[waits], 0)
    entries = [
        high,
        *(np.maximum(high, np.searchsorted(wait_keys, here + work + step + 1)) for step in split_steps),
    ]
    for level, (entry, longest) in enumerate(zip(entries, [*split_steps, UNLIMITED], strict=True)):
        joins = origins[entry] == city
        if level:
            joins &= entry != (entries[level + 1] if level < len(split_steps) else -1)
        waited = (departures[entry] - there - work)[joins]
        own_kind = LONGER_WAIT if level else kind[joins]
        add(leaving[joins], count + entry[joins], own_kind, full_pause, waited, longest, -1, way[joins])

    wait, target = at_least(waits, 0)
    add(count + wait, target, CHANGE, 0)
    wait = np.flatnonzero(np.diff(net.origin[waits]) == 0)
    add(count + wait, count + wait + 1, CHANGE, 0, np.diff(net.departure[waits])[wait])

    legs = np.concatenate([leg, waits])
    is_copy = np.arange(len(legs)) < count
    time = np.concatenate([net.departure[leg] + delay, net.departure[waits]])
    order = np.argsort(2 * time + is_copy, kind="stable")
    vertex = np.empty_like(order)
    vertex[order] = np.arange(len(order))
    parts = [np.concatenate(part) for part in zip(*arcs, strict=True)]
    by_source = np.argsort(vertex[parts[0]], kind="stable")
    source, target, kind, pause, wait, longest_wait, hold, way = (part[by_source] for part in parts)
    pays_change = is_copy[source] & (kind != STAY) & ~net.is_last[legs[source]]
    by_vertex = np.argsort(vertex[closings[0]], kind="stable")
    closed_from, ending, closing_way = (part[by_vertex] for part in closings)
    legs, is_copy, bounds = legs[order], is_copy[order], np.arange(len(order) + 1)
    graph = Graph(
        leg_copy=np.concatenate([copies, np.full(len(waits), -1)])[order],
        time=time[order],
        minutes=(net.arrival[legs] - net.departure[legs]) * is_copy,
        scheduled=net.departure[legs],
        origin=net.origin[legs].astype(np.uint32),
        roles=np.where(is_copy & net.limits.roles, 2 + (net.crew[legs] == 2), 1),
        barred=np.zeros(len(legs), np.int64),
        may_split=np.zeros(len(legs), bool),
        deadhead_cost=np.zeros(len(legs)),
        first_arc=np.searchsorted(vertex[source], bounds).astype(np.uint32),
        first_closing=np.searchsorted(vertex[closed_from], bounds).astype(np.uint32),
        target=vertex[target].astype(np.uint32),
        kind=kind,
        pause=pause,
        wait=wait,
        longest_wait=longest_wait,
        hold=hold,
        cost=ways.cost[way],
        closing_ending=ending.astype(np.uint32),
        closing_minutes=ways.minutes[closing_way],
        closing_cost=ways.cost[closing_way],
    )
    return graph, pays_change


def _split_steps(net: Network) -> list[int]:
    """The longest wait that is paid, and the longest of each level of a split but the last."""
    splitting = [each.limits for each in net.pricing_problems if each.limits.split_max_unpaid]
    steps = {limits.split_min_wait - 1 for limits in splitting}
    steps |= {unpaid_at_level(limits, level) for limits in splitting for level in range(1, SPLIT_LEVELS)}
    return sorted(steps)


def sources_of(net: Network, graph: Graph, cities: Ints) -> Sources:
    """Each copy that may be boarded, from each of these cities where it leaves or a transfer away."""
    ways, firsts = net.transfers, np.flatnonzero(graph.leg_copy >= 0)
    firsts = firsts[net.may_board[net.copy_leg[graph.leg_copy[firsts]]]]
    firsts = firsts[np.argsort(graph.origin[firsts], kind="stable")]
    _, way = ways.leaving(cities)
    bounds = (
        np.searchsorted(graph.origin[firsts], ways.destination[way], side) for side in ("left", "right")
    )
    pair, first = spread(*bounds)
    way, vertex = way[pair], firsts[first]
    time = graph.scheduled[vertex] - ways.minutes[way]
    order = np.argsort(ways.origin[way] * BY_CITY + time, kind="stable")
    return Sources(vertex[order], ways.origin[way][order], time[order], ways.cost[way][order])


def graph_for(
    net: Network, graph: Graph, pays_change: Flags, pricing_problem: PricingProblem
) -> tuple[Graph, Ints]:
    """The graph with what differs between contracts and skills filled in, and each pool's bit of skills."""
    rules, legs = pricing_problem.rules, net.copy_leg[graph.leg_copy]
    bits, barred = np.zeros(len(net.pool_size), np.int64), np.zeros(len(net.legs), np.int64)
    skill_sets: dict[tuple[str, ...], int] = {}
    for pool in pricing_problem.pools.tolist():
        bits[pool] = skill_sets.setdefault(net.pool_classes[pool].skills, 1 << len(skill_sets))
    for needs, needing in net.legs_by_needs.items():
        barred[needing] = sum(bit for skills, bit in skill_sets.items() if not needs.issubset(skills))
    own = graph._replace(
        barred=barred[legs] * (graph.leg_copy >= 0),
        may_split=net.has_lodging[graph.origin] | (graph.origin == pricing_problem.home),
        deadhead_cost=float(rules.cost_ride - net.ride_cost) * ~net.has_fare[legs],
        cost=graph.cost + float(rules.cost_change) * pays_change,
    )
    return own, bits
