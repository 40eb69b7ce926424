"""Finds the duties of least reduced cost.

A backward sweep gives, for a few first runs that leave one city at about one time, a floor under the cost
of finishing from each vertex. It ignores the driving limits. A best-first search from each of those runs then
applies every rule, and its front is at all times a floor under the duties that it has not yet listed.
"""

import heapq
import math

import numpy as np

from relay_planner.solver.arrays import Floats, Ints
from relay_planner.solver.kernels.labels import (
    State,
    after_drive,
    after_pause,
    after_ride,
    is_no_worse,
    least_overtime_cost,
    overtime_cost,
)
from relay_planner.solver.kernels.records import UNLIMITED, Graph, Limits, Pools, Prices, Quest, Tolls
from relay_planner.solver.kernels.tolls import carry, release, risk, toll_for

#: First runs that leave within this many minutes share a sweep.
_SHARED_MINUTES = 25
#: The columns of the table of labels. A label's state fills the last five.
_VERTEX, _PARENT, _ITEM, _HOLD, _RIVAL, _SHARES, _STATE, _COLUMNS = 0, 1, 2, 3, 4, 5, 6, 11
#: The vertex of a label that is a whole duty.
_DONE = -1


def sweep(
    graph: Graph, limits: Limits, pools: Pools, prices: Prices, firsts: Ints, fare: Floats, to_go: Floats
) -> int:
    """Fills `to_go[vertex, fed]`, and returns the first vertex that is too late for these duties."""
    cities, city = len(pools.first_of_city) - 1, graph.origin[firsts[0]]
    start = graph.scheduled[firsts[-1]] - limits.sign_on
    ending = np.full(prices.endings, math.inf)
    for pool in range(pools.first_of_city[city], pools.first_of_city[city + 1]):
        if pools.available_from[pool] <= start:
            for end in range(prices.endings):
                ending[end] = min(ending[end], prices.item[prices.first_end + pool * prices.endings + end])
    earliest = stop = firsts[0]
    for first in firsts:
        earliest = min(earliest, first)
    while stop < len(graph.time) and graph.time[stop] < start + limits.max_span:
        stop += 1
    distance = pools.distance[pools.row_of_city[city] * cities :]
    hungry = limits.meal_minutes > 0 and not limits.riding_is_break
    for vertex in range(stop - 1, earliest - 1, -1):
        if graph.time[vertex] < graph.time[earliest] + distance[graph.origin[vertex]]:
            continue
        fed = unfed = math.inf
        if graph.may_leave[vertex]:
            span = graph.time[vertex] + graph.minutes[vertex] + limits.sign_off - start
            overtime = least_overtime_cost(limits, span)
            if overtime < math.inf:
                fed = ending[graph.ending[vertex]] + prices.weight * overtime
                if span <= limits.meal_required_over:
                    unfed = fed
        for arc in range(graph.first_arc[vertex], graph.first_arc[vertex + 1]):
            target = graph.target[arc]
            if target < stop:
                step = fare[arc]
                fed = min(fed, step + to_go[target, 1])
                if hungry:
                    unfed = min(unfed, step + to_go[target, int(graph.pause[arc] >= limits.meal_minutes)])
        to_go[vertex, 0] = unfed if hungry else fed
        to_go[vertex, 1] = fed
    return int(stop)


def state_of(labels: Ints, label: int) -> State:
    return (
        labels[label, _STATE],
        labels[label, _STATE + 1],
        labels[label, _STATE + 2],
        labels[label, _STATE + 3],
        labels[label, _STATE + 4],
    )


def store(labels: Ints, label: int, vertex: int, parent: int, item: int, hold: int, state: State) -> None:
    labels[label, _VERTEX] = vertex
    labels[label, _PARENT] = parent
    labels[label, _ITEM] = item
    labels[label, _HOLD] = hold
    for column in range(5):
        labels[label, _STATE + column] = state[column]


