"""The time-space network that pricing searches: the connections from one leg copy to the next.

A short change has an arc of its own, because its length decides breaks and meals. A long one joins a chain of
waits through the city's departures, which keeps the graph linear in the number of legs.
"""

import numpy as np

from relay_planner.solver.arrays import Ints, spread
from relay_planner.solver.duties.instance.items import BY_CITY
from relay_planner.solver.duties.instance.network import Network
from relay_planner.solver.kernels.records import Graph


def build_graph(net: Network, copies: Ints) -> Graph:
    """The graph of these leg copies, which are in order."""
    rules, count = net.rules, len(copies)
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

    def add(source: Ints, target: Ints, pause: Ints | int, is_stay: int = 0, hold: Ints | int = -1) -> None:
        arcs.append(tuple(np.broadcast_arrays(source, target, pause, is_stay, hold)))

    staying = np.flatnonzero(~net.is_last[leg])
    pair, target = at_least(leg[staying] + 1, delay[staying])
    source = staying[pair]
    add(source, target, net.departure[leg[target]] - net.arrival[leg[source]], is_stay=1)

    leaving = np.flatnonzero(net.may_leave[leg])
    city = net.destination[leg[leaving]]
    here = city * BY_CITY + arrival[leaving]
    low = np.searchsorted(wait_keys, here + rules.min_connection - rules.max_hold * (delay[leaving] == 0))
    high = np.searchsorted(wait_keys, here + max(rules.min_connection, net.limits.full_pause))
    # The chain is joined after the coach's own next leg, so that a stay never passes for a change.
    onward = np.where(net.is_last[leg[leaving]], -1, leg[leaving] + 1)
    after = np.zeros(len(net.legs) + 1, np.int64)
    after[waits] = np.arange(1, len(waits) + 1)
    high = np.maximum(high, after[onward])
    pair, wait = spread(low, high)
    is_change = waits[wait] != onward[pair]
    source, boarded = leaving[pair[is_change]], waits[wait[is_change]]
    gap = net.departure[boarded] - arrival[source]
    late = np.maximum(rules.min_connection - gap, 0)
    hold = np.where(late > 0, net.first_hold + net.copy_of(boarded, late), -1) if late.any() else late - 1
    pair, target = at_least(boarded, late)
    add(source[pair], target, np.maximum(gap, 0)[pair], hold=hold[pair])
    joins = np.append(net.origin[waits], -1)[high] == city
    add(leaving[joins], count + high[joins], net.limits.full_pause)

    wait, target = at_least(waits, 0)
    add(count + wait, target, 0)
    wait = np.flatnonzero(np.diff(net.origin[waits]) == 0)
    add(count + wait, count + wait + 1, 0)

    legs = np.concatenate([leg, waits])
    is_copy = np.arange(len(legs)) < count
    time = np.concatenate([net.departure[leg] + delay, net.departure[waits]])
    order = np.argsort(2 * time + is_copy, kind="stable")
    vertex = np.empty_like(order)
    vertex[order] = np.arange(len(order))
    source, target, pause, is_stay, hold = (np.concatenate(part) for part in zip(*arcs, strict=True))
    cost = float(rules.cost_change) * (is_copy[source] & (is_stay == 0) & ~net.is_last[legs[source]])
    by_source = np.argsort(vertex[source], kind="stable")
    legs, is_copy = legs[order], is_copy[order]
    return Graph(
        leg_copy=np.concatenate([copies, np.full(len(waits), -1)])[order],
        time=time[order],
        minutes=(net.arrival[legs] - net.departure[legs]) * is_copy,
        scheduled=net.departure[legs],
        origin=net.origin[legs],
        ending=np.concatenate([net.copy_ending[copies], net.origin[waits]])[order],
        may_leave=net.may_leave[legs] & is_copy,
        first_arc=np.searchsorted(vertex[source][by_source], np.arange(len(order) + 1)),
        target=vertex[target][by_source],
        pause=pause[by_source],
        is_stay=is_stay[by_source] == 1,
        hold=hold[by_source],
        cost=cost[by_source],
    )