def search(
    graph: Graph,
    limits: Limits,
    pools: Pools,
    prices: Prices,
    tolls: Tolls,
    quest: Quest,
    first: int,
    stop: int,
    to_go: Floats,
    labels: Ints,
    money: Floats,
    settled: Ints,
    found: Ints,
    held: Ints,
    ledger: Ints,
) -> tuple[int, float, float, int]:
    """Puts the last labels of duties from `first` in `found`. `money` is each label's reduced and own cost.

    Returns how many, floors under the reduced cost of all duties and of the rest, and the labels used.
    """
    city = graph.origin[first]
    start = graph.scheduled[first] - limits.sign_on
    latest = start + limits.max_span - limits.sign_off
    store(labels, 0, first, -1, -1, -1, (0, 0, 0, 0, int(limits.meal_minutes == 0)))
    money[0, 0] = money[0, 1] = 0.0
    # Later labels go first among equals, so that the search runs deep and not wide.
    front = [(-math.inf, 0)]
    used, count, least, rest, fallback = 1, 0, quest.below, quest.below, 0
    ledger[0], shares, written = -1, 0, 1
    labels[0, _SHARES] = 0
    while front:
        promise, label = heapq.heappop(front)
        label = -label
        vertex = labels[label, _VERTEX]
        if count == quest.most or used >= quest.labels or written + 2 * len(held) >= len(ledger):
            rest = promise
            break
        if vertex == _DONE:
            found[count] = label
            count += 1
            least = min(least, promise)
            continue
        state, value, paid = state_of(labels, label), money[label, 0], money[label, 1]
        at_wheel = 0 <= labels[label, _ITEM] < prices.first_ride
        if label and len(held):
            release(held, ledger, shares)
            before, shares = labels[labels[label, _PARENT], _SHARES], written
            driven = labels[label, _ITEM] if at_wheel else -1
            written = carry(
                tolls, held, ledger, before, written, driven, graph.time[vertex] - (graph.run[vertex] < 0)
            )
        labels[label, _SHARES] = shares
        if label and not quest.exhaustive:
            rival = settled[vertex]
            while rival:
                lead = value - money[rival, 0]
                if graph.run[vertex] >= 0 and not at_wheel and labels[rival, _ITEM] < prices.first_ride:
                    lead -= prices.weight * limits.cost_step_down
                if (
                    lead >= 0
                    and is_no_worse(state_of(labels, rival), state)
                    and (quest.rough or risk(tolls, held, ledger, labels[rival, _SHARES]) <= lead)
                ):
                    break
                rival = labels[rival, _RIVAL]
            if rival:
                continue
            labels[label, _RIVAL] = settled[vertex]
            settled[vertex] = label

        if label and graph.may_leave[vertex]:
            end = graph.time[vertex] + graph.minutes[vertex] + limits.sign_off
            overtime = overtime_cost(limits, end - start, state[4])
            for pool in range(pools.first_of_city[city], pools.first_of_city[city + 1]):
                fits = pools.available_from[pool] <= start and end <= pools.available_until[pool]
                is_rested = pools.rested_from[pool] <= start or end <= pools.rest_due[pool]
                if fits and is_rested and overtime < math.inf:
                    item = prices.first_end + pool * prices.endings + graph.ending[vertex]
                    total = value + prices.weight * overtime + prices.item[item]
                    if total < quest.below:
                        store(labels, used, _DONE, label, item, -1, state)
                        money[used, 0], money[used, 1] = total, paid + overtime
                        heapq.heappush(front, (total, -used))
                        if fallback == 0 or total < money[fallback, 0]:
                            fallback = used
                        used += 1

        # Label 0 stands before the first run, and has one arc of its own, to that run.
        low, high = (graph.first_arc[vertex], graph.first_arc[vertex + 1]) if label else (-1, 0)
        for arc in range(high - 1, low - 1, -1):
            target, gap, hold, cost = first, 0, -1, 0.0
            if label:
                target, gap, hold, cost = (
                    graph.target[arc],
                    graph.pause[arc],
                    graph.hold[arc],
                    graph.cost[arc],
                )
            left = latest - graph.time[target] - graph.minutes[target]
            if target >= stop or left < 0:
                continue
            run, minutes = graph.run[target], graph.minutes[target]
            for rides in range(2 if limits.roles and run >= 0 else 1):
                item, own = run + rides * prices.first_ride, cost
                if rides and at_wheel and graph.is_stay[arc]:
                    own += limits.cost_step_down
                total = value + prices.weight * own
                total += (prices.item[item] if run >= 0 else 0.0) + (prices.item[hold] if hold >= 0 else 0.0)
                if run >= 0 and not rides and len(held):
                    total += toll_for(tolls, held, run)
                if total + to_go[target, 1] >= quest.below:
                    continue
                if run < 0:
                    reached = after_pause(limits, state, gap)
                elif rides:
                    reached = after_ride(limits, state, gap, minutes)
                else:
                    reached = after_drive(limits, state, gap, minutes, left)
                promise = total + to_go[target, reached[4]]
                if promise < quest.below and reached[0] < UNLIMITED:
                    store(labels, used, target, label, item, hold, reached)
                    money[used, 0], money[used, 1] = total, paid + own
                    heapq.heappush(front, (promise, -used))
                    used += 1
    release(held, ledger, shares)
    for label in range(used):
        if labels[label, _VERTEX] >= 0:
            settled[labels[label, _VERTEX]] = 0
    if count == 0 and fallback:
        found[0], count = fallback, 1
    return count, min(least, rest), rest, used


def price(
    graph: Graph,
    limits: Limits,
    pools: Pools,
    prices: Prices,
    tolls: Tolls,
    quest: Quest,
    firsts: Ints,
    fare: Floats,
) -> tuple[Ints, Ints, Floats, Floats, Floats, int]:
    """`firsts` are vertices in order of city and scheduled time. `fare` is the least that each arc adds.

    Returns the duties' items, how many each has, their costs beyond the items', two floors for each first
    (under all of its duties, and under those left out) and a count of the steps taken.
    """
    vertices, widest = len(graph.run), 1
    for vertex in range(vertices):
        widest = max(widest, graph.first_arc[vertex + 1] - graph.first_arc[vertex])
    room = quest.labels + 2 * widest + len(pools.available_from)
    labels, money = np.empty((room, _COLUMNS), np.int64), np.empty((room, 2))
    to_go, settled = np.empty((vertices, 2)), np.zeros(vertices, np.int64)
    found = np.empty(quest.most + 1, np.int64)
    held = np.zeros(len(tolls.price), np.int64)
    ledger = np.empty(2 + min(len(held), 16) * 2 * quest.labels + 2 * len(held), np.int64)
    floors, rests = np.full(len(firsts), -math.inf), np.full(len(firsts), -math.inf)
    # Each list starts with an element that gives numba its type.
    items, lengths, costs = [0], [0], [0.0]
    steps = shared_until = stop = 0
    for index in range(len(firsts)):
        first = firsts[index]
        if index == shared_until:
            while (
                shared_until < len(firsts)
                and graph.origin[firsts[shared_until]] == graph.origin[first]
                and graph.scheduled[firsts[shared_until]] <= graph.scheduled[first] + _SHARED_MINUTES
            ):
                shared_until += 1
            stop = sweep(graph, limits, pools, prices, firsts[index:shared_until], fare, to_go)
            steps += graph.first_arc[stop] - graph.first_arc[first]
        count, floors[index], rests[index], used = search(
            graph,
            limits,
            pools,
            prices,
            tolls,
            quest,
            first,
            stop,
            to_go,
            labels,
            money,
            settled,
            found,
            held,
            ledger,
        )
        steps += 16 * used
        for label in found[:count]:
            before = len(items)
            costs.append(money[label, 1])
            while label:
                for column in range(_ITEM, _HOLD + 1):
                    if labels[label, column] >= 0:
                        items.append(labels[label, column])
                label = labels[label, _PARENT]
            lengths.append(len(items) - before)
        if len(costs) > quest.total:
            break
    return np.array(items)[1:], np.array(lengths)[1:], np.array(costs)[1:], floors, rests, steps
